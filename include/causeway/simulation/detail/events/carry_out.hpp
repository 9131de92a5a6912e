// What happens when one of a simulant's clocks runs out: which exit it is, and what that changes.
#pragma once

#include <causeway/core/detail/list.hpp>
#include <causeway/simulation/detail/events/next_event.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace causeway::detail {

/// Carries out one simulant's events, at times in the tallies' open year.
class EventRunner : public NextEvent {
 public:
  [[gnu::always_inline]] EventRunner(RunState& run, std::size_t row, Worker& worker) : NextEvent(run, row, worker) {}

  /// Where in its minute a model's due clock runs out, from 0 to 1. `bits` is its next draw. It is the same whether or
  /// not anything else is due, so that no other model can move this one's later events.
  [[nodiscard, gnu::always_inline]] double moment_of(std::size_t model, const StateTables& state, Minute time,
                                                     double start, Draw bits) const {
    const bool ends = deadline(model, state) == time;
    if (one_.entered(model) == time && ends) return start;
    if (state.slow || ends) return start + (1 - start) * bits.phase();
    return place_in_minute(state.total_rate(visit(model), time), start, bits.phase());
  }

  /// Uses up a model's due clock and its next draw. Returns the route to take, or null if the proposal is thinned away,
  /// in which case the clock is set again.
  [[nodiscard, gnu::always_inline]] const Route* decide(std::size_t model, Minute time, Progress& progress, Draw bits) {
    const StateTables& state = state_of(model);
    progress.start = moment_of(model, state, time, progress.start, bits);
    one_.count(model) = next_count(one_.count(model));
    const auto ends = static_cast<std::size_t>(deadline(model, state) == time);
    const std::size_t chosen = state.rates.empty() || ends != 0
                                   ? ends * state.first_ending + state.shares[ends].pick(who_, time, bits)
                                   : state.pick_by_time(visit(model), time, bits.choice());
    const Route* route = &state.routes[chosen];
    if (run_.thinned.empty() || ends != 0 || survives_thinning(*route, time, bits)) return route;
    again().set_clock_again(model, time, progress, bits);
    return nullptr;
  }

  /// Finds where a route to another state will be counted, and asks for that memory.
  [[nodiscard, gnu::always_inline]] Place prepare(const Route& route, Minute time) const {
    const Place at = place(time);
    worker_.tallies.prefetch(at, route.series, time_series(route.model, one_.state(route.model)),
                             time_series(route.model, route.to));
    return at;
  }

  /// Takes such a route. `at` is from `prepare`, and `bits` is the draw that was last used up.
  [[gnu::always_inline]] void transit(const Route& route, const Place& at, Minute time, Progress& progress, Draw bits) {
    if (tables_.options.record_events) again().record(Event::Kind::transition, route, time);
    worker_.tallies.count_event(at, route.series);
    change_state(route.model, route.to, at, time);
    enter(route.model, tables_.models[route.model].states[route.to], time, progress, bits);
  }

  [[gnu::always_inline]] void die(const Route& route, Minute time) {
    if (tables_.options.record_events) again().record(Event::Kind::death, route, time);
    const Place at = place(time);
    worker_.tallies.count_event(at, route.series);
    worker_.tallies.count_years_lost(at, route.yll_series, tables_.years_lost(who_, time));
    end_life(dead, at, time);
    one_.cause_of_death() = static_cast<Minute>(route.cause);
  }

  /// Puts the simulant in a state, with no transition counted.
  [[CAUSEWAY_COLD]] void move(std::size_t model, std::size_t state, Minute time) {
    if (one_.state(model) == state) return;
    Progress progress;
    const Draw bits = use_draw(model, time, progress);
    change_state(model, state, place(time), time);
    enter(model, state_of(model), time, progress, bits);
    worker_.timer.finish();
  }

  [[CAUSEWAY_COLD]] void regroup(int group, Minute time) {
    if (one_.group() == static_cast<std::size_t>(group)) return;
    update_comorbidity(time);
    change_presence(tables_, one_, place(time), -1, worker_.tallies);
    one_.set_group(group);
    change_presence(tables_, one_, place(time), 1, worker_.tallies);
  }

  /// Takes the simulant out of the run alive.
  [[gnu::noinline]] void leave(Minute time) { end_life(left, place(time), time); }

 protected:
  [[nodiscard]] Draw use_draw(std::size_t model, Minute time, const Progress& progress) {
    const Draw bits = next_draw(model, time, progress);
    one_.count(model) = next_count(one_.count(model));
    return bits;
  }

  [[nodiscard, gnu::always_inline]] bool survives_thinning(const Route& route, Minute time, Draw bits) const {
    const std::size_t entry = run_.thinned_by_series[route.series];
    return entry == none || run_.thinned[entry].accepts(bits.height(), row_, one_, time);
  }

 private:
  [[nodiscard, gnu::always_inline]] Place place(Minute time) const {
    return worker_.tallies.place(one_.stratum(), who_.birth, time);
  }

  /// No first state's person-time is read, so all go to the first model's, which stays in the cache.
  [[nodiscard, gnu::always_inline]] std::size_t time_series(std::size_t model, std::size_t state) const {
    return tables_.models[model * static_cast<std::size_t>(state != 0)].first_series + state;
  }

  [[nodiscard, gnu::always_inline]] EventRunner again() const { return {run_, row_, worker_}; }

  [[gnu::noinline]] void set_clock_again(std::size_t model, Minute time, Progress progress, Draw bits) {
    set_clock(model, state_of(model), time, progress, bits);
  }

  [[gnu::always_inline]] void change_state(std::size_t model, std::size_t to, const Place& at, Minute time) {
    update_comorbidity(time);
    worker_.tallies.change(at, time_series(model, one_.state(model)), -1);
    worker_.tallies.change(at, time_series(model, to), 1);
    one_.state(model) = static_cast<Byte>(to);
  }

  [[gnu::always_inline]] void end_life(Fate fate, const Place& at, Minute time) {
    update_comorbidity(time);
    change_presence(tables_, one_, at, -1, worker_.tallies);
    one_.fate() = fate;
  }

  [[gnu::always_inline]] void update_comorbidity(Minute time) {
    count_comorbidity(tables_, one_, time, worker_.held.data(), worker_.tallies);
    one_.counted_until() = time;
  }

  [[gnu::noinline]] void record(Event::Kind kind, const Route& route, Minute time) {
    const List<CompiledModel>& models = tables_.compiled.models;
    Event event{kind, id(), duration_of(time), other_causes};
    if (route.model != none) {
      const CompiledModel& named = models[route.model];
      event.cause = tables_.compiled.causes[named.cause].name;
      event.model = named.name;
      event.from = named.states[one_.state(route.model)].name;
      if (route.to != none) event.to = named.states[route.to].name;
    }
    if (kind == Event::Kind::death) event.states.resize(models.size());
    for (std::size_t model = 0; model < event.states.size(); ++model)
      event.states[model] = models[model].states[one_.state(model)].name;
    worker_.events.push_back(std::move(event));
  }
};

}  // namespace causeway::detail
