// Models in cycles: a matrix of probabilities, and its way of counting.
#pragma once

#include <causeway/core/duration.hpp>
#include <causeway/model/transition.hpp>

#include <cstdint>
#include <string>

namespace causeway {

/// Which states a cycle's years, costs and QALYs go by.
enum class Counting : std::uint8_t {
  start,  ///< Those at its start, discounted from then.
  end,    ///< Those at its end, discounted from then.
  half,   ///< The mean of the two: the half-cycle correction.
};

/// The row that puts a model in cycles: `Cycles{1_years, Counting::half}`. Its only arrows are then those of
/// `each_cycle`, and it runs alone, with no other mortality. Costs and utilities of states are still per year.
struct Cycles {
  Duration length;    ///< Of one cycle; a day or more.
  Counting counting;  ///< Papers differ in this, and their results with it.
};

/// Declares an entry of the matrix: the probability, from 0 to 1, that someone in `From` at the start of a cycle is in
/// `To` at its end, which may be `death`. Those left over stay. It is read at the age and date when the cycle starts.
/// Its row takes `.cost` and `.qaly_loss` as that of `at_rate` does; they are discounted from the end of the cycle.
template <auto From, auto To>
detail::TransitionRow<detail::ArrowKind::cycle, From, To> each_cycle(const Rate& probability) {
  return {detail::Arrows::of_cycle(causeway::transition(From, To), probability)};
}

/// The same by the names of the states, for `Model::add`; `death` is death.
inline detail::TransitionRow<detail::ArrowKind::cycle, detail::by_name> each_cycle(const std::string& from,
                                                                                   const std::string& to,
                                                                                   const Rate& probability) {
  return {detail::Arrows::of_cycle(detail::named_ends(from, to), probability)};
}

}  // namespace causeway
