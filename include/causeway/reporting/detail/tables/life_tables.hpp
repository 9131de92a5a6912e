// The years that each scenario's people live, as a table.
#pragma once

#include <causeway/analysis/life_table.hpp>
#include <causeway/reporting/detail/tables/scenario_runs.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// One table, or none if the run started with no one.
inline std::vector<TextTable> years_lived_tables(const Study& study) {
  const std::vector<PerPerson> first = per_person(study.runs.front().results);
  if (first.empty()) return {};
  const std::size_t measures = first[1].measure == "healthy_years" ? 2 : 1;
  const std::vector<ScenarioRuns> scenarios = runs_by_scenario(study);
  TextTable table{study.plan.lifetime ? "Per person, over a lifetime" : "Per person at the start", "Scenario", {}};
  for (std::size_t measure = 0; measure < measures; ++measure) {
    table.columns.emplace_back(measure == 0 ? "Years lived" : "Healthy years");
    if (scenarios.size() > 1) table.columns.emplace_back("Gained");
  }
  std::vector<std::vector<PerPerson>> baselines;
  for (const ScenarioRuns& scenario : scenarios) {
    std::vector<std::vector<PerPerson>> draws;
    draws.reserve(scenario.results.size());
    for (const Results* results : scenario.results) draws.push_back(per_person(*results));
    const bool is_baseline = baselines.empty();
    if (is_baseline) baselines = draws;
    TextRow& row = table.totals.emplace_back(TextRow{scenario.name});
    for (std::size_t measure = 0; measure < measures; ++measure) {
      std::vector<double> values;
      std::vector<double> gains;
      for (std::size_t draw = 0; draw < draws.size(); ++draw) {
        const std::vector<PerPerson>& own = draws[draw];
        const std::vector<PerPerson>& before = baselines[scenario.baselines[draw]];
        const auto has_it = [&](const auto& rows) {
          return !rows.empty() && rows[measure].measure == first[measure].measure;
        };
        if (!has_it(own) || !has_it(before)) continue;
        values.push_back(own[measure].value);
        gains.push_back(own[measure].value - before[measure].value);
      }
      row.figures.push_back(figure_of(values, 4));
      if (scenarios.size() > 1) row.figures.push_back(is_baseline ? Figure{} : figure_of(gains));
    }
  }
  if (measures == 2 && data_of(study.runs.front().results).background_disability.empty())
    table.footnote = "Healthy years count only the disability of the simulated causes.";
  return {table};
}

}  // namespace causeway::detail
