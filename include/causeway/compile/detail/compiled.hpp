// The flat, checked tables that the compile stage gives both engines.
#pragma once

#include <causeway/compile/detail/coverage.hpp>
#include <causeway/compile/detail/grid.hpp>
#include <causeway/compile/detail/risks/risk_tables.hpp>
#include <causeway/compile/detail/sampler.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/core/note.hpp>
#include <causeway/model/detail/find_state.hpp>
#include <causeway/model/detail/hazard_curve.hpp>
#include <causeway/model/detail/stay_table.hpp>
#include <causeway/model/stay.hpp>
#include <causeway/results/detail/layout.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <typeindex>
#include <vector>

namespace causeway::detail {

/// A factor on a rate: a scale, or the links from one model's states with their correction.
struct Effect {
  std::size_t model = none;    ///< Whose state decides it; `none` for a scale.
  std::vector<Grid> by_state;  ///< For each of that model's states; a scale has one.

  /// On anyone.
  [[nodiscard]] double highest() const {
    double most = 0;
    for (const Grid& factor : by_state) most = (std::max)(most, factor.highest());
    return most;
  }
};

/// A way out of a state: to another state or to death. Its hazard is `value * by_time * effects * personal`.
struct Exit {
  std::size_t to = none;
  Grid value{};               ///< The model's own rate per year, or at the end of a stay, a share.
  std::size_t series = none;  ///< Of its transitions or deaths. A schedule or an ending may count in the same one.
  std::shared_ptr<const HazardCurve> by_time{};
  std::vector<Effect> effects{};
  bool balancing = false;  ///< It may lead where another exit does, and takes no effects.
  Domain domain{};         ///< Outside it, `value` is 0.
  PersonalFactor personal{};
};

/// A grid for each piece of the time in a state.
struct TimedGrid {
  std::vector<double> starts{};  ///< In years, from 0. The last piece goes on for ever.
  std::vector<Grid> pieces{};

  [[nodiscard]] const Grid& at(double time) const { return pieces[bin_of(starts, time)]; }
};

/// A cost or utility by the time in a state is compiled as its final amount, like any other, and this.
struct TimedValue {
  std::size_t series;  ///< Of the cost, or of QALYs for the state's utility.
  TimedGrid extra;     ///< Over the final amount, so the last piece is 0.
};

struct CompiledState {
  std::string name;
  Domain possible{};  ///< Who can get here.
  std::optional<Grid> prevalence{};
  std::optional<Grid> birth_prevalence{};  ///< By sex and year. Whoever enters at exactly age 0 is a newborn.
  std::optional<Grid> weight{};
  std::optional<Grid> utility{};
  std::vector<Exit> exits{};    ///< By rate, in order of target with death last, however they were declared.
  std::optional<Stay> stay{};   ///< An instant state has one of no length, and no exits.
  std::vector<Exit> endings{};  ///< Where the stay leads, in the same order.
  std::size_t time_series = none;
  std::size_t death_series = none;  ///< For its EMR and for a stay that ends in death.
  std::size_t yll_series = none;
  std::size_t yld_series = none;
  std::size_t any_death_series = none;  ///< Of the deaths in it from any cause, if they have a cost.
  std::vector<TimedValue> timed_values{};
  std::vector<double> time_edges{};  ///< The times in it at which those, or its probabilities per cycle, change.
  bool jumps_in_time = false;        ///< Whether one of them does so by more than a smooth formula's piece.

  /// Its EMR, if it has one.
  [[nodiscard]] const Exit* death() const {
    return !exits.empty() && exits.back().to == none ? &exits.back() : nullptr;
  }

  [[nodiscard]] bool has_fatal_ending() const { return !endings.empty() && endings.back().to == none; }
  [[nodiscard]] bool is_instant() const { return stay && stay->is_instant(); }

  [[nodiscard]] bool has_rate_by_time() const {
    return std::ranges::any_of(exits, [](const Exit& exit) { return exit.by_time.get() != nullptr; });
  }

  /// Whether anything depends on the time in it.
  [[nodiscard]] bool has_clock() const { return stay || has_rate_by_time() || !time_edges.empty(); }

