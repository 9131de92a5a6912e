// Turns rate functions into checked grids.
#pragma once

#include <causeway/compile/detail/coverage.hpp>
#include <causeway/compile/detail/grid.hpp>
#include <causeway/compile/options.hpp>
#include <causeway/model/facts.hpp>
#include <causeway/rates/detail/mean_value.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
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

  [[nodiscard]] Domain within(const Domain& other) const {
    if (sex && other.sex && *sex != *other.sex) return {sex, {0, 0}};
    return {sex ? sex : other.sex, {(std::max)(ages.start, other.ages.start), (std::min)(ages.end, other.ages.end)}};
  }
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

/// By sex, in years; infinite where there is no one.
using YoungestAges = std::array<double, 2>;

/// Keeps what it learns of the rates on the way.
class Sampler {
 public:
  Sampler(int start, const Options& options)
      : start_year(start), exit_age_(options.exit_age.value_or(infinity)), resolution_(options.resolution) {}

  /// `what` names the rate's role in errors. Gaps come back as NaN. With `reached_gap`, one that a simulant can reach
  /// is described there in place of stopping the run.
  Grid sample(const Rate& rate, const std::string& what, const Domain& domain = {}, double most = infinity,
              std::string* reached_gap = nullptr) {
    return sample({rate, what, {0, most}, reached_gap}, domain, resolution_);
  }

  /// For an amount from `-most` to `most` that must be constant within each cell of the results.
  Grid sample_by_cell(const Rate& rate, const std::string& what, const Domain& domain, double most) {
    Grid grid = compact(sample({rate, what, {-most, most}}, domain, {.horizon = resolution_.horizon}));
    for (const double year : grid.years) {
      if (year != std::floor(year))
        fail("{} ({}) changes at {:g}; it may change only at the start of a year", what, rate.name(), year);
    }
    return grid;
  }

  /// A share of newborns, by sex and year.
  Grid sample_at_birth(const Rate& rate, const std::string& what, const Domain& domain) {
    const std::vector<double> ages = table_ages;
    const Grid grid = sample(rate, what, domain.within({{}, {0, 4 * edge_tolerance}}), 1);
    table_ages = ages;
    return compact(tabulate({0}, grid.years, [&](const Cell& cell) { return grid.at(cell.sex, 0, cell.year()); }));
  }

