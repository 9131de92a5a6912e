// The report's validation: the verdicts, and plots of simulated rates against their inputs.
#pragma once

#include <causeway/analysis/detail/validation/verdicts.hpp>
#include <causeway/analysis/validation.hpp>
#include <causeway/reporting/detail/report/chart.hpp>
#include <causeway/reporting/detail/report/html.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace causeway::detail {

inline const char* verdict_badge(Verdict::Kind kind) {
  if (kind == Verdict::Kind::passes) return R"(<span class="badge">passes</span>)";
  return kind == Verdict::Kind::drifts ? R"(<span class="badge drifts">drifts</span>)"
                                       : R"(<span class="badge untold">too few events</span>)";
}

inline const char* quantity_title(Quantity quantity) {
  constexpr std::array<const char*, 7> titles{"Incidence", "Prevalence", "Excess mortality", "Deaths", "Deaths",
                                              "YLDs",      "YLLs"};
  return titles.at(static_cast<std::size_t>(quantity));
}

inline std::string quantity_titles(const std::vector<Quantity>& quantities) {
  std::vector<const char*> titles;
  titles.reserve(quantities.size());
  for (const Quantity quantity : quantities) titles.push_back(quantity_title(quantity));
  return join(titles);
}

inline std::string verdict_entry(const Verdict& verdict) {
  std::vector<std::string> lines = verdict.reasons;
  if (!verdict.with_too_few_events.empty()) {
    lines.push_back(fmt::format("Too few events to tell: {}. About {} simulants would.",
                                quantity_titles(verdict.with_too_few_events), readable(verdict.simulants_needed)));
  }
  if (!lines.empty() && !verdict.passing.empty())
    lines.push_back("These pass: " + quantity_titles(verdict.passing) + '.');
  return fmt::format("<dt>{}</dt><dd>{}{}</dd>", heading_of(verdict.cause), verdict_badge(verdict.kind),
                     html_list(lines));
}

/// Many verdicts are folded by kind.
inline std::string verdict_list(const std::vector<Verdict>& verdicts) {
  const bool many = verdicts.size() > TextTable::first_rows;
  std::array<std::string, 3> entries;
  std::array<std::size_t, 3> counts{};
  for (const Verdict& verdict : verdicts) {
    const std::size_t kind = many ? static_cast<std::size_t>(verdict.kind) : 0;
    entries.at(kind) += verdict_entry(verdict);
    ++counts.at(kind);
  }
  if (!many) return "<dl>" + entries[0] + "</dl>";
  std::string html;
  for (std::size_t kind = entries.size(); kind-- > 0;) {
    if (counts[kind] == 0) continue;
    html += folded(
        fmt::format("{} {} of {}", verdict_badge(static_cast<Verdict::Kind>(kind)), counts[kind], verdicts.size()),
        fmt::format("<dl>{}</dl>", entries[kind]));
  }
  return html;
}

/// The largest rate that a plot must show. Rates from a handful of person-years may run off the top.
inline double highest_to_show(const std::vector<const Comparison*>& points) {
  double highest = 0;
  for (const Comparison* point : points) highest = (std::max)({highest, point->input, point->lower});
  const double room = 1.6 * highest;
  for (const Comparison* point : points)
    highest =
        (std::max)(highest, (std::min)(point->upper, point->sex ? (std::min)(room, 1.1 * point->simulated) : room));
  return highest;
}

