#pragma once

#include <causeway/compile/detail/background.hpp>
#include <causeway/compile/detail/bands.hpp>
#include <causeway/compile/detail/check_options.hpp>
#include <causeway/compile/detail/compile_model.hpp>
#include <causeway/compile/detail/resolve.hpp>
#include <causeway/compile/detail/series_plan.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A cause of death is stored in one byte.
inline constexpr std::size_t most_causes = 250;

inline void check_names(const std::vector<Cause>& causes) {
  if (causes.size() > most_causes) fail("a run can have at most {} causes, not {}", most_causes, causes.size());
  std::set<std::string> models;
  for (const Cause& cause : causes) {
    const std::string& name = cause.facts.name;
    if (name.empty() || name == all_causes || name == other_causes) fail("a cause cannot be named \"{}\"", name);
    if (cause.models.empty()) fail("the cause {} has no models", name);
    for (const Interval ages : {cause.facts.restrictions.yld_ages, cause.facts.restrictions.yll_ages}) {
      if (!(ages.start < ages.end))
        fail("{}: restricted ages must run upwards, not from {} to {}", name, ages.start, ages.end);
    }
    for (const Model& model : cause.models) {
      if (model.name.empty() || !models.insert(model.name).second) {
        fail("each model needs a name of its own, but one in {} is \"{}\"", name, model.name);
      }
    }
  }
}

inline bool can_kill(std::span<const CompiledModel> models) {
  for (const CompiledModel& model : models) {
    for (const CompiledState& state : model.states) {
      if (state.death() != nullptr && !state.death()->value.is_zero()) return true;
    }
  }
  return false;
}

/// Adds a cause's models, and returns the mortality to take out of the background. Causes of one name are parts of
/// one cause, as when two of ischemic heart disease's models are used without the third.
inline Grid add_cause(const Cause& cause, Sampler& sampler, Compiled& compiled) {
  const std::string& name = cause.facts.name;
  auto entry = std::find_if(compiled.causes.begin(), compiled.causes.end(),
                            [&](const CompiledCause& other) { return other.name == name; });
  if (entry == compiled.causes.end()) entry = compiled.causes.insert(entry, {name});
  add_each_once(compiled.notes, cause.notes);
  for (const Model& model : cause.models) {
    compiled.models.push_back(ModelCompiler(model, cause.facts, sampler).compile());
    compiled.models.back().cause = static_cast<std::size_t>(entry - compiled.causes.begin());
    check_incidence_has_a_route(compiled.models.back(), compiled);
    for (const State& state : model.states) {
      entry->disability_unknown |= state.disability_unknown && !cause.facts.restrictions.yll_only;
    }
  }
  const Grid mortality = compact(sampler.sample(cause.mortality, name + ": the cause-specific mortality rate",
                                                Domains(cause.facts.restrictions).death, fastest_rate));
  const auto models = std::span(compiled.models).last(cause.models.size());
  if (mortality.is_zero() && can_kill(models)) {
    add_once(compiled.notes,
             {Note::Kind::remark, fmt::format("{} has no cause-specific mortality to take out of the "
                                              "background, so its deaths come on top of all-cause mortality.",
                                              name)});
  }
  entry->mortality = sum_of({&entry->mortality, &mortality}, compiled.start_year);
  return carried_mortality(name, mortality, models, compiled);
}

inline void add_life_expectancy(const Rate& expectancy, Sampler& sampler, Compiled& compiled) {
  const Grid middle = sampler.sample(expectancy, "the life expectancy", {}, 1000);
  const auto slope_of = [&](const Cell& cell) {
    if (std::isnan(middle.at(cell))) return 0.0;
    const double quarter = (cell.ages.end - cell.ages.start) / 4;
    const auto at = [&](double age) { return expectancy(cell.sex, age, cell.year()); };
    return (at(cell.age() + quarter) - at(cell.age() - quarter)) / (2 * quarter);
  };
  compiled.life_slope = compact(tabulate_over({&middle}, compiled.start_year, slope_of));
  compiled.life_base = compact(tabulate_over({&middle}, compiled.start_year, [&](const Cell& cell) {
    return middle.at(cell) - compiled.life_slope.at(cell) * cell.age();
  }));
}

inline void plan_ages(const Options& options, const Demography& demography, const Sampler& sampler,
                      Compiled& compiled) {
  Layout& layout = compiled.layout;
  std::vector<double> groups = options.age_groups;
  if (groups.empty()) {
    groups = demography.population ? demography.population->age_edges()
                                   : merged_edges(Sampler::regular_edges(0, 100, 5), {1});
  }
  layout.age_groups = Sampler::age_starts(std::move(groups));
  std::vector<double> ages = merged_edges(layout.age_groups, sampler.table_ages);
  if (sampler.any_smooth_in_age) ages = merged_edges(std::move(ages), Sampler::regular_edges(0, oldest_age, 0.25));
  layout.ages = std::move(ages);
  if (layout.year_size() > most_cells) {
    fail("a year of results would have {} values, more than {}; use fewer groups or ages", layout.year_size(),
         most_cells);
  }
}

/// Samples and checks everything a run needs. Throws `Error` for anything wrong with it.
inline Compiled compile(const Options& options, const Demography& demography, const std::vector<Cause>& causes) {
  check_options(options);
  check_names(causes);
  Compiled compiled;
  compiled.start_year = compiled.layout.start_year = start_year_of(options, demography);
  compiled.layout.groups = options.groups;
  compiled.notes = demography.notes;
  Sampler sampler(compiled.start_year, options);

  std::map<std::string, Grid> carried;
  for (const Cause& cause : causes) {
    const Grid part = add_cause(cause, sampler, compiled);
    Grid& whole = carried[cause.facts.name];
    whole = sum_of({&whole, &part}, compiled.start_year);
  }
  const Grid all_cause = sampler.sample(demography.mortality, "the all-cause mortality rate", {}, fastest_rate);
  compiled.background = background_mortality(all_cause, carried, compiled.start_year);
  compiled.all_cause_mortality = compact(all_cause);
  if (options.birth_rate)
    compiled.birth_rate = compact(sampler.sample(*options.birth_rate, "the birth rate per person-year", {}, 5));

  plan_series(compiled);
  for (const Scale& scale : options.scales) check_scale(compiled, scale);
  plan_ages(options, demography, sampler, compiled);
  add_life_expectancy(demography.life_expectancy, sampler, compiled);
  for (const CompiledCause& cause : compiled.causes) {
    if (!cause.disability_unknown) continue;
    add_once(compiled.notes, {Note::Kind::remark, fmt::format("The YLDs of {} and of all causes are left out, because "
                                                              "its disability weights are unknown.",
                                                              cause.name)});
  }
  add_each_once(compiled.notes, sampler.notes);
  compiled.coverage = sampler.coverage;
  compiled.horizon = sampler.horizon;

  if (options.simulants > 0) {
    if (!demography.population)
      fail("simulants is {}, but the demography has no population to draw them from", options.simulants);
    add_bands(*demography.population, options, compiled);
    compiled.coverage.add_table(*demography.population, 0);
  }
  for (const Band& band : compiled.bands) compiled.coverage.require_from(band.sex, band.ages.start);
  if (options.birth_rate) {
    for (const Sex sex : sexes) compiled.coverage.require_from(sex, 0);
  }
  return compiled;
}

}  // namespace causeway::detail
