// The years lived, the deaths and the disability of everyone in one cell of the results.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/result_data.hpp>

#include <cstddef>

namespace causeway::detail {

struct LivedTime {
  double years = 0;
  double deaths = 0;
  double other_deaths = 0;
  double ylds = 0;           ///< Of the simulated causes.
  double healthy_years = 0;  ///< Without those, or the background's.

  LivedTime& operator+=(const LivedTime& more) {
    years += more.years;
    deaths += more.deaths;
    other_deaths += more.other_deaths;
    ylds += more.ylds;
    healthy_years += more.healthy_years;
    return *this;
  }
};

/// It refers to the results.
class LivedTimes {
 public:
  explicit LivedTimes(const ResultData& data)
      : data_(data),
        deaths_(index_of(data.layout.series, Series{Measure::deaths, all_causes})),
        other_deaths_(index_of(data.layout.series, Series{Measure::deaths, other_causes})),
        ylds_(index_of(data.layout.series, Series{Measure::ylds, all_causes})) {}

  [[nodiscard]] bool knows_disability() const { return ylds_ < data_.layout.series.size(); }

  /// Over all of the caller's groups. `age` is an index into `Layout::ages`.
  [[nodiscard]] LivedTime at(std::size_t year, Sex sex, std::size_t age) const {
    const Layout& layout = data_.layout;
    LivedTime sum;
    for (std::size_t group = 0; group < layout.group_count(); ++group) {
      const double* const cell = &data_.values[layout.cell(year, Layout::stratum(group, sex), age)];
      sum += {cell[0], cell[deaths_], cell[other_deaths_], knows_disability() ? cell[ylds_] : 0};
    }
    const auto& background = data_.background_disability;
    sum.healthy_years =
        (sum.years - sum.ylds) *
        (background.empty() ? 1 : 1 - background[(year * 2 + index_of(sex)) * layout.ages.size() + age]);
    return sum;
  }

  [[nodiscard]] LivedTime total() const {
    LivedTime sum;
    for (std::size_t year = 0; year < data_.years(); ++year) {
      for (const Sex sex : sexes) {
        for (std::size_t age = 0; age < data_.layout.ages.size(); ++age) sum += at(year, sex, age);
      }
    }
    return sum;
  }

 private:
  const ResultData& data_;
  std::size_t deaths_;
  std::size_t other_deaths_;
  std::size_t ylds_;
};

}  // namespace causeway::detail
