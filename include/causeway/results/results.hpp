#pragma once

#include <causeway/core/error.hpp>
#include <causeway/rates/detail/edges.hpp>
#include <causeway/results/detail/result_data.hpp>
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

/// The first of the kept ages in each age group, and after them the number of kept ages.
inline std::vector<std::size_t> age_group_bounds(const Layout& layout) {
  std::vector<std::size_t> bounds;
  for (const double start : layout.age_groups) bounds.push_back(bin_of(layout.ages, start + edge_tolerance / 2));
  bounds.push_back(layout.ages.size());
  return bounds;
}

inline Interval age_group(const Layout& layout, std::size_t index) {
  const auto& starts = layout.age_groups;
  return {starts[index], index + 1 < starts.size() ? starts[index + 1] : oldest_age};
}

}  // namespace detail

/// Person-time, transitions, deaths, YLLs and YLDs by sex, age group and year. It never changes, and copies share
/// their data.
class Results {
 public:
  /// For the library's own use; results come from `Simulation::results`, `expect` and `merge`.
  explicit Results(detail::ResultData data) : data_(std::make_shared<const detail::ResultData>(std::move(data))) {}

  /// The sum of a measure over the part that `filter` chooses. Throws `Error` if that is no part of this run, so a
  /// misspelt name or YLDs that were left out never read as 0.
  [[nodiscard]] double total(Measure measure, const Filter& filter = {}) const {
    const detail::Layout& layout = data_->layout;
    const std::vector<std::size_t> chosen = chosen_series(measure, filter);
    check_cells(filter);
    double sum = 0;
    for_each_cell([&](const Place& place) {
      const bool wanted = (filter.group.empty() || filter.group == layout.groups[place.group]) &&
                          filter.sex.value_or(place.sex) == place.sex &&
                          filter.year.value_or(place.year) == place.year &&
                          filter.ages.contains((place.ages.start + place.ages.end) / 2);
      if (!wanted) return;
      for (const std::size_t series : chosen) sum += value(place, series);
    });
    return sum;
  }

  /// Every value that is not 0, by series, group, sex, age and year.
  [[nodiscard]] std::vector<Row> rows() const {
    const detail::Layout& layout = data_->layout;
    std::vector<Row> found;
    for (std::size_t series = 0; series < layout.series.size(); ++series) {
      for_each_cell([&](const Place& place) {
        const double amount = value(place, series);
        if (amount == 0) return;
        const std::string group = layout.groups.empty() ? "" : layout.groups[place.group];
        found.push_back({layout.series[series], group, place.sex, place.ages, place.year, amount});
      });
    }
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

  struct Place {
    std::size_t group;
    Sex sex;
    Interval ages;
    int year;
    std::size_t first_cell;
    std::size_t cell_count;
  };

  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    const detail::Layout& layout = data_->layout;
    const std::vector<std::size_t> bounds = detail::age_group_bounds(layout);
    const std::size_t year_count = data_->years();
    for (std::size_t group = 0; group < layout.group_count(); ++group) {
      for (const Sex sex : detail::sexes) {
        for (std::size_t age = 0; age < layout.age_groups.size(); ++age) {
          for (std::size_t year = 0; year < year_count; ++year) {
            visit(Place{group, sex, detail::age_group(layout, age), layout.start_year + static_cast<int>(year),
                        layout.cell(year, detail::Layout::stratum(group, sex), bounds[age]),
                        bounds[age + 1] - bounds[age]});
          }
        }
      }
    }
  }

  [[nodiscard]] double value(const Place& place, std::size_t index) const {
    double sum = 0;
    for (std::size_t cell = 0; cell < place.cell_count; ++cell) {
      sum += data_->values[place.first_cell + cell * series().size() + index];
    }
    return sum;
  }

  [[nodiscard]] std::vector<std::size_t> chosen_series(Measure measure, Filter filter) const {
    const bool unnamed =
        filter.cause.empty() && filter.model.empty() && filter.state.empty() && filter.to_state.empty();
    if (unnamed && measure != Measure::transitions) filter.cause = detail::all_causes;
    const auto fits = [](const std::string& wanted, const std::string& name) {
      return wanted.empty() || wanted == name;
    };
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < series().size(); ++index) {
      const Series& one = series()[index];
      if (one.measure != measure || !fits(filter.cause, one.cause) || !fits(filter.model, one.model) ||
          !fits(filter.state, one.state) || !fits(filter.to_state, one.to_state)) {
        continue;
      }
      if (measure == Measure::person_time && !chosen.empty() && series()[chosen.front()].model != one.model) {
        detail::fail("person_time would count people twice, in {} and in {}; name one model",
                     series()[chosen.front()].model, one.model);
      }
      chosen.push_back(index);
    }
    if (chosen.empty()) {
      detail::fail(R"(the results have no {} for cause "{}", model "{}", state "{}", to_state "{}"{})",
                   to_string(measure), filter.cause, filter.model, filter.state, filter.to_state,
                   measure == Measure::ylds ? "; YLDs are left out where a disability weight is unknown" : "");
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
