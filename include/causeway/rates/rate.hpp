#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/rates/table.hpp>

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace causeway {

/// Anything that gives a value for a sex, an age and a calendar year: a number, a `Table`, a `Rate`, a callable
/// `(Sex, double age, double year)`, or a callable `(double age)`. Ages and years are in years.
template <class F>
concept RateFunction = std::is_arithmetic_v<F> || std::is_invocable_r_v<double, const F&, Sex, double, double> ||
    std::is_invocable_r_v<double, const F&, double>;

class Rate;

namespace detail {

/// Where a rate changes, which tells the compile stage where to sample it.
struct Shape {
  std::vector<double> age_edges{};
  std::vector<double> year_edges{};
  bool smooth_in_age = false;
  bool smooth_in_year = false;
  std::vector<Table> tables{};
};

/// How tightly a name binds, so that formulas print with the brackets they need and no more.
enum class Binding { sum, product, atom };

struct Formula {
  std::function<double(Sex, double, double)> evaluate;
  std::string name;
  Shape shape{};
  Binding binding = Binding::atom;
};

inline const Formula& formula_of(const Rate& rate);

}  // namespace detail

/// Any rate function, with a name for diagrams and errors. It also holds proportions and weights.
/// Rates are per person-year. Arithmetic works on rates, tables and numbers; 0/0 is 0.
class Rate {
 public:
  /// Wraps a rate function. Callables are sampled once, when a run is set up; see `Resolution`.
  template <class F, std::enable_if_t<!std::is_same_v<F, Rate> && !std::is_same_v<F, detail::Formula>, int> = 0>
  requires RateFunction<F> Rate(F function) : Rate(wrap(std::move(function))) {}

  /// For the library's own use.
  explicit Rate(detail::Formula formula) : formula_(std::make_shared<const detail::Formula>(std::move(formula))) {}

  /// The value at an age and a calendar year, both in years.
  double operator()(Sex sex, double age, double year) const { return formula_->evaluate(sex, age, year); }

  /// The name: a table's own, a number's digits, or the formula of an arithmetic result.
  [[nodiscard]] const std::string& name() const { return formula_->name; }

  /// The same rate under another name.
  [[nodiscard]] Rate named(std::string name) const {
    return Rate(detail::Formula{formula_->evaluate, std::move(name), formula_->shape});
  }

 private:
  friend const detail::Formula& detail::formula_of(const Rate& rate);

  template <class F>
  static detail::Formula wrap(F function) {
    if constexpr (std::is_arithmetic_v<F>) {
      const auto value = static_cast<double>(function);
      return {[value](Sex, double, double) { return value; }, fmt::format("{:g}", value)};
    } else if constexpr (std::is_same_v<F, Table>) {
      return {function, function.name(), {function.age_edges(), function.year_edges(), false, false, {function}}};
    } else if constexpr (std::is_invocable_r_v<double, const F&, Sex, double, double>) {
      return {std::move(function), "f(sex, age, year)", {.smooth_in_age = true, .smooth_in_year = true}};
    } else {
      return {[of_age = std::move(function)](Sex, double age, double) { return static_cast<double>(of_age(age)); },
              "f(age)",
              {.smooth_in_age = true}};
    }
  }

  std::shared_ptr<const detail::Formula> formula_;
};

namespace detail {

inline const Formula& formula_of(const Rate& rate) { return *rate.formula_; }

inline Shape merged_shape(const Shape& a, const Shape& b) {
  Shape shape{merged_edges(a.age_edges, b.age_edges), merged_edges(a.year_edges, b.year_edges),
              a.smooth_in_age || b.smooth_in_age, a.smooth_in_year || b.smooth_in_year, a.tables};
  shape.tables.insert(shape.tables.end(), b.tables.begin(), b.tables.end());
  return shape;
}

inline Rate combine(const Rate& left, char symbol, const Rate& right, double (*operation)(double, double)) {
  const Binding binding = symbol == '+' || symbol == '-' ? Binding::sum : Binding::product;
  const Formula& a = formula_of(left);
  const Formula& b = formula_of(right);
  const auto operand = [](const Formula& side, bool bracket) { return bracket ? "(" + side.name + ")" : side.name; };
  return Rate(Formula{[left, right, operation](Sex sex, double age, double year) {
                        const double first = left(sex, age, year);
                        return operation(first, right(sex, age, year));
                      },
                      operand(a, a.binding < binding) + ' ' + symbol + ' ' + operand(b, b.binding <= binding),
                      merged_shape(a.shape, b.shape), binding});
}

}  // namespace detail

/// The sum, cell by cell.
inline Rate operator+(const Rate& a, const Rate& b) {
  return detail::combine(a, '+', b, [](double x, double y) { return x + y; });
}

/// The difference, cell by cell.
inline Rate operator-(const Rate& a, const Rate& b) {
  return detail::combine(a, '-', b, [](double x, double y) { return x - y; });
}

/// The product, cell by cell.
inline Rate operator*(const Rate& a, const Rate& b) {
  return detail::combine(a, '*', b, [](double x, double y) { return x * y; });
}

/// The quotient, cell by cell. 0/0 is 0; anything else over 0 is refused when a run is set up.
inline Rate operator/(const Rate& a, const Rate& b) {
  return detail::combine(a, '/', b, [](double x, double y) { return x == 0 && y == 0 ? 0 : x / y; });
}

/// Turns a rate in the whole population into the rate among cases: `rate / prevalence`, and 0 where there are none.
inline Rate per_case(const Rate& rate, const Rate& prevalence) {
  return detail::combine(rate, '/', prevalence, [](double x, double y) { return y == 0 ? 0 : x / y; });
}

}  // namespace causeway
