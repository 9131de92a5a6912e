#pragma once

#include <causeway/compile/detail/coverage.hpp>
#include <causeway/compile/detail/grid.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/model/facts.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Where a rate applies. Elsewhere it is 0 and is never looked up.
struct Domain {
  std::optional<Sex> sex{};
  Interval ages{};

  [[nodiscard]] bool contains(Sex who, double age) const {
    return sex.value_or(who) == who && age >= ages.start && (age < ages.end || ages.end >= oldest_age);
  }
  [[nodiscard]] bool contains(const Cell& cell) const { return contains(cell.sex, cell.age()); }
};

/// A cause's restrictions, as the domain of each kind of rate.
struct Domains {
  explicit Domains(const Restrictions& rules)
      : onset{rules.sex, rules.yll_only ? rules.yll_ages : rules.yld_ages},
        progress{rules.sex, {onset.ages.start, infinity}},
        disability{rules.sex, rules.yll_only ? Interval{0, 0} : rules.yld_ages},
        death{rules.sex, rules.yld_only ? Interval{0, 0} : rules.yll_ages} {}

  Domain onset;
  Domain progress;  ///< Cases go on to recover or worsen after they outgrow the ages of onset.
  Domain disability;
  Domain death;
};

/// Turns rate functions into checked grids, and keeps what it learns of them on the way.
class Sampler {
 public:
  Sampler(int start, const Options& options) : start_year(start), options_(&options) {}

  /// `what` names the rate's role in errors. Gaps come back as NaN.
  Grid sample(const Rate& rate, const std::string& what, const Domain& domain = {}, double most = infinity) {
    const Shape& shape = formula_of(rate).shape;
    const double last_age = (std::min)(domain.ages.end, options_->exit_age.value_or(infinity));
    for (const Table& table : shape.tables) coverage.add_table(table, last_age);
    if (shape.smooth_in_year) horizon = options_->resolution.horizon.in_years();
    std::vector<double> steps = merged_edges(shape.age_edges, {domain.ages.start, domain.ages.end});
    table_ages = age_starts(merged_edges(std::move(table_ages), steps));
    any_smooth_in_age |= shape.smooth_in_age;
    double total = 0;
    double missed = 0;
    Grid grid = tabulate(ages_for(shape, std::move(steps)), years_for(shape), [&](const Cell& cell) {
      if (!domain.contains(cell)) return 0.0;
      const double value = checked_value(rate, what, cell, most);
      // A smooth rate's last year has no end, and lies past the horizon.
      const bool smooth = shape.smooth_in_year ? std::isfinite(cell.years.end) : shape.smooth_in_age;
      if (smooth && !std::isnan(value)) {
        total += value;
        missed += std::abs(mean_of_quarters(rate, cell) - value);
      }
      return value;
    });
    if (missed > 0.01 * total) {
      notes.push_back({Note::Kind::warning, fmt::format("{} ({}) changes too fast for the resolution at which it is "
                                                        "sampled; set a finer Options::resolution.",
                                                        what, rate.name())});
    }
    return grid;
  }

  /// The edges between 0 and 125, with 0 first.
  static std::vector<double> age_starts(std::vector<double> edges) {
    std::erase_if(edges, [](double age) { return !(age > 0 && age < oldest_age - edge_tolerance); });
    return merged_edges(std::move(edges), {0});
  }

  static std::vector<double> regular_edges(double first, double length, double width) {
    std::vector<double> edges;
    for (int piece = 0; piece * width < length; ++piece) edges.push_back(first + piece * width);
    return edges;
  }

  int start_year;
  Coverage coverage;
  std::vector<Note> notes;
  double horizon = infinity;       ///< Years from the start for which every sampled rate is known.
  std::vector<double> table_ages;  ///< Every age at which a table or a restriction steps.
  bool any_smooth_in_age = false;

 private:
  /// It equals the value at the cell's middle if the rate is a straight line there.
  static double mean_of_quarters(const Rate& rate, const Cell& cell) {
    const double age = (cell.age() - cell.ages.start) / 2;
    const double year = (cell.year() - cell.years.start) / 2;
    return (rate(cell.sex, cell.age() - age, cell.year() - year) +
            rate(cell.sex, cell.age() + age, cell.year() + year)) /
           2;
  }

  [[nodiscard]] std::vector<double> ages_for(const Shape& shape, std::vector<double> edges) const {
    if (shape.smooth_in_age) {
      edges = merged_edges(std::move(edges), regular_edges(0, oldest_age, options_->resolution.age.in_years()));
    }
    return age_starts(std::move(edges));
  }

  [[nodiscard]] std::vector<double> years_for(const Shape& shape) const {
    std::vector<double> edges = shape.year_edges;
    if (shape.smooth_in_year) {
      const double width = options_->resolution.year.in_years();
      // One piece more than the horizon needs, because the last has no end and so no true middle.
      edges = merged_edges(std::move(edges), regular_edges(start_year, horizon + width, width));
    }
    std::erase_if(edges, [&](double year) { return year <= start_year || std::isinf(year); });
    return merged_edges(std::move(edges), {static_cast<double>(start_year)});
  }

  double checked_value(const Rate& rate, const std::string& what, const Cell& cell, double most) {
    double value = 0;
    try {
      value = rate(cell.sex, cell.age(), cell.year());
    } catch (const Gap& gap) {
      if (cell.ages.start < options_->exit_age.value_or(infinity))
        coverage.add_gap(cell.sex, cell.ages.end, gap.what());
      return std::numeric_limits<double>::quiet_NaN();
    }
    if (!std::isfinite(value) || value < 0 || value > most) {
      fail("{} ({}) is {} for {}; it must be {}", what, rate.name(), value, cell.describe(),
           std::isinf(most) ? std::string("finite and not negative") : fmt::format("from 0 to {:g}", most));
    }
    return value;
  }

  const Options* options_;
};

}  // namespace causeway::detail
