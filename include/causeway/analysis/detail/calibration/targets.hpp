// The inputs that a fit holds, and how each updates its factors in one cell.
#pragma once

#include <causeway/analysis/detail/calibration/factors.hpp>
#include <causeway/analysis/detail/calibration/surrogate.hpp>
#include <causeway/analysis/detail/validation/input_rates.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// An input, with what the last trial gave for it in each sex and age group.
struct FitInput {
  InputRate input;
  std::vector<double> rates{};  ///< This year's, by sex and kept age.
  std::vector<Reading> readings{};

  /// Whether the input is above 0, but so little that rounding in the solver would swamp it.
  [[nodiscard]] bool is_negligible(std::size_t cell) const {
    return readings[cell].expected > 0 && readings[cell].expected < 1e-11 * readings[cell].person_time;
  }

  /// Expected over input; 1 where the input has nothing.
  [[nodiscard]] double ratio(std::size_t cell) const {
    return readings[cell].expected > 0 && !is_negligible(cell) ? readings[cell].counted / readings[cell].expected : 1;
  }
};

/// Holds a count of new cases or of deaths by one factor on the rates behind it.
struct CountTarget {
  static constexpr double largest_factor = 100;  ///< An input that needs more is wrong, and is reported as unmet.

  const FitInput* input;
  FittedFactor* fitted;
  std::vector<std::size_t> flows;  ///< Those counted.
  bool down_to_nothing = false;    ///< Whether an input of 0 is aimed for too.
  /// Raising only the last step into a disease would drain the stage before it, so its supply is raised as much.
  FittedFactor* supply = nullptr;
  /// Into and out of states in which cases wait for long. A factor acts on them too late to be fitted to this year's
  /// count, so it is fitted to the count that its entries will give.
  std::vector<std::size_t> entering{};
  std::vector<std::size_t> leaving{};

  [[nodiscard]] double count(const Surrogate& surrogate) const {
    if (entering.empty()) return surrogate.count(flows);
    const double left = surrogate.count(leaving);
    return surrogate.count(entering) * (left > 0 && surrogate.count(flows) > 0 ? surrogate.count(flows) / left : 1);
  }

  void set(std::size_t cell, double factor) const {
    fitted->set(cell, std::clamp(factor, 1 / largest_factor, largest_factor));
    if (supply != nullptr) supply->set(cell, (std::max)(fitted->now[cell].mean, 1.0));
  }

  /// One step of Newton's method, in logarithms. The slope comes from a change of 1%, away from the nearer bound,
  /// and the step is damped to a factor of e squared.
  void update(Surrogate& surrogate, std::size_t cell) const {
    const Reading& reading = input->readings[cell];
    surrogate.settle();
    const double now = count(surrogate);
    if (now <= 0 || input->is_negligible(cell) || (reading.expected <= 0 && !down_to_nothing)) return;
    if (reading.expected <= 0) return set(cell, 0);
    const bool among_a_state = input->input.person_time != 0;
    const auto miss = [&](double counted) {
      if (!among_a_state) return std::log(reading.expected / counted);
      return std::log(reading.expected / reading.person_time *
                      surrogate.pools[surrogate.pool_of(input->input.person_time)].time / counted);
    };
    const double before = miss(now);
    if (std::abs(before) < 1e-9) return;
    const double factor = fitted->now[cell].mean;
    const double probe = std::copysign(0.01, factor >= largest_factor / 1.02   ? -1
                                             : factor <= 1.02 / largest_factor ? 1
                                                                               : before);
    set(cell, factor * std::exp(probe));
    surrogate.settle();
    const double slope = (before - miss(count(surrogate))) / probe;
    set(cell, factor * std::exp(std::clamp(before / (slope > 0.01 ? slope : 0.01), -2.0, 2.0)));
    surrogate.settle();
  }

  /// Carries last year's trend on, as a first guess.
  void guess(std::size_t cell) const {
    const std::size_t years = fitted->past.size();
    if (years < 2 || input->readings[cell].counted <= 0) return;
    set(cell, fitted->now[cell].mean *
                  std::clamp(fitted->past[years - 1][cell].mean / fitted->past[years - 2][cell].mean, 0.8, 1.25));
  }
};

/// Holds a state's prevalence: by more entries where it has too few people, and a balancing flow out where too many.
///
/// Holding a mean with one steady rate rings: a year that starts too low must end too high, and so must an age group.
/// So it aims at the prevalence at the year's end, as far as `slack` in the year's mean allows. And where an age group
/// needs more than the one before, it gets a part of that early, which leaves less to undo in the next.
struct PrevalenceTarget {
  static constexpr double slack = 0.015;       ///< Inside the 2% at which a cell counts as unmet.
  static constexpr double fastest_flow = 1e4;  ///< Per year: a mean wait of under an hour.
  static constexpr double emptying_rate = 12;  ///< Per year: cases that outgrow a disease leave in a month.

