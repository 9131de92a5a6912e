// Where those who attend an occasion go.
#pragma once

#include <causeway/compile/detail/schedules.hpp>
#include <causeway/solver/detail/lanes.hpp>

#include <vector>

namespace causeway::detail {

/// One transition that a share of a schedule's attenders make.
struct Leg {
  enum class End { moves, dies, passes_on, is_back };

  std::size_t series;
  std::size_t from;
  std::size_t to;
  Lanes share;
  End end;
};

/// A schedule has one leg, unless it keeps the time in its state. People are then followed through the instant states
/// that can send them back, since a compartment would forget where they came from. `share_of(state, ending)` gives the
/// proportions of those.
template <class ShareOf>
std::vector<Leg> legs_of(const CompiledSchedule& schedule, const CompiledModel& model, const ShareOf& share_of) {
  using enum Leg::End;
  std::vector<Leg> legs{{schedule.series, schedule.from, schedule.to, 1.0, schedule.to == none ? dies : moves}};
  for (std::size_t next = 0; schedule.keeps_time && next < legs.size(); ++next) {
    const std::size_t state = legs[next].to;
    if (!leads_at_once(model, state, schedule.from)) continue;
    legs[next].end = state == schedule.from ? is_back : passes_on;
    if (state == schedule.from) continue;
    Lanes total = next_to_nothing;
    for (const Exit& ending : model.states[state].endings) total += share_of(state, ending);
    for (const Exit& ending : model.states[state].endings)
      legs.push_back({ending.series, state, ending.to, legs[next].share * share_of(state, ending) / total, moves});
  }
  return legs;
}

}  // namespace causeway::detail
