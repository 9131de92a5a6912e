// Any function of sex, age and year, as a tree of arithmetic on them.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/rates/table.hpp>

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace causeway {

class Rate;

namespace detail {

struct Formula;
using RateCallable = std::function<double(Sex, double, double)>;
inline const Formula& formula_of(const Rate& rate);

}  // namespace detail

/// Anything that gives a value for a sex, an age and a calendar year: a number, a `Table`, a `Rate`, a callable
/// `(Sex, double age, double year)`, or a callable `(double age)`. Ages and years are in years.
template <class F>
concept RateFunction = std::is_arithmetic_v<F> || std::is_invocable_r_v<double, const F&, Sex, double, double> ||
    std::is_invocable_r_v<double, const F&, double>;

/// Any rate function, with a name for diagrams and errors. It also holds proportions and weights.
/// Rates are per person-year. Arithmetic works on rates, tables and numbers; 0/0 is 0.
/// <causeway/rates/formulas.hpp> has the rest of what a formula can hold.
class Rate {
 public:
  /// Wraps a rate function. Callables are sampled once, when a run is set up; see `Resolution`.
  template <class F, std::enable_if_t<!std::is_same_v<F, Rate> && !std::is_same_v<F, detail::Formula>, int> = 0>
  requires RateFunction<F> Rate(F function) : Rate(wrap(std::move(function))) {}

  /// For the library's own use.
  explicit Rate(detail::Formula formula);

  /// The value at an age and a calendar year, both in years. Throws `Error` if it needs more, such as an exposure.
  double operator()(Sex sex, double age, double year) const;

  /// The name: a table's own, a number's digits, or the formula of an arithmetic result.
  [[nodiscard]] const std::string& name() const;

  /// The same rate under another name.
  [[nodiscard]] Rate named(std::string name) const;

 private:
  friend const detail::Formula& detail::formula_of(const Rate& rate);

  template <class F>
  static Rate wrap(F function) {
    if constexpr (std::is_arithmetic_v<F>) {
      return of_number(static_cast<double>(function));
    } else if constexpr (std::is_same_v<F, Table>) {
      return of_table(function);
    } else if constexpr (std::is_invocable_r_v<double, const F&, Sex, double, double>) {
      return of_callable(std::move(function), true);
    } else {
      return of_callable(
          [of_age = std::move(function)](Sex, double age, double) { return static_cast<double>(of_age(age)); }, false);
    }
  }

  static Rate of_number(double value);
  static Rate of_table(const Table& table);
  static Rate of_callable(detail::RateCallable evaluate, bool reads_year);

  std::shared_ptr<const detail::Formula> formula_;
};

}  // namespace causeway

// A formula holds rates.
#include <causeway/rates/detail/formula.hpp>

namespace causeway {

inline const std::string& Rate::name() const { return formula_->name; }
inline const detail::Formula& detail::formula_of(const Rate& rate) { return *rate.formula_; }

/// The sum, cell by cell.
inline Rate operator+(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::add, {a, b}); }

/// The difference, cell by cell.
inline Rate operator-(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::subtract, {a, b}); }

/// The product, cell by cell.
inline Rate operator*(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::multiply, {a, b}); }

/// The negative.
inline Rate operator-(const Rate& a) { return -1 * a; }

/// The quotient, cell by cell. 0/0 is 0; anything else over 0 is refused when a run is set up.
inline Rate operator/(const Rate& a, const Rate& b) { return detail::operate(detail::Operation::divide, {a, b}); }

/// Turns a rate in the whole population into the rate among cases: `rate / prevalence`, and 0 where there are none.
inline Rate per_case(const Rate& rate, const Rate& prevalence) {
  return detail::operate(detail::Operation::per_case, {rate, prevalence});
}

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/rates/detail/rate.ipp>
#endif
