// Cuts a formula of the time in a state into pieces that do not depend on it.
#pragma once

#include <causeway/compile/detail/cycle_clock.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline bool names_time_in_state(const Rate& rate) {
  return has_leaf(rate, Operation::time_in_state, Operation::time_in_state);
}

/// Whether it jumps at a time in the state that differs from person to person.
inline bool has_moving_jump(const Rate& rate) {
  const Formula& node = formula_of(rate);
  return (node.operation >= Operation::less && node.operation <= Operation::equal && node.shape.smooth_in_state) ||
         std::ranges::any_of(node.operands, has_moving_jump);
}

inline void check_timed_size(std::size_t cells, const std::string& what) {
  if (cells <= most_cells / 4) return;
  fail(
      "{} changes with the time in its state and with age or date too, in more than {} pieces; shorten the horizon of "
      "Options::resolution, or give it in steps",
      what, most_cells / 4);
}

class TimePieces {
 public:
  /// `what` names the formula's role in errors.
  TimePieces(const Rate& formula, const std::string& what, const std::optional<CycleClock>& cycles) : cycles_(cycles) {
    const Shape& shape = formula_of(formula).shape;
    for (const double edge : shape.state_edges) {
      if (edge >= 0 && edge < oldest_age) starts.push_back(edge);
    }
    starts = distinct_edges(std::move(starts));
    if (cycles) {
      const double last =
          cycles->cycle_at(shape.smooth_in_state ? (std::min)(cycles->horizon, oldest_age) : starts.back()) + 1;
      starts.clear();
      for (int cycle = 0; cycle <= last; ++cycle) starts.push_back(cycles->start_of(cycle));
    } else if (has_moving_jump(formula)) {
      fail("{} ({}) can compare time_in_state only with a number, as in time_in_state < 1", what, formula.name());
    } else if (shape.smooth_in_state) {
      // A mean over a twentieth of the time so far is good to about a part in ten thousand.
      double edge = 0.002;
      for (; edge < oldest_age; edge *= 1.05) starts.push_back(edge);
      starts = merged_edges(std::move(starts), {oldest_age});
    }
  }

  /// A formula in one piece: its mean there, or in cycles its value at the start.
  [[nodiscard]] Rate of(const Rate& formula, std::size_t piece) const {
    const auto at = [&](double time) {
      return with_leaves(formula, Operation::time_in_state, [&](const std::string&) { return Rate(time); });
    };
    if (cycles_) return at(starts[piece]);
    const double width = piece + 1 < starts.size() ? starts[piece + 1] - starts[piece] : 1;
    const double middle = starts[piece] + width / 2;
    if (!formula_of(formula).shape.smooth_in_state) return at(middle);
    const double gauss = width / std::sqrt(12.0);
    return ((at(middle - gauss) + at(middle + gauss)) / 2).named(at(middle).name());
  }

  std::vector<double> starts{0};  ///< In years. The last piece goes on for ever.

 private:
  std::optional<CycleClock> cycles_;
};

}  // namespace causeway::detail
