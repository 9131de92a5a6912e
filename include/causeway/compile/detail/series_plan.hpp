#pragma once

#include <causeway/compile/detail/compiled.hpp>

#include <algorithm>
#include <cstddef>
#include <string>

namespace causeway::detail {

/// Lists every series of a run in the results' order, and tells each state and exit where its own are.
inline void plan_series(Compiled& compiled) {
  auto& series = compiled.layout.series;
  const auto add = [&](Series one) {
    series.push_back(std::move(one));
    return series.size() - 1;
  };
  const auto for_each_state = [&](Measure measure, const auto& visit) {
    for (CompiledModel& model : compiled.models) {
      for (CompiledState& state : model.states) {
        visit(model, state, Series{measure, compiled.causes[model.cause].name, model.name, state.name});
      }
    }
  };
  TotalSeries& totals = compiled.totals;

  totals.person_time = add({Measure::person_time, all_causes});
  for_each_state(Measure::person_time,
                 [&](const CompiledModel&, CompiledState& state, const Series& own) { state.time_series = add(own); });

  for_each_state(Measure::transitions, [&](const CompiledModel& model, CompiledState& state, Series own) {
    for (auto* exits : {&state.exits, &state.endings}) {
      for (Exit& exit : *exits) {
        if (exit.to == none) continue;
        own.to_state = model.states[exit.to].name;
        exit.series = add(own);
        const bool onset = model.incidence ? exit.to == model.incidence->into : &state == model.states.data();
        if (onset) compiled.layout.case_series.push_back(exit.series);
      }
    }
  });

  totals.deaths = add({Measure::deaths, all_causes});
  totals.other_deaths = add({Measure::deaths, other_causes});
  for_each_state(Measure::deaths, [&](const CompiledModel&, CompiledState& state, const Series& own) {
    if (state.death() != nullptr) state.exits.back().series = add(own);
  });

  totals.ylls = add({Measure::ylls, all_causes});
  totals.other_ylls = add({Measure::ylls, other_causes});
  for_each_state(Measure::ylls, [&](const CompiledModel&, CompiledState& state, const Series& own) {
    if (state.death() != nullptr) state.yll_series = add(own);
  });

  auto& unknown = compiled.layout.unknown_ylds;
  for (const CompiledCause& cause : compiled.causes) {
    if (cause.disability_unknown) unknown.push_back(cause.name);
  }
  if (unknown.empty()) {
    totals.ylds = add({Measure::ylds, all_causes});
  } else {
    unknown.emplace_back(all_causes);
  }
  for_each_state(Measure::ylds, [&](const CompiledModel& model, CompiledState& state, const Series& own) {
    if (compiled.causes[model.cause].disability_unknown) state.weight.reset();
    if (state.weight) state.yld_series = add(own);
  });
}

}  // namespace causeway::detail
