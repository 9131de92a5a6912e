// What must hold exactly in a run, whatever its size.
#pragma once

#include <causeway/analysis/validation.hpp>
#include <causeway/compile/detail/compiled.hpp>
#include <causeway/results/detail/result_data.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Whether in every cell a measure's total is the sum of its parts, or with `at_most`, no more than that.
inline bool adds_up(const ResultData& data, Measure measure, bool at_most) {
  const std::vector<Series>& series = data.layout.series;
  std::size_t total = none;
  std::vector<std::size_t> parts;
  for (std::size_t index = 0; index < series.size(); ++index) {
    if (series[index].measure != measure) continue;
    if (series[index].cause == all_causes) {
      total = index;
    } else {
      parts.push_back(index);
    }
  }
  for (std::size_t cell = 0; cell < data.values.size(); cell += series.size()) {
    double sum = 0;
    for (const std::size_t part : parts) sum += data.values[cell + part];
    const double excess = data.values[cell + total] - sum;
    const double rounding = 1e-6 * sum + 1e-9 * data.values[cell];
    if (excess > rounding || (!at_most && excess < -rounding)) return false;
  }
  return true;
}

/// Whether a run has deaths or YLLs in a state, or with `ylds_too`, YLDs.
inline bool has_burden(const ResultData& data, const Series& state, bool ylds_too) {
  const std::vector<Series>& series = data.layout.series;
  for (std::size_t index = 0; index < series.size(); ++index) {
    const Series& one = series[index];
    const bool burden =
        one.measure == Measure::deaths || one.measure == Measure::ylls || (ylds_too && one.measure == Measure::ylds);
    if (!burden || one.model != state.model || one.state != state.state) continue;
    for (std::size_t place = index; place < data.values.size(); place += series.size()) {
      if (data.values[place] != 0) return true;
    }
  }
  return false;
}

inline std::vector<Identity> identities_of(const ResultData& data, const Compiled& targets) {
  std::vector<Identity> all{
      {all_causes, "all deaths are the sum of those by cause", adds_up(data, Measure::deaths, false)},
      {all_causes, "all YLLs are the sum of those by cause", adds_up(data, Measure::ylls, false)}};
  std::vector<std::string> disabling;
  for (const Series& one : data.layout.series) {
    if (one.measure == Measure::ylds && (disabling.empty() || disabling.back() != one.model))
      disabling.push_back(one.model);
  }
  // The total comes first, and has no model.
  if (disabling.size() > 1 && disabling.front().empty()) {
    const bool alone = disabling.size() == 2;
    all.push_back(
        {all_causes,
         alone ? "all YLDs are those of " + disabling.back() : "all YLDs are at most the sum of those by cause",
         adds_up(data, Measure::ylds, !alone)});
  }
  for (const CompiledModel& model : targets.models) {
    const CompiledCause& cause = targets.causes[model.cause];
    for (const CompiledState& state : model.states) {
      if (state.death_series != none || state.weight || &state == model.states.data()) continue;
      const bool ylds_too = !cause.disability_unknown;
      all.push_back(
          {cause.name,
           fmt::format("{} {} has no deaths{}", model.name, state.name, ylds_too ? ", YLLs or YLDs" : " or YLLs"),
           !has_burden(data, targets.layout.series[state.time_series], ylds_too)});
    }
  }
  return all;
}

}  // namespace causeway::detail
