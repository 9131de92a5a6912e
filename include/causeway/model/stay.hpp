#pragma once

#include <causeway/core/detail/normal.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/detail/stay_table.hpp>

#include <chrono>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>

namespace causeway {

class Stay;

namespace detail {

inline const StayTable& table_of(const Stay& stay);

inline void require_positive(const char* stay, const char* parameter, double value) {
  if (!(value > 0) || std::isinf(value)) fail("a {} stay needs a positive, finite {}, not {}", stay, parameter, value);
}

inline std::string describe(Duration length) {
  if (length >= years(2)) return fmt::format("{:g} years", length.in_years());
  return fmt::format("{:g} days", length.in_days());
}

}  // namespace detail

/// How long someone stays in a state unless something else takes them out first: a fixed or a drawn length.
class Stay {
 public:
  /// A fixed length, of a minute or more.
  Stay(Duration length) : Stay(detail::describe(length), detail::StayTable::fixed(length.in_years())) {
    if (!(length >= Duration(std::chrono::minutes(1))) || std::isinf(length.in_days())) {
      detail::fail("a fixed stay must be finite and at least a minute, not {}", name_);
    }
  }

  /// A fixed length, of a minute or more.
  template <class Rep, class Period>
  Stay(std::chrono::duration<Rep, Period> length) : Stay(Duration(length)) {}

  /// Any distribution, from its quantile function: the length that a given share of stays, between 0 and 1, fall
  /// short of. The function is tabulated here and must not decrease.
  Stay(std::string name, const std::function<Duration(double)>& quantile)
      : Stay(std::move(name), detail::StayTable::drawn([&](double share) { return quantile(share).in_years(); })) {}

  /// Uniform between two lengths.
  static Stay uniform(Duration shortest, Duration longest) {
    detail::require_positive("uniform", "range in days", (longest - shortest).in_days());
    return {fmt::format("{} to {}", detail::describe(shortest), detail::describe(longest)),
            [=](double share) { return shortest + (longest - shortest) * share; }};
  }

  /// Weibull: the share still there after `t` is `exp(-(t / scale)^shape)`.
  static Stay weibull(double shape, Duration scale) {
    detail::require_positive("Weibull", "shape", shape);
    detail::require_positive("Weibull", "scale in days", scale.in_days());
    return {fmt::format("Weibull({:g}, {})", shape, detail::describe(scale)),
            [=](double share) { return scale * std::pow(-std::log1p(-share), 1 / shape); }};
  }

  /// Log-normal, where `sigma` is the standard deviation of the length's natural logarithm.
  static Stay lognormal(Duration median, double sigma) {
    detail::require_positive("log-normal", "median in days", median.in_days());
    detail::require_positive("log-normal", "sigma", sigma);
    return {fmt::format("log-normal({}, {:g})", detail::describe(median), sigma),
            [=](double share) { return median * std::exp(sigma * detail::normal_quantile(share)); }};
  }

  /// How diagrams label it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  friend const detail::StayTable& detail::table_of(const Stay& stay);

  Stay(std::string name, detail::StayTable table)
      : name_(std::move(name)), table_(std::make_shared<const detail::StayTable>(std::move(table))) {}

  std::string name_;
  std::shared_ptr<const detail::StayTable> table_;
};

inline const detail::StayTable& detail::table_of(const Stay& stay) { return *stay.table_; }

}  // namespace causeway
