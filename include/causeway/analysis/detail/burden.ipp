// The definitions of <causeway/analysis/burden.hpp>.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/result_data.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline bool has_cause(const Layout& layout, const std::string& cause) {
  // A risk stands as the cause of its exposures and of the costs of changing it.
  return std::ranges::any_of(layout.series,
                             [&](const Series& one) { return one.cause == cause && one.measure < Measure::costs; });
}

inline bool has_causes_of(const Layout& layout, const Layout& other) {
  return std::ranges::all_of(other.series, [&](const Series& one) {
    return one.measure != Measure::person_time || has_cause(layout, one.cause);
  });
}

/// Throws where a difference between two runs would not be the intervention's doing.
inline void require_comparable(const ResultData& first, const ResultData& second) {
  if (first.elapsed != second.elapsed || first.layout.start_year != second.layout.start_year ||
      first.simulants != second.simulants) {
    fail("the baseline has {} simulants for {:g} years from {}, but the intervention has {} for {:g} from {}",
         first.simulants, first.elapsed.in_years(), first.layout.start_year, second.simulants,
         second.elapsed.in_years(), second.layout.start_year);
  }
  if (first.shard_index != second.shard_index || first.shard_count != second.shard_count ||
      first.people != second.people || !has_causes_of(first.layout, second.layout) ||
      !has_causes_of(second.layout, first.layout)) {
    fail("the baseline and the intervention must have the same population, starting ages, shard and causes");
  }
  if (first.population_hash != second.population_hash && first.population_hash != 0 && second.population_hash != 0) {
    fail("the baseline and the intervention must have the same starting ages and sexes, birth rate and exit age");
  }
  if (first.added != second.added || first.entry_hash != second.entry_hash) {
    fail(
        "{} simulants were added to the baseline and {} to the intervention; they must be the same people (ids, sexes "
        "and ages), added at the same times",
        first.added, second.added);
  }
  if (first.applied_discount != second.applied_discount)
    fail("the baseline and the intervention must both be undiscounted, or discounted at the same rates");
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Burden burden(const Results& results, const std::string& cause) {
  const detail::Layout& layout = detail::data_of(results).layout;
  const auto total = [&](Measure measure) {
    const auto kept = [&](const Series& one) { return one.measure == measure && one.cause == cause; };
    return std::ranges::any_of(layout.series, kept) ? results.total(measure, {.cause = cause}) : 0;
  };
  if (!detail::has_cause(layout, cause)) {
    detail::fail("the results have no cause \"{}\"", cause);
  }
  Burden sum{0, total(Measure::deaths), total(Measure::ylls)};
  for (const std::size_t index : layout.case_series) {
    const Series& one = layout.series[index];
    if (cause != detail::all_causes && one.cause != cause) continue;
    sum.cases +=
        results.total(Measure::transitions, {.model = one.model, .state = one.state, .to_state = one.to_state});
  }
  if (cause != detail::other_causes && !detail::contains(layout.unknown_ylds, cause)) {
    sum.ylds = total(Measure::ylds);
    sum.dalys = sum.ylls + *sum.ylds;
  }
  return sum;
}

CAUSEWAY_INLINE Burden averted(const Results& baseline, const Results& intervention, const std::string& cause) {
  detail::require_comparable(detail::data_of(baseline), detail::data_of(intervention));
  const Burden before = burden(baseline, cause);
  const Burden after = burden(intervention, cause);
  const auto less = [](std::optional<double> a, std::optional<double> b) {
    return a && b ? std::optional(*a - *b) : std::nullopt;
  };
  return {before.cases - after.cases, before.deaths - after.deaths, before.ylls - after.ylls,
          less(before.ylds, after.ylds), less(before.dalys, after.dalys)};
}

CAUSEWAY_INLINE Estimate estimate(std::vector<double> draws) {
  if (draws.empty() || !std::ranges::all_of(draws, [](double value) { return std::isfinite(value); })) {
    detail::fail("an estimate needs at least one value, and all must be finite");
  }
  std::sort(draws.begin(), draws.end());
  const auto percentile = [&](double share) {
    const double place = share * static_cast<double>(draws.size() - 1);
    return std::lerp(draws[static_cast<std::size_t>(place)], draws[static_cast<std::size_t>(std::ceil(place))],
                     place - std::floor(place));
  };
  double sum = 0;
  for (const double value : draws) sum += value;
  return {sum / static_cast<double>(draws.size()), percentile(0.025), percentile(0.975)};
}

}  // namespace causeway
