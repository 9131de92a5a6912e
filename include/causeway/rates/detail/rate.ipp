// The definitions of <causeway/rates/rate.hpp>.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/rate.hpp>

#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE Rate::Rate(detail::Formula formula)
    : formula_(std::make_shared<const detail::Formula>(std::move(formula))) {}

CAUSEWAY_INLINE Rate Rate::of_number(double value) {
  return Rate(detail::Formula{[value](Sex, double, double) { return value; }, fmt::format("{:g}", value)});
}

CAUSEWAY_INLINE Rate Rate::of_table(const Table& table) {
  return Rate(detail::Formula{table, table.name(), {table.age_edges(), table.year_edges(), false, false, {table}}});
}

CAUSEWAY_INLINE Rate Rate::of_callable(detail::RateCallable evaluate, bool reads_year) {
  return Rate(detail::Formula{std::move(evaluate),
                              reads_year ? "f(sex, age, year)" : "f(age)",
                              {.smooth_in_age = true, .smooth_in_year = reads_year}});
}

CAUSEWAY_INLINE Rate Rate::named(std::string name) const {
  return Rate(detail::Formula{formula_->evaluate, std::move(name), formula_->shape});
}

namespace detail {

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
  const auto operand = [](const Formula& side, bool bracket) {
    return bracket ? fmt::format("({})", side.name) : side.name;
  };
  return Rate(
      Formula{[left, right, operation](Sex sex, double age, double year) {
                const double first = left(sex, age, year);
                return operation(first, right(sex, age, year));
              },
              fmt::format("{} {} {}", operand(a, a.binding < binding), symbol, operand(b, b.binding <= binding)),
              merged_shape(a.shape, b.shape), binding});
}

}  // namespace detail

CAUSEWAY_INLINE Rate operator+(const Rate& a, const Rate& b) {
  return detail::combine(a, '+', b, [](double x, double y) { return x + y; });
}

CAUSEWAY_INLINE Rate operator-(const Rate& a, const Rate& b) {
  return detail::combine(a, '-', b, [](double x, double y) { return x - y; });
}

CAUSEWAY_INLINE Rate operator*(const Rate& a, const Rate& b) {
  return detail::combine(a, '*', b, [](double x, double y) { return x * y; });
}

CAUSEWAY_INLINE Rate operator/(const Rate& a, const Rate& b) {
  return detail::combine(a, '/', b, [](double x, double y) { return x == 0 && y == 0 ? 0 : x / y; });
}

CAUSEWAY_INLINE Rate per_case(const Rate& rate, const Rate& prevalence) {
  return detail::combine(rate, '/', prevalence, [](double x, double y) { return y == 0 ? 0 : x / y; });
}

}  // namespace causeway
