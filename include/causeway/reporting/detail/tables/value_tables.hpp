// Tables of each scenario's costs and QALYs.
#pragma once

#include <causeway/reporting/detail/tables/burden_tables.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

struct ValueColumn {
  std::string name;
  Measure measure;
  bool discounted = false;
  std::optional<std::string> category{};  ///< Empty for the total.

  /// Empty if the run has no such measure. A category that only other scenarios have is 0.
  [[nodiscard]] std::optional<double> total(const Results& sum) const {
    std::optional<double> found;
    for (std::size_t index = 0; index < sum.series().size(); ++index) {
      const Series& one = sum.series()[index];
      if (one.measure != measure) continue;
      const bool wanted = category ? one.cause != all_causes && one.category == *category
                                   : one.cause == all_causes && one.category.empty();
      found = found.value_or(0) + (wanted ? data_of(sum).values[index] : 0);
    }
    return found;
  }
};

/// `factor` gives what a run's values are multiplied by.
inline TextTable value_table(const std::vector<ScenarioRuns>& scenarios, std::string title,
                             const std::vector<ValueColumn>& columns, double (*factor)(const Results&)) {
  TextTable table{std::move(title), "Scenario", {}};
  for (const ValueColumn& column : columns) table.columns.push_back(column.name);
  for (const ScenarioRuns& scenario : scenarios) {
    std::vector<std::vector<double>> draws(columns.size());
    for (const Results* results : scenario.results) {
      const Results plain = scaled_sum(*results, factor(*results));
      const Results discounted = results->discount() ? scaled_sum(results->discounted(), factor(*results)) : plain;
      for (std::size_t column = 0; column < columns.size(); ++column) {
        if (const auto total = columns[column].total(columns[column].discounted ? discounted : plain))
          draws[column].push_back(*total);
      }
    }
    TextRow& row = table.totals.emplace_back(TextRow{scenario.name});
    for (const std::vector<double>& values : draws) row.figures.push_back(figure_of(values, 5));
  }
  return table;
}

/// For each simulant, by category, and for the population; none if the runs have neither costs nor QALYs.
inline std::vector<TextTable> value_tables(const Study& study) {
  const std::vector<ScenarioRuns> scenarios = runs_by_scenario(study);
  const Results& first = study.runs.front().results;
  const bool discounted = first.discount().has_value();
  bool costs = false;
  bool qalys = false;
  std::vector<ValueColumn> categories;
  for (const ScenarioRuns& scenario : scenarios) {
    for (const Series& one : scenario.results.front()->series()) {
      costs |= one.measure == Measure::costs;
      qalys |= one.measure == Measure::qalys;
      if (one.measure == Measure::costs && one.cause != all_causes &&
          !std::ranges::any_of(categories, [&](const ValueColumn& seen) { return seen.category == one.category; }))
        categories.push_back(
            {one.category.empty() ? "No category" : one.category, Measure::costs, discounted, one.category});
    }
  }
  if (!costs && !qalys) return {};
  std::vector<ValueColumn> columns;
  if (costs) columns.push_back({"Costs", Measure::costs});
  if (qalys) columns.push_back({"QALYs", Measure::qalys});
  if (costs && discounted) columns.push_back({"Discounted costs", Measure::costs, true});
  if (qalys && discounted) columns.push_back({"Discounted QALYs", Measure::qalys, true});

  const auto each = [](const Results& results) {
    return 1 / static_cast<double>((std::max)(data_of(results).simulants, std::int64_t{1}));
  };
  const std::string what = costs && qalys ? "Costs and QALYs" : columns.front().name;
  const std::string whose = data_of(first).simulants > 0 ? " per person" : " in all";
  std::vector<TextTable> tables{value_table(scenarios, what + whose, columns, each)};
  if (discounted) {
    tables.back().footnote = fmt::format("Costs are discounted at {:.4g}% a year, and health at {:.4g}%.",
                                         100 * first.discount()->costs, 100 * first.discount()->health);
  }
  if (categories.size() > 1)
    tables.push_back(value_table(scenarios, (discounted ? "Discounted costs" : "Costs") + whose, categories, each));
  if (stands_for_population(first)) {
    tables.push_back(value_table(scenarios, what + " in the population" + ages_in_title(study), columns, people_each));
  }
  return tables;
}

}  // namespace causeway::detail
