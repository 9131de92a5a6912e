// The fixed or drawn length of a stay in a state.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/core/error.hpp>

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <utility>

namespace causeway {

class Stay;

namespace detail {

struct StayTable;
inline const StayTable& table_of(const Stay& stay);
Stay instant_stay();

}  // namespace detail

/// How long someone stays in a state unless something else takes them out first: a fixed or a drawn length.
class Stay {
 public:
  /// A fixed length, of a minute or more.
  Stay(Duration length);

  /// A fixed length, of a minute or more.
  template <class Rep, class Period>
  Stay(std::chrono::duration<Rep, Period> length) : Stay(Duration(length)) {}

  /// Any distribution, from its quantile function: the length that a given share of stays, between 0 and 1, fall
  /// short of. The function is tabulated here and must not decrease.
  Stay(std::string name, const std::function<Duration(double)>& quantile);

  /// Uniform between two lengths.
  static Stay uniform(Duration shortest, Duration longest);

  /// Weibull: the share still there after `t` is `exp(-(t / scale)^shape)`.
  static Stay weibull(double shape, Duration scale);

  /// Log-normal, where `sigma` is the standard deviation of the length's natural logarithm.
  static Stay lognormal(Duration median, double sigma);

  /// Whether it takes no time, as one that `at_once` declares.
  [[nodiscard]] bool is_instant() const;

  /// How diagrams label it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  friend const detail::StayTable& detail::table_of(const Stay& stay);
  friend Stay detail::instant_stay();

  Stay(std::string name, detail::StayTable table);

  std::string name_;
  std::shared_ptr<const detail::StayTable> table_;
};

inline const detail::StayTable& detail::table_of(const Stay& stay) { return *stay.table_; }

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/stay.ipp>
#endif
