// Warns of totals and standardised rates that are of only a part of the ages.
#pragma once

#include <causeway/analysis/detail/standardising/cell_weights.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway::detail {

/// The ages of the population that the simulants stand for at the start, in words; empty if that is all of them.
inline std::string partial_ages(const Study& study) {
  const Options& options = study.plan.options;
  const Interval given = study.source.population_ages.value_or(Interval{0, oldest_age});
  const Interval chosen = options.ages.value_or(Interval{});
  Interval ages{(std::max)(given.start, chosen.start),
                (std::min)({given.end, chosen.end, options.exit_age.value_or(infinity)})};
  if (ages.end >= given.end && given.end >= last_tabled_age) ages.end = oldest_age;
  return ages.start > 0 || ages.end < oldest_age ? describe_ages(ages) : "";
}

inline void warn_of_partial_ages(Study& study) {
  std::vector<Note>& notes = study.source.notes;
  if (const std::string ages = partial_ages(study); study.source.population_ages && !ages.empty()) {
    notes.push_back(
        {Note::Kind::warning,
         fmt::format("The totals are for people of {} at the start, not for a population of all ages.", ages)});
  }
  if (!study.source.inputs.contains("standard_population")) return;
  try {
    const Table& standard = study.source.inputs.at("standard_population");
    add_each_once(notes, standardised(study.runs.front().results, standard, {}, 1).notes());
  } catch (const Error& error) {
    notes.push_back({Note::Kind::remark, fmt::format("There are no age-standardised rates: {}.", error.what())});
  }
}

}  // namespace causeway::detail
