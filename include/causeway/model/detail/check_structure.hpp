// Applies the rules of a model's shape at run time, with those on names that the compiler cannot see.
#pragma once

#include <causeway/model/detail/find_state.hpp>
#include <causeway/model/detail/outline.hpp>
#include <causeway/model/model.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway::detail {

/// Whether two arrows are parts of one split.
inline bool are_one_row(const Transition& a, const Transition& b) {
  if (a.from != b.from || !a.share || !b.share || a.stay.has_value() != b.stay.has_value()) return false;
  if (a.stay) return a.stay->name() == b.stay->name();
  return a.rate->name() == b.rate->name() && std::ranges::equal(a.split, b.split, {}, &Rate::name, &Rate::name);
}

inline Outline outline_of(const Model& model, const std::string& label) {
  Outline outline;
  for (std::size_t index = 0; index < model.states.size(); ++index) outline.add_state(index);
  for (auto arrow = model.transitions.begin(); arrow != model.transitions.end(); ++arrow) {
    if (arrow->rate.has_value() == arrow->stay.has_value() ||
        (arrow->by_time && !(arrow->rate && hazard_of(*arrow->by_time)))) {
      fail("{}: the transition from state {} to state {} needs either a rate or a stay", label, arrow->from, arrow->to);
    }
    const ArrowKind kind = arrow->rate                 ? ArrowKind::rate
                           : arrow->stay->is_instant() ? ArrowKind::instant
                                                       : ArrowKind::stay;
    const auto same_row = [&](const Transition& earlier) { return are_one_row(earlier, *arrow); };
    if (std::none_of(model.transitions.begin(), arrow, same_row)) outline.add_row(kind, arrow->from);
    // Like a schedule, a balancing flow may lead where another arrow does.
    outline.add_arrow(arrow->balancing ? ArrowKind::schedule : kind, arrow->from, arrow->to);
  }
  if (const auto& incidence = model.incidence) {
    std::vector<std::size_t> states{incidence->into, incidence->among.value_or(0)};
    for (const auto* more : {&incidence->also, &incidence->through})
      states.insert(states.end(), more->begin(), more->end());
    outline.add_incidence(states);
  }
  outline.finish();
  return outline;
}

inline void check_state_names(const Model& model, const std::string& label) {
  for (const State& state : model.states) {
    if (state.name.empty() || std::ranges::count(model.states, state.name, &State::name) > 1) {
      fail("{}: each state needs a name of its own, but one is \"{}\"", label, state.name);
    }
  }
  if (model.states.front().prevalence || model.states.front().birth_prevalence) {
    fail("{}: {} is the first state and takes everyone else, so it cannot have a prevalence", label,
         model.states.front().name);
  }
}

inline void check_instant_cycles(const Model& model, const std::string& label) {
  std::vector<std::size_t> depths(model.states.size());
  for (std::size_t pass = 0; pass <= depths.size(); ++pass) {
    for (const Transition& arrow : model.transitions) {
      if (!arrow.stay || !arrow.stay->is_instant() || arrow.fatal()) continue;
      depths[arrow.to] = (std::max)(depths[arrow.to], depths[arrow.from] + 1);
      if (depths[arrow.to] >= depths.size()) {
        fail("{}: its instant states lead round in a circle, in which no time would pass", label);
      }
    }
  }
}

/// `label` names the model in errors. Its schedules are checked with those of the run, which may name it too.
inline void check_structure(const Model& model, const std::string& label) {
  const std::size_t count = model.states.size();
  if (count == 0 || count > most_states) fail("{}: a model needs 1 to {} states, not {}", label, most_states, count);
  check_state_names(model, label);
  const Outline outline = outline_of(model, label);
  if (outline.state >= count)
    fail("{}: a transition or its incidence names state {}, which it does not have", label, outline.state);
  const std::string& state = model.states[outline.state].name;
  switch (outline.mistake) {
    case Mistake::repeated_arrow:
      fail("{}: a transition from {} is declared twice", label, state);
    case Mistake::loop:
      fail("{}: a transition must not lead from {} to itself", label, state);
    case Mistake::misplaced_death:
      fail("{}: only a stay or an instant split leads from {} to death; a rate of death is its excess mortality", label,
           state);
    case Mistake::exit_from_instant:
      fail("{}: {} is left at once, so it can have no other way out", label, state);
    case Mistake::two_stays:
      fail("{}: {} can have only one stay; split it to reach several states", label, state);
    default:
      check_instant_cycles(model, label);
  }
}

}  // namespace causeway::detail
