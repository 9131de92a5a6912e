// Finds the efficient frontier among outcomes, and what keeps each of the others off it.
#pragma once

#include <causeway/analysis/decision.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <vector>

namespace causeway::detail {

/// Sums that differ by less than this share of their size are taken to be equal.
inline constexpr double tie_share = 1e-12;

/// `a - b`, or 0 where that is only rounding, which would otherwise make an ICER of 10^18.
inline double beyond_rounding(double a, double b, double share = tie_share) {
  return std::abs(a - b) <= share * (std::max)(std::abs(a), std::abs(b)) ? 0 : a - b;
}

inline Outcome outcome_less(const Outcome& a, const Outcome& b) {
  return {beyond_rounding(a.cost, b.cost), beyond_rounding(a.effect, b.effect)};
}

inline bool dominates(const Outcome& a, const Outcome& b) {
  const Outcome extra = outcome_less(a, b);
  return extra.cost <= 0 && extra.effect >= 0 && extra != Outcome{};
}

/// Whether `middle` does less than the mix of `cheaper` and `dearer` that costs as much.
inline bool is_below_mix(const Outcome& cheaper, const Outcome& middle, const Outcome& dearer) {
  const bool nearer_cheaper = middle.cost - cheaper.cost < dearer.cost - middle.cost;  // start there, to lose no digits
  const Outcome& from = nearer_cheaper ? cheaper : dearer;
  const Outcome& to = nearer_cheaper ? dearer : cheaper;
  const double share = (middle.cost - from.cost) / (to.cost - from.cost);
  return beyond_rounding(middle.effect, std::lerp(from.effect, to.effect, share)) < 0;
}

struct FrontierPlace {
  std::size_t strategy;
  Appraisal::Status status;
  std::optional<std::size_t> comparator{};
};

/// The outcomes on the frontier, from the cheapest up. Of equal ones, it has the first.
inline std::vector<std::size_t> frontier_of(const std::vector<Outcome>& means,
                                            const std::vector<std::size_t>& by_cost) {
  std::vector<std::size_t> frontier;
  for (const std::size_t next : by_cost) {
    if (!frontier.empty()) {
      const Outcome extra = outcome_less(means[next], means[frontier.back()]);
      if (extra == Outcome{}) frontier.back() = (std::min)(frontier.back(), next);
      if (extra.effect <= 0) continue;
      if (extra.cost <= 0) frontier.pop_back();
    }
    while (frontier.size() > 1 && is_below_mix(means[frontier.end()[-2]], means[frontier.back()], means[next]))
      frontier.pop_back();
    frontier.push_back(next);
  }
  return frontier;
}

/// Every outcome's place, from the cheapest up.
inline std::vector<FrontierPlace> frontier_places(const std::vector<Outcome>& means) {
  using enum Appraisal::Status;
  std::vector<std::size_t> by_cost(means.size());
  std::iota(by_cost.begin(), by_cost.end(), std::size_t{0});
  std::stable_sort(by_cost.begin(), by_cost.end(), [&](std::size_t a, std::size_t b) {
    return means[a].cost != means[b].cost ? means[a].cost < means[b].cost : means[a].effect > means[b].effect;
  });
  const std::vector<std::size_t> efficient = frontier_of(means, by_cost);
  const auto place_of = [&](std::size_t one) -> FrontierPlace {
    const auto found = std::find(efficient.begin(), efficient.end(), one);
    if (found == efficient.begin()) return {one, frontier};
    if (found != efficient.end()) return {one, frontier, found[-1]};
    std::size_t cheaper = efficient.front();
    for (const std::size_t other : efficient) {
      const Outcome extra = outcome_less(means[one], means[other]);
      if (extra == Outcome{}) return {one, equivalent, other};
      if (extra.cost >= 0) cheaper = other;
    }
    if (dominates(means[cheaper], means[one])) return {one, dominated, cheaper};
    for (const std::size_t other : by_cost) {
      if (dominates(means[other], means[one])) return {one, dominated, other};
    }
    return {one, extendedly_dominated, cheaper};
  };
  std::vector<FrontierPlace> places;
  places.reserve(means.size());
  for (const std::size_t one : by_cost) places.push_back(place_of(one));
  return places;
}

}  // namespace causeway::detail
