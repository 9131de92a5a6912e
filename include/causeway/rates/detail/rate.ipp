// The definitions of <causeway/rates/rate.hpp>: building, printing and evaluating the tree.
#pragma once

#include <causeway/rates/detail/shape.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

namespace detail {

CAUSEWAY_INLINE Formula leaf_of(Operation leaf, std::string name, std::string key) {
  return {.function{},
          .name = std::move(name),
          .shape{.smooth_in_age = leaf == Operation::age,
                 .smooth_in_year = leaf == Operation::year,
                 .smooth_in_state = leaf == Operation::time_in_state},
          .operation = leaf,
          .key = std::move(key)};
}

/// How an operation is written, from `Operation::exp` on. One that binds as an atom is written as a call.
inline std::pair<const char*, Binding> notation_of(Operation operation) {
  using enum Binding;
  constexpr std::array<std::pair<const char*, Binding>, 15> notations{{
      // clang-format off
      {"exp", atom}, {"log", atom}, {"abs", atom}, {"+", sum}, {"-", sum}, {"*", product}, {"/", product},
      {"/", product}, {"^", power}, {"min", atom}, {"max", atom}, {"<", comparison}, {"<=", comparison},
      {"==", comparison}, {"if", atom},
      // clang-format on
  }};
  return notations.at(static_cast<std::size_t>(operation) - static_cast<std::size_t>(Operation::exp));
}

inline std::string printed(Operation operation, const std::vector<Rate>& operands) {
  const auto [symbol, binding] = notation_of(operation);
  std::vector<std::string> parts;
  for (const Rate& operand : operands) {
    const Binding inner = formula_of(operand).binding;
    const bool groups_from_left = parts.empty() && (binding == Binding::sum || binding == Binding::product);
    const bool bracket = binding != Binding::atom && (groups_from_left ? inner < binding : inner <= binding);
    parts.push_back(bracket ? '(' + operand.name() + ')' : operand.name());
  }
  if (binding == Binding::atom) return fmt::format("{}({})", symbol, join(parts));
  if (binding == Binding::power && parts[0].starts_with('-')) parts[0] = '(' + parts[0] + ')';
  return fmt::format("{} {} {}", parts[0], symbol, parts[1]);
}

CAUSEWAY_INLINE Rate operate(Operation operation, std::vector<Rate> operands) {
  return Rate(Formula{{},
                      printed(operation, operands),
                      shape_of(operation, operands),
                      notation_of(operation).second,
                      operation,
                      std::move(operands)});
}

CAUSEWAY_INLINE bool has_leaf(const Rate& rate, Operation first, Operation last) {
  const Formula& node = formula_of(rate);
  return (node.operation >= first && node.operation <= last) ||
         std::ranges::any_of(node.operands, [&](const Rate& operand) { return has_leaf(operand, first, last); });
}

CAUSEWAY_INLINE bool is_constant(const Rate& rate) {
  return !has_leaf(rate, Operation::function, Operation::function) &&
         !has_leaf(rate, Operation::age, Operation::baseline_exposure);
}

CAUSEWAY_INLINE Rate with_leaves(const Rate& rate, Operation leaf,
                                 const std::function<Rate(const std::string&)>& replacement) {
  const Formula& node = formula_of(rate);
  if (!has_leaf(rate, leaf, leaf)) return rate;
  std::vector<Rate> operands = node.operands;
  for (Rate& operand : operands) operand = with_leaves(operand, leaf, replacement);
  const Rate replaced = operands.empty() ? replacement(node.key) : operate(node.operation, std::move(operands));
  return node.renamed ? replaced.named(node.name) : replaced;
}

[[noreturn]] inline void refuse_open_leaf(const Formula& leaf) {
  if (leaf.operation == Operation::input) {
    fail("from_input(\"{}\") has a value only where run_study looks it up", leaf.key);
  }
  fail("{} has no value for a sex, an age and a year alone", leaf.name);
}

}  // namespace detail

CAUSEWAY_INLINE Rate::Rate(detail::Formula formula)
    : formula_(std::make_shared<const detail::Formula>(std::move(formula))) {}

CAUSEWAY_INLINE Rate Rate::of_number(double value) {
  detail::Formula leaf = detail::leaf_of(detail::Operation::number, fmt::format("{:g}", value));
  leaf.number = value;
  return Rate(std::move(leaf));
}

CAUSEWAY_INLINE Rate Rate::of_table(const Table& table) {
  return Rate(detail::Formula{table, table.name(), {table.age_edges(), table.year_edges(), false, false, {table}}});
}

CAUSEWAY_INLINE Rate Rate::of_callable(detail::RateCallable evaluate, bool reads_year) {
  return Rate(detail::Formula{std::move(evaluate),
                              reads_year ? "f(sex, age, year)" : "f(age)",
                              {.smooth_in_age = true, .smooth_in_year = reads_year}});
}

CAUSEWAY_INLINE double Rate::operator()(Sex sex, double age, double year) const {
  using detail::Operation;
  const detail::Formula& node = *formula_;
  if (node.operation == Operation::function) return node.function(sex, age, year);
  if (node.operation == Operation::number) return node.number;
  if (node.operation == Operation::age) return age;
  if (node.operation == Operation::year) return year;
  if (node.operation == Operation::male) return sex == Sex::male ? 1 : 0;
  if (node.operands.empty()) detail::refuse_open_leaf(node);
  const double first = node.operands[0](sex, age, year);
  if (node.operation == Operation::choose) {
    return std::isnan(first) ? first : node.operands[first != 0 ? 1 : 2](sex, age, year);
  }
  return detail::calculate(node.operation, first, node.operands.size() > 1 ? node.operands[1](sex, age, year) : 0);
}

CAUSEWAY_INLINE Rate Rate::named(std::string name) const {
  detail::Formula copy = *formula_;
  copy.name = std::move(name);
  copy.binding = detail::Binding::atom;
  copy.renamed = true;
  return Rate(std::move(copy));
}

}  // namespace causeway
