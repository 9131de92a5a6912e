// Keeps a small factor on a very high rate from costing millions of rejected proposals for each person.
#pragma once

#include <causeway/compile/detail/compiled.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Moves the part of each scale that is below 1 into a very high rate. The hazard stays the same, and the scenario
/// shares a little less luck with its baseline.
inline void fold_small_scales(Grid& rate, std::vector<Effect>& effects, int start_year) {
  constexpr double very_high = 1e4;  // a proposal an hour, which takes about a millisecond a person-year
  if (rate.highest() <= very_high) return;
  for (Effect& effect : effects) {
    Grid& scale = effect.by_state.front();
    if (effect.model != none || scale.lowest() >= 1) continue;
    Grid below = scale;
    for (double& factor : below.values) factor = (std::min)(factor, 1.0);
    for (double& factor : scale.values) factor = (std::max)(factor, 1.0);
    rate = product_of(rate, below, start_year);
  }
}

/// Throws if someone could be held in a state by the effects on its `exits` while they propose a million events a year.
inline void require_a_way_out(const std::vector<Exit>& exits, const std::string& what, int start_year) {
  constexpr double million = 1e6;
  std::vector<const Grid*> grids;
  double highest = 0;
  for (const Exit& exit : exits) {
    grids.push_back(&exit.value);
    highest += exit.value.highest();
    for (const Effect& effect : exit.effects) {
      for (const Grid& factor : effect.by_state) grids.push_back(&factor);
    }
  }
  if (highest <= million) return;
  tabulate_over(grids, start_year, [&](const Cell& cell) {
    double proposed = 0;
    double taken = 0;
    for (const Exit& exit : exits) {
      double rate = exit.value.at(cell);
      proposed += rate;
      for (const Effect& effect : exit.effects) {
        double least = infinity;
        for (const Grid& factor : effect.by_state) least = (std::min)(least, factor.at(cell));
        rate *= least;
      }
      taken += rate;
    }
    if (proposed <= million || taken * million >= proposed) return 0.0;
    fail(
        "{} is {:g} a year for {}, but a link or scale can bring it down to {:g}, which would take the stepper too "
        "long; give a rate of at most a million",
        what, proposed, cell.describe(), taken);
  });
}

inline void make_fast_rates_ready(Compiled& compiled) {
  const int year = compiled.start_year;
  if (!compiled.background_effects.empty()) {
    fold_small_scales(compiled.background, compiled.background_effects, year);
    require_a_way_out({{.value = compiled.background, .effects = compiled.background_effects}}, "background mortality",
                      year);
  }
  for (CompiledModel& model : compiled.models) {
    for (CompiledState& state : model.states) {
      if (std::ranges::all_of(state.exits, [](const Exit& exit) { return exit.effects.empty(); })) continue;
      // Starting times in a state are drawn from its rates without their scales.
      if (!state.has_clock()) {
        for (Exit& exit : state.exits) fold_small_scales(exit.value, exit.effects, year);
      }
      require_a_way_out(state.exits, fmt::format("{}: the rate out of {}", model.name, state.name), year);
    }
  }
}

}  // namespace causeway::detail
