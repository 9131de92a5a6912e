// Lists what a run counts.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/core/detail/search.hpp>

#include <cstddef>
#include <string>

namespace causeway::detail {

/// Returns its index.
inline std::size_t add_series(Layout& layout, const Series& series) {
  layout.series.push_back(series);
  return layout.series.size() - 1;
}

inline std::size_t add_total(Layout& layout, Measure measure, const char* cause) {
  return add_series(layout, {measure, cause});
}

/// The series of the moves between two states. A schedule counts in that of any other arrow between them.
inline std::size_t transition_series(Compiled& compiled, const CompiledModel& model, std::size_t from, std::size_t to,
                                     bool balancing, bool scheduled) {
  Layout& layout = compiled.layout;
  const Series series{Measure::transitions,  compiled.causes[model.cause].name,  model.name, model.states[from].name,
                      model.states[to].name, balancing ? balancing_category : ""};
  const std::size_t index = index_of(layout.series, series);
  if (index < layout.series.size()) return index;
  const bool onset =
      model.incidence ? model.incidence->is_case(to) && !model.incidence->is_case(from) : from == 0 && !scheduled;
  if (onset && !balancing) layout.case_series.push_back(index);
  return add_series(layout, series);
}

inline void plan_transitions(Compiled& compiled, CompiledModel& model) {
  for (std::size_t from = 0; from < model.states.size(); ++from) {
    for (auto* exits : {&model.states[from].exits, &model.states[from].endings}) {
      for (Exit& exit : *exits) {
        if (exit.to != none) exit.series = transition_series(compiled, model, from, exit.to, exit.balancing, false);
      }
    }
    for (CompiledSchedule& schedule : model.schedules) {
      if (schedule.from != from || schedule.to == none) continue;
      schedule.series = transition_series(compiled, model, from, schedule.to, false, !compiled.cycles);
    }
  }
}

/// Gives a series of one measure to each state that `has` it.
template <class Has>
void plan_states(Compiled& compiled, Measure measure, std::size_t CompiledState::*series, const Has& has) {
  for (CompiledModel& model : compiled.models) {
    for (CompiledState& state : model.states) {
      if (has(state))
        state.*series =
            add_series(compiled.layout, {measure, compiled.causes[model.cause].name, model.name, state.name});
    }
  }
}

/// Lists the series of a run, up to its costs, in the results' order, and tells each state and exit where its own are.
inline void plan_series(Compiled& compiled) {
  Layout& layout = compiled.layout;
  TotalSeries& totals = compiled.totals;
  totals.person_time = add_total(layout, Measure::person_time, all_causes);
  plan_states(compiled, Measure::person_time, &CompiledState::time_series, [](const CompiledState&) { return true; });
  for (CompiledModel& model : compiled.models) plan_transitions(compiled, model);

  const auto kills = [&](const CompiledState& state) {
    const auto is_its_death = [&](const CompiledSchedule& entry) {
      return entry.to == none && &compiled.models.front().states[entry.from] == &state;
    };
    return state.death() != nullptr || state.has_fatal_ending() ||
           std::ranges::any_of(compiled.models.front().schedules, is_its_death);
  };
  totals.deaths = add_total(layout, Measure::deaths, all_causes);
  totals.other_deaths = add_total(layout, Measure::deaths, other_causes);
  plan_states(compiled, Measure::deaths, &CompiledState::death_series, kills);
  totals.ylls = add_total(layout, Measure::ylls, all_causes);
  totals.other_ylls = add_total(layout, Measure::ylls, other_causes);
  plan_states(compiled, Measure::ylls, &CompiledState::yll_series, kills);
  for (CompiledModel& model : compiled.models) {
    for (CompiledState& state : model.states) {
      if (state.death() != nullptr) state.exits.back().series = state.death_series;
      if (state.has_fatal_ending()) state.endings.back().series = state.death_series;
      if (compiled.causes[model.cause].disability_unknown) state.weight.reset();
    }
    for (CompiledSchedule& schedule : model.schedules) {
      if (schedule.to == none) schedule.series = model.states[schedule.from].death_series;
    }
  }

  for (const CompiledCause& cause : compiled.causes) {
    if (cause.disability_unknown) layout.unknown_ylds.push_back(cause.name);
  }
  if (layout.unknown_ylds.empty()) {
    totals.ylds = add_total(layout, Measure::ylds, all_causes);
  } else {
    layout.unknown_ylds.push_back(all_causes);
  }
  plan_states(compiled, Measure::ylds, &CompiledState::yld_series,
              [](const CompiledState& state) { return state.weight.has_value(); });
}

}  // namespace causeway::detail
