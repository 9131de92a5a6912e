// The inputs that a fit holds, and how each turns its levers in one cell.
#pragma once

#include <causeway/analysis/detail/calibration/forecast.hpp>
#include <causeway/analysis/detail/calibration/levers.hpp>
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
  static constexpr double largest_factor = 100;

  const FitInput* input;
  Lever* lever;
  std::vector<std::size_t> flows;  ///< Those counted.
  bool down_to_nothing = false;    ///< Whether an input of 0 is aimed for too.
  /// Raising only the last step into a disease would drain the stage before it, so its supply is raised as much.
  Lever* supply = nullptr;
  /// Into and out of states in which cases wait for long. A factor acts on them too late to be fitted to this year's
  /// count, so it is fitted to the count that its entries will give.
  std::vector<std::size_t> entering{};
  std::vector<std::size_t> leaving{};

  [[nodiscard]] double count(const Forecast& forecast) const {
    if (entering.empty()) return forecast.count(flows);
    const double left = forecast.count(leaving);
    return forecast.count(entering) * (left > 0 && forecast.count(flows) > 0 ? forecast.count(flows) / left : 1);
  }

  void set(std::size_t cell, double factor) const {
    lever->set(cell, std::clamp(factor, 1 / largest_factor, largest_factor));
    if (supply != nullptr) supply->set(cell, (std::max)(lever->now[cell].mean, 1.0));
  }

  /// One step of Newton's method, in logarithms.
  void turn(Forecast& forecast, std::size_t cell) const {
    const Reading& reading = input->readings[cell];
    forecast.settle();
    const double now = count(forecast);
    if (now <= 0 || input->is_negligible(cell) || (reading.expected <= 0 && !down_to_nothing)) return;
    if (reading.expected <= 0) return set(cell, 0);
    const bool among_a_state = input->input.person_time != 0;
    const auto miss = [&](double counted) {
      if (!among_a_state) return std::log(reading.expected / counted);
      return std::log(reading.expected / reading.person_time *
                      forecast.pools[forecast.pool_of(input->input.person_time)].time / counted);
    };
    const double before = miss(now);
    if (std::abs(before) < 1e-9) return;
    const double factor = lever->now[cell].mean;
    const double probe = std::copysign(0.01, factor >= largest_factor / 1.02   ? -1
                                             : factor <= 1.02 / largest_factor ? 1
                                                                               : before);
    set(cell, factor * std::exp(probe));
    forecast.settle();
    const double slope = (before - miss(count(forecast))) / probe;
    set(cell, factor * std::exp(std::clamp(before / (slope > 0.01 ? slope : 0.01), -2.0, 2.0)));
    forecast.settle();
  }

  /// Carries last year's trend on, as a first guess.
  void guess(std::size_t cell) const {
    const std::size_t years = lever->past.size();
    if (years < 2 || input->readings[cell].counted <= 0) return;
    set(cell, lever->now[cell].mean *
                  std::clamp(lever->past[years - 1][cell].mean / lever->past[years - 2][cell].mean, 0.8, 1.25));
  }
};

/// Holds a state's prevalence: by more entries where it has too few people, and a balancing flow out where too many.
///
/// Holding a mean with one steady rate rings: a year that starts too low must end too high, and so must an age group.
/// So it aims at the prevalence at the year's end, as far as `slack` in the year's mean allows. And where an age group
/// needs more than the one before, it gets a part of that early, which leaves less to undo in the next.
struct PrevalenceTarget {
  static constexpr double slack = 0.015;
  static constexpr double fastest_flow = 1e4;
  static constexpr double emptying_rate = 12;

  const FitInput* input;
  std::size_t pool;
  /// The factor on its onset, which is null if no rate leads in, and the balancing rates in and out.
  std::array<Lever*, 3> levers;
  std::vector<double> next_rates{};  ///< Next year's input.
  std::vector<Reading> at_end{};     ///< Those there at the end of the trial, against this year's input
  std::vector<Reading> at_turn{};    ///< and against next year's.
  double wanted_gain = 0;
  double added = 0;          ///< The net entries that its levers add in this cell, per person-year of everyone.
  double added_younger = 0;  ///< The same in the next younger group.