  /// Whether those who start in it have been there for no longer than their age. A stay alone may reach back further.
  [[nodiscard]] bool is_bounded_by_age() const { return !stay || has_rate_by_time(); }
};

/// An occasion comes after the stays that end at its moment, and moves a person at most once in each model.
struct CompiledSchedule {
  std::size_t from;
  std::size_t to;  ///< `none` for death, in a model in cycles.
  bool by_age;
  std::vector<double> times;  ///< Ages, or years from the start; ascending, none negative.
  Grid chance;
  std::string name;       ///< Unique in the model; it keys attendance that is drawn afresh each time.
  std::string attenders;  ///< If not empty, it keys a number for each person, the same in all models.
  std::size_t series = none;
  PersonalFactor personal{};  ///< On `chance`, at the moment of the occasion.
  bool keeps_time = false;    ///< Those whom instant states send back to `from` keep their time in it.
  TimedGrid by_time{};        ///< If it has pieces, they take the place of `chance`.
};

struct CompiledIncidence {
  std::size_t into;
  std::optional<std::size_t> among;
  Grid rate;
  std::vector<std::size_t> also{};
  std::vector<std::size_t> through{};

  /// Whether entries to a state, from one for which this is false, are new cases.
  [[nodiscard]] bool is_case(std::size_t state) const { return state == into || contains(also, state); }
};

struct CompiledModel {
  std::string name;
  std::type_index enum_type;
  Domain possible{};  ///< Who can be in a state other than the first, unless a schedule takes them there.
  std::size_t cause = 0;
  std::vector<CompiledState> states{};
  std::optional<CompiledIncidence> incidence{};
  std::vector<CompiledSchedule> schedules{};    ///< In the order in which those of one state and minute are tried.
  std::vector<PersonalFactor> starting_odds{};  ///< If not empty, see `starting_chance`. Newborns do not follow it.
};

/// A cost or a loss of QALYs. Like each utility, `amount` is constant over the ages of a cell of the layout.
struct Charge {
  std::size_t source;  ///< The series of the person-years or events that it is for.
  std::size_t series;  ///< Where `amount` times those is added; for a loss, where it is taken off.
  Grid amount;
};

struct CompiledCause {
  std::string name;
  Grid mortality{};  ///< The CSMR as given, within the restrictions.
  bool disability_unknown = false;
  std::optional<Grid> prevalence{};  ///< Of the whole cause, if given.
  Grid carried{};                    ///< The part of the CSMR that its models can produce, which leaves the background.
  bool on_top = false;               ///< It kills, but has no CSMR.
};

/// People of one sex, spread evenly over some ages at the start, or all of one age if the ends are equal.
struct Band {
  Sex sex;
  Interval ages;
  double people;
};

/// The series that belong to no one state.
struct TotalSeries {
  std::size_t person_time = none;
  std::size_t deaths = none;
  std::size_t other_deaths = none;
  std::size_t ylls = none;
  std::size_t other_ylls = none;
  std::size_t ylds = none;
  std::size_t costs = none;  ///< The sum of the series of costs that follow it.
  std::size_t qalys = none;  ///< Person-time times the product of the utilities, less the losses.
};

/// Everything the stepper and the solver know: checked tables, with no user code left in them.
struct Compiled {
  int start_year = 0;
  double horizon = infinity;  ///< Years from the start for which the rates are known.
  std::vector<CompiledCause> causes;
  std::vector<CompiledModel> models;
  Grid all_cause_mortality;
  Grid background;
  std::vector<Effect> background_effects;
  PersonalFactor background_personal;
  RiskTables risks;
  std::vector<PersonalCharge> personal_charges;
  bool holds_all_causes = false;  ///< The background leaves room for every cause's deaths, whatever its CSMR.
  std::optional<Grid> all_cause_disability;
  std::optional<Grid> background_disability;
  std::vector<Charge> costs;
  std::vector<Charge> qaly_losses;
  std::optional<Grid> baseline_utility;
  std::optional<Grid> birth_rate;
  /// Life expectancy is `base + slope * age` within each cell, which is exact for steps and for straight lines.
  Grid life_base;
  Grid life_slope;
  std::vector<Band> bands;
  Layout layout;
  TotalSeries totals;
  Coverage coverage;
  std::vector<Note> notes;
  std::optional<CycleClock> cycles;      ///< Set if the run's one model is in cycles.
  std::vector<StateIndex> dying_states;  ///< Those that have an `any_death_series`.

  [[nodiscard]] double people() const {
    double total = 0;
    for (const Band& band : bands) total += band.people;
    return total;
  }
};

}  // namespace causeway::detail
