// Tables of burden and of what scenarios avert: for the simulants, discounted, scaled up and age-standardised.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/analysis/detail/decisions/frontier.hpp>
#include <causeway/analysis/detail/standardising/cell_weights.hpp>
#include <causeway/reporting/detail/tables/scenario_runs.hpp>
#include <causeway/reporting/detail/tables/text_table.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Two solutions differ by up to this share in a total that their scenarios do not change.
inline constexpr double solver_noise = 1e-9;

using BurdenColumns = std::array<std::optional<double>, 5>;

inline BurdenColumns columns_of(const Burden& one) { return {one.cases, one.deaths, one.ylls, one.ylds, one.dalys}; }

inline Results scaled_sum(const Results& results, double factor = 1) {
  return weighted_sum(results, [=](const ResultCell&) { return factor; });
}

/// A study's causes; if they are many, those that lose the most years come first.
inline std::vector<std::string> causes_to_show(const Study& study) {
  std::vector<std::string> causes = causes_in(study.runs.front().results);
  if (causes.size() <= TextTable::first_rows) return causes;
  const Results sum = scaled_sum(study.runs.front().results);
  std::vector<std::pair<double, std::string>> ranked;
  ranked.reserve(causes.size());
  for (const std::string& cause : causes) {
    const Burden of_cause = burden(sum, cause);
    ranked.emplace_back(-of_cause.dalys.value_or(of_cause.ylls), cause);
  }
  std::sort(ranked.begin(), ranked.end());
  for (std::size_t place = 0; place < causes.size(); ++place) causes[place] = ranked[place].second;
  return causes;
}

/// Every run's totals on one scale, from which rows of burden are read.
class BurdenView {
 public:
  template <class Sum>
  BurdenView(const Study& study, const Sum& sum) : scenarios_(runs_by_scenario(study)), causes_(causes_to_show(study)) {
    for (const ScenarioRuns& scenario : scenarios_) {
      sums_.emplace_back().reserve(scenario.results.size());
      for (const Results* results : scenario.results) sums_.back().push_back(sum(*results));
    }
  }

  /// For the simulants.
  explicit BurdenView(const Study& study)
      : BurdenView(study, [](const Results& results) { return scaled_sum(results); }) {}

  [[nodiscard]] const std::vector<ScenarioRuns>& scenarios() const { return scenarios_; }

  /// The baseline's burden for scenario 0, and for any other what it averts.
  [[nodiscard]] TextRow row(std::size_t scenario, const std::string& cause, std::string label) const {
    std::array<std::vector<double>, 5> draws;
    for (std::size_t draw = 0; draw < sums_[scenario].size(); ++draw) {
      const BurdenColumns columns = columns_of(burden(sums_[scenario][draw], cause));
      const BurdenColumns before =
          scenario == 0 ? columns : columns_of(burden(sums_[0][scenarios_[scenario].baselines[draw]], cause));
      for (std::size_t column = 0; column < draws.size(); ++column) {
        if (columns[column] && before[column])
          draws[column].push_back(scenario == 0 ? *columns[column]
                                                : beyond_rounding(*before[column], *columns[column], solver_noise));
      }
    }
    TextRow row{std::move(label)};
    for (std::size_t column = 0; column < draws.size(); ++column)
      row.figures.push_back(cause == other_causes && column != 1 && column != 2 ? Figure{"-"}
                                                                                : figure_of(draws[column]));
    return row;
  }

  [[nodiscard]] static TextTable blank(std::string title, std::string row_kind) {
    return {std::move(title), std::move(row_kind), {"New cases", "Deaths", "YLLs", "YLDs", "DALYs"}};
  }

  [[nodiscard]] TextTable by_cause(std::size_t scenario, std::string title) const {
    TextTable table = blank(std::move(title), "Cause");
    for (const std::string& cause : causes_) table.rows.push_back(row(scenario, cause, cause));
    for (const char* cause : {other_causes, all_causes}) table.totals.push_back(row(scenario, cause, cause));
    return table;
  }

  /// The baseline by cause, and under it what each scenario averts in all.
  [[nodiscard]] TextTable overview(std::string title, std::string footnote = {}) const {
    TextTable table = by_cause(0, std::move(title));
    for (std::size_t scenario = 1; scenario < scenarios_.size(); ++scenario)
      table.totals.push_back(row(scenario, all_causes, "averted by " + scenarios_[scenario].name));
    table.footnote = std::move(footnote);
    return table;
  }

