// Works out where an operation's result changes, from its operands.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <vector>

namespace causeway::detail {

/// `intercept + slope * variable`, where the variable is a leaf; a constant has `Operation::number`.
struct StraightLine {
  double intercept = 0;
  double slope = 0;
  Operation variable = Operation::number;
};

inline std::optional<StraightLine> straight_line(Operation operation, const std::vector<Rate>& operands);

inline std::optional<StraightLine> straight_line(const Rate& rate) {
  const Formula& node = formula_of(rate);
  if (is_constant(rate)) return StraightLine{rate(Sex::female, 0, 0)};
  if (node.operation == Operation::age || node.operation == Operation::year ||
      node.operation == Operation::time_in_state) {
    return StraightLine{0, 1, node.operation};
  }
  return straight_line(node.operation, node.operands);
}

inline std::optional<StraightLine> straight_line(Operation operation, const std::vector<Rate>& operands) {
  if (operation < Operation::add || operation > Operation::divide) return std::nullopt;
  const std::optional<StraightLine> a = straight_line(operands[0]);
  const std::optional<StraightLine> b = a ? straight_line(operands[1]) : std::nullopt;
  if (!a || !b || (a->slope != 0 && b->slope != 0 && a->variable != b->variable)) return std::nullopt;
  StraightLine line{calculate(operation, a->intercept, b->intercept), 0, a->slope != 0 ? a->variable : b->variable};
  if (operation == Operation::add || operation == Operation::subtract) {
    line.slope = calculate(operation, a->slope, b->slope);
  } else if (b->slope == 0) {
    line.slope = calculate(operation, a->slope, b->intercept);
  } else if (a->slope == 0 && operation == Operation::multiply) {
    line.slope = a->intercept * b->slope;
  } else {
    return std::nullopt;
  }
  return line;
}

inline Shape shape_of(Operation operation, const std::vector<Rate>& operands) {
  Shape shape;
  for (const Rate& operand : operands) {
    const Shape& part = formula_of(operand).shape;
    shape.age_edges = merged_edges(std::move(shape.age_edges), part.age_edges);
    shape.year_edges = merged_edges(std::move(shape.year_edges), part.year_edges);
    shape.state_edges = merged_edges(std::move(shape.state_edges), part.state_edges);
    shape.smooth_in_age |= part.smooth_in_age;
    shape.smooth_in_year |= part.smooth_in_year;
    shape.smooth_in_state |= part.smooth_in_state;
    shape.tables.insert(shape.tables.end(), part.tables.begin(), part.tables.end());
  }
  // Where two straight lines cross, a comparison jumps and `min`, `max` and `abs` bend.
  const bool jumps = operation >= Operation::less && operation <= Operation::equal;
  if (!jumps && operation != Operation::least && operation != Operation::greatest && operation != Operation::abs) {
    return shape;
  }
  const auto gap = operands.size() == 1 ? straight_line(operands[0]) : straight_line(Operation::subtract, operands);
  if (!gap || gap->slope == 0) return shape;
  std::vector<double>& edges = gap->variable == Operation::age    ? shape.age_edges
                               : gap->variable == Operation::year ? shape.year_edges
                                                                  : shape.state_edges;
  if (const double crossing = -gap->intercept / gap->slope; std::isfinite(crossing)) {
    edges = merged_edges(std::move(edges), {crossing});
  }
  if (jumps) shape.smooth_in_age = shape.smooth_in_year = shape.smooth_in_state = false;
  return shape;
}

}  // namespace causeway::detail
