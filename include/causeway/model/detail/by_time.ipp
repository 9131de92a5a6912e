// The definitions of <causeway/model/by_time.hpp>: each distribution tabulated as a `HazardCurve`.
#pragma once

#include <causeway/core/detail/normal.hpp>
#include <causeway/model/by_time.hpp>
#include <causeway/model/detail/hazard_curve.hpp>
#include <causeway/model/detail/parameters.hpp>
#include <causeway/rates/detail/mean_value.hpp>
#include <causeway/rates/formulas.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace causeway::detail {

CAUSEWAY_INLINE TimeCurve time_curve(std::string name, HazardCurve hazard) {
  TimeCurve curve;
  curve.name = std::move(name);
  curve.hazard_ = std::make_shared<const HazardCurve>(std::move(hazard));
  return curve;
}

/// Pieces grow with the time since entry, from a few seconds, and whole years and `edges` are among their ends.
inline RateByTime tabulate_by_time(std::string name, double last_time,
                                   const std::function<double(double, double)>& mean_between,
                                   const std::vector<double>& edges = {}) {
  HazardCurve curve;
  for (double start = 0; start < last_time;) {
    const double growth = start < 1e-3 ? 1.02 : 1.004;
    double end = start == 0 ? 1e-7 : (std::min)(start * growth, start < 150 ? std::floor(start) + 1 : infinity);
    if (const auto edge = std::ranges::upper_bound(edges, start); edge != edges.end()) end = (std::min)(end, *edge);
    const double rate = mean_between(start, end);
    // A distribution's tail overflows only where no one is left.
    curve.append(start, rate < fastest_rate ? (std::max)(rate, 0.0) : fastest_rate);
    start = end;
  }
  return {time_curve(std::move(name), std::move(curve))};
}

inline RateByTime from_cumulative_hazard(std::string name, const std::function<double(double)>& total) {
  constexpr double past_any_stay = 4000;
  double before = 0;
  return tabulate_by_time(std::move(name), past_any_stay, [&](double start, double end) {
    const double next = total(end);
    return (next - std::exchange(before, next)) / (end - start);
  });
}

inline RateByTime from_hazard(const std::string& name, const std::function<double(double)>& rate,
                              const std::vector<double>& edges) {
  const auto checked = [&](double time) {
    const double value = rate(time);
    if (!(value >= 0)) fail("{} is {} at {:g} years since entry; it must be 0 or more", name, value, time);
    return (std::min)(value, 1e200);
  };
  double total = 0;
  const auto mean_between = [&](double start, double end) {
    const MeanValue piece(checked, {start, end}, 1000);
    if (!piece.found() && total < 50) {
      fail("the integral of {} from {:g} to {:g} years since entry cannot be found", name, start, end);
    }
    total += piece.mean * (end - start);
    return piece.mean;
  };
  return tabulate_by_time(name, 150, mean_between, edges);
}

/// Parts a product into its factors that name the time in the state, and the others.
inline void sort_factors(const Rate& rate, Operation joined_by, std::optional<Rate>& by_time,
                         std::optional<Rate>& others) {
  const Formula& node = formula_of(rate);
  const bool timed = has_leaf(rate, Operation::time_in_state, Operation::time_in_state);
  if (timed && (node.operation == Operation::multiply || node.operation == Operation::divide)) {
    const bool same_way = node.operation == joined_by;
    sort_factors(node.operands[0], joined_by, by_time, others);
    sort_factors(node.operands[1], same_way ? Operation::multiply : Operation::divide, by_time, others);
    return;
  }
  std::optional<Rate>& side = timed ? by_time : others;
  side = !side && joined_by == Operation::multiply ? rate : operate(joined_by, {side.value_or(1), rate});
}

