// What a run's tables say of how much one simulant can add: how long a visit to a state lasts, and what a death loses.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/detail/risks/personal_sampler.hpp>
#include <causeway/results/detail/cells.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace causeway::detail {

/// A grid's lowest and highest value within some ages, over all years.
inline Interval range_within(const Grid& grid, Sex sex, Interval ages) {
  Interval range{infinity, -infinity};
  const std::size_t last = bin_of(grid.ages, ages.end - edge_tolerance);
  for (std::size_t year = 0; year < grid.years.size(); ++year) {
    for (std::size_t age = bin_of(grid.ages, ages.start + edge_tolerance); age <= last; ++age) {
      const double value = grid.values[grid.index(sex, age, year)];
      range = {(std::min)(range.start, value), (std::max)(range.end, value)};
    }
  }
  return range;
}

/// By sex and age group.
inline std::vector<double> highest_by_group(const Grid& grid, const Layout& layout) {
  std::vector<double> highest;
  highest.reserve(2 * layout.age_groups.size());
  for (const Sex sex : sexes) {
    for (std::size_t group = 0; group < layout.age_groups.size(); ++group)
      highest.push_back(range_within(grid, sex, age_group(layout, group)).end);
  }
  return highest;
}

/// The largest size of a formula times `scale`, among people up to `score` in any one risk, changed or not.
inline double largest_size(const PersonalFormula& formula, const Grid& scale, double score, const Compiled& tables) {
  const RiskTables& risks = tables.risks;
  std::vector<const Grid*> grids{&scale};
  for (const Grid& grid : formula.grids) grids.push_back(&grid);
  for (const ExposureTable& table : risks.factors) grids.push_back(&table.row_of_cell);
  const auto largest_in = [&](const Cell& cell) {
    double largest = 0;
    for (std::size_t side = 0; side < 2 * risks.factors.size(); ++side) {
      std::vector<double> slots =
          risks.slots(risks.factors, cell, scores_along(risks, side / 2, side % 2 == 0 ? -score : score));
      for (std::size_t applied = 0; applied <= risks.changes.size(); ++applied) {
        if (applied > 0) risks.apply(applied - 1, cell, slots);
        // As for a change that alters only people between these.
        std::fill(slots.begin() + static_cast<std::ptrdiff_t>(risks.altered_slot(0)), slots.end(), 1);
        largest = std::fmax(largest, std::abs(formula.at(cell, slots) * scale.at(cell)));
      }
    }
    return largest;
  };
  return tabulate_over(grids, tables.start_year, largest_in).highest();
}

/// By sex and age group: the most years that a death can lose.
inline std::vector<double> longest_lives(const Compiled& tables, const Layout& layout) {
  const Grid groups{layout.age_groups, {0}, {}};
  const auto most_in = [&](const Cell& cell) {
    const double slope = tables.life_slope.at(cell);
    return tables.life_base.at(cell) + slope * (slope < 0 ? cell.ages.start : cell.ages.end);
  };
  return highest_by_group(tabulate_over({&tables.life_base, &tables.life_slope, &groups}, tables.start_year, most_in),
                          layout);
}

/// The longest that is left on average, at any time into a stay, up to `horizon`. All are in years.
inline double longest_remainder(const StayTable& stay, double horizon) {
  double longest = 0;
  double beyond = 0;  // the mean time past the knot, over all stays
  for (std::size_t knot = stay.shares.size() - 1; knot-- > 0;) {
    const double width = (std::min)(stay.lengths[knot + 1], horizon) - (std::min)(stay.lengths[knot], horizon);
    beyond += width * (1 - (stay.shares[knot] + stay.shares[knot + 1]) / 2);
    if (stay.shares[knot] < 1 - 1e-5) longest = (std::max)(longest, beyond / (1 - stay.shares[knot]));
  }
  return (std::max)(longest, beyond + stay.lengths.front());
}

/// The same for an exit at `factor` times a curve, beside others at a `steady` rate.
inline double longest_remainder(const HazardCurve& curve, double factor, double steady, double horizon) {
  double longest = 0;
  double left = 0;
  for (std::size_t piece = bin_of(curve.starts, horizon) + 1; piece-- > 0;) {
    const double width = (std::min)(bin_interval(curve.starts, piece, infinity).end, 2 * horizon) - curve.starts[piece];
    const double spell = (std::max)((factor * curve.rates[piece] + steady) * width, 1e-12);
    left = -std::expm1(-spell) / spell * width + std::exp(-spell) * left;
    longest = (std::max)(longest, left);
  }
  return longest;
}

/// By sex and age group of `layout`: the most years that anyone in a state can expect to stay on there.
inline std::vector<double> longest_visits(const CompiledState& state, const Layout& layout, double horizon) {
  const double of_stay = state.stay ? longest_remainder(table_of(*state.stay), horizon) : infinity;
  std::vector<double> visits;
  for (const Sex sex : sexes) {
    for (std::size_t group = 0; group < layout.age_groups.size(); ++group) {
      const Interval ages = age_group(layout, group);
      const auto slowest = [&](const Exit& exit) {
        if (!exit.personal.terms.empty()) return 0.0;  // some people's may be
        double rate = range_within(exit.value, sex, ages).start;
        for (const Effect& effect : exit.effects) {
          double factor = infinity;
          for (const Grid& grid : effect.by_state) factor = (std::min)(factor, range_within(grid, sex, ages).start);
          rate *= factor;
        }
        return rate;
      };
      double steady = 0;
      for (const Exit& exit : state.exits) steady += exit.by_time ? 0 : slowest(exit);
      double visit = (std::min)(of_stay, steady > 0 ? 1 / steady : infinity);
      for (const Exit& exit : state.exits) {
        if (exit.by_time) visit = (std::min)(visit, longest_remainder(*exit.by_time, slowest(exit), steady, horizon));
      }
      visits.push_back(visit);
    }
  }
  return visits;
}

}  // namespace causeway::detail