/// Simulated rates with their intervals against the input's line: by age for one sex, or by year. `unit` is the
/// person-time that rates are shown per, and `highest` the largest rate that must fit.
inline std::string rate_plot(const std::vector<const Comparison*>& points, double unit, double highest,
                             const std::string& title) {
  const auto position = [](const Comparison* point) { return point->year ? *point->year : plotted_age(point->ages); };
  const double last = position(points.back());
  Chart chart(points.front()->sex ? age_axis(last) : year_axis(position(points.front()), last),
              ChartAxis::around({highest * unit}, 5), {});
  std::string input;
  std::string bars;
  std::string dots;
  std::string drifting;
  for (const Comparison* point : points) {
    const double at = position(point);
    chart.extend(input, at, point->input * unit);
    if (chart.y(point->lower * unit) - chart.y(point->upper * unit) > 4)  // a shorter bar would be hidden by its dot
      bars +=
          fmt::format("M{:.0f} {:.0f}V{:.0f}", chart.x(at), chart.y(point->lower * unit), chart.y(point->upper * unit));
    if (chart.shows(point->simulated * unit)) chart.mark(point->drifts ? drifting : dots, at, point->simulated * unit);
  }
  chart.add_path("input", points.size() == 1 ? input + "m-20 0h40" : input);
  chart.add_path("bars", bars);
  chart.add_path("dots", dots);
  chart.add_path("dots drifts", drifting);
  return chart.svg(title);
}

/// The comparisons of one subject, as the report shows them.
class RatePlots {
 public:
  explicit RatePlots(std::span<const Comparison> comparisons) : subject_(comparisons.front().subject) {
    for (const Comparison& one : comparisons) {
      if (one.drifts) kind_ = Verdict::Kind::drifts;
      if (!one.sex && !one.year && one.size_factor_needed > 1) kind_ = (std::max)(kind_, Verdict::Kind::too_few_events);
      if (one.sex.has_value() != one.year.has_value()) panels_[one.sex ? index_of(*one.sex) : 2].push_back(&one);
    }
  }

  /// By age for each sex, and by year.
  [[nodiscard]] std::string section() const {
    const double by_age = (std::max)(highest_to_show(panels_[0]), highest_to_show(panels_[1]));
    constexpr std::array<const char*, 3> titles{"Female, by age", "Male, by age", "Everyone, by year"};
    std::string plots;
    for (std::size_t panel = 0; panel < panels_.size(); ++panel) {
      if (!panels_[panel].empty())
        plots += rate_plot(panels_[panel], unit(), panel < 2 ? by_age : highest_to_show(panels_[panel]), titles[panel]);
    }
    return fmt::format(
        "<section class=\"rate\"><h3>{} <small>{}</small> {}</h3><div class=\"plots\">{}</div></section>\n",
        html_text(title()), unit_name(), verdict_badge(kind_), plots);
  }

  /// By year alone, and only for the rates that say most.
  [[nodiscard]] std::string brief() const {
    using enum Quantity;
    const Quantity quantity = subject_.quantity;
    if (panels_[2].empty() || (quantity != incidence && quantity != prevalence && quantity != cause_mortality))
      return "";
    return rate_plot(panels_[2], unit(), highest_to_show(panels_[2]),
                     fmt::format("{}, {}", title(), unit() == 100 ? "percent" : "per 100,000"));
  }

 private:
  [[nodiscard]] double unit() const {
    return subject_.quantity == Quantity::prevalence || subject_.quantity == Quantity::excess_mortality ? 100 : 1e5;
  }

  [[nodiscard]] const char* unit_name() const {
    if (subject_.quantity == Quantity::prevalence) return "percent";
    return unit() == 100 ? "per 100 person-years in the state" : "per 100,000 person-years";
  }

  [[nodiscard]] std::string title() const {
    const std::string name = quantity_title(subject_.quantity);
    if (subject_.model.empty()) return subject_.quantity == Quantity::prevalence ? name + ": the whole cause" : name;
    return name + ": " + (subject_.model == subject_.cause ? "" : subject_.model + ", ") + subject_.state;
  }

  const Subject& subject_;
  Verdict::Kind kind_ = Verdict::Kind::passes;
  std::array<std::vector<const Comparison*>, 3> panels_;
};

inline std::string rate_sections(const std::vector<std::span<const Comparison>>& subjects, const std::string& cause,
                                 bool brief) {
  std::string html;
  for (const std::span<const Comparison> comparisons : subjects) {
    if (comparisons.front().subject.cause == cause)
      html += brief ? RatePlots(comparisons).brief() : RatePlots(comparisons).section();
  }
  return brief ? R"(<div class="plots">)" + html + "</div>\n" : html;
}

}  // namespace causeway::detail
