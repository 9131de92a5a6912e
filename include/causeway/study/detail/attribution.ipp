// The definitions of <causeway/study/attribution.hpp>.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/study/attribution.hpp>
#include <causeway/study/detail/describe.hpp>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// A run's cells by sex, age group and year, with the caller's groups pooled.
class PooledCells {
 public:
  explicit PooledCells(const Results& results) : data_(data_of(results)), cells_(cells_of(data_)) {}

  [[nodiscard]] std::size_t size() const { return cells_.size() / data_.layout.group_count(); }

  /// Gives a row the sex, ages and year of a cell.
  template <class Labelled>
  void label(Labelled& row, std::size_t cell) const {
    row.sex = cells_[cell].sex;
    row.ages = cells_[cell].ages;
    row.year = cells_[cell].year;
  }

  /// For each cell, the sum of some series.
  [[nodiscard]] std::vector<double> sums(const std::vector<std::size_t>& series) const {
    std::vector<double> found(size());
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      for (const std::size_t one : series) found[cell % found.size()] += cells_[cell].value(data_, one);
    }
    return found;
  }

  [[nodiscard]] std::vector<double> person_time() const {
    return sums({index_of(data_.layout.series, Series{Measure::person_time, all_causes})});
  }

  /// For each cell, one of the measures of an `Attribution`. All are 0 if it needs a weight that is unknown.
  [[nodiscard]] std::vector<double> burden(std::string_view measure, const std::string& cause) const {
    const Layout& layout = data_.layout;
    if ((measure == "ylds" || measure == "dalys") && contains(layout.unknown_ylds, cause)) return sums({});
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < layout.series.size(); ++index) {
      const Series& one = layout.series[index];
      const bool is_case = measure == "incidence" && contains(layout.case_series, index);
      const bool is_daly = measure == "dalys" && (one.measure == Measure::ylls || one.measure == Measure::ylds);
      // New cases have no series of all causes.
      if (one.cause == cause ? is_case || is_daly || to_string(one.measure) == measure : is_case && cause == all_causes)
        chosen.push_back(index);
    }
    return sums(chosen);
  }

 private:
  const ResultData& data_;
  std::vector<ResultCell> cells_;
};

inline void require_same_cells(const Results& actual, const Counterfactual& other) {
  averted(actual, other.results);  // refuses runs of other people or years
  if (data_of(actual).layout.age_groups != data_of(other.results).layout.age_groups)
    fail("the run with {} at its lowest has other age groups than the actual one", other.risk);
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::vector<MeanExposure> mean_exposures(const Results& results) {
  std::vector<MeanExposure> rows;
  const detail::PooledCells cells(results);
  const std::vector<double> lived = cells.person_time();
  for (std::size_t index = 0; index < results.series().size(); ++index) {
    const Series& series = results.series()[index];
    if (series.measure != Measure::exposure) continue;
    const std::vector<double> sums = cells.sums({index});
    MeanExposure row{series.cause, series.category};
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      if (lived[cell] <= 0) continue;
      cells.label(row, cell);
      row.value = sums[cell] / lived[cell];
      row.person_time = lived[cell];
      rows.push_back(row);
    }
  }
  return rows;
}

CAUSEWAY_INLINE std::vector<Attribution> attributable(const Run& run) {
  std::vector<Attribution> rows;
  std::vector<std::string> causes = detail::causes_in(run.results);
  causes.insert(causes.end(), {detail::other_causes, detail::all_causes});
  const detail::PooledCells cells(run.results);
  for (const Counterfactual& other : run.counterfactuals) {
    detail::require_same_cells(run.results, other);
    const detail::PooledCells other_cells(other.results);
    for (const char* measure : {"incidence", "deaths", "ylls", "ylds", "dalys"}) {
      for (const std::string& cause : causes) {
        const std::vector<double> actual = cells.burden(measure, cause);
        const std::vector<double> counterfactual = other_cells.burden(measure, cause);
        Attribution row{other.risk, measure, cause};
        for (std::size_t cell = 0; cell < cells.size(); ++cell) {
          cells.label(row, cell);
          row.actual = actual[cell];
          row.counterfactual = counterfactual[cell];
          if (row.actual > 0 || row.counterfactual > 0) rows.push_back(row);
        }
      }
    }
  }
  return rows;
}

}  // namespace causeway
