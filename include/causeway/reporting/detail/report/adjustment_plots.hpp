// Plots of the price of reconciling a cause, by age and sex.
#pragma once

#include <causeway/analysis/reconcile.hpp>
#include <causeway/reporting/detail/report/chart.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

struct AdjustmentMeasure {
  const char* title;
  std::optional<double> (Adjustment::*ratio)() const;
  double Adjustment::*events;  ///< What the ratio rests on.
  double unchanged;
};

/// Cells with next to no events may run off the top, so that they do not flatten the rest.
inline std::string adjustment_plot(const std::vector<const Adjustment*>& cells, const AdjustmentMeasure& measure) {
  double events = 0;
  double oldest = 0;
  for (const Adjustment* cell : cells) {
    events += cell->*measure.events;
    oldest = (std::max)(oldest, plotted_age(cell->ages));
  }
  if (events == 0) return "";
  std::vector<double> shown{measure.unchanged > 0 ? 1.2 : 0.1};
  for (const Adjustment* cell : cells) {
    if (cell->*measure.events >= events / 500) shown.push_back((cell->*measure.ratio)().value_or(0));
  }
  Chart chart(age_axis(oldest), ChartAxis::around(shown, 4), {});
  chart.add_line("zero", 0, measure.unchanged, chart.across().range.end, measure.unchanged);
  for (const Sex sex : sexes) {
    std::string line;
    std::string dots;
    for (const Adjustment* cell : cells) {
      const std::optional<double> ratio = (cell->*measure.ratio)();
      if (cell->sex != sex || !ratio) continue;
      chart.extend(line, plotted_age(cell->ages), *ratio);
      if (chart.shows(*ratio)) chart.mark(dots, plotted_age(cell->ages), *ratio);
    }
    chart.add_path("line thin", line, series_stroke(1 + index_of(sex)));
    chart.add_path("marks", dots, series_stroke(1 + index_of(sex)));
  }
  return chart.svg(measure.title);
}

inline std::string adjustment_section(const Reconciliation& reconciliation, const std::string& cause) {
  std::vector<const Adjustment*> cells;
  for (const Adjustment& one : reconciliation.adjustments) {
    if (one.cause == cause && one.sex) cells.push_back(&one);
  }
  const std::string plots =
      adjustment_plot(cells, {"Incidence over its input", &Adjustment::incidence_ratio, &Adjustment::cases, 1}) +
      adjustment_plot(cells, {"Excess mortality over its input", &Adjustment::emr_ratio, &Adjustment::deaths, 1}) +
      adjustment_plot(cells, {"Balancing moves per new case", &Adjustment::balancing_per_case, &Adjustment::cases, 0});
  if (plots.empty()) return "";
  return fmt::format(
      "<section class=\"rate\"><h3>The price of reconciling <small>by age</small></h3>{}<div "
      "class=\"plots\">{}</div></section>\n",
      chart_key({"Female", "Male"}, 1), plots);
}

}  // namespace causeway::detail
