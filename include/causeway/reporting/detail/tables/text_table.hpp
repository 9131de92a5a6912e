// Tables of figures for people to read, which the summary and the report each lay out in their own way.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/format.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

/// A number for people to read: whole and with thousands marked, or to so many figures if it is small.
inline std::string readable(double value, int figures = 3) {
  if (std::abs(value) < (figures > 3 ? 1000 : 100)) return fmt::format("{:.{}g}", value + 0.0, figures);
  std::string text = fmt::format("{:.0f}", std::abs(value));
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
  return value < 0 ? '-' + text : text;
}

/// A round distance between ticks that cuts `range` into at most `parts`.
inline double tick_spacing(double range, double parts) {
  const double decade = std::pow(10, std::floor(std::log10(range / parts)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * decade * parts >= range) return multiple * decade;
  }
  return 10 * decade;
}

struct Figure {
  std::string value{};
  std::string interval{};  ///< Empty without draws.
  std::string error{};     ///< Empty without sampling error.
};

inline std::string error_text(std::optional<double> error) { return error ? "SE " + readable(*error) : ""; }

inline Figure figure_of(const Estimate& value, bool with_interval, int figures = 3) {
  return {
      readable(value.mean, figures),
      with_interval ? fmt::format("({} to {})", readable(value.lower, figures), readable(value.upper, figures)) : ""};
}

/// From one value for each draw.
inline Figure figure_of(const std::vector<double>& draws, int figures = 3) {
  return draws.empty() ? Figure{"no data"} : figure_of(estimate(draws), draws.size() > 1, figures);
}

struct TextRow {
  std::string label;
  std::vector<Figure> figures{};
};

struct TextTable {
  std::string title;
  std::string row_kind;  ///< What the rows are, such as "Cause".
  std::vector<std::string> columns;
  std::vector<TextRow> rows{};    ///< If there are many, the ones that matter most come first.
  std::vector<TextRow> totals{};  ///< They follow the rows, and are always shown.
  std::string footnote{};

  /// Long tables show this many rows at first.
  static constexpr std::size_t first_rows = 12;
  [[nodiscard]] bool is_long() const { return rows.size() > first_rows + 3; }
};

}  // namespace causeway::detail
