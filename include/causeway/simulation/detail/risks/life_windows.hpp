// Two ways to cut up lives: into pieces in which nothing changes, and into long windows over which values are bounded.
#pragma once

#include <causeway/simulation/detail/hazards/hazard.hpp>
#include <causeway/simulation/detail/risks/formula_range.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

namespace causeway::detail {

/// The stretches of a life within which none of some grids changes.
class LifePieces {
 public:
  explicit LifePieces(const std::vector<const Grid*>& grids)
      : ages_(merged(grids, &Grid::ages)), years_(merged(grids, &Grid::years)) {}

  /// When the piece that holds `time` ends.
  [[nodiscard]] Minute end(Lifeline who, Minute time) const {
    const std::int64_t birthday = std::int64_t{ages_.end(ages_.bin(time - who.birth))} + who.birth;
    return static_cast<Minute>((std::min<std::int64_t>)(birthday, years_.end(years_.bin(time))));
  }

 private:
  /// Each grid's edges are rounded as its own axis rounds them.
  static Axis merged(const std::vector<const Grid*>& grids, std::vector<double> Grid::*edges) {
    std::set<Minute> starts{0};
    for (const Grid* grid : grids) {
      for (const double edge : grid->*edges) starts.insert(nearest_minute(edge - (grid->*edges).front()));
    }
    return Axis({starts.begin(), starts.end()});
  }

  Axis ages_;
  Axis years_;
};

/// A window holds all the cells that those of one sex and band of ages can meet in the rest of one era of the run.
class LifeWindows {
 public:
  /// Longer eras give looser bounds, and shorter ones wake everyone more often. This covers the usual run of 20 years.
  static constexpr Minute era_years = 21;
  static constexpr std::size_t bands = 26;
  static constexpr std::size_t in_each_era = 2 * bands;

  /// `reach` is how many years back, as a negative number, and how many years ahead a window must go from any moment
  /// in it. It need not go ahead past its era. `grids` are all that will be summarised.
  LifeWindows(const std::vector<const Grid*>& grids, Interval reach) : reach_(reach) {
    for (const Grid* grid : grids) {
      if (grid->years.size() == 1) continue;
      const Minute settled = minute_of((grid->years.back() - grid->years.front() - reach.start) * minutes_per_year);
      eras_ = (std::max)(eras_, static_cast<std::size_t>(settled / era_length) + 2);
    }
  }

  [[nodiscard]] std::size_t size() const { return eras_ * in_each_era; }
  [[nodiscard]] static Minute era_end(Minute time) { return (time / era_length + 1) * era_length; }

  [[nodiscard]] std::size_t index(Lifeline who, Minute time) const {
    const std::size_t era = (std::min)(static_cast<std::size_t>(time / era_length), eras_ - 1);
    const auto band = static_cast<std::size_t>((time - who.birth) / (band_years * one_year));
    return era * in_each_era + index_of(who.sex) * bands + (std::min)(band, bands - 1);
  }

  /// Calls `visit` with a grid's value in each cell of a window.
  template <class Visit>
  void for_each_value(const Grid& grid, std::size_t window, const Visit& visit) const {
    const std::size_t era = window / in_each_era;
    const double age = static_cast<double>(window % bands) * band_years;
    const double year = grid.years.front() + static_cast<double>(era) * era_years;
    // An edge may be rounded to the minute before or after.
    constexpr double margin = 2 / minutes_per_year;
    const std::size_t last_age = bin_of(grid.ages, age + band_years + reach_.end + margin);
    const std::size_t last_year = bin_of(grid.years, year + era_years + margin);
    for (std::size_t row = bin_of(grid.years, year + reach_.start - margin); row <= last_year; ++row) {
      for (std::size_t column = bin_of(grid.ages, age + reach_.start - margin); column <= last_age; ++column)
        visit(grid.values[grid.index(sexes[window / bands % 2], column, row)]);
    }
  }

  [[nodiscard]] FormulaRange range_of(const Grid& grid, std::size_t window) const {
    FormulaRange range{infinity, -infinity};
    for_each_value(grid, window, [&](double value) { range = range.joined({value, value}); });
    return range;
  }

 private:
  static constexpr Minute era_length = era_years * one_year;
  static constexpr Minute band_years = 5;  ///< The last band starts at 125, where grids stop changing.

  Interval reach_;
  std::size_t eras_ = 1;  ///< Later ones are like the last.
};

}  // namespace causeway::detail