  void rest(std::size_t cell) const {
    for (Lever* lever : levers) {
      if (lever != nullptr) lever->set(cell, lever->rest);
    }
  }

  /// Chooses the state's person-time in a cell, and pins it there.
  void aim(Forecast& forecast, const TrialCell& cell) {
    Forecast::Pool& own = forecast.pools[pool];
    const Reading& mean = input->readings[cell.index];
    added_younger = std::exchange(added, 0);
    if (input->is_negligible(cell.index)) return rest(cell.index);
    if (mean.expected <= 0) {
      rest(cell.index);
      if (mean.counted > 0) levers[2]->set(cell.index, (std::max)(emptying_rate - own.turnover, 0.0));
      return;
    }
    const auto gain_for = [&](double share) { return (mean.expected * share - mean.counted) / own.time_per_head; };
    double gain = gain_for(1);
    if (const Reading& end = at_end[cell.index]; end.person_time > 0) {
      // From a half for a slow state, to 0 for one that forgets its start at once and so steps with its input.
      const double memory = 1 - own.time_per_head / own.left_per_head / cell.length;
      const double goal = end.expected + (at_turn[cell.index].expected - end.expected) * memory;
      const double heads = mean.person_time / cell.length;
      const double weight = (std::min)(end.person_time / heads, 1.0) * (std::min)(4 * memory, 1.0);
      gain += weight * ((goal - end.counted) * heads / end.person_time / own.left_per_head - gain);
    }
    wanted_gain = std::clamp(gain, gain_for(1 - slack), gain_for(1 + slack));
    own.time = mean.counted + own.time_per_head * wanted_gain;
    own.pinned = true;
  }

  /// Sets the levers to give the pinned person-time.
  void turn(Forecast& forecast, const TrialCell& cell) {
    const Forecast::Pool& own = forecast.pools[pool];
    const auto lacking = [&] {
      forecast.settle();
      return wanted_gain - forecast.gain(own);
    };
    rest(cell.index);
    const double lack = lacking();
    const double people = input->readings[cell.index].person_time;
    added = lack / people;
    double per_onset = 0;
    if (levers[0] != nullptr) {
      levers[0]->set(cell.index, 2);
      per_onset = (std::max)(lack - lacking(), 0.0);
    }
    // Moving an eighth of the difference makes a swing between ages shrink fastest, to a third in each group.
    const bool splits = cell.ageing > 0 && cell.early_share < 1;
    const double moved = splits ? (lack - added_younger * people) * std::exp(-own.turnover / cell.ageing / 2) / 8 : 0;
    const std::array<double, 3> early = settings(forecast, lack + moved / cell.early_share, per_onset);
    const std::array<double, 3> late =
        splits ? settings(forecast, lack - moved / (1 - cell.early_share), per_onset) : early;
    for (std::size_t index = 0; index < levers.size(); ++index) {
      if (levers[index] != nullptr) levers[index]->set(cell.index, early[index], late[index], cell.early_share);
    }
  }

  /// The levers' values that make up a `lack` of people, given the entries that the onset brings at a factor of 1.
  [[nodiscard]] std::array<double, 3> settings(const Forecast& forecast, double lack, double per_onset) const {
    const Forecast::Pool& own = forecast.pools[pool];
    if (std::abs(lack) * own.time_per_head < 1e-6 * own.time) return {1, 0, 0};
    if (lack < 0) return {1, 0, (std::min)(-lack / own.time, fastest_flow)};
    const double by_onset = (std::min)(lack, (CountTarget::largest_factor - 1) * per_onset);
    const double source = forecast.pools[own.first].time;
    return {by_onset > 0 ? 1 + by_onset / per_onset : 1,
            source > 0 ? (std::min)((lack - by_onset) / source, fastest_flow) : 0, 0};
  }
};

}  // namespace causeway::detail
