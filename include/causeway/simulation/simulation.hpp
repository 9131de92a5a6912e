// The stepper: a population of simulants that the caller moves through time.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>
#include <causeway/results/results.hpp>
#include <causeway/simulation/detail/views.hpp>
#include <causeway/simulation/event.hpp>
#include <causeway/simulation/newcomers.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway {

namespace detail {
struct Compiled;
}

/// The last argument of the `set_multiplier` that has a value for each row and one for those who come later.
struct ForNewcomers {
  double value = 1;  ///< The multiplier that newcomers and newborns get, from 0 to 1e9.
};

/// A population that the caller steps through time. Events happen at their own minute, whatever the step length.
///
/// A copy is an independent run with the same past and the same random numbers. A call that throws `Error` has changed
/// nothing; after `std::bad_alloc` it can only be assigned to or destroyed. Separate simulations may be used on
/// separate threads, and one may be read by several at once.
///
/// The views (`ids` to `causes_of_death`) are read-only Eigen array expressions that copy nothing. They have a row for
/// everyone who was ever in the run, and rows never change order. A view is valid until the next call that is not
/// const, or until the simulation is moved or destroyed; assign it to an array to keep it.
class Simulation {
 public:
  /// Checks all the rates and draws `options.simulants` from the population. Throws `Error` for anything wrong.
  Simulation(const Options& options, const Demography& demography, const std::vector<Cause>& causes);

  /// For the library's own use, where the parts of one run share its compiled tables.
  Simulation(const Options& options, detail::Compiled compiled);

  /// An independent run with the same past and the same random numbers.
  Simulation(const Simulation& other);
  /// Becomes such a copy.
  Simulation& operator=(const Simulation& other);
  /// Takes over the other's run. The other can then only be assigned to or destroyed.
  Simulation(Simulation&& other) noexcept;
  /// The same.
  Simulation& operator=(Simulation&& other) noexcept;
  /// Frees the simulants.
  ~Simulation();

  /// Runs every event from now up to, but not including, `length` from now. Parts of a minute carry over.
  /// Throws `Error` if `length` is not above zero or the run would pass 3,800 years.
  void step(Duration length);

  /// The time since the start, in whole minutes.
  [[nodiscard]] Duration elapsed() const;

  /// The calendar year with its fraction, such as 2020.5.
  [[nodiscard]] double year() const;

  /// The results so far. It takes up to one pass over the simulants.
  [[nodiscard]] Results results() const;

  /// The last step's events, by time and then id; valid until the next step. Needs `Options::record_events`.
  [[nodiscard]] const std::vector<Event>& events() const;

  /// How many rows the views have: everyone who was ever in the run.
  [[nodiscard]] Eigen::Index size() const;

  /// How many simulants are alive and in the run.
  [[nodiscard]] std::int64_t living() const;

  /// How many of the living are in a state.
  [[nodiscard]] std::int64_t count(const StateName& state) const;

  /// The row of the views that belongs to an id. Throws `Error` if there is none.
  [[nodiscard]] Eigen::Index row_of(std::int64_t id) const;

  /// A view of the ids, as `std::int64_t`.
  [[nodiscard]] auto ids() const {
    return detail::row_view<std::int64_t>(
        *run_, size(), [](const detail::RunState& run, std::size_t row) { return detail::id_in(run, row); });
  }

  /// A view of the sexes, as `int`: 0 for female and 1 for male.
  [[nodiscard]] auto sexes() const {
    return detail::row_view<int>(*run_, size(),
                                 [](const detail::RunState& run, std::size_t row) { return detail::sex_in(run, row); });
  }

  /// A view of the ages, in years. They stop at death or exit.
  [[nodiscard]] auto ages() const {
    return detail::row_view<double>(
        *run_, size(), [](const detail::RunState& run, std::size_t row) { return detail::age_in(run, row); });
  }

  /// A view of who is alive and in the run, as `bool`.
  [[nodiscard]] auto alive() const {
    return detail::row_view<bool>(
        *run_, size(), [](const detail::RunState& run, std::size_t row) { return detail::alive_in(run, row); });
  }

