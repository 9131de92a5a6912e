// The compartments that the solver splits a model's people into, and how they change from step to step.
#pragma once

#include <causeway/solver/detail/time_in_state.hpp>

#include <optional>
#include <vector>

namespace causeway::detail {

/// One step of the solver. Times are years from the start.
struct SolverStep {
  double start;
  double length;
  Interval entry;  ///< When those who enter a state in it are taken to have entered.
};

/// The people in a state. Where the time in it matters, those who entered during one interval.
struct Compartment {
  std::size_t state;
  Interval entry{};
};

using Compartments = std::vector<Compartment>;

/// A model as the solver reads it at one fineness.
struct SolverModel {
  SolverModel(const CompiledModel& compiled, double fineness) : model(&compiled) {
    for (const CompiledState& state : compiled.states) {
      first_routes.push_back(routes.size());
      first_values.push_back(values.size());
      for (const TimedValue& value : state.timed_values) values.push_back(&value);
      for (const auto* exits : {&state.exits, &state.endings}) {
        for (const Exit& exit : *exits) routes.push_back(&exit);
      }
      timing.push_back(state.has_clock() ? std::optional<TimeInState>({state, fineness}) : std::nullopt);
      any_timing |= timing.back().has_value();
    }
    first_routes.push_back(routes.size());
    first_values.push_back(values.size());
  }

  [[nodiscard]] std::size_t size() const { return timing.size(); }
  [[nodiscard]] std::size_t route_count(std::size_t state) const {
    return first_routes[state + 1] - first_routes[state];
  }

  /// Of a passage through a state.
  [[nodiscard]] std::size_t column_count(std::size_t state) const {
    return first_route + route_count(state) + first_values[state + 1] - first_values[state];
  }

  /// The compartment for those who enter a state during `entry`, which is added if need be.
  std::size_t place(Compartments& compartments, std::size_t state, Interval entry) const {
    for (std::size_t index = compartments.size(); index-- > 0;) {
      if (compartments[index].state != state) continue;
      if (!timing[state] || compartments[index].entry == entry) return index;
      break;
    }
    compartments.push_back({state, entry});
    return compartments.size() - 1;
  }

  const CompiledModel* model;
  std::vector<const Exit*> routes;        ///< Each state's exits and then its endings.
  std::vector<std::size_t> first_routes;  ///< Of each state, and then their number.
  std::vector<const TimedValue*> values;  ///< Each state's values by the time in it.
  std::vector<std::size_t> first_values;  ///< As `first_routes`.
  std::vector<std::optional<TimeInState>> timing;
  bool any_timing = false;
};

/// Where a step leaves each compartment's people. Those that have emptied go. So does one that lies close between two
/// others beside its age: its people are shared between them so as to keep their mean time of entry.
struct Regrouping {
  struct Move {
    std::size_t to = none;
    std::size_t older = none;  ///< Takes `older_share` of them, if any.
    double older_share = 0;
  };

  void plan(const SolverModel& model, const Compartments& before, const SolverStep& step) {
    if (!model.any_timing && !moves.empty()) return;  // its compartments never change
    after.clear();
    moves.assign(before.size(), {});
    recent_.assign(model.size(), {});
    entered_in.resize(model.size());
    for (std::size_t index = 0; index < before.size(); ++index) {
      const Compartment& compartment = before[index];
      const auto& timing = model.timing[compartment.state];
      const double shortest = step.start - compartment.entry.end + step.length;
      if (timing && shortest >= timing->longest) continue;
      Recent& recent = recent_[compartment.state];
      const std::size_t last = recent.last == none ? none : moves[recent.last].to;
      if (timing && last != none && shortest >= timing->plain_from) {
        moves[index].to = last;
      } else if (timing && recent.before_last != none &&
                 middle(compartment) - middle(after[recent.before_last]) <= 0.4 * timing->pool_width(shortest)) {
        const double gap = middle(compartment) - middle(after[recent.before_last]);
        moves[recent.last] = {last, recent.before_last, (middle(compartment) - middle(after[last])) / gap};
        after[last] = compartment;
        moves[index].to = last;
        recent = {index, none};
      } else {
        moves[index].to = entered_in[compartment.state] = after.size();
        after.push_back(compartment);
        recent = {index, last};
      }
    }
    for (std::size_t state = 0; model.any_timing && state < model.size(); ++state) {
      const auto& timing = model.timing[state];
      if (timing) entered_in[state] = timing->longest == 0 ? none : model.place(after, state, step.entry);
    }
  }

  Compartments after;
  std::vector<Move> moves;              ///< By compartment before the step.
  std::vector<std::size_t> entered_in;  ///< By state; `none` for an instant one.

 private:
  /// A state's newest compartments so far.
  struct Recent {
    std::size_t last = none;         ///< Before the step.
    std::size_t before_last = none;  ///< In `after`.
  };

  static double middle(const Compartment& compartment) { return middle_of(compartment.entry); }

  std::vector<Recent> recent_;
};

}  // namespace causeway::detail
