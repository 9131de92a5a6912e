// What a study says of its inputs: how well they agree, the price of reconciling them, and what to do about drift.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/reporting/detail/tables/text_table.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline Figure ratio_figure(std::optional<double> ratio) { return {ratio ? fmt::format("{:.2f}", *ratio) : "-"}; }

/// How far a ratio is from 1, either way.
inline double departure(std::optional<double> ratio) { return std::abs(std::log(ratio.value_or(1))); }

/// The rows as they are, or if they are many, with the largest `size` first.
template <class Item, class Size>
std::vector<Item> largest_first_if_many(std::vector<Item> items, const Size& size) {
  if (items.size() > TextTable::first_rows)
    std::stable_sort(items.begin(), items.end(), [&](const Item& a, const Item& b) { return size(a) > size(b); });
  return items;
}

inline TextTable consistency_table(const std::vector<Consistency>& causes) {
  TextTable table{"Deaths a year, by the inputs", "Cause", {"Prevalence x EMR", "CSMR", "Ratio"}};
  const auto gap = [](const Consistency& one) { return std::abs(one.implied_deaths - one.input_deaths); };
  for (const Consistency& one : largest_first_if_many(causes, gap)) {
    table.rows.push_back(
        {one.cause,
         {{readable(one.implied_deaths)},
          {readable(one.input_deaths)},
          ratio_figure(one.input_deaths > 0 ? std::optional(one.implied_deaths / one.input_deaths) : std::nullopt)}});
  }
  table.footnote = "These are for the starting population, before any adjustment. Consistent inputs give a ratio of 1.";
  return table;
}

/// The row of each cause for all ages; if they are many, the most adjusted first.
inline std::vector<Adjustment> pooled_adjustments(const Reconciliation& reconciliation) {
  std::vector<Adjustment> pooled = reconciliation.adjustments;
  std::erase_if(pooled, [](const Adjustment& one) { return one.sex.has_value(); });
  return largest_first_if_many(pooled, [](const Adjustment& one) {
    return departure(one.incidence_ratio()) + departure(one.emr_ratio()) + one.balancing_per_case().value_or(0);
  });
}

inline TextTable reconciliation_table(const Reconciliation& reconciliation) {
  TextTable table{"The price of reconciling",
                  "Cause",
                  {"Incidence over input", "EMR over input", "Balancing per case", "Cells not met"}};
  for (const Adjustment& one : pooled_adjustments(reconciliation)) {
    const auto unmet =
        std::ranges::count_if(reconciliation.unmet, [&](const Unmet& cell) { return cell.subject.cause == one.cause; });
    table.rows.push_back({one.cause,
                          {ratio_figure(one.incidence_ratio()),
                           ratio_figure(one.emr_ratio()),
                           ratio_figure(one.balancing_per_case()),
                           {readable(static_cast<double>(unmet))}}});
  }
  table.footnote =
      "Balancing flows take out the people that the inputs have no room for. They are not cures, new cases or "
      "averted.\n"
      "reconciliation.csv has these figures by sex and age, and reconciliation_unmet.csv the cells.";
  return table;
}

/// Whether a reconciled run kept what reconciling is for, in a sentence; nothing for other runs.
inline std::string reconciled_verdict(const Study& study) {
  if (!study.reconciliation) return "";
  std::optional<Verdict::Kind> worst;
  for (const Quantity quantity : {Quantity::prevalence, Quantity::cause_mortality}) {
    const std::vector<Comparison>& all = study.validation->comparisons;
    if (std::ranges::any_of(all, [&](const Comparison& one) { return one.subject.quantity == quantity; }))
      worst = (std::max)(worst.value_or(Verdict::Kind::passes), study.validation->verdict({}, quantity).kind);
  }
  if (!worst) return "";
  if (worst == Verdict::Kind::passes) return "Prevalence and deaths pass for every cause.";
  return worst == Verdict::Kind::drifts ? "Reconciling did not hold every prevalence and death rate."
                                        : "No prevalence or death rate drifts, but some have too few events to tell.";
}

/// What a drift means for the reader, or nothing.
inline std::string drift_advice(const Study& study) {
  const auto drifts = [&](std::initializer_list<Quantity> quantities) {
    const std::vector<Comparison>& all = study.validation->comparisons;
    return std::ranges::any_of(
        all, [&](const Comparison& one) { return one.drifts && contains(quantities, one.subject.quantity); });
  };
  using enum Quantity;
  if (study.reconciliation) {
    return drifts({incidence})
               ? "Reconciling holds prevalence and deaths first, so a drift in incidence is part of its price."
               : "";
  }
  if (!drifts({prevalence, cause_mortality, ylds, ylls})) return "";
  const std::string cause =
      "The run drifts from its inputs, rightly if rates used to be otherwise, and wrongly if they disagree. ";
  if (study.baselines) return cause + "The compared baselines show how much that matters.";
  if (study.scenarios.size() > 1) return cause + "--compare-baselines shows how much that matters to what is averted.";
  return cause + "With a scenario, --compare-baselines shows how much that matters.";
}

}  // namespace causeway::detail
