// The report's risks: what was declared, plots of exposure, and the burden that is attributable to each.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/reporting/detail/report/chart.hpp>
#include <causeway/reporting/detail/report/html.hpp>
#include <causeway/reporting/detail/tables/attribution_tables.hpp>
#include <causeway/study/attribution.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace causeway::detail {

/// Lines by age or by year, whose every point is a weighted mean of what was added there.
class MeanLines {
 public:
  /// `weighted` is the value times its weight.
  void add(std::size_t line, double across, double weighted, double weight) {
    lines_.resize((std::max)(lines_.size(), line + 1));
    Sum& sum = lines_[line][across];
    sum.weighted += weighted;
    sum.weight += weight;
  }

  /// The axis need not reach 0, since an exposure may move by a small part of its level.
  [[nodiscard]] std::string plot(const std::string& title, bool by_year, std::size_t first_colour = 0) const {
    std::vector<double> places;
    std::vector<double> values;
    for_each_point([&](std::size_t /*line*/, double across, double value) {
      places.push_back(across);
      values.push_back(value);
    });
    if (places.empty()) return "";
    const auto [first, last] = std::ranges::minmax(places);
    Chart chart(by_year ? year_axis(first, last) : age_axis(last), ChartAxis::spanning(values, 4), {});
    std::vector<std::string> paths(lines_.size());
    std::vector<std::string> dots(lines_.size());
    for_each_point([&](std::size_t line, double across, double value) {
      chart.extend(paths[line], across, value);
      if (lines_[line].size() == 1) chart.mark(dots[line], across, value);
    });
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      chart.add_path("line", paths[line], series_stroke(first_colour + line));
      chart.add_path("marks", dots[line], series_stroke(first_colour + line));
    }
    return chart.svg(title);
  }

 private:
  struct Sum {
    double weighted = 0;
    double weight = 0;
  };

  template <class Visit>
  void for_each_point(const Visit& visit) const {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      for (const auto& [across, sum] : lines_[line]) {
        if (sum.weight > 0) visit(line, across, sum.weighted / sum.weight);
      }
    }
  }

  std::vector<std::map<double, Sum>> lines_;
};

inline std::string plot_row(const std::string& heading, const std::string& key, const std::string& plots) {
  return fmt::format("<section class=\"rate\"><h3>{}</h3>{}<div class=\"plots\">{}</div></section>\n", heading, key,
                     plots);
}

/// Each scenario by year, and the baseline's first year by sex and age. Draws are pooled.
inline std::string exposure_plots(const Study& study) {
  const std::vector<ScenarioRuns> scenarios = runs_by_scenario(study);
  std::vector<std::string> names;
  std::map<std::string, MeanLines> by_year;
  std::map<std::string, MeanLines> by_age;
  for (const ScenarioRuns& scenario : scenarios) {
    for (const Results* results : scenario.results) {
      for (const MeanExposure& row : mean_exposures(*results)) {
        const std::string title =
            row.category.empty() ? row.risk : fmt::format("{}: {}, percent", row.risk, row.category);
        const double value = row.category.empty() ? row.value : 100 * row.value;
        by_year[title].add(names.size(), row.year, value * row.person_time, row.person_time);
        if (names.empty() && row.year == results->start_year())
          by_age[title].add(index_of(row.sex), plotted_age(row.ages), value * row.person_time, row.person_time);
      }
    }
    names.push_back(scenario.name);
  }
  std::string years;
  std::string ages;
  for (const auto& [title, lines] : by_year) years += lines.plot(title, true);
  for (const auto& [title, lines] : by_age) ages += lines.plot(title, false, 1);
  return plot_row("Mean exposure of the living <small>by year</small>", chart_key(names), years) +
         plot_row("Mean exposure at baseline <small>by age, in the first year</small>",
                  chart_key({"Female", "Male"}, 1), ages);
}

/// Of the baseline and of all causes. Draws are pooled.
inline std::string attribution_plots(const Study& study) {
  std::vector<std::string> risks;
  std::map<std::string, MeanLines> by_year;
  std::map<std::string, MeanLines> by_age;
  for (const Run& run : study.runs) {
    if (run.scenario != "baseline") continue;
    for (const Attribution& row : attributable(run)) {
      if (!contains(risks, row.risk)) risks.push_back(row.risk);
      if (row.cause != all_causes) continue;
      const std::size_t line = index_of(risks, row.risk);
      by_year[row.measure].add(line, row.year, 100 * (row.actual - row.counterfactual), row.actual);
      by_age[row.measure].add(line, plotted_age(row.ages), 100 * (row.actual - row.counterfactual), row.actual);
    }
  }
  std::string years;
  std::string ages;
  for (const auto& [measure, title] : {std::pair("incidence", "New cases"), {"deaths", "Deaths"}, {"dalys", "DALYs"}}) {
    years += by_year[measure].plot(title, true);
    ages += by_age[measure].plot(title, false);
  }
  return plot_row("Attributable at baseline <small>percent, by year</small>", chart_key(risks), years) +
         plot_row("Attributable at baseline <small>percent, by age</small>", chart_key(risks), ages);
}

inline std::string risk_section(const Study& study) {
  if (!has_exposures(study.runs.front().results)) return "";
  const Options options = baseline_options(study);
  std::string html = "<h2>Risks</h2><dl>";
  for (const auto& [name, texts] : {std::pair("Exposures", describe_each(options.risks)),
                                    {"Correlations", describe_each(options.correlations)},
                                    {"Effects", describe_each(options.effects)},
                                    {"Changes at baseline", describe_each(options.changes)}}) {
    if (!texts.empty()) html += fmt::format("<dt>{}</dt><dd>{}</dd>", name, html_list(texts));
  }
  html += "</dl>\n" + exposure_plots(study);
  const AttributionView view(study);
  if (view.empty()) return html;
  std::string by_cause;
  for (const std::string& cause : causes_to_show(study))
    by_cause += fmt::format("<h3>{}</h3>{}", heading_of(cause), html_table(view.table(cause, cause)));
  const TextTable overview = view.overview();
  return html + fmt::format("<h3>{}</h3>{}", overview.title, html_table(overview)) + folded("By cause", by_cause) +
         attribution_plots(study);
}

}  // namespace causeway::detail
