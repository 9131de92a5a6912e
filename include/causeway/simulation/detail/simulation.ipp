// The definitions of <causeway/simulation/simulation.hpp>.
#pragma once

#include <causeway/simulation/detail/events/step.hpp>
#include <causeway/simulation/detail/population/multiplier_edits.hpp>
#include <causeway/simulation/detail/population/starting_ages.hpp>
#include <causeway/simulation/detail/tallies/to_results.hpp>
#include <causeway/simulation/simulation.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// The years from `since` to the present, or to when the simulant died or left.
inline double years_since(const RunState& run, ConstSimulant one, Minute since) {
  return ((one.alive() ? run.now : one.counted_until()) - since) / minutes_per_year;
}

CAUSEWAY_INLINE const RunState& state_of_run(const Simulation& simulation) { return *simulation.run_; }
CAUSEWAY_INLINE RunState& state_of_run(Simulation& simulation) { return *simulation.run_; }
CAUSEWAY_INLINE std::int64_t id_in(const RunState& run, std::size_t row) { return run.ids[row]; }
CAUSEWAY_INLINE int sex_in(const RunState& run, std::size_t row) { return static_cast<int>(run.rows[row].sex()); }
CAUSEWAY_INLINE double age_in(const RunState& run, std::size_t row) {
  return years_since(run, run.rows[row], run.rows[row].birth());
}
CAUSEWAY_INLINE bool alive_in(const RunState& run, std::size_t row) { return run.rows[row].alive(); }
CAUSEWAY_INLINE int state_in(const RunState& run, std::size_t row, std::size_t model) {
  return run.rows[row].state(model);
}
CAUSEWAY_INLINE double time_in_state_in(const RunState& run, std::size_t row, std::size_t model) {
  return years_since(run, run.rows[row], run.rows[row].entered(model));
}
CAUSEWAY_INLINE double exposure_in(const RunState& run, std::size_t row, std::size_t risk) {
  const ConstSimulant one = run.rows[row];
  SlotArray<double> slots;
  run.tables->exposures.read_changed(one, one.alive() ? run.now : one.counted_until(), slots);
  return slots[risk];
}
CAUSEWAY_INLINE int cause_of_death_in(const RunState& run, std::size_t row) {
  return run.rows[row].fate() == dead ? run.rows[row].cause_of_death() : -1;
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Simulation::Simulation(Simulation&& other) noexcept = default;
CAUSEWAY_INLINE Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
CAUSEWAY_INLINE Simulation::~Simulation() = default;

CAUSEWAY_INLINE Simulation::Simulation(const Options& options, const Demography& demography,
                                       const std::vector<Cause>& causes)
    : Simulation(options, detail::compile(options, demography, causes)) {}

CAUSEWAY_INLINE Simulation::Simulation(const Options& options, detail::Compiled compiled)
    : run_(
          std::make_unique<detail::RunState>(std::make_shared<const detail::RunTables>(options, std::move(compiled)))) {
  detail::populate(*run_);
}

CAUSEWAY_INLINE Simulation::Simulation(const Simulation& other)
    : run_(std::make_unique<detail::RunState>(*other.run_)) {}

CAUSEWAY_INLINE Simulation& Simulation::operator=(const Simulation& other) { return *this = Simulation(other); }

CAUSEWAY_INLINE void Simulation::step(Duration length) { detail::advance(*run_, length); }

CAUSEWAY_INLINE Duration Simulation::elapsed() const { return detail::duration_of(run_->now); }

CAUSEWAY_INLINE double Simulation::year() const { return run_->tables->compiled.start_year + elapsed().in_years(); }

CAUSEWAY_INLINE Results Simulation::results() const { return Results(detail::snapshot(*run_)); }

CAUSEWAY_INLINE const std::vector<Event>& Simulation::events() const {
  if (!run_->tables->options.record_events) detail::fail("events are not recorded; set Options::record_events");
  return run_->events;
}

CAUSEWAY_INLINE Eigen::Index Simulation::size() const { return static_cast<Eigen::Index>(run_->size()); }

CAUSEWAY_INLINE std::int64_t Simulation::living() const {
  return run_->heads(run_->tables->compiled.totals.person_time);
}

CAUSEWAY_INLINE std::int64_t Simulation::count(const StateName& state) const {
  const detail::StateIndex index = detail::find_state(run_->tables->compiled.models, state);
  const auto& states = run_->tables->compiled.models[index.model].states;
  if (index.state != 0) return run_->heads(states[index.state].time_series);
  std::int64_t rest = living();
  for (std::size_t other = 1; other < states.size(); ++other) rest -= run_->heads(states[other].time_series);
  return rest;
}

CAUSEWAY_INLINE Eigen::Index Simulation::row_of(std::int64_t id) const {
  return static_cast<Eigen::Index>(detail::row_of(*run_, id));
}

CAUSEWAY_INLINE std::vector<std::string> Simulation::cause_names() const {
  std::vector<std::string> names;
  names.reserve(run_->tables->compiled.causes.size() + 1);
  for (const auto& cause : run_->tables->compiled.causes) names.push_back(cause.name);
  names.push_back(detail::other_causes);
  return names;
}

CAUSEWAY_INLINE void Simulation::add(const Newcomers& newcomers) { detail::add_simulants(*run_, newcomers); }

CAUSEWAY_INLINE void Simulation::remove(const Eigen::Ref<const Ids>& who) {
  detail::remove_simulants(*run_, detail::elements_of(who));
}

CAUSEWAY_INLINE void Simulation::move(const Eigen::Ref<const Ids>& who, const StateName& state) {
  detail::move_simulants(*run_, detail::elements_of(who), detail::find_state(run_->tables->compiled.models, state));
}

CAUSEWAY_INLINE void Simulation::set_groups(const Eigen::Ref<const Ids>& who,
                                            const Eigen::Ref<const Eigen::ArrayXi>& groups) {
  detail::regroup_simulants(*run_, detail::elements_of(who), detail::elements_of(groups));
}

CAUSEWAY_INLINE void Simulation::set_multiplier(const Target& target, const std::string& name, double value) {
  detail::MultiplierEdit(*run_, target, name).set_common(value);
}

CAUSEWAY_INLINE void Simulation::set_multiplier(const Target& target, const std::string& name,
                                                const Eigen::Ref<const Eigen::ArrayXd>& values) {
  set_multiplier(target, name, values, ForNewcomers{1});
}

CAUSEWAY_INLINE void Simulation::set_multiplier(const Target& target, const std::string& name,
                                                const Eigen::Ref<const Eigen::ArrayXd>& values,
                                                ForNewcomers newcomers) {
  detail::MultiplierEdit(*run_, target, name).set_each(detail::elements_of(values), newcomers.value);
}

CAUSEWAY_INLINE void Simulation::set_multiplier(const Target& target, const std::string& name,
                                                const Eigen::Ref<const Ids>& who,
                                                const Eigen::Ref<const Eigen::ArrayXd>& values) {
  detail::require_length("the multiplier " + name, detail::elements_of(values).size(), detail::elements_of(who).size());
  detail::MultiplierEdit(*run_, target, name).set_some(detail::elements_of(who), detail::elements_of(values));
}

CAUSEWAY_INLINE void Simulation::set_multiplier(const Target& target, const std::string& name,
                                                const Eigen::Ref<const Ids>& who, double value) {
  detail::MultiplierEdit(*run_, target, name).set_some(detail::elements_of(who), {&value, 1});
}

CAUSEWAY_INLINE std::pair<std::size_t, std::size_t> Simulation::locate(const StateName& state) const {
  const detail::StateIndex index = detail::find_state(run_->tables->compiled.models, state);
  return {index.model, index.state};
}

CAUSEWAY_INLINE std::size_t Simulation::risk_index(std::string_view name) const {
  return detail::find_named(run_->tables->compiled.risks.factors, name, "risk");
}

CAUSEWAY_INLINE std::size_t Simulation::model_index(std::string_view name) const {
  return detail::find_named(run_->tables->compiled.models, name, "model");
}

}  // namespace causeway
