// The dispersion of each series of a run, within any scope.
#pragma once

#include <causeway/analysis/detail/validation/sampling_error.hpp>
#include <causeway/analysis/detail/validation/scopes.hpp>
#include <causeway/analysis/detail/validation/visits.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Works from a run's own sums, and from the tables behind it or its targets where there are any. Without them, a
/// visit to a state may last the whole run.
class Noise {
 public:
  Noise(const ResultData& data, const Compiled* tables)
      : sums(data, data.values), data_(data), series_(data.layout.series), facts_(series_.size()) {
    for (std::size_t index = 0; index < series_.size(); ++index) {
      const Series& one = series_[index];
      facts_[index].base = find(
          {one.measure == Measure::ylls ? Measure::deaths : Measure::person_time, one.cause, one.model, one.state});
      if (one.measure != Measure::transitions || one.category == any_death) continue;
      facts_[index].target = find({Measure::person_time, one.cause, one.model, one.to_state});
      facts_[facts_[index].base].exits.push_back(index);
    }
    if (tables == nullptr) return;
    const std::vector<double> lives = longest_lives(*tables, data.layout);
    for (std::size_t index = 0; index < series_.size(); ++index) {
      if (series_[index].measure == Measure::ylls) facts_[index].ceilings = lives;
    }
    for (const CompiledModel& model : tables->models) {
      const double frailty = frailty_of(model, *tables);
      for (const CompiledState& state : model.states) {
        const std::size_t time = find(tables->layout.series[state.time_series]);
        if (time == none) continue;
        facts_[time].visits = longest_visits(state, data.layout, data.elapsed.in_years());
        facts_[time].frailty = frailty;
        if (const std::size_t ylds = state.weight ? find(tables->layout.series[state.yld_series]) : none; ylds != none)
          facts_[ylds].ceilings = highest_by_group(*state.weight, data.layout);
      }
    }
  }

  /// The longest that one simulant is within a scope, in years.
  [[nodiscard]] double years_in(const Scope& scope) const {
    double years = data_.elapsed.in_years();
    if (scope.year) years = (std::min)(years, 1.0);
    if (!scope.age_group) return years;
    const Interval ages = bin_interval(data_.layout.age_groups, *scope.age_group, infinity);
    return (std::min)(years, ages.end - ages.start);
  }

  /// Of any series but costs and QALYs.
  [[nodiscard]] Dispersion dispersion(std::size_t series, const Scope& scope) const {
    const Facts& facts = facts_[series];
    switch (series_[series].measure) {
      case Measure::person_time:
        return time_dispersion(series, scope);
      case Measure::transitions: {
        if (facts.target == none) return {1, 1, 1};
        const double pace = (std::min)(rate(series, scope), pace_between(facts.target, facts.base, scope));
        const double most = 1 + 2 * returns(pace, facts.base, scope);
        return {most, most, most};
      }
      case Measure::ylls:
        return weighted({1, 1, 1}, series, scope);
      case Measure::ylds:
        return weighted(time_dispersion(facts.base, scope), series, scope);
      default:
        return {1, 1, 1};
    }
  }

  CellSums sums;

 private:
  struct Facts {
    std::size_t base = none;           ///< The deaths behind YLLs; otherwise the person-time in the state.
    std::size_t target = none;         ///< For a transition, the person-time in the state that it enters.
    std::vector<std::size_t> exits{};  ///< For person-time, the transitions out.
    std::vector<double> visits{};      ///< For person-time, its `longest_visits`.
    std::vector<double> ceilings{};    ///< For YLLs and YLDs, the most for a death or a year, by sex and age group.
    double frailty = 1;  ///< For person-time, how far links and risks raise some people's rates in the model.
  };

  static double frailty_of(const CompiledModel& model, const Compiled& tables) {
    double most = 1;
    for (const CompiledState& state : model.states) {
      for (const Exit& exit : state.exits) {
        double product = 1;
        for (const Effect& effect : exit.effects) {
          if (effect.model != none) product *= (std::max)(effect.highest(), 1.0);
        }
        // Recurrences come mostly from people about two deviations out.
        for (std::size_t term = 0; term < exit.personal.terms.size(); ++term) {
          const Grid scale = term == 0 ? exit.personal.scale : PersonalFactor().scale;
          product *= largest_size(exit.personal.terms[term].formula, scale, 2, tables);
        }
        most = (std::max)(most, product);
      }
    }
    return most;
  }