  /// The edges between 0 and 125, with 0 first.
  static std::vector<double> age_starts(const std::vector<double>& edges) {
    return edges_within(edges, {0, oldest_age - edge_tolerance});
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
  YoungestAges youngest{infinity, infinity};

 private:
  /// The start of `span`, and the edges strictly inside it.
  static std::vector<double> edges_within(const std::vector<double>& edges, Interval span) {
    std::vector<double> kept{span.start};
    for (const double edge : edges) {
      if (edge > span.start && edge < span.end) kept.push_back(edge);
    }
    return distinct_edges(std::move(kept));
  }

  struct Job {
    const Rate& rate;
    const std::string& what;
    Interval allowed;  ///< Both ends included.
    std::string* reached_gap = nullptr;
    std::string unfound{};  ///< The first piece whose mean could not be found.
    std::string steep{};    ///< The first whose mean is far from the value at its middle.
  };

  Grid sample(Job job, const Domain& domain, const Resolution& resolution) {
    const Shape& shape = formula_of(job.rate).shape;
    for (const Table& table : shape.tables) coverage.add_table(table, (std::min)(domain.ages.end, exit_age_));
    std::vector<double> ages = age_starts(merged_edges(shape.age_edges, {domain.ages.start, domain.ages.end}));
    if (ages.size() > 1) table_ages = merged_edges(std::move(table_ages), ages);
    if (shape.smooth_in_age)
      ages = age_starts(merged_edges(std::move(ages), regular_edges(0, oldest_age, resolution.age.in_years())));
    any_smooth_in_age |= shape.smooth_in_age;

    std::vector<double> years = shape.year_edges;
    if (shape.smooth_in_year) {
      horizon = resolution.horizon.in_years();
      // One piece more than the horizon needs, because the last has no end and so no mean.
      years = merged_edges(std::move(years),
                           regular_edges(start_year, horizon + resolution.year.in_years(), resolution.year.in_years()));
    }
    years = edges_within(years, {static_cast<double>(start_year), infinity});

    Grid grid = tabulate(std::move(ages), std::move(years),
                         [&](const Cell& cell) { return domain.contains(cell) ? value_in(job, cell) : 0.0; });
    if (!job.unfound.empty()) {
      notes.push_back({Note::Kind::warning, fmt::format("{} ({}) changes too fast for its mean to be found for {}; set "
                                                        "a finer Options::resolution, or give a table.",
                                                        job.what, job.rate.name(), job.unfound)});
    } else if (!job.steep.empty()) {
      notes.push_back({Note::Kind::remark, fmt::format("{} ({}) is steep for {}. It is given its mean there; for the "
                                                       "timing within that piece, set a finer Options::resolution.",
                                                       job.what, job.rate.name(), job.steep)});
    }
    return grid;
  }

  double value_in(Job& job, const Cell& cell) {
    double value = 0;
    try {
      value = mean_in(job, cell);
    } catch (const Gap& gap) {
      if (cell.ages.start >= exit_age_) return std::numeric_limits<double>::quiet_NaN();
      if (job.reached_gap != nullptr && youngest[index_of(cell.sex)] + edge_tolerance < cell.ages.end) {
        *job.reached_gap = gap.what();
      } else {
        coverage.add_gap(cell.sex, cell.ages.end, gap.what());
      }
      return std::numeric_limits<double>::quiet_NaN();
    }
    if (!std::isfinite(value) || value < job.allowed.start || value > job.allowed.end) refuse(job, cell, value);
    return value;
  }

  [[noreturn]] static void refuse(const Job& job, const Cell& cell, double value) {
    fail("{} ({}) is {} for {}; it must be {}", job.what, job.rate.name(), value, cell.describe(),
         std::isinf(job.allowed.end) ? std::string("finite and not negative")
                                     : fmt::format("from {:g} to {:g}", job.allowed.start, job.allowed.end));
  }

  static double mean_in(Job& job, const Cell& cell) {
    const Shape& shape = formula_of(job.rate).shape;
    const double middle = job.rate(cell.sex, cell.age(), cell.year());
    const bool by_year = shape.smooth_in_year && std::isfinite(cell.years.end);
    if ((!shape.smooth_in_age && !by_year) || shape.straight || !std::isfinite(middle)) return middle;

    // A steep hazard may pass the limit at a point, so only its mean is held to that.
    const auto at = [&](double age, double year) {
      const double value = job.rate(cell.sex, age, year);
      if (!std::isfinite(value) || value < job.allowed.start) refuse(job, cell, value);
      return value;
    };
    // Edges are known only to `edge_tolerance`, so a table's next bin must not be read as part of this one.
    const auto inside = [&](Interval span) {
      return shape.tables.empty() ? span : Interval{span.start + (span.start == 0 ? 0 : edge_tolerance), span.end};
    };
    const Interval ages = inside(cell.ages);
    const Interval years = inside(cell.years);
    double mean = middle;
    bool straight = true;
    const auto add_bend = [&](Interval span, const auto& along) {
      const double inset = MeanValue::inset(span.start, span.end);
      const double left = along(span.start + inset);
      const double right = along(span.end - inset);
      mean += (left + right - 2 * middle) / 6;
      straight &= MeanValue::is_straight(left, middle, right);
    };
    if (shape.smooth_in_age) add_bend(ages, [&](double age) { return at(age, cell.year()); });
    if (by_year) add_bend(years, [&](double year) { return at(cell.age(), year); });
    if (straight) return mean;

    bool found = true;
    const auto mean_over = [&](Interval span, const std::function<double(double)>& along) {
      const MeanValue result(along, span, found && job.unfound.empty() ? 1000 : 3);
      found &= result.found();
      return result.mean;
    };
    const auto over_ages = [&](double year) {
      return shape.smooth_in_age ? mean_over(ages, [&](double age) { return at(age, year); }) : at(cell.age(), year);
    };
    mean = by_year ? mean_over(years, over_ages) : over_ages(cell.year());
    if (!found && job.unfound.empty()) job.unfound = cell.describe();
    if (std::abs(mean - middle) > (std::max)(0.1 * std::abs(mean), 1e-4) && job.steep.empty())
      job.steep = cell.describe();
    return mean;
  }

  double exit_age_;
  Resolution resolution_;
};

}  // namespace causeway::detail
