// The rates that a run's inputs give, and how to read each from a year of results.
#pragma once

#include <causeway/analysis/quantity.hpp>
#include <causeway/compile/detail/compiled.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/results/results.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// An input rate, and the series of a run whose ratio should equal it.
struct InputRate {
  Subject subject;
  Grid rate;  ///< For YLLs it is the CSMR, which the life expectancy has yet to multiply.
  std::vector<std::size_t> counted;
  std::size_t person_time;
  std::vector<std::size_t> left_out{};  ///< Parts of `counted` that the input is not meant to cover.
};

/// Calls `visit(to, series, balancing)` for each series that counts people out of a state. Death is `none`.
template <class Visit>
void for_each_way_out(const CompiledModel& model, std::size_t state, const Visit& visit) {
  std::vector<std::size_t> seen;
  const auto once = [&](std::size_t to, std::size_t series, bool balancing) {
    if (contains(seen, series)) return;
    seen.push_back(series);
    visit(to, series, balancing);
  };
  for (const auto* exits : {&model.states[state].exits, &model.states[state].endings}) {
    for (const Exit& exit : *exits) once(exit.to, exit.series, exit.balancing);
  }
  for (const CompiledSchedule& schedule : model.schedules) {
    if (schedule.from == state) once(schedule.to, schedule.series, false);
  }
}

/// Whether everyone in `state` is in `source`, or left it in this very minute.
inline bool is_just_from(const CompiledModel& model, std::size_t state, std::size_t source) {
  bool all = state == source || model.states[state].is_instant();
  for (std::size_t from = 0; from < model.states.size() && all && state != source; ++from) {
    for_each_way_out(model, from, [&](std::size_t to, std::size_t, bool) {
      if (to == state) all = all && is_just_from(model, from, source);
    });
  }
  return all;
}

/// Lists the inputs' rates, a cause at a time. Series are numbered as in `compiled`.
class InputRates {
 public:
  explicit InputRates(const Compiled& compiled) : compiled_(compiled), everyone_(compiled.totals.person_time) {
    InputRate deaths{
        {Quantity::all_cause_mortality, all_causes}, compiled.all_cause_mortality, {compiled.totals.deaths}, everyone_};
    for (const CompiledModel& model : compiled.models) {
      // The deaths of a cause with no CSMR come on top of the all-cause rate by design.
      if (compiled.holds_all_causes || !compiled.causes[model.cause].mortality.is_zero()) continue;
      for (const CompiledState& state : model.states) {
        if (state.death_series != none) deaths.left_out.push_back(state.death_series);
      }
    }
    add(std::move(deaths));
    for (std::size_t cause = 0; cause < compiled.causes.size(); ++cause) add_cause(cause);
  }

  std::vector<InputRate> all;

 private:
  void add(InputRate one) {
    if (!one.rate.is_zero()) all.push_back(std::move(one));
  }

  /// Whether an exit's table is the whole rate of what its series counts.
  static bool is_plain(const CompiledModel& model, const CompiledState& state, const Exit& exit) {
    const auto shares_series = [&](const auto& other) { return other.series == exit.series; };
    return !exit.by_time && !exit.balancing && !exit.personal.whole_rate &&
           !std::ranges::any_of(state.endings, shares_series) && !std::ranges::any_of(model.schedules, shares_series);
  }

  void add_cause(std::size_t index) {
    const CompiledCause& cause = compiled_.causes[index];
    InputRate whole{{Quantity::prevalence, cause.name}, cause.prevalence.value_or(Grid{}), {}, everyone_};
    InputRate deaths{{Quantity::cause_mortality, cause.name}, cause.mortality, {}, everyone_};
    InputRate ylls{{Quantity::ylls, cause.name}, cause.mortality, {}, everyone_};
    InputRate ylds{{Quantity::ylds, cause.name}, {}, {}, everyone_};
    bool one_state_says_it = false;
    for (const CompiledModel& model : compiled_.models) {
      if (model.cause != index) continue;
      add_incidence(cause.name, model);
      for (const CompiledState& state : model.states) {
        const auto subject = [&](Quantity quantity) { return Subject{quantity, cause.name, model.name, state.name}; };
        if (state.prevalence) {
          add({subject(Quantity::prevalence), *state.prevalence, {state.time_series}, everyone_});
          one_state_says_it = whole.counted.empty() && state.prevalence->values == whole.rate.values;
          whole.counted.push_back(state.time_series);
        }
        if (const Exit* death = state.death(); death != nullptr && is_plain(model, state, *death))
          add({subject(Quantity::excess_mortality), death->value, {death->series}, state.time_series});
        if (state.death_series != none) {
          deaths.counted.push_back(state.death_series);
          ylls.counted.push_back(state.yll_series);
        }
        if (!state.prevalence || !state.weight) continue;
        ylds.counted.push_back(state.yld_series);
        const Grid of_state = product_of(*state.prevalence, *state.weight, compiled_.start_year);
        ylds.rate = sum_of({&ylds.rate, &of_state}, compiled_.start_year);
      }
    }
    if (!one_state_says_it) add(std::move(whole));
    add(std::move(deaths));
    add(std::move(ylds));
    add(std::move(ylls));
  }