CAUSEWAY_INLINE void separate_time_in_state(std::optional<Rate>& rate, std::optional<TimeCurve>& curve) {
  if (!rate || !has_leaf(*rate, Operation::time_in_state, Operation::time_in_state)) return;
  std::optional<Rate> by_time;
  std::optional<Rate> others;
  sort_factors(*rate, Operation::multiply, by_time, others);
  // A level that is kept apart from a steep curve could take the curve past the fastest rate.
  if (others && is_constant(*others)) by_time = *std::exchange(others, {}) * by_time.value();
  if (curve || !is_constant(with_leaves(by_time.value(), Operation::time_in_state,
                                        [](const std::string&) { return Rate(1); }))) {
    fail(
        "the rate {} must be a product of one part that depends on time_in_state alone and one that does not depend "
        "on it. Otherwise split the state in two, with a stay between them.",
        rate->name());
  }
  const Rate by_age =
      with_leaves(*by_time, Operation::time_in_state, [](const std::string&) { return Rate(person::age); });
  const auto at = [&](double time) { return by_age(Sex::female, time, 0); };
  const Shape& shape = formula_of(by_age).shape;
  if (shape.smooth_in_age) {
    curve = from_hazard(by_time->name(), at, shape.age_edges).curve;
  } else {
    std::vector<double> starts = merged_edges({0}, shape.age_edges);
    std::erase_if(starts, [](double start) { return start < 0; });
    std::vector<std::pair<double, double>> steps(starts.size());
    std::ranges::transform(starts, steps.begin(),
                           [&](double start) { return std::pair(start, at(start + edge_tolerance / 2)); });
    curve = since_entry::table(steps).curve;
    curve->name = by_time->name();
  }
  rate = others.value_or(1);
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE RateByTime operator*(const RateByTime& rate, const Rate& factor) {
  return {rate.curve, rate.factor ? *rate.factor * factor : factor};
}

CAUSEWAY_INLINE RateByTime operator*(const Rate& factor, const RateByTime& rate) { return rate * factor; }

namespace since_entry {

CAUSEWAY_INLINE RateByTime table(const std::vector<std::pair<double, double>>& steps) {
  if (steps.empty() || steps.front().first != 0) detail::fail("a table by years since entry must start at 0 years");
  detail::HazardCurve curve;
  for (const auto& [start, rate] : steps) {
    if (!curve.starts.empty() && !(start > curve.starts.back() && std::isfinite(start))) {
      detail::fail("a table by years since entry must ascend, but {} follows {}", start, curve.starts.back());
    }
    if (!(rate >= 0 && rate <= detail::fastest_rate)) {
      detail::fail("the rate from {} years since entry is {}; it must be from 0 to 1e9", start, rate);
    }
    curve.append(start, rate);
  }
  return {detail::time_curve("table by years since entry", std::move(curve))};
}

CAUSEWAY_INLINE RateByTime weibull(const Weibull& parameters) {
  const double shape = detail::positive("a Weibull rate", "shape", parameters.shape);
  const double scale = detail::positive("a Weibull rate", "scale in years", parameters.scale.in_years());
  return detail::from_cumulative_hazard(
      fmt::format("Weibull(shape {:g}, scale {})", shape, detail::describe(parameters.scale)),
      [=](double time) { return std::pow(time / scale, shape); });
}

CAUSEWAY_INLINE RateByTime weibull_ph(const WeibullPH& parameters) {
  const double shape = detail::positive("a Weibull rate", "shape", parameters.shape);
  const double level = detail::positive("a Weibull rate", "hazard_by_one_year", parameters.hazard_by_one_year);
  return detail::from_cumulative_hazard(fmt::format("Weibull(shape {:g}, hazard by one year {:g})", shape, level),
                                        [=](double time) { return level * std::pow(time, shape); });
}

CAUSEWAY_INLINE RateByTime gompertz(const Gompertz& parameters) {
  const double first = detail::positive("a Gompertz rate", "at_entry", parameters.at_entry);
  const double growth = parameters.growth;
  if (!std::isfinite(growth)) detail::fail("a Gompertz rate needs a finite growth, not {}", growth);
  return detail::from_cumulative_hazard(
      fmt::format("Gompertz(at entry {:g}, growth {:g})", first, growth),
      [=](double time) { return first * (growth == 0 ? time : std::expm1(growth * time) / growth); });
}

CAUSEWAY_INLINE RateByTime log_logistic(const LogLogistic& parameters) {
  const double shape = detail::positive("a log-logistic rate", "shape", parameters.shape);
  const double median = detail::positive("a log-logistic rate", "median in years", parameters.median.in_years());
  return detail::from_cumulative_hazard(
      fmt::format("log-logistic(shape {:g}, median {})", shape, detail::describe(parameters.median)),
      [=](double time) { return std::log1p(std::pow(time / median, shape)); });
}

CAUSEWAY_INLINE RateByTime lognormal(const Lognormal& parameters) {
  const double median = detail::positive("a log-normal rate", "median in years", parameters.median.in_years());
  const double sigma = detail::positive("a log-normal rate", "sigma", parameters.sigma);
  return detail::from_cumulative_hazard(
      fmt::format("log-normal(median {}, sigma {:g})", detail::describe(parameters.median), sigma), [=](double time) {
        const double z = std::log(time / median) / sigma;
        return z < 0 ? -std::log1p(-detail::normal_cdf(z)) : -std::log(detail::normal_cdf(-z));
      });
}

CAUSEWAY_INLINE RateByTime hazard(std::string name, const std::function<double(double)>& rate) {
  return detail::from_hazard(name, rate, {});
}

}  // namespace since_entry
}  // namespace causeway
