// One cause's targets, and how their factors are updated together after a trial.
#pragma once

#include <causeway/analysis/detail/calibration/routes.hpp>
#include <causeway/analysis/detail/calibration/targets.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/model/cause.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Calibration holds incidence and deaths. Reconciliation holds prevalence too, and lets incidence rise to do so.
enum class FitKind { calibration, reconciliation };

/// A model as declared and as compiled.
struct ModelPair {
  const Model& declared;
  const CompiledModel& compiled;

  [[nodiscard]] std::size_t series_of(std::size_t from, std::size_t to, bool balancing) const {
    const std::vector<Exit>& exits = compiled.states[from].exits;
    const auto is_wanted = [&](const Exit& exit) { return exit.to == to && exit.balancing == balancing; };
    return std::ranges::find_if(exits, is_wanted)->series;
  }

  [[nodiscard]] std::vector<std::size_t> series_of(const ArrowList& arrows) const {
    std::vector<std::size_t> series;
    series.reserve(arrows.size());
    for (const std::size_t index : arrows)
      series.push_back(series_of(declared.transitions[index].from, declared.transitions[index].to, false));
    return series;
  }
};

/// Holds one cause's inputs: reads each trial against them, and updates the cause's factors.
class CauseFit {
 public:
  /// `held_inputs` are the cause's incidences, prevalences by state and CSMR.
  CauseFit(FitKind kind, const Compiled& compiled, std::size_t cause, const std::vector<ModelPair>& models,
           std::vector<InputRate> held_inputs, FittedFactors& factors)
      : name(compiled.causes[cause].name), surrogate_(compiled, cause, factors) {
    inputs.reserve(held_inputs.size());
    for (InputRate& input : held_inputs) inputs.push_back({std::move(input)});
    for (const ModelPair& model : models) {
      const StateSet held = kind == FitKind::reconciliation ? hold_prevalences(model, factors) : StateSet{};
      hold_incidence(kind, model, held, factors);
    }
    if (const FitInput* deaths = find(Quantity::cause_mortality, "", "")) {
      const std::vector<std::size_t>& series = deaths->input.counted;
      if (FittedFactor* fitted = factors.add({emr_factor_name(name)}, series))
        deaths_.push_back({deaths, fitted, surrogate_.flows_of(series), kind == FitKind::reconciliation});
    }
  }

  /// It cannot be copied, since its targets point into `inputs`.
  CauseFit(CauseFit&&) = default;

  [[nodiscard]] bool holds_prevalence() const { return !states_.empty(); }

  /// Whether an input is one that the fit must meet or report.
  [[nodiscard]] bool must_meet(const FitInput& input) const { return !contains(free_, &input); }

  /// The factor on its EMRs in a cell.
  [[nodiscard]] double emr_factor(std::size_t cell) const {
    return deaths_.empty() ? 1 : deaths_.front().fitted->tried[cell].mean;
  }

  void start_year(const Layout& layout, Interval years) {
    for (const auto* targets : {&incidences_, &deaths_}) {
      for (const CountTarget& target : *targets) {
        for (std::size_t cell = 0; cell < target.input->readings.size() && active && states_.empty(); ++cell)
          target.guess(cell);
      }
    }
    for (FitInput& one : inputs) one.rates = by_kept_age(one.input.rate, layout, years);
    for (PrevalenceTarget& state : states_)
      state.next_rates = by_kept_age(state.input->input.rate, layout, {years.end, years.end + 1});
  }

  void read(const Layout& layout, const std::vector<double>& values, const std::vector<double>& standing) {
    for (FitInput& one : inputs) one.readings = read_against(one.input, one.rates, layout, values.data());
    for (PrevalenceTarget& state : states_) {
      state.at_end = read_against(state.input->input, state.input->rates, layout, standing.data());
      state.at_next_start = read_against(state.input->input, state.next_rates, layout, standing.data());
    }
  }

  /// Updates the factors in one cell; cells come in order of age. Returns the largest relative change that this is
  /// predicted to make to anything held.
  double update(const TrialCell& cell) {
    surrogate_.read(cell);
    const std::vector<double> before = outcomes();
    for (PrevalenceTarget& state : states_) state.aim(surrogate_, cell);
    // Gauss-Seidel passes. More would not change where the fit ends, since the next trial goes on from here.
    for (int pass = 0; pass < 3; ++pass) {
      for (const CountTarget& target : deaths_) target.update(surrogate_, cell.index);
      for (const PrevalenceTarget& state : states_) {
        if (surrogate_.pools[state.pool].pinned) state.reset(cell.index);
      }
      for (const CountTarget& target : incidences_) target.update(surrogate_, cell.index);
      // One state's onset may also fill another that was updated before it.
      for (std::size_t sweep = 0; sweep < (std::min)(states_.size(), std::size_t{2}); ++sweep) {
        for (PrevalenceTarget& state : states_) {
          if (surrogate_.pools[state.pool].pinned) state.update(surrogate_, cell);
        }
      }
    }
    for (Surrogate::Pool& pool : surrogate_.pools) pool.pinned = false;
    surrogate_.settle();
    const std::vector<double> after = outcomes();
    double change = 0;
    for (std::size_t index = 0; index < after.size(); ++index) {
      const double size = (std::max)(after[index], before[index]);
      if (size > 1e-11 * cell.values[0]) change = (std::max)(change, std::abs(after[index] - before[index]) / size);
    }
    return change;
  }

