#pragma once

#include <causeway/core/error.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/results/series.hpp>

#include <algorithm>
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
};

class Results;

namespace detail {

inline const ResultData& data_of(const Results& results);

}  // namespace detail

/// Person-time, transitions, deaths, YLLs and YLDs by sex, age group and year. It never changes, and copies share
/// their data.
class Results {
 public:
  /// For the library's own use; results come from `Simulation::results`, `expect` and `merge`.
  explicit Results(detail::ResultData data) : data_(std::make_shared<const detail::ResultData>(std::move(data))) {}

  /// The sum of a measure over the part that `filter` chooses. Throws `Error` if that is no part of this run, so a
  /// misspelt name or YLDs that were left out never read as 0. Person-time covers all of a model's states, the first
  /// included, unless one is named.
  [[nodiscard]] double total(Measure measure, const Filter& filter = {}) const {
    const detail::Layout& layout = data_->layout;
    const std::vector<std::size_t> chosen = chosen_series(measure, filter);
    check_cells(filter);
    double sum = 0;
    for (const detail::ResultCell& cell : detail::cells_of(*data_)) {
      const bool wanted = (filter.group.empty() || filter.group == layout.groups[cell.group]) &&
                          filter.sex.value_or(cell.sex) == cell.sex && filter.year.value_or(cell.year) == cell.year &&
                          filter.ages.contains((cell.ages.start + cell.ages.end) / 2);
      if (!wanted) continue;
      for (const std::size_t series : chosen) sum += cell.value(*data_, series);
    }
    return sum;
  }

  /// Every value that is not 0, by series, group, sex, age and year.
  [[nodiscard]] std::vector<Row> rows() const {
    const detail::Layout& layout = data_->layout;
    std::vector<Row> found;
    detail::for_each_value(*data_, [&](std::size_t series, const detail::ResultCell& cell, double value) {
      const std::string group = layout.groups.empty() ? "" : layout.groups[cell.group];
      found.push_back({layout.series[series], group, cell.sex, cell.ages, cell.year, value});
    });
    return found;
  }

  /// Everything this run counts. YLDs are absent where a disability weight is unknown.
  [[nodiscard]] const std::vector<Series>& series() const { return data_->layout.series; }
  /// The calendar year in which the run started, on 1 January.
  [[nodiscard]] int start_year() const { return data_->layout.start_year; }
  /// How much time the results cover.
  [[nodiscard]] Duration elapsed() const { return data_->elapsed; }
  /// Every default, assumption and warning behind these numbers.
  [[nodiscard]] const std::vector<Note>& notes() const { return data_->notes; }

  /// How many people of the population each simulant stands for. Empty if the caller supplied all the simulants.
  [[nodiscard]] std::optional<double> people_per_simulant() const {
    if (data_->simulants == 0) return std::nullopt;
    return data_->people / static_cast<double>(data_->simulants);
  }

 private:
  friend const detail::ResultData& detail::data_of(const Results& results);

  [[nodiscard]] std::vector<std::size_t> chosen_series(Measure measure, Filter filter) const {
    const bool unnamed =
        filter.cause.empty() && filter.model.empty() && filter.state.empty() && filter.to_state.empty();
    if (unnamed && measure != Measure::transitions) filter.cause = detail::all_causes;
    const auto fits = [](const std::string& wanted, const std::string& name) {
      return wanted.empty() || wanted == name;
    };
    const std::vector<std::string>& unknown = data_->layout.unknown_ylds;
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < series().size(); ++index) {
      const Series& one = series()[index];
      if (!fits(filter.cause, one.cause) || !fits(filter.model, one.model) || !fits(filter.state, one.state) ||
          !fits(filter.to_state, one.to_state)) {
        continue;
      }
      if (measure == Measure::ylds && std::find(unknown.begin(), unknown.end(), one.cause) != unknown.end()) {
        detail::fail("the YLDs of {} are left out, because a disability weight is unknown", one.cause);
      }
      if (one.measure != measure) continue;
      if (measure == Measure::person_time && !chosen.empty() && series()[chosen.front()].model != one.model) {
        detail::fail("person_time would count people twice, in {} and in {}; name one model",
                     series()[chosen.front()].model, one.model);
      }
      chosen.push_back(index);
    }
    if (chosen.empty()) {
      detail::fail(R"(the results have no {} for cause "{}", model "{}", state "{}", to_state "{}")",
                   to_string(measure), filter.cause, filter.model, filter.state, filter.to_state);
    }
    return chosen;
  }

  void check_cells(const Filter& filter) const {
    const detail::Layout& layout = data_->layout;
    if (!filter.group.empty() &&
        std::find(layout.groups.begin(), layout.groups.end(), filter.group) == layout.groups.end()) {
      detail::fail("the results have no group \"{}\"", filter.group);
    }
    if (filter.year &&
        (*filter.year < start_year() || *filter.year >= start_year() + static_cast<int>(data_->years()))) {
      detail::fail("the results have no year {}: they cover {:g} years from {}", *filter.year, elapsed().in_years(),
                   start_year());
    }
    if (!(filter.ages.start < filter.ages.end && filter.ages.start < detail::oldest_age)) {
      detail::fail("the results have no ages from {} to {}", filter.ages.start, filter.ages.end);
    }
    for (const double edge : {filter.ages.start, filter.ages.end}) {
      const Interval group = detail::age_group(layout, detail::bin_of(layout.age_groups, edge));
      if (edge > group.start + detail::edge_tolerance && edge < group.end - detail::edge_tolerance) {
        detail::fail("age {} cuts the age group from {} to {}; set Options::age_groups", edge, group.start, group.end);
      }
    }
  }

  std::shared_ptr<const detail::ResultData> data_;
};

inline const detail::ResultData& detail::data_of(const Results& results) { return *results.data_; }

}  // namespace causeway
