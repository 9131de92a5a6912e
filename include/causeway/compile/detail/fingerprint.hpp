// Tells whether shards belong to one run.
#pragma once

#include <causeway/compile/detail/resolve.hpp>
#include <causeway/core/detail/hash.hpp>

#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

namespace causeway::detail {

/// A hash of all that decides a run's events, apart from its shard. Numbers count to single precision, so that
/// machines whose arithmetic differs in the last bit still agree.
class Fingerprint {
 public:
  Fingerprint(const Options& options, const Compiled& compiled)
      : value(hash_with(options.seed, static_cast<std::uint64_t>(options.simulants))) {
    add({options.male_birth_share, options.exit_age.value_or(0)});
    if (options.fresh) add({1});
    if (options.discount) add({options.discount->costs, options.discount->health});
    add_effects(compiled.background_effects);
    for (const auto* charges : {&compiled.costs, &compiled.qaly_losses}) {
      for (const Charge& charge : *charges) add_grid(charge.amount, charge.source);
    }
    if (compiled.baseline_utility) add_grid(*compiled.baseline_utility);
    for (const Band& band : compiled.bands)
      add({static_cast<double>(band.sex), band.ages.start, band.ages.end, band.people});
    for (const Grid* grid : {&compiled.background, &compiled.life_base}) add_grid(*grid);
    if (compiled.birth_rate) add_grid(*compiled.birth_rate);
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledState& state : model.states) add_state(state);
      for (const CompiledSchedule& schedule : model.schedules) {
        value = hash_with(hash_with(value, schedule.name), schedule.attenders);
        add(schedule.times);
        add_grid(schedule.chance);
      }
    }
  }

  std::uint64_t value;

 private:
  void add(const std::vector<double>& numbers) {
    for (const double number : numbers) {
      value = hash_with(value, std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(number))});
    }
  }

  /// `place` tells apart equal grids with different roles.
  void add_grid(const Grid& grid, std::size_t place = 0) {
    value = hash_with(value, std::uint64_t{place});
    for (const auto* numbers : {&grid.ages, &grid.years, &grid.values}) add(*numbers);
  }

  void add_effects(const std::vector<Effect>& effects) {
    for (const Effect& effect : effects) {
      for (const Grid& factor : effect.by_state) add_grid(factor, effect.model);
    }
  }

  void add_state(const CompiledState& state) {
    std::size_t role = 0;
    for (const auto* grid : {&state.prevalence, &state.birth_prevalence, &state.weight, &state.utility}) {
      if (++role; *grid) add_grid(**grid, 4 * state.time_series + role);
    }
    if (state.stay) add(table_of(*state.stay).lengths);
    for (const auto* exits : {&state.exits, &state.endings}) {
      for (const Exit& exit : *exits) {
        add_grid(exit.value);
        add_effects(exit.effects);
        if (!exit.by_time) continue;
        add(exit.by_time->starts);
        add(exit.by_time->rates);
      }
    }
  }
};

}  // namespace causeway::detail