  /// A view of who is alive and in a state, as `bool`.
  [[nodiscard]] auto in_state(const StateName& state) const {
    return detail::row_view<bool>(*run_, size(), [index = locate(state)](const detail::RunState& run, std::size_t row) {
      return detail::alive_in(run, row) && detail::state_in(run, row, index.first) == static_cast<int>(index.second);
    });
  }

  /// A view of the states in a model, as the `int` values of its enum. Those who are gone keep their last.
  [[nodiscard]] auto states(std::string_view model) const {
    return detail::row_view<int>(*run_, size(),
                                 [index = model_index(model)](const detail::RunState& run, std::size_t row) {
                                   return detail::state_in(run, row, index);
                                 });
  }

  /// A view of the years spent in the present state of a model. For a state that someone entered the run in, it counts
  /// from their entry, unless they were given a time in it or one was drawn.
  [[nodiscard]] auto time_in_state(std::string_view model) const {
    return detail::row_view<double>(*run_, size(),
                                    [index = model_index(model)](const detail::RunState& run, std::size_t row) {
                                      return detail::time_in_state_in(run, row, index);
                                    });
  }

  /// A view of the exposures to a risk, in its own unit and after any changes; for categories, their places from 0.
  /// Those who are gone keep their last. Throws `Error` if the run has no such risk.
  [[nodiscard]] auto exposure(std::string_view risk) const {
    return detail::row_view<double>(*run_, size(),
                                    [index = risk_index(risk)](const detail::RunState& run, std::size_t row) {
                                      return detail::exposure_in(run, row, index);
                                    });
  }

  /// A view of the causes of death, as `int` indices into `cause_names`; -1 for those who have not died.
  [[nodiscard]] auto causes_of_death() const {
    return detail::row_view<int>(*run_, size(), [](const detail::RunState& run, std::size_t row) {
      return detail::cause_of_death_in(run, row);
    });
  }

  /// The run's causes in the order given, and then `other_causes`.
  [[nodiscard]] std::vector<std::string> cause_names() const;

  /// Adds simulants now, in new rows at the end.
  void add(const Newcomers& newcomers);

  /// Takes simulants out of the run now, with no death counted. Any who are already gone stay as they are.
  void remove(const Eigen::Ref<const Ids>& who);

  /// Puts living simulants in a state now, at the beginning of any stay, and counts no transition. Those already in the
  /// state are left alone: their stay and their time in it go on. An instant state is left as the next step begins.
  void move(const Eigen::Ref<const Ids>& who, const StateName& state);

  /// Puts simulants in groups from now on, by index into `Options::groups`.
  void set_groups(const Eigen::Ref<const Ids>& who, const Eigen::Ref<const Eigen::ArrayXi>& groups);

  /// Multiplies a rate for everyone from now on, newcomers included. Multipliers of different names multiply, and one
  /// of the same name is replaced. Each, and their product, must be from 0 to 1e9. They are kept to 7 digits.
  void set_multiplier(const Target& target, const std::string& name, double value);

  /// The same with a value for each row, in a vectorised pass. Newcomers get 1.
  void set_multiplier(const Target& target, const std::string& name, const Eigen::Ref<const Eigen::ArrayXd>& values);

  /// The same with the value that newcomers and newborns get, as in `ForNewcomers{0.5}`.
  void set_multiplier(const Target& target, const std::string& name, const Eigen::Ref<const Eigen::ArrayXd>& values,
                      ForNewcomers newcomers);

  /// The same for a few, at the cost of those few. The others keep what they had.
  void set_multiplier(const Target& target, const std::string& name, const Eigen::Ref<const Ids>& who,
                      const Eigen::Ref<const Eigen::ArrayXd>& values);

  /// The same with one value for all of those few.
  void set_multiplier(const Target& target, const std::string& name, const Eigen::Ref<const Ids>& who, double value);

 private:
  friend const detail::RunState& detail::state_of_run(const Simulation& simulation);
  friend detail::RunState& detail::state_of_run(Simulation& simulation);

  [[nodiscard]] std::pair<std::size_t, std::size_t> locate(const StateName& state) const;
  [[nodiscard]] std::size_t model_index(std::string_view name) const;
  [[nodiscard]] std::size_t risk_index(std::string_view name) const;

  std::unique_ptr<detail::RunState> run_;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/simulation/detail/simulation.ipp>
#endif