  /// A model with no incidence row is held to each rate out of its first state.
  void add_incidence(const std::string& cause, const CompiledModel& model) {
    const auto subject = [&](std::size_t into) {
      return Subject{Quantity::incidence, cause, model.name, model.states[into].name};
    };
    if (!model.incidence) {
      const CompiledState& first = model.states.front();
      for (const Exit& exit : first.exits) {
        if (exit.to != none && is_plain(model, first, exit))
          add({subject(exit.to), exit.value, {exit.series}, first.time_series});
      }
      return;
    }
    const CompiledIncidence& row = *model.incidence;
    InputRate cases{subject(row.into), row.rate, {}, row.among ? model.states[*row.among].time_series : everyone_};
    for (std::size_t from = 0; from < model.states.size(); ++from) {
      if (row.is_case(from) || (row.among && !is_just_from(model, from, *row.among))) continue;
      for_each_way_out(model, from, [&](std::size_t to, std::size_t series, bool balancing) {
        if (row.is_case(to) && !balancing) cases.counted.push_back(series);
      });
    }
    add(std::move(cases));
  }

  const Compiled& compiled_;
  std::size_t everyone_;
};

/// A grid's mean over some ages and years.
inline double mean_over(const Grid& grid, Sex sex, Interval ages, Interval years) {
  double sum = 0;
  double area = 0;
  ages = {ages.start + edge_tolerance / 2, ages.end - edge_tolerance};
  for (std::size_t year = bin_of(grid.years, years.start); year <= bin_of(grid.years, years.end); ++year) {
    const double time = span_of(common_part(years, bin_interval(grid.years, year, infinity)));
    for (std::size_t age = bin_of(grid.ages, ages.start); age <= bin_of(grid.ages, ages.end); ++age) {
      const double part = time * span_of(common_part(ages, bin_interval(grid.ages, age, infinity)));
      sum += part * grid.values[grid.index(sex, age, year)];
      area += part;
    }
  }
  return area > 0 ? sum / area : grid.at(sex, ages.start, years.start);
}

/// A grid's means over some years, by sex and kept age.
inline std::vector<double> by_kept_age(const Grid& grid, const Layout& layout, Interval years) {
  std::vector<double> means;
  means.reserve(2 * layout.ages.size());
  for (const Sex sex : sexes) {
    for (std::size_t age = 0; age < layout.ages.size(); ++age)
      means.push_back(mean_over(grid, sex, bin_interval(layout.ages, age, oldest_age), years));
  }
  return means;
}

/// An input held against part of a run.
struct Reading {
  double counted = 0;
  double person_time = 0;
  double expected = 0;  ///< The input rate times that person-time.

  void operator+=(const Reading& more) {
    counted += more.counted;
    person_time += more.person_time;
    expected += more.expected;
  }
};

/// Reads one year's `values` by sex and age group, given the input's `rates` by sex and kept age.
inline std::vector<Reading> read_against(const InputRate& input, const std::vector<double>& rates, const Layout& layout,
                                         const double* values) {
  const std::vector<std::size_t> bounds = age_group_bounds(layout);
  const std::size_t groups = layout.age_groups.size();
  std::vector<Reading> readings(2 * groups);
  for (std::size_t stratum = 0; stratum < layout.strata(); ++stratum) {
    const std::size_t sex = stratum % 2;
    for (std::size_t group = 0; group < groups; ++group) {
      Reading& reading = readings[sex * groups + group];
      for (std::size_t age = bounds[group]; age < bounds[group + 1]; ++age) {
        const double* cell = values + layout.cell(0, stratum, age);
        for (const std::size_t series : input.counted) reading.counted += cell[series];
        for (const std::size_t series : input.left_out) reading.counted -= cell[series];
        reading.person_time += cell[input.person_time];
        reading.expected += cell[input.person_time] * rates[sex * layout.ages.size() + age];
      }
    }
  }
  return readings;
}

/// The part of a run's year number `year` that the run covers, in calendar years.
inline Interval covered_part(int start_year, std::size_t year, double run_length) {
  const auto start = static_cast<double>(year);
  return {start_year + start, start_year + (std::min)(start + 1, run_length)};
}

}  // namespace causeway::detail
