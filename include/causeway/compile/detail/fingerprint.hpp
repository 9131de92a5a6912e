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
    for (const Scale& scale : options.scales) {
      value = hash_with(value, describe_exit(compiled, find_exit(compiled, scale.target)));
      add({scale.factor});
    }
    for (const Band& band : compiled.bands)
      add({static_cast<double>(band.sex), band.ages.start, band.ages.end, band.people});
    for (const Grid* grid : {&compiled.background, &compiled.life_base}) add_grid(*grid);
    if (compiled.birth_rate) add_grid(*compiled.birth_rate);
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledState& state : model.states) add_state(state);
    }
  }

  std::uint64_t value;

 private:
  void add(const std::vector<double>& numbers) {
    for (const double number : numbers) {
      value = hash_with(value, std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(number))});
    }
  }

  void add_grid(const Grid& grid) {
    for (const auto* numbers : {&grid.ages, &grid.years, &grid.values}) add(*numbers);
  }

  void add_state(const CompiledState& state) {
    if (state.prevalence) add_grid(*state.prevalence);
    if (state.weight) add_grid(*state.weight);
    if (state.stay) add(table_of(*state.stay).lengths);
    for (const Exit& exit : state.exits) add_grid(exit.value);
    for (const Exit& exit : state.endings) add_grid(exit.value);
  }
};

}  // namespace causeway::detail
