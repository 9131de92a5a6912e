// The frame that every plot of the report shares: round axes, a grid and labels, as SVG.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/reporting/detail/tables/text_table.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

struct ChartAxis {
  Interval range;
  double spacing;  ///< Between ticks; 0 for none.
  std::string label{};
  bool calendar = false;

  /// From one round number to another, with 0 and all `values` between them.
  static ChartAxis around(const std::vector<double>& values, double parts, std::string label = {}) {
    double low = 0;
    double high = 0;
    for (const double value : values) {
      low = (std::min)(low, value);
      high = (std::max)(high, value);
    }
    if (!(high - low > 1e-200)) high = 1;
    const double spacing = tick_spacing(high - low, parts);
    return {{spacing * std::floor(low / spacing + 1e-9), spacing * std::ceil(high / spacing - 1e-9)},
            spacing,
            std::move(label)};
  }

  /// The same without 0, unless the values differ by no more than rounding.
  static ChartAxis spanning(const std::vector<double>& values, double parts) {
    const auto [low, high] = std::ranges::minmax(values);
    if (!(high - low > 1e-6 * (std::abs(low) + std::abs(high)))) return around(values, parts);
    const double spacing = tick_spacing(high - low, parts);
    return {{spacing * std::floor(low / spacing), spacing * std::ceil(high / spacing)}, spacing};
  }

  [[nodiscard]] double share(double value) const { return (value - range.start) / (range.end - range.start); }

  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> found;
    if (spacing == 0) return found;
    for (auto tick = static_cast<int>(std::ceil(range.start / spacing - 1e-6)); tick <= range.end / spacing + 1e-6;
         ++tick)
      found.push_back(tick * spacing);
    return found;
  }

  [[nodiscard]] std::string tick_text(double value) const {
    if (calendar) return fmt::format("{:.0f}", value);
    // Ticks far from 0 need more figures to differ.
    if (spacing < 1 && std::abs(value) >= 1) return fmt::format("{:.8g}", value);
    if (value == 0 || spacing < 1e4) return readable(value);
    return spacing < 1e6   ? fmt::format("{:.4g}k", value / 1e3)
           : spacing < 1e9 ? fmt::format("{:.4g}M", value / 1e6)
                           : fmt::format("{:.3g}", value);
  }
};

/// Colours that those with a colour blindness can mostly tell apart. After the last they repeat, with dashes.
inline const char* series_colour(std::size_t index) {
  constexpr std::array<const char*, 8> colours{"#39434f", "#0072b2", "#e69f00", "#009e73",
                                               "#cc79a7", "#56b4e9", "#d55e00", "#7b52ab"};
  return colours[index % colours.size()];
}

inline std::string series_stroke(std::size_t index) {
  const std::size_t round = index / 8;
  return fmt::format(R"(stroke="{}"{})", series_colour(index),
                     round == 0 ? "" : fmt::format(R"( stroke-dasharray="{} 3")", 8 / round + 1));
}

/// A key to the series from `first` on.
inline std::string chart_key(const std::vector<std::string>& names, std::size_t first = 0) {
  std::string html = R"(<p class="key">)";
  for (std::size_t index = 0; index < names.size(); ++index) {
    html += fmt::format(R"(<span><svg width="20" height="10"><path class="line" {} d="M0 5h20"/></svg> {}</span> )",
                        series_stroke(first + index), html_text(names[index]));
  }
  return html + "</p>";
}

class Chart {
 public:
  struct Size {
    double width = 320;
    double height = 190;
    double left = 50;  ///< The room for what is left of the axes.
  };

  Chart(ChartAxis across, ChartAxis up, Size size)
      : across_(std::move(across)),
        up_(std::move(up)),
        size_(size),
        bottom_(size.height - (across_.label.empty() ? 24 : 40)) {}

