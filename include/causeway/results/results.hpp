// The table of results that both engines fill.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/note.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/results/discount.hpp>
#include <causeway/results/series.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// One value of the results table.
struct Row {
  Series series{};        ///< What is counted.
  std::string group{};    ///< The caller's group; empty if the run has none.
  Sex sex = Sex::female;  ///< Of the simulants counted.
  Interval ages{};        ///< Their age group at that moment, in years.
  int year = 0;           ///< The calendar year at that moment.
  double value = 0;       ///< A count or years, for the simulants and not scaled to the population.

  /// Equal in every field.
  friend bool operator==(const Row&, const Row&) = default;
};

/// Chooses part of the results. Fields left empty choose everything; with no names, that is all causes.
struct Filter {
  std::string cause{};        ///< A cause's name, `all_causes` or `other_causes`.
  std::string model{};        ///< A model's name.
  std::string state{};        ///< A state, or the one that a transition leaves.
  std::string to_state{};     ///< The state that a transition enters.
  std::string group{};        ///< One of the caller's groups.
  std::optional<Sex> sex{};   ///< One sex.
  Interval ages{};            ///< In years; it must not cut an age group.
  std::optional<int> year{};  ///< One calendar year of the run.
  std::string category{};     ///< A category of costs, or `balancing`: those flows count only if asked for.
};

class Results;

namespace detail {

struct ResultData;
inline const ResultData& data_of(const Results& results);

}  // namespace detail

/// Person-time, transitions, deaths, YLLs, YLDs, costs and QALYs by sex, age group and year. It never changes, and
/// copies share their data.
class Results {
 public:
  /// For the library's own use; results come from `Simulation::results`, `expect` and `merge`.
  explicit Results(detail::ResultData data);

  /// The sum of a measure over the part that `filter` chooses. Throws `Error` if that is no part of this run, so a
  /// misspelt name or YLDs that were left out never read as 0. Person-time covers all of a model's states, the first
  /// included, unless one is named.
  [[nodiscard]] double total(Measure measure, const Filter& filter = {}) const;

  /// Every value that is not 0, by series, group, sex, age and year.
  [[nodiscard]] std::vector<Row> rows() const;

  /// Everything this run counts. YLDs are absent where a disability weight is unknown.
  [[nodiscard]] const std::vector<Series>& series() const;
  /// The calendar year in which the run started, on 1 January.
  [[nodiscard]] int start_year() const;
  /// How much time the results cover.
  [[nodiscard]] Duration elapsed() const;
  /// Every default, assumption and warning behind these numbers.
  [[nodiscard]] const std::vector<Note>& notes() const;

  /// How many people of the population each simulant stands for. Empty if the caller supplied all the simulants.
  [[nodiscard]] std::optional<double> people_per_simulant() const;

  /// The rates of `Options::discount`, if the run had any.
  [[nodiscard]] std::optional<Discount> discount() const;

  /// The same table with each value discounted to the start from its exact time, and each year of life lost from when
  /// it would have been lived. Throws `Error` if the run had no `Options::discount`.
  [[nodiscard]] Results discounted() const;

 private:
  friend const detail::ResultData& detail::data_of(const Results& results);

  [[nodiscard]] std::vector<std::size_t> chosen_series(Measure measure, Filter filter) const;

  void check_cells(const Filter& filter) const;

  std::shared_ptr<const detail::ResultData> data_;
};

inline const detail::ResultData& detail::data_of(const Results& results) { return *results.data_; }

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/results/detail/results.ipp>
#endif