  const FitInput* input;
  std::size_t pool;
  /// The factor on its onset, which is null if no rate leads in, and the balancing rates in and out.
  std::array<FittedFactor*, 3> factors;
  std::vector<double> next_rates{};      ///< Next year's input.
  std::vector<Reading> at_end{};         ///< Those there at the end of the trial, against this year's input
  std::vector<Reading> at_next_start{};  ///< and against next year's.
  double wanted_gain = 0;
  double added = 0;          ///< The net entries that its factors add in this cell, per person-year of everyone.
  double added_younger = 0;  ///< The same in the next younger group.

  void reset(std::size_t cell) const {
    for (FittedFactor* fitted : factors) {
      if (fitted != nullptr) fitted->set(cell, fitted->neutral);
    }
  }

  /// Chooses the state's person-time in a cell, and pins it there.
  void aim(Surrogate& surrogate, const TrialCell& cell) {
    Surrogate::Pool& state = surrogate.pools[pool];
    const Reading& mean = input->readings[cell.index];
    added_younger = std::exchange(added, 0);
    if (input->is_negligible(cell.index)) return reset(cell.index);
    if (mean.expected <= 0) {
      reset(cell.index);
      if (mean.counted > 0) factors[2]->set(cell.index, (std::max)(emptying_rate - state.turnover, 0.0));
      return;
    }
    const auto gain_for = [&](double share) { return (mean.expected * share - mean.counted) / state.time_per_head; };
    double gain = gain_for(1);
    if (const Reading& end = at_end[cell.index]; end.person_time > 0) {
      // From a half for a slow state, to 0 for one that forgets its start at once and so steps with its input.
      const double memory = 1 - state.time_per_head / state.left_per_head / cell.length;
      const double goal = end.expected + (at_next_start[cell.index].expected - end.expected) * memory;
      const double heads = mean.person_time / cell.length;
      const double weight = (std::min)(end.person_time / heads, 1.0) * (std::min)(4 * memory, 1.0);
      gain += weight * ((goal - end.counted) * heads / end.person_time / state.left_per_head - gain);
    }
    wanted_gain = std::clamp(gain, gain_for(1 - slack), gain_for(1 + slack));
    state.time = mean.counted + state.time_per_head * wanted_gain;
    state.pinned = true;
  }

  /// Sets the factors to give the pinned person-time.
  void update(Surrogate& surrogate, const TrialCell& cell) {
    const Surrogate::Pool& state = surrogate.pools[pool];
    const auto lacking = [&] {
      surrogate.settle();
      return wanted_gain - surrogate.gain(state);
    };
    reset(cell.index);
    const double lack = lacking();
    const double people = input->readings[cell.index].person_time;
    added = lack / people;
    double per_onset = 0;
    if (factors[0] != nullptr) {
      factors[0]->set(cell.index, 2);
      per_onset = (std::max)(lack - lacking(), 0.0);
    }
    // Moving an eighth of the difference makes a swing between ages shrink fastest, to a third in each group.
    const bool splits = cell.ageing > 0 && cell.early_share < 1;
    const double moved = splits ? (lack - added_younger * people) * std::exp(-state.turnover / cell.ageing / 2) / 8 : 0;
    const std::array<double, 3> early = settings(surrogate, lack + moved / cell.early_share, per_onset);
    const std::array<double, 3> late =
        splits ? settings(surrogate, lack - moved / (1 - cell.early_share), per_onset) : early;
    for (std::size_t index = 0; index < factors.size(); ++index) {
      if (factors[index] != nullptr) factors[index]->set(cell.index, early[index], late[index], cell.early_share);
    }
  }

  /// The factors' values that make up a `lack` of people, given the entries that the onset brings at a factor of 1.
  [[nodiscard]] std::array<double, 3> settings(const Surrogate& surrogate, double lack, double per_onset) const {
    const Surrogate::Pool& state = surrogate.pools[pool];
    if (std::abs(lack) * state.time_per_head < 1e-6 * state.time) return {1, 0, 0};
    if (lack < 0) return {1, 0, (std::min)(-lack / state.time, fastest_flow)};
    const double by_onset = (std::min)(lack, (CountTarget::largest_factor - 1) * per_onset);
    const double source = surrogate.pools[state.first].time;
    return {by_onset > 0 ? 1 + by_onset / per_onset : 1,
            source > 0 ? (std::min)((lack - by_onset) / source, fastest_flow) : 0, 0};
  }
};

}  // namespace causeway::detail