  [[nodiscard]] double x(double value) const { return size_.left + (right() - size_.left) * across_.share(value); }
  /// What runs off the top stops just above it.
  [[nodiscard]] double y(double value) const { return bottom_ - (bottom_ - top) * (std::min)(up_.share(value), 1.03); }
  [[nodiscard]] bool shows(double value) const { return up_.share(value) <= 1.03; }
  [[nodiscard]] const ChartAxis& across() const { return across_; }
  [[nodiscard]] const ChartAxis& up() const { return up_; }

  /// Adds a point to the data of a path that joins its points.
  void extend(std::string& path, double across, double up) const {
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : ' ', x(across), y(up));
  }

  /// Adds a point to the data of a path whose line caps are its marks.
  void mark(std::string& path, double across, double up) const {
    path += fmt::format("M{:.0f} {:.0f}h0", x(across), y(up));
  }

  void add_path(std::string_view style, const std::string& path, std::string_view attributes = {}) {
    if (!path.empty())
      shapes_ += fmt::format(R"(<path class="{}" {}d="{}"/>)", style,
                             attributes.empty() ? "" : fmt::format("{} ", attributes), path);
  }

  /// A straight line between two points.
  void add_line(std::string_view style, double from_x, double from_y, double to_x, double to_y,
                std::string_view attributes = {}) {
    add_path(style, fmt::format("M{:.1f} {:.1f} {:.1f} {:.1f}", x(from_x), y(from_y), x(to_x), y(to_y)), attributes);
  }

  /// At a place in pixels.
  void add_text(std::string_view style, double across, double down, std::string_view text) {
    shapes_ += fmt::format(R"(<text class="{}" x="{:.0f}" y="{:.0f}">{}</text>)", style, across, down, html_text(text));
  }

  [[nodiscard]] std::string svg(const std::string& title) const {
    return fmt::format(
        R"(<svg class="plot" role="img" aria-label="{0}" viewBox="0 0 {1} {2}"><text class="title" x="{3}" y="13">{0}</text>{4}{5}</svg>)",
        html_text(title), size_.width, size_.height, (std::min)(size_.left, 64.0), axes(), shapes_);
  }

 private:
  static constexpr double top = 26;

  [[nodiscard]] double right() const { return size_.width - 20; }

  [[nodiscard]] std::string axes() const {
    std::string grid;
    std::string text;
    for (const double tick : up_.ticks()) {
      grid += fmt::format("M{} {:.0f}H{}", size_.left, y(tick), right());
      text += fmt::format(R"(<text class="y" x="{}" y="{:.0f}">{}</text>)", size_.left - 5, y(tick) + 4,
                          up_.tick_text(tick));
    }
    for (const double tick : across_.ticks()) {
      if (up_.spacing == 0) grid += fmt::format("M{:.0f} {}V{}", x(tick), top, bottom_);
      text += fmt::format(R"(<text x="{:.0f}" y="{}">{}</text>)", x(tick), bottom_ + 16, across_.tick_text(tick));
    }
    if (!across_.label.empty())
      text += fmt::format(R"(<text x="{}" y="{}">{}</text>)", (size_.left + right()) / 2, bottom_ + 33,
                          html_text(across_.label));
    if (!up_.label.empty())
      text += fmt::format(R"svg(<text transform="rotate(-90)" x="{}" y="11">{}</text>)svg", -(top + bottom_) / 2,
                          html_text(up_.label));
    return fmt::format(R"(<path class="grid" d="{}"/>{})", grid, text);
  }

  ChartAxis across_;
  ChartAxis up_;
  Size size_;
  double bottom_;
  std::string shapes_;
};

/// Where an age group is plotted. An open one is taken to be five years wide.
inline double plotted_age(Interval ages) {
  return (ages.start + (ages.end < oldest_age ? ages.end : ages.start + 5)) / 2;
}

inline ChartAxis age_axis(double oldest) {
  const double end = (std::max)(20.0, 10 * std::ceil((oldest + 0.7) / 10));
  return {{0, end}, tick_spacing(end, 6)};
}

inline ChartAxis year_axis(double first, double last) {
  const Interval years{first - 0.7, last + 0.7};
  return {years, (std::max)(1.0, tick_spacing(years.end - years.start, 6)), "", true};
}

}  // namespace causeway::detail