  [[nodiscard]] std::size_t find(const Series& wanted) const {
    const std::size_t index = index_of(series_, wanted);
    return index < series_.size() ? index : none;
  }

  /// Of a transition, per year. It is infinite out of an instant state.
  [[nodiscard]] double rate(std::size_t transition, const Scope& scope) const {
    const double moves = sums.over(transition, scope);
    return moves > 0 ? moves / sums.over(facts_[transition].base, scope) : 0;
  }

  /// The slowest rate on the fastest way from one state to another; 0 if there is no way.
  [[nodiscard]] double pace_between(std::size_t from, std::size_t to, const Scope& scope) const {
    std::vector<std::pair<std::size_t, double>> reached{{from, infinity}};
    double best = 0;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const std::size_t exit : facts_[reached[next].first].exits) {
        const std::size_t state = facts_[exit].target;
        const double pace = (std::min)(reached[next].second, rate(exit, scope));
        const auto as_fast = [&](const auto& known) { return known.first == state && known.second >= pace; };
        if (state == to) {
          best = (std::max)(best, pace);
        } else if (pace > best && !std::ranges::any_of(reached, as_fast)) {
          reached.emplace_back(state, pace);
        }
      }
    }
    return best;
  }

  /// How many more times someone can be expected to go round a loop of this pace.
  [[nodiscard]] double returns(double pace, std::size_t state, const Scope& scope) const {
    return (std::min)(pace * facts_[state].frailty, minutes_per_year) * years_in(scope);
  }

  [[nodiscard]] Dispersion time_dispersion(std::size_t state, const Scope& scope) const {
    const double years = years_in(scope);
    const std::vector<double>& visits = facts_[state].visits;
    if (visits.empty()) return {years, years, years};
    const double count = 1 + returns(pace_between(state, state, scope), state, scope);
    double longest = 0;
    double weighted = 0;
    double time = 0;
    for (const std::size_t cell : scope.cells) {
      const double in_cell = sums.at(state, cell);
      const double stay = count * visits[cell / data_.years()];
      if (in_cell > 0) longest = (std::max)(longest, stay);
      weighted += in_cell * (std::min)(2 * stay, years);
      time += in_cell;
    }
    if (time == 0) {
      for (const std::size_t cell : scope.cells) longest = (std::max)(longest, visits[cell / data_.years()]);
    }
    const double scale = std::clamp(longest, 1 / minutes_per_year, (std::max)(years, 1 / minutes_per_year));
    return {years, scale, weighted > 0 ? weighted / time : (std::min)(2 * scale, years)};
  }

  /// The dispersion of YLLs or YLDs, from that of the deaths or years behind them.
  [[nodiscard]] Dispersion weighted(const Dispersion& base, std::size_t series, const Scope& scope) const {
    const Facts& facts = facts_[series];
    // Without tables, these are longer than any life table's and the heaviest weight there is.
    const double unknown = series_[series].measure == Measure::ylls ? oldest_age : 1;
    double highest = 1e-9;
    double weighted = 0;
    double total = 0;
    for (const std::size_t cell : scope.cells) {
      const double in_cell = sums.at(series, cell);
      const double behind = sums.at(facts.base, cell);
      const double ceiling = facts.ceilings.empty() ? unknown : facts.ceilings[cell / data_.years()];
      const double most = (std::max)(ceiling, behind > 0 ? in_cell / behind : 0);
      if (sums.at(0, cell) > 0) highest = (std::max)(highest, most);
      weighted += in_cell * most;
      total += in_cell;
    }
    return base.times(highest, weighted > 0 ? weighted / total : highest);
  }

  const ResultData& data_;
  const std::vector<Series>& series_;
  std::vector<Facts> facts_;
};

}  // namespace causeway::detail