 private:
  std::vector<ScenarioRuns> scenarios_;
  std::vector<std::string> causes_;
  std::vector<std::vector<Results>> sums_;
};

inline constexpr const char* error_footnote =
    "SE is the Monte Carlo standard error; four times the simulants halve it.";

inline void add_averted_errors(const Study& study, std::size_t scenario, TextRow& row, TextTable& table) {
  if (scenario >= study.averted_errors.size()) return;
  const BurdenColumns errors = columns_of(study.averted_errors[scenario]);
  for (std::size_t column = 0; column < errors.size(); ++column) row.figures[column].error = error_text(errors[column]);
  table.footnote = error_footnote;
}

inline std::string averted_title(const std::string& scenario) {
  return scenario == "intervention" ? "Averted by the intervention" : "Averted by " + scenario;
}

/// The simulants' burden at baseline, and what one scenario averts by cause or what several avert in all.
inline std::vector<TextTable> burden_tables(const Study& study, const BurdenView& view) {
  const std::vector<ScenarioRuns>& scenarios = view.scenarios();
  for (std::size_t scenario = 1; scenario < scenarios.size(); ++scenario) {
    const ScenarioRuns& runs = scenarios[scenario];
    averted(*scenarios.front().results[runs.baselines.front()], *runs.results.front());  // refuses unlike runs
  }
  std::vector<TextTable> tables{view.by_cause(0, scenarios.size() == 1 ? "Burden" : "Burden at baseline")};
  const bool heart =
      std::ranges::any_of(tables[0].rows, [](const TextRow& row) { return row.label == "ischemic_heart_disease"; });
  tables[0].footnote = fmt::format(
      "New cases include recurrences and add over a cause's models{}.\n"
      "All-cause YLDs cover the simulated causes only, and count overlapping disabilities once.",
      heart ? ", so those of heart disease include heart failure" : "");
  if (scenarios.size() == 2) {
    TextTable& table = tables.emplace_back(view.by_cause(1, averted_title(scenarios[1].name)));
    add_averted_errors(study, 1, table.totals.back(), table);
  } else if (scenarios.size() > 2) {
    TextTable& table = tables.emplace_back(BurdenView::blank("Averted, of all causes", "Scenario"));
    for (std::size_t scenario = 1; scenario < scenarios.size(); ++scenario)
      add_averted_errors(study, scenario,
                         table.totals.emplace_back(view.row(scenario, all_causes, scenarios[scenario].name)), table);
  }
  return tables;
}

inline TextTable standardised_table(const Study& study, const Table& standard) {
  const std::string title = "Age-standardised, per 100,000 person-years";
  try {
    const auto rates = [&](const Results& results) { return standardised(results, standard, {}, 1e5); };
    const std::vector<Note> warnings = rates(study.runs.front().results).notes();
    return BurdenView(study, rates)
        .overview(title, warnings.empty() ? "The weights are those of standard_population."
                                          : "Warning: " + warnings.front().text);
  } catch (const Error& error) {  // a finished run is not lost for the sake of one table
    return {title, "", {}, {}, {}, fmt::format("There are no such rates: {}.", error.what())};
  }
}

/// The same burden on the other scales that apply.
inline std::vector<TextTable> rescaled_burden_tables(const Study& study) {
  const Results& first = study.runs.front().results;
  std::vector<TextTable> tables;
  if (first.discount()) {
    const BurdenView view(study, [](const Results& results) { return scaled_sum(results.discounted()); });
    tables.push_back(view.overview(fmt::format("Discounted at {:.4g}% a year", 100 * first.discount()->health)));
  }
  if (stands_for_population(first)) {
    const BurdenView view(study, [](const Results& results) { return scaled_sum(results, people_each(results)); });
    tables.push_back(
        view.overview("Scaled to the population of " + readable(data_of(first).people) + ages_in_title(study)));
  }
  if (study.source.inputs.contains("standard_population"))
    tables.push_back(standardised_table(study, study.source.inputs.at("standard_population")));
  return tables;
}

}  // namespace causeway::detail
