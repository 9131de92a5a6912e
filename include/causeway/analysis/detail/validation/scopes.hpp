// The parts of a run that are checked, and a run's sums over them.
#pragma once

#include <causeway/results/detail/cells.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace causeway::detail {

/// One cell of a run, or its sum over years, over sexes and ages, or over both.
struct Scope {
  std::optional<Sex> sex{};
  std::optional<std::size_t> age_group{};
  std::optional<std::size_t> year{};  ///< Counted from the start.
  std::vector<std::size_t> cells{};   ///< Numbered by sex, age group and year.
};

/// The whole run, each year, each sex and age group, and each cell.
inline std::vector<Scope> scopes_of(const ResultData& data) {
  const std::size_t groups = data.layout.age_groups.size();
  const std::size_t years = data.years();
  std::vector<Scope> all;
  const auto add = [&](Scope scope, std::size_t first, std::size_t count, std::size_t stride) {
    for (std::size_t cell = 0; cell < count; ++cell) scope.cells.push_back(first + cell * stride);
    all.push_back(std::move(scope));
  };
  add({}, 0, 2 * groups * years, 1);
  for (std::size_t year = 0; year < years; ++year) add({.year = year}, year, 2 * groups, years);
  for (std::size_t row = 0; row < 2 * groups; ++row) add({sexes[row / groups], row % groups}, row * years, years, 1);
  for (std::size_t cell = 0; cell < 2 * groups * years; ++cell)
    add({sexes[cell / years / groups], cell / years % groups, cell % years}, cell, 1, 1);
  return all;
}

/// Some values of a run, laid out as its own, summed into the cells that scopes list. The caller's groups are pooled.
class CellSums {
 public:
  CellSums(const ResultData& data, const std::vector<double>& values) : series_(data.layout.series.size()) {
    for (std::size_t year = 0; year < data.years(); ++year)
      years_.push_back(by_age_group(data.layout, &values[year * data.layout.year_size()]));
  }

  [[nodiscard]] double at(std::size_t series, std::size_t cell) const {
    return years_[cell % years_.size()][cell / years_.size() * series_ + series];
  }

  [[nodiscard]] double over(std::size_t series, const Scope& scope) const {
    double total = 0;
    for (const std::size_t cell : scope.cells) total += at(series, cell);
    return total;
  }

 private:
  std::size_t series_;
  std::vector<std::vector<double>> years_;
};

}  // namespace causeway::detail