  std::string name;
  std::vector<FitInput> inputs;
  bool active = true;  ///< Otherwise it is read but not updated.

 private:
  [[nodiscard]] const FitInput* find(Quantity quantity, const std::string& model, const std::string& state) const {
    const Subject wanted{quantity, name, model, state};
    const auto found = std::ranges::find_if(inputs, [&](const FitInput& one) { return one.input.subject == wanted; });
    return found == inputs.end() ? nullptr : &*found;
  }

  [[nodiscard]] std::vector<double> outcomes() const {
    std::vector<double> all;
    for (const auto* targets : {&incidences_, &deaths_}) {
      for (const CountTarget& target : *targets) all.push_back(target.count(surrogate_));
    }
    for (const PrevalenceTarget& state : states_) all.push_back(surrogate_.pools[state.pool].time);
    return all;
  }

  /// Later stages come first in `states_`, since what they draw on an earlier one is part of what that one needs.
  StateSet hold_prevalences(const ModelPair& model, FittedFactors& factors) {
    const Model& declared = model.declared;
    StateSet held;
    for (std::size_t state = 1; state < declared.states.size(); ++state) {
      if (find(Quantity::prevalence, declared.name, declared.states[state].name) != nullptr) held.insert(state);
    }
    OnsetFinder onsets(declared, held);
    for (std::size_t depth = 1; depth <= declared.states.size(); ++depth) {
      for (std::size_t state = 1; state < declared.states.size(); ++state) {
        if (!held.contains(state) || onsets.depth(state) != depth) continue;
        const ArrowList arrows = onsets.claim(state);
        std::vector<std::string> names;
        for (const std::size_t index : arrows)
          names.push_back(
              onset_factor_name(declared, declared.transitions[index].from, declared.transitions[index].to));
        const auto balancing = [&](std::size_t from, std::size_t to) {
          return factors.add({balancing_rate_name(declared, from, to)}, {model.series_of(from, to, true)}, 0);
        };
        states_.insert(states_.begin(),
                       PrevalenceTarget{find(Quantity::prevalence, declared.name, declared.states[state].name),
                                        surrogate_.pool_of(model.compiled.states[state].time_series),
                                        {factors.add(std::move(names), model.series_of(arrows)), balancing(0, state),
                                         balancing(state, 0)}});
      }
    }
    return held;
  }

  void hold_incidence(FitKind kind, const ModelPair& model, const StateSet& held, FittedFactors& factors) {
    const Model& declared = model.declared;
    for (const FitInput& one : inputs) {
      const Subject& subject = one.input.subject;
      if (subject.quantity == Quantity::incidence && subject.model == declared.name &&
          (!declared.incidence || kind == FitKind::reconciliation)) {
        free_.push_back(&one);
      }
    }
    if (!declared.incidence) return;
    const FitInput* input = find(Quantity::incidence, declared.name, declared.states[declared.incidence->into].name);
    if (input == nullptr) return;
    IncidenceRoute route = RouteFinder(declared, *declared.incidence).find();
    if (!route.ambiguity.empty() && kind == FitKind::calibration)
      fail("{} cannot be calibrated: {}", declared.name, route.ambiguity);
    FittedFactor* fitted = factors.add({incidence_factor_name(declared.name)}, model.series_of(route.scaled));
    if (fitted == nullptr) return;
    CountTarget& target =
        incidences_.emplace_back(CountTarget{input, fitted, surrogate_.flows_of(input->input.counted)});
    std::erase_if(route.supply, [&](std::size_t index) { return held.contains(declared.transitions[index].to); });
    std::vector<std::string> names;
    for (const std::size_t index : route.supply) {
      std::string supply = supply_factor_name(declared, declared.transitions[index].to);
      if (!contains(names, supply)) names.push_back(std::move(supply));
    }
    target.supply = factors.add(std::move(names), model.series_of(route.supply));
    std::vector<std::size_t> entering;
    std::vector<std::size_t> leaving;
    for (std::size_t from = 0; from < declared.states.size(); ++from) {
      for_each_way_out(model.compiled, from, [&](std::size_t to, std::size_t series, bool balancing) {
        if (!balancing && route.waiting.contains(from) != route.waiting.contains(to))
          (route.waiting.contains(to) ? entering : leaving).push_back(series);
      });
    }
    target.entering = surrogate_.flows_of(entering);
    target.leaving = surrogate_.flows_of(leaving);
  }

  Surrogate surrogate_;
  std::vector<CountTarget> incidences_;
  std::vector<CountTarget> deaths_;  ///< One, or none.
  std::vector<PrevalenceTarget> states_;
  std::vector<const FitInput*> free_;  ///< Incidences that are read but need not be met.
};

}  // namespace causeway::detail
