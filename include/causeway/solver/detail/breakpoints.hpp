// Finds the breakpoints: the ages and times at which many people change state at once.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/solver/detail/time_in_state.hpp>

#include <algorithm>
#include <vector>

namespace causeway::detail {

/// In years: what happens "at once" takes this long in the solver. It is a tenth of the stepper's minute.
inline constexpr double solver_instant = 2e-7;

/// A moment at which the solution is not smooth, so that a step must end there and the next ones be short.
struct Breakpoint {
  double at;          ///< An age, or years from the start.
  double first_step;  ///< Steps after it grow from this length.
  bool occasion = false;
};

/// One comes with the start, a birth, a schedule or a jump in a rate, and again at the end of each fixed stay.
class Breakpoints {
 public:
  Breakpoints(const Options& options, const Compiled& compiled, const std::vector<const CompiledModel*>& models,
              double length)
      : length_(length), start_year_(compiled.start_year) {
    by_time.push_back({0, infinity});
    if (compiled.birth_rate) by_age.push_back({0, infinity});
    const bool from_birth = !compiled.bands.empty() && compiled.bands.front().ages.end == 0;
    for (const CompiledModel* model : models) {
      model_ = model;
      for (std::size_t index = 0; index < model->states.size(); ++index) {
        const CompiledState& state = model->states[index];
        const bool at_birth = index == 0 || state.birth_prevalence;
        if (from_birth ? at_birth : index == 0 || state.prevalence)
          follow(by_time, {0}, index, options.fresh || from_birth);
        if (compiled.birth_rate && at_birth) follow(by_age, {0}, index, true);
        // People pour into an empty state from the start.
        by_time.front().first_step = (std::min)(by_time.front().first_step, first_step(state));
        add_jumps(index);
      }
      for (const CompiledSchedule& schedule : model->schedules) {
        std::vector<Breakpoint>& breakpoints = schedule.by_age ? by_age : by_time;
        for (const double time : schedule.times) add(breakpoints, {on_the_minute(time), infinity, true});
        if (schedule.to != none) follow(breakpoints, schedule.times, schedule.to, true);
      }
    }
  }

  std::vector<Breakpoint> by_age;
  std::vector<Breakpoint> by_time;

 private:
  /// In years. An exit with a shorter time scale has a rate above 5, so it empties its state well within a first step
  /// of half a year, and passes a breakpoint on. A stay of under five times this is as quick.
  static constexpr double fast = 0.04;
  static constexpr double jump_ratio = 20;  ///< A rate that rises less than this had emptied its state before.

  /// Keeps them in order, and each once.
  static void add(std::vector<Breakpoint>& breakpoints, Breakpoint breakpoint) {
    const auto next = std::partition_point(breakpoints.begin(), breakpoints.end(),
                                           [&](const Breakpoint& other) { return other.at < breakpoint.at - 1e-9; });
    if (next == breakpoints.end() || next->at > breakpoint.at + 1e-9) {
      breakpoints.insert(next, breakpoint);
    } else {
      *next = {next->at, (std::min)(next->first_step, breakpoint.first_step), next->occasion || breakpoint.occasion};
    }
  }

  static double first_step(const CompiledState& state) {
    double step = infinity;
    for (const Exit& exit : state.exits) {
      step = (std::min)(step, time_scale(exit));
      if (!exit.by_time) continue;
      // A hazard that falls steeply from entry takes a part in a thousand, the solver's accuracy, very early.
      const double early = exit.by_time->time_reaching(1e-3 / (highest_rate(exit) + next_to_nothing));
      if (early < 1 && exit.by_time->rate(early) > 1.5 * exit.by_time->rate(10 * early)) step = (std::min)(step, early);
    }
    if (state.stay && !table_of(*state.stay).is_fixed()) {
      // The time in which the first tenth of stays end.
      const StayTable& stay = table_of(*state.stay);
      step = (std::min)(step, stay.new_length(0.1) - (stay.lengths.front() > 1e-3 ? stay.new_length(1e-4) : 0));
    }
    return step;
  }

  /// Adds the breakpoints of those who are in a state at each of `origins`, having just `entered` it or not.
  void follow(std::vector<Breakpoint>& breakpoints, const std::vector<double>& origins, std::size_t first,
              bool entered) const {
    struct Arrival {
      std::size_t state;
      double delay;
      double first_step;
    };
    constexpr std::size_t most_visits = 4000;  // a cycle of 9 days for a century; refining must do for the rest
    std::vector<Arrival> visits{{first, 0, infinity}};
    for (std::size_t next = 0; next < visits.size() && next * origins.size() < 20 * most_visits; ++next) {
      const CompiledState& state = model_->states[visits[next].state];
      const double delay = visits[next].delay;
      const double step = (std::min)(visits[next].first_step, first_step(state));
      for (const double origin : origins) add(breakpoints, {on_the_minute(origin) + delay, step});
      const auto visit = [&](std::size_t to, double later) {
        const auto same = [&](const Arrival& other) {
          return other.state == to && std::abs(other.delay - later) < 1e-9;
        };
        if (to == none || later >= length_ || visits.size() == most_visits) return;
        if (std::none_of(visits.begin() + (entered ? 0 : 1), visits.end(), same)) visits.push_back({to, later, step});
      };
      for (const Exit& exit : state.exits) {
        if (time_scale(exit) < fast) visit(exit.to, delay);
      }
      if (!state.stay) continue;
      const StayTable& stay = table_of(*state.stay);
      const bool brief = stay.new_length(0.5) < 5 * fast;
      const bool narrow = stay.new_length(0.9) - stay.new_length(0.1) < 5 * fast;
      for (const Exit& ending : state.endings) {
        if (next == 0 && !entered) {
          if (stay.lengths.back() < fast) visit(ending.to, delay);
        } else if (stay.is_fixed() || (narrow && stay.lengths.front() > 1e-3)) {
          visit(ending.to, delay + on_the_minute(stay.new_length(1e-4)));
        } else if (brief) {
          visit(ending.to, delay);
        }
      }
    }
  }

  /// Where a slow rate turns fast, those who were waiting leave together.
  void add_jumps(std::size_t state) {
    for (const Exit& exit : model_->states[state].exits) {
      if (!(time_scale(exit) < fast)) continue;
      // Twice the rate that counts as fast, before effects.
      add_jumps(state, exit.value, 0.4 / fast * exit.value.highest() / highest_rate(exit));
      for (const Effect& effect : exit.effects) {
        for (const Grid& factor : effect.by_state) add_jumps(state, factor, 0);
      }
    }
  }

  void add_jumps(std::size_t state, const Grid& grid, double least) {
    const std::size_t width = grid.ages.size();
    std::vector<double> ages;
    std::vector<double> times;
    for (std::size_t index = 0; index < grid.values.size(); ++index) {
      const auto jumps_from = [&](std::size_t before) {
        return grid.values[index] > (std::max)(least, jump_ratio * grid.values[before]);
      };
      if (index % width != 0 && jumps_from(index - 1)) ages.push_back(grid.ages[index % width]);
      if (index >= 2 * width && jumps_from(index - 2 * width))
        times.push_back(grid.years[index / (2 * width)] - start_year_);
    }
    if (!ages.empty()) follow(by_age, distinct_edges(std::move(ages)), state, false);
    if (!times.empty()) follow(by_time, distinct_edges(std::move(times)), state, false);
  }

  double length_;
  double start_year_;
  const CompiledModel* model_ = nullptr;
};

}  // namespace causeway::detail
