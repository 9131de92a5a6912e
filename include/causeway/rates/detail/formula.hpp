// What a `Rate` holds: one node of an expression tree, with its name and where it changes.
// <causeway/rates/rate.hpp> alone includes this.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/rates/table.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace causeway::detail {

/// Where a rate changes, which tells the compile stage where to sample it.
struct Shape {
  std::vector<double> age_edges{};
  std::vector<double> year_edges{};
  bool smooth_in_age = false;
  bool smooth_in_year = false;
  std::vector<Table> tables{};
  bool straight = false;              ///< A straight line in age between its edges.
  std::vector<double> state_edges{};  ///< In years since entering a state.
  bool smooth_in_state = false;
};

/// How tightly a name binds, so that formulas print with the brackets they need and no more.
enum class Binding : std::uint8_t { comparison, sum, product, power, atom };

enum class Operation : std::uint8_t {
  // Leaves that have a value for a sex, an age and a year. A table is a function that lists itself in its shape.
  function,
  number,
  age,
  year,
  male,
  // Leaves that a study, a run or a person must first put a value in place of.
  input,
  time,
  time_in_state,
  exposure,
  baseline_exposure,
  // Of one operand.
  exp,
  log,
  abs,
  // Of two.
  add,
  subtract,
  multiply,
  divide,
  per_case,
  power,
  least,
  greatest,
  less,
  less_equal,
  equal,
  // Of three.
  choose,
};

struct Formula {
  RateCallable function;  ///< Of a leaf of that kind.
  std::string name;
  Shape shape{};
  Binding binding = Binding::atom;
  Operation operation = Operation::function;
  std::vector<Rate> operands{};
  double number = 0;     ///< Of a leaf of that kind.
  std::string key{};     ///< The input or the risk that a leaf stands for.
  bool renamed = false;  ///< Its name was chosen, and is kept when its leaves are replaced.
};

/// What an operation on one or two operands does to numbers.
inline double calculate(Operation operation, double a, double b) {
  switch (operation) {
    // clang-format off
    case Operation::exp: return std::exp(a);
    case Operation::log: return std::log(a);
    case Operation::abs: return std::abs(a);
    case Operation::add: return a + b;
    case Operation::subtract: return a - b;
    case Operation::multiply: return a * b;
    case Operation::divide: return a == 0 && b == 0 ? 0 : a / b;
    case Operation::per_case: return b == 0 ? 0 : a / b;
    case Operation::power: return std::pow(a, b);
    default: break;
      // clang-format on
  }
  // A mistake such as the logarithm of a negative number must not be hidden by a comparison.
  if (std::isnan(a) || std::isnan(b)) return a + b;
  if (operation == Operation::least) return b < a ? b : a;
  if (operation == Operation::greatest) return b > a ? b : a;
  return (operation == Operation::less ? a < b : operation == Operation::equal ? a == b : a <= b) ? 1 : 0;
}

Formula leaf_of(Operation leaf, std::string name, std::string key = {});
Rate operate(Operation operation, std::vector<Rate> operands);

/// Whether the tree has a leaf of any kind from `first` to `last`.
bool has_leaf(const Rate& rate, Operation first, Operation last);
bool is_constant(const Rate& rate);

/// The tree with each leaf of one kind replaced by what `replacement` gives for its key.
Rate with_leaves(const Rate& rate, Operation leaf, const std::function<Rate(const std::string&)>& replacement);

}  // namespace causeway::detail
