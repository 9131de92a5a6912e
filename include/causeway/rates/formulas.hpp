// What a formula can hold besides arithmetic: the person's variables, inputs, functions, comparisons and a choice.
#pragma once

#include <causeway/rates/rate.hpp>

#include <string>

namespace causeway {

/// One of the variables in `person`. It stands wherever a `Rate` does.
struct PersonVariable {
  detail::Operation leaf;  ///< For the library's own use.
  const char* name;        ///< As formulas print it.

  /// As a formula.
  operator Rate() const { return Rate(detail::leaf_of(leaf, name)); }
};

/// The variables of a formula, as in `0.0001 * exp(0.08 * person::age)`.
namespace person {

/// In years.
inline constexpr PersonVariable age{detail::Operation::age, "age"};
/// The calendar year, with its fraction.
inline constexpr PersonVariable year{detail::Operation::year, "year"};
/// The years since the start of the run.
inline constexpr PersonVariable time{detail::Operation::time, "time"};
/// 1 for males and 0 for females.
inline constexpr PersonVariable male{detail::Operation::male, "male"};
/// The years since entering the state. A rate that names it must be a product of a part that depends on it alone, and a
/// part that does not.
inline constexpr PersonVariable time_in_state{detail::Operation::time_in_state, "time_in_state"};

}  // namespace person

/// The exponential.
inline Rate exp(const Rate& x) { return detail::operate(detail::Operation::exp, {x}); }
/// The natural logarithm.
inline Rate log(const Rate& x) { return detail::operate(detail::Operation::log, {x}); }
/// The size, without the sign.
inline Rate abs(const Rate& x) { return detail::operate(detail::Operation::abs, {x}); }
/// `base` to the power of `exponent`.
inline Rate pow(const Rate& base, const Rate& exponent) {
  return detail::operate(detail::Operation::power, {base, exponent});
}
/// The square root.
inline Rate sqrt(const Rate& x) { return pow(x, 0.5); }
/// The lesser.
inline Rate(min)(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::least, {a, b}); }
/// The greater.
inline Rate(max)(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::greatest, {a, b}); }

/// 1 where it holds and 0 elsewhere. A jump at a stated age, date or time is exact, whatever the resolution.
/// Multiply comparisons for "and".
inline Rate operator<(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::less, {a, b}); }
/// As `<`.
inline Rate operator<=(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::less_equal, {a, b}); }
/// As `<`.
inline Rate operator>(const Rate& a, const Rate& b) { return b < a; }
/// As `<`.
inline Rate operator>=(const Rate& a, const Rate& b) { return b <= a; }

/// `when_true` where `test` is not 0, and `otherwise` elsewhere. Only the one chosen is looked up.
inline Rate choose(const Rate& test, const Rate& when_true, const Rate& otherwise) {
  return detail::operate(detail::Operation::choose, {test, when_true, otherwise});
}

/// Stands for an input variable, which `run_study` looks up in each draw and scenario. It can be any part of a rate
/// in the study's options or scenarios, as in `1 - from_input("efficacy")`. A run that meets it elsewhere throws
/// `Error`.
inline Rate from_input(const std::string& name) { return Rate(detail::leaf_of(detail::Operation::input, name, name)); }

}  // namespace causeway
