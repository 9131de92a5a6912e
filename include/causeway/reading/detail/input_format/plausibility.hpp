// Warns of unknown names, and of numbers that look as if they were in another unit.
#pragma once

#include <causeway/reading/detail/input_format/gathered.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline void note_variable_names(GatheredRows& gathered) {
  constexpr std::size_t most_warnings = 20;
  std::size_t unknown = 0;
  for (const auto& [name, rows] : gathered.variables) {
    if (!gathered.known.contains(name) && ++unknown <= most_warnings) {
      const std::string_view base = without_scenario(name);
      const std::string advice =
          gathered.known.contains(base)
              ? fmt::format(
                    "It needs a study with the scenario {0}. For a scenario column, add --column "
                    "'{0}=intervention' or '{0}=baseline'.",
                    name.substr(0, name.find(':')))
              : fmt::format("The nearest known name is {}.", gathered.known.nearest(name));
      gathered.notes.add(Note::Kind::warning, fmt::format("{}: no built-in cause reads the variable {}. {}",
                                                          rows.front().place.describe(), in_quotes(name), advice));
    }
    if (counts_people(name) && std::ranges::any_of(rows, [](const VariableRow& row) { return !row.bin.sex; })) {
      gathered.notes.add(Note::Kind::remark,
                         fmt::format("{0} has rows without a sex. Each is read as the count of each sex, not of the "
                                     "two; to halve them, add --column '{0}={0}/2'.",
                                     name),
                         cause_of_variable(name));
    }
  }
  if (unknown > most_warnings)
    gathered.notes.add(Note::Kind::warning, fmt::format("{} more variables are unknown.", unknown - most_warnings));
}

/// The most per person-year that a rate reaches after the first year of life. Children catch several colds a year.
inline double highest_plausible_rate(std::string_view name) {
  const int cause = cause_of_variable(name);
  if (name.starts_with("csmr_c")) return cause == all_causes_id ? 3 : 1;
  if (!name.starts_with("incidence_") && !name.starts_with("susceptible_incidence_")) return infinity;
  return cause != 0 && !is_default_cause(cause) ? 20 : 1;
}

inline void warn_of_rates_per_100000(GatheredRows& gathered) {
  for (const auto& [name, rows] : gathered.variables) {
    if (!gathered.known.is_built_in(baseline_name(name))) continue;
    const double most = highest_plausible_rate(baseline_name(name));
    const auto high = std::ranges::find_if(
        rows, [&](const VariableRow& row) { return row.bin.value > most && row.bin.ages.end > 1; });
    if (high == rows.end()) continue;
    gathered.notes.add(
        Note::Kind::warning,
        fmt::format("{}: {} is {:g} for {}, and is read as events per person-year. If it is per 100,000, "
                    "end its new name with /100000, as in --column '{}={}/100000'.",
                    high->place.describe(), name, high->bin.value, describe_cell(high->bin), name, name),
        cause_of_variable(baseline_name(name)));
  }
}

/// People in thousands have up to three decimals, and no country has two million thousands. Shares add up to 1 or 100.
inline void warn_of_thousands(GatheredRows& gathered) {
  const auto found = gathered.variables.find("population");
  if (found == gathered.variables.end()) return;
  const std::vector<VariableRow>& rows = found->second;
  const auto has_decimals = [](const VariableRow& row, double scale) {
    return std::abs(row.bin.value * scale - std::round(row.bin.value * scale)) > 1e-4;
  };
  double total = 0;
  double scale = 0;
  for (const VariableRow& row : rows) {
    if (row.place.file->kind != InputFile::Kind::table || has_decimals(row, 1000)) return;
    if (row.bin.years == rows.front().bin.years) total += row.bin.value * (row.bin.sex ? 1 : 2);
    scale = (std::max)(scale, has_decimals(row, 100) ? 2e6 : has_decimals(row, 1) ? 1e5 : 0);
  }
  if (total >= scale || total < 2.1 || std::abs(total - 100) < 1) return;
  gathered.notes.add(Note::Kind::warning,
                     fmt::format("population in {} has fractions of people, and only {:.7g} in all. If it is in "
                                 "thousands, add --column 'population=population*1000'.",
                                 files_of(rows), total));
}

}  // namespace causeway::detail
