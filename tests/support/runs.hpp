#pragma once

#include <causeway/simulation/simulation.hpp>
#include <support/models.hpp>

#include <cmath>
#include <map>
#include <tuple>

namespace support {

/// Steps to `end`, with the last step cut short, and calls `after` after each.
template <class After>
void step_to(cw::Simulation& simulation, cw::Duration end, cw::Duration step, const After& after) {
  while (simulation.elapsed() < end) {
    simulation.step(std::min(step, end - simulation.elapsed()));
    after();
  }
}

inline cw::Results run_to(cw::Simulation& simulation, cw::Duration end, cw::Duration step = cw::days(28)) {
  step_to(simulation, end, step, [] {});
  return simulation.results();
}

inline cw::Results simulate(const cw::Options& options, const cw::Demography& demography,
                            const std::vector<cw::Cause>& causes, cw::Duration length,
                            cw::Duration step = cw::days(28)) {
  cw::Simulation simulation(options, demography, causes);
  return run_to(simulation, length, step);
}

/// An event that outlives its simulation.
struct Record {
  cw::Duration time;
  cw::Event::Kind kind;
  std::string model;
  std::string from;
  std::string to;

  friend bool operator==(const Record&, const Record&) = default;
};

/// Each simulant's events, by id.
using Histories = std::map<std::int64_t, std::vector<Record>>;

inline void add_events(const cw::Simulation& simulation, Histories& histories) {
  for (const cw::Event& event : simulation.events()) {
    histories[event.id].push_back(
        {event.time, event.kind, std::string(event.model), std::string(event.from), std::string(event.to)});
  }
}

inline Histories histories_to(cw::Simulation& simulation, cw::Duration end, cw::Duration step = cw::days(28)) {
  Histories histories;
  step_to(simulation, end, step, [&] { add_events(simulation, histories); });
  return histories;
}

inline Histories histories_of(cw::Options options, const cw::Demography& demography,
                              const std::vector<cw::Cause>& causes, cw::Duration length,
                              cw::Duration step = cw::days(28)) {
  options.record_events = true;
  cw::Simulation simulation(options, demography, causes);
  return histories_to(simulation, length, step);
}

/// `count` women of one age, with ids from `first_id` up.
inline cw::Newcomers women(Eigen::Index count, double age, std::int64_t first_id = 0) {
  cw::Newcomers people{cw::Ids(count), Eigen::ArrayXi::Zero(count), Eigen::ArrayXd::Constant(count, age)};
  for (Eigen::Index row = 0; row < count; ++row) people.ids[row] = first_id + row;
  return people;
}

/// The same, all in one state of a model.
inline cw::Newcomers women_in(const std::string& model, int state, Eigen::Index count, double age) {
  cw::Newcomers people = women(count, age);
  people.states[model] = Eigen::ArrayXi::Constant(count, state);
  return people;
}

inline cw::Ids ids(std::initializer_list<std::int64_t> list) {
  return cw::Ids::Map(list.begin(), static_cast<Eigen::Index>(list.size()));
}

/// A correct result lies further out than this many standard errors once in 16,000 tries.
inline constexpr double standard_errors = 4;

/// Matches the number of successes in `trials` independent trials.
inline auto binomial(double trials, double chance) {
  return within(trials * chance, standard_errors * std::sqrt(trials * chance * (1 - chance)));
}

/// Matches the sum of `count` independent values with this mean and a standard deviation of at most `deviation`.
inline auto sum_of(double count, double mean, double deviation) {
  return within(count * mean, standard_errors * deviation * std::sqrt(count));
}

/// A count as the matchers take it.
inline double real(std::int64_t count) { return static_cast<double>(count); }

}  // namespace support
