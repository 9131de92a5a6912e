// Rates that depend on the time since someone entered their state.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/rates/rate.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

class TimeCurve;

namespace detail {

struct HazardCurve;
TimeCurve time_curve(std::string name, HazardCurve hazard);
inline const std::shared_ptr<const HazardCurve>& hazard_of(const TimeCurve& curve);

}  // namespace detail

/// How a rate changes with the time in a state. The functions in `since_entry` make one, in a `RateByTime`.
class TimeCurve {
 public:
  std::string name{};  ///< How diagrams label it.

 private:
  friend TimeCurve detail::time_curve(std::string name, detail::HazardCurve hazard);
  friend const std::shared_ptr<const detail::HazardCurve>& detail::hazard_of(const TimeCurve& curve);

  std::shared_ptr<const detail::HazardCurve> hazard_;
};

inline const std::shared_ptr<const detail::HazardCurve>& detail::hazard_of(const TimeCurve& curve) {
  return curve.hazard_;
}

/// A curve times an ordinary rate, for `at_rate` or `excess_mortality`. The functions in `since_entry` make one.
struct RateByTime {
  TimeCurve curve;               ///< Per person-year, by the time in the state.
  std::optional<Rate> factor{};  ///< A ratio, by sex, age and year at each moment, not at entry; empty means 1.
};

/// The rate times a factor that may vary by sex, age and year.
RateByTime operator*(const RateByTime& rate, const Rate& factor);
/// The same.
RateByTime operator*(const Rate& factor, const RateByTime& rate);

/// Rates by the time `t` since entry. `S` is the share still there if nothing else takes them. Parameters go by name,
/// as in `weibull({.shape = 1.2, .scale = 10_years})`, and each says what R's flexsurv calls it with time in years.
namespace since_entry {

/// `S = exp(-(t / scale)^shape)`: flexsurv's `weibull`.
struct Weibull {
  double shape = 0;  ///< Above 1 the rate rises with time.
  Duration scale{};  ///< The time by which 63% have left.
};

/// `S = exp(-hazard_by_one_year * t^shape)` with `t` in years: flexsurv's `weibullPH`.
struct WeibullPH {
  double shape = 0;               ///< Above 1 the rate rises with time.
  double hazard_by_one_year = 0;  ///< The cumulative hazard of the first year, which flexsurv calls `scale`.
};

/// The rate `at_entry * exp(growth * t)`: flexsurv's `gompertz`.
struct Gompertz {
  double at_entry = 0;  ///< Per person-year; flexsurv's `rate`.
  double growth = 0;    ///< Per year; flexsurv's `shape`. If it is negative, some never leave.
};

/// `S = 1 / (1 + (t / median)^shape)`: flexsurv's `llogis`.
struct LogLogistic {
  double shape = 0;   ///< Above 1 the rate rises and then falls.
  Duration median{};  ///< flexsurv's `scale`.
};

/// The logarithm of the time is normal: flexsurv's `lnorm`.
struct Lognormal {
  Duration median{};  ///< `exp(meanlog)` in flexsurv.
  double sigma = 0;   ///< The standard deviation of the natural logarithm; flexsurv's `sdlog`.
};

/// Steps of `{years since entry, rate per person-year}`, ascending from 0. The last rate goes on for ever.
RateByTime table(const std::vector<std::pair<double, double>>& steps);
/// A Weibull rate, by its scale in time.
RateByTime weibull(const Weibull& parameters);
/// A Weibull rate, in the form of proportional hazards.
RateByTime weibull_ph(const WeibullPH& parameters);
/// A Gompertz rate.
RateByTime gompertz(const Gompertz& parameters);
/// A log-logistic rate.
RateByTime log_logistic(const LogLogistic& parameters);
/// A log-normal rate.
RateByTime lognormal(const Lognormal& parameters);
/// Any rate per person-year, as a function of the years since entry. It is tabulated here, up to 150 years, and then
/// stays level. Throws `Error` if it is negative or its integral cannot be found.
RateByTime hazard(std::string name, const std::function<double(double)>& rate);

}  // namespace since_entry

namespace detail {

/// Moves the factors of `rate` that name `person::time_in_state` into `curve`, if there are any.
void separate_time_in_state(std::optional<Rate>& rate, std::optional<TimeCurve>& curve);

}  // namespace detail
}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/by_time.ipp>
#endif
