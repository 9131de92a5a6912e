// What each scenario averts on each baseline, and whether the past trend explains the drift, as tables and as CSV.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/reporting/detail/tables/input_tables.hpp>
#include <causeway/study/baselines.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline std::string baselines_csv(const BaselineComparison& comparison) {
  std::string text = "baseline,scenario,measure,cause,averted\n";
  for (const auto& [baseline, scenario, cause, averted] : comparison.averted) {
    const std::array<std::pair<const char*, std::optional<double>>, 5> measures{{{"cases", averted.cases},
                                                                                 {"deaths", averted.deaths},
                                                                                 {"ylls", averted.ylls},
                                                                                 {"ylds", averted.ylds},
                                                                                 {"dalys", averted.dalys}}};
    for (const auto& [measure, value] : measures) {
      if (value)
        text += fmt::format("{},{},{},{},{}\n", baseline, csv_field(scenario), measure, csv_field(cause), *value);
    }
  }
  return text;
}

/// In DALYs, or in YLLs where those of any cause are unknown.
inline TextTable averted_by_baseline(const BaselineComparison& comparison, const std::string& scenario) {
  const auto is_total = [](const std::string& cause) { return cause == all_causes || cause == other_causes; };
  const bool dalys = std::ranges::all_of(
      comparison.averted, [](const AvertedOnBaseline& row) { return row.averted.dalys || row.cause == other_causes; });
  struct Line {
    std::string cause;
    std::array<std::optional<double>, 3> values{};
  };
  std::vector<Line> lines;
  for (const AvertedOnBaseline& row : comparison.averted) {
    if (row.scenario != scenario) continue;
    auto line = std::ranges::find(lines, row.cause, &Line::cause);
    if (line == lines.end()) line = lines.insert(line, {row.cause});
    line->values.at(index_of(std::array{"as_given", "calibrated", "reconciled"}, row.baseline)) =
        dalys ? row.averted.dalys.value_or(row.averted.ylls) : row.averted.ylls;
  }
  const auto row_of = [](const Line& line) {
    TextRow row{line.cause};
    for (const std::optional<double>& value : line.values) row.figures.push_back({value ? readable(*value) : "-"});
    return row;
  };
  TextTable table{fmt::format("{} averted by {}, by baseline", dalys ? "DALYs" : "YLLs", scenario),
                  "Cause",
                  {"As given", "Calibrated", "Reconciled"}};
  for (const Line& line : lines) {
    if (is_total(line.cause)) table.totals.push_back(row_of(line));
  }
  const auto size = [](const Line& line) { return std::abs(line.values[0].value_or(0)); };
  for (const Line& line : largest_first_if_many(lines, size)) {
    if (!is_total(line.cause)) table.rows.push_back(row_of(line));
  }
  return table;
}

/// By the share of the gap that is left when the rates follow their past.
inline const char* trend_verdict(const PastTrend& trend) {
  constexpr double least_gap = 0.03;  // one year's prevalence is not known more closely
  if ((std::max)(departure(trend.held), departure(trend.followed)) < least_gap) return "no gap";
  const double left = departure(trend.followed) / departure(trend.held);
  return left < 1.0 / 3 ? "yes" : left < 2.0 / 3 ? "partly" : "no";
}

inline TextTable past_trend_table(const std::vector<PastTrend>& trends) {
  TextTable table{
      "Prevalence over its input", "Cause", {"Years", "Last rates held", "Past rates", "Trend explains it"}};
  for (const PastTrend& trend :
       largest_first_if_many(trends, [](const PastTrend& one) { return departure(one.held); })) {
    table.rows.push_back({trend.cause,
                          {{fmt::format("{}-{}", trend.first_year, trend.last_year)},
                           ratio_figure(trend.held),
                           ratio_figure(trend.followed),
                           {trend_verdict(trend)}}});
  }
  table.footnote =
      "Each ratio ends a run of that many years: from the last with its rates held, or from the first with each "
      "year's.\n"
      "Where the past trend explains the gap, the drift is real: keep the rates as given. Where not, the inputs "
      "disagree.";
  return table;
}

inline std::vector<TextTable> baseline_tables(const Study& study) {
  if (!study.baselines) return {};
  std::vector<TextTable> tables;
  for (std::size_t at = 1; at < study.scenarios.size() && !study.baselines->averted.empty(); ++at)
    tables.push_back(averted_by_baseline(*study.baselines, study.scenarios[at].name));
  if (!tables.empty()) {
    tables.back().footnote =
        "These are expected values on the central inputs. As given is right if the inputs differ because rates used "
        "to\n"
        "be otherwise, and reconciled if incidence is misreported. ";
    tables.back().footnote += study.baselines->trends.empty()
                                  ? "Under ten years of inputs cannot tell which: report the range."
                                  : "See the past trend.";
  }
  if (!study.baselines->trends.empty()) tables.push_back(past_trend_table(study.baselines->trends));
  return tables;
}

}  // namespace causeway::detail
