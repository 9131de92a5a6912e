#pragma once

#include <causeway/compile/detail/grid.hpp>
#include <causeway/simulation/detail/minutes.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace causeway::detail {

/// All that a rate depends on, apart from the time.
struct Lifeline {
  Sex sex;
  Minute birth;
};

/// A grid, looked up by the minute.
class MinuteGrid {
 public:
  explicit MinuteGrid(const Grid& grid)
      : ages_(Axis::of_years(grid.ages)), years_(Axis::of_years(grid.years)), values_(grid.values) {}

  /// In the grid's own unit.
  [[nodiscard]] double at(Lifeline who, Minute time) const {
    return values_[row(who.sex, years_.bin(time)) + ages_.bin(time - who.birth)];
  }

 protected:
  [[nodiscard]] std::size_t row(Sex sex, std::size_t year) const { return (year * 2 + index_of(sex)) * ages_.size(); }

  Axis ages_;
  Axis years_;
  std::vector<double> values_;
};

/// A rate per year with its running total over age. That finds an event's time at once, however many birthdays lie
/// before it, so no simulant is ever woken just for crossing an age or year edge.
class Hazard : public MinuteGrid {
 public:
  explicit Hazard(const Grid& grid) : MinuteGrid(grid), before_(values_.size()), is_zero_(grid.is_zero()) {
    per_minute_.reserve(values_.size());
    for (std::size_t cell = 0; cell < values_.size(); ++cell) {
      per_minute_.push_back(values_[cell] / minutes_per_year);
      const std::size_t age = cell % ages_.size();
      if (age > 0) before_[cell] = total(cell - age, age - 1, ages_.start(age));
    }
  }

  [[nodiscard]] bool is_zero() const { return is_zero_; }

  /// The cumulative hazard between two times, in minutes.
  [[nodiscard]] double between(Lifeline who, double from, double to) const {
    double sum = 0;
    for (std::size_t year = years_.bin(minute_of(from)); from < to; ++year) {
      const double until = (std::min)(to, static_cast<double>(years_.end(year)));
      sum += total(row(who.sex, year), until - who.birth) - total(row(who.sex, year), from - who.birth);
      from = until;
    }
    return sum;
  }

  /// The time, in minutes, at which the cumulative hazard since `from` reaches `budget`; infinity if it never does.
  [[nodiscard]] double time_spent(Lifeline who, double from, double budget) const {
    std::size_t year = years_.bin(minute_of(from));
    double age = from - who.birth;
    std::size_t bin = ages_.bin(minute_of(age));
    for (; years_.end(year) != never; ++year) {
      const double next_age = static_cast<double>(years_.end(year)) - who.birth;
      if (minute_of(next_age) == never) break;
      const std::size_t next_bin = ages_.bin(minute_of(next_age));
      const double spent = total(row(who.sex, year), next_bin, next_age) - total(row(who.sex, year), bin, age);
      if (budget < spent) break;
      budget -= spent;
      age = next_age;
      bin = next_bin;
    }
    const std::size_t first = row(who.sex, year);
    const double target = total(first, bin, age) + budget;
    bin = last_bin_below(first, target);
    if (per_minute_[first + bin] == 0) return infinity;
    const double found = ages_.start(bin) + (target - before_[first + bin]) / per_minute_[first + bin];
    // Rounding must not carry an event into the next cell, where its rate may be 0.
    const double cell_end =
        (std::min)(ages_.end(bin) == never ? infinity : static_cast<double>(ages_.end(bin)) + who.birth,
                   years_.end(year) == never ? infinity : years_.end(year));
    return (std::min)((std::max)(found, age) + who.birth, cell_end - 1e-6);
  }

  /// The running total over age of the highest rate of any year, at each whole year of age up to `oldest`.
  [[nodiscard]] std::vector<double> upper_totals(Sex sex, Minute oldest) const {
    std::vector<double> totals{0};
    for (Minute age = 0; age < oldest * one_year; age += one_year) {
      double highest = 0;
      for (std::size_t bin = ages_.bin(age); ages_.start(bin) < age + one_year; ++bin) {
        for (std::size_t year = 0; year < years_.size(); ++year)
          highest = (std::max)(highest, values_[row(sex, year) + bin]);
      }
      totals.push_back(totals.back() + highest);
    }
    return totals;
  }

 private:
  [[nodiscard]] double total(std::size_t first, std::size_t bin, double age) const {
    return before_[first + bin] + per_minute_[first + bin] * (age - ages_.start(bin));
  }

  [[nodiscard]] double total(std::size_t first, double age) const {
    return total(first, ages_.bin(minute_of(age)), age);
  }

  /// A binary search without branches, since its turns cannot be predicted.
  [[nodiscard]] std::size_t last_bin_below(std::size_t first, double target) const {
    std::size_t bin = 0;
    for (std::size_t count = ages_.size(); count > 1; count -= count / 2) {
      bin += count / 2 * static_cast<std::size_t>(before_[first + bin + count / 2] <= target);
    }
    return bin;
  }

  std::vector<double> per_minute_;
  std::vector<double> before_;  ///< The cumulative hazard from birth to each age bin, at that year's rates.
  bool is_zero_;
};

}  // namespace causeway::detail
