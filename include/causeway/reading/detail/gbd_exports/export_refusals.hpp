// Says why a download from GBD cannot be used, and what to select instead.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_labels.hpp>
#include <causeway/reading/detail/text/header.hpp>

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline void refuse_other_downloads(const CsvHeader& header) {
  const InputFile& file = *header.place().file;
  if (header.has({"cause_of_death_or_injury", "lower_bound"}) && !header.has({"metric", "metric_name"})) {
    fail(
        "{} is a download from GBD Compare, which holds one chart's figures, often age-standardized, with the unit "
        "inside Measure. Use the GBD Results tool instead, and select Number and Rate for each five-year age group.",
        file.name);
  }
  if (header.has({"year_start", "year_end"}) && !header.has({"year", "year_id"})) {
    fail(
        "{} holds the percent change between two years, not rates. In the GBD Results tool, switch off \"Rate of "
        "change\" and select single years.",
        file.name);
  }
}

/// A table by cause with a column such as `deaths` does not say whether that holds counts or rates.
inline void refuse_measure_without_metric(const CsvHeader& header) {
  if (header.has_values() || !header.has({"cause", "cause_id", "cause_name"})) return;
  for (std::size_t column = 0; column < header.names().size(); ++column) {
    const std::string& name = header.names()[column];
    const std::string measure = name == "csmr" ? "deaths" : name;
    if (name == "population" || export_id(export_measures, measure) == 0) continue;
    fail_at(header.place(),
            "the column {0} does not say what its numbers are. Add --column '{1}={2}_rate' for rates per 100,000, "
            "'{1}={2}_rate*100000' for rates per person, or '{1}={2}_number' for counts. {3}",
            in_quotes(name), header[column].written, measure, header.explain());
  }
}

/// What an export was seen to hold, for when none of its rows can be used.
struct ExportTally {
  static constexpr std::size_t most_named = 5;

  std::set<std::string> other_causes{}, other_measures{}, other_metrics{}, other_groups{}, unknown_ages{};
  bool has_cause = false;
  bool has_ages = false;
  bool has_measure = false;
  bool has_metric = false;
  bool may_be_translated = true;

  static std::string listed(const std::set<std::string>& names) {
    return join(names) + (names.size() == most_named ? " and perhaps more" : "");
  }

  [[nodiscard]] std::string explain_no_rows(const std::string& file) const {
    std::vector<std::string> faults;
    std::vector<std::string> cures;
    const auto add_if = [&](bool applies, const std::string& fault, const std::string& cure) {
      if (!applies) return;
      faults.push_back(fault);
      cures.push_back(cure);
    };
    add_if(!has_cause, "none of the causes that are known, only " + listed(other_causes),
           "All causes and the causes you need, such as Larynx cancer");
    add_if(has_cause && !has_ages,
           unknown_ages.empty() ? "no age detail, only all-ages or age-standardized rows"
                                : "no age detail but the aggregates with ids " + first_few(unknown_ages, 10),
           "each five-year age group");
    add_if(has_cause && !has_measure, "only the measures " + listed(other_measures),
           "the measures Deaths, Incidence, Prevalence and YLDs");
    add_if(has_cause && !has_metric, "only the metric " + listed(other_metrics), "the metrics Number and Rate");
    add_if(!other_groups.empty(), "only the population groups " + listed(other_groups), "All Population");
    add_if(faults.empty(), "no row with a needed cause, measure and metric for an age group",
           "Deaths, Incidence, Prevalence and YLDs as Number and Rate for each five-year age group");
    return fmt::format("{} is a GBD export with {}. In the GBD Results tool, select {}.{}", file,
                       join(faults, ", and "), join(cures, ", and "),
                       may_be_translated ? " Names in other languages than English need their ids beside them." : "");
  }
};

}  // namespace causeway::detail
