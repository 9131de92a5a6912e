// The mean of a rate in each cell, and the edges that the cells turn out to lack.
#pragma once

#include <causeway/compile/detail/grid.hpp>
#include <causeway/rates/detail/mean_value.hpp>
#include <causeway/rates/rate.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

/// Where a function jumps inside a span, if it does, found by following the half in which it changes more.
inline std::optional<double> find_jump(const std::function<double(double)>& function, Interval span) {
  const double inset = MeanValue::inset(span.start, span.end);
  span = {span.start + inset, span.end - inset};
  double left = function(span.start);
  double right = function(span.end);
  const double whole_change = std::abs(right - left);
  while (span.end - span.start > 1e-11) {
    const double centre = (span.start + span.end) / 2;
    const double middle = function(centre);
    const bool in_left = std::abs(middle - left) > std::abs(right - middle);
    (in_left ? span.end : span.start) = centre;
    (in_left ? right : left) = middle;
    // A smooth function's change halves with the span, and a jump's does not.
    if (std::abs(right - left) <= 0.01 * whole_change) return std::nullopt;
  }
  return std::round(span.end * 1e9) / 1e9;
}

class CellMeans {
 public:
  /// `what` names the rate's role in errors, and `allowed` includes both its ends.
  CellMeans(const Rate& rate, const std::string& what, Interval allowed, int start_year)
      : rate_(rate), shape_(formula_of(rate).shape), what_(what), allowed_(allowed), start_year_(start_year) {}

  double operator()(const Cell& cell) {
    const double value = mean_in(cell);
    if (!std::isfinite(value) || value < allowed_.start || value > allowed_.end) refuse(cell, value);
    return value;
  }

  /// Edges that part each piece of calendar time over which the rate moved too far for its mean to stand for it.
  [[nodiscard]] std::vector<double> finer_years() const {
    // In a state that is left at one a year, a move of 2.5% within a year puts a cost out by 0.2%.
    constexpr double largest_move = 0.025;
    std::vector<double> edges;
    for (const auto& [span, move] : moves_) {
      int parts = 1;
      while (parts < 16 && move > parts * largest_move) parts *= 2;
      for (int part = 1; part < parts; ++part) edges.push_back(span.first + (span.second - span.first) * part / parts);
    }
    return edges;
  }

  std::vector<double> age_jumps;  ///< Found inside cells, as a callable may have them.
  std::vector<double> year_jumps;
  std::string unfound;  ///< The first piece whose mean could not be found.
  std::string steep;    ///< The first whose mean is far from the value at its middle.

 private:
  [[noreturn]] void refuse(const Cell& cell, double value) const {
    fail("{} ({}) is {} for {}; it must be {}", what_, rate_.name(), value, cell.describe(),
         std::isinf(allowed_.end) ? std::string(allowed_.start < 0 ? "finite" : "finite and not negative")
                                  : fmt::format("from {:g} to {:g}", allowed_.start, allowed_.end));
  }

  /// A steep hazard may pass the upper limit at a point, so only its mean is held to that.
  [[nodiscard]] double at(const Cell& cell, double age, double year) const {
    const double value = rate_(cell.sex, age, year);
    if (!std::isfinite(value) || value < allowed_.start) refuse(cell, value);
    return value;
  }

  /// Edges are known only to `edge_tolerance`, so a table's next bin must not be read as part of this one.
  [[nodiscard]] Interval inside(Interval span) const {
    return shape_.tables.empty() ? span : Interval{span.start + (span.start == 0 ? 0 : edge_tolerance), span.end};
  }

  double mean_in(const Cell& cell) {
    const double middle = rate_(cell.sex, cell.age(), cell.year());
    const bool by_year = shape_.smooth_in_year && std::isfinite(cell.years.end);
    if ((!shape_.smooth_in_age && !by_year) || shape_.straight || !std::isfinite(middle)) return middle;
    double mean = middle;
    bool straight = true;
    // Simpson's rule along one axis. It returns the two ends.
    const auto add_bend = [&](Interval span, const auto& along) {
      const double inset = MeanValue::inset(span.start, span.end);
      const double left = along(span.start + inset);
      const double right = along(span.end - inset);
      mean += (left + right - 2 * middle) / 6;
      straight &= MeanValue::is_straight(left, middle, right);
      return std::pair(left, right);
    };
    if (shape_.smooth_in_age) add_bend(inside(cell.ages), [&](double age) { return at(cell, age, cell.year()); });
    if (by_year) {
      const auto [left, right] = add_bend(inside(cell.years), [&](double year) { return at(cell, cell.age(), year); });
      if (left != middle || right != middle) note_move(cell, std::minmax({left, middle, right}));
    }
    return straight ? mean : mean_of_bent(cell, middle, by_year);
  }

  /// Against the first value too, so that a rate that has died away needs no short pieces.
  void note_move(const Cell& cell, std::pair<double, double> range) {
    const double first = shape_.tables.empty() ? rate_(cell.sex, cell.age(), start_year_) : 0;
    const double size = (std::max)({-range.first, range.second, std::isfinite(first) ? std::abs(first) : 0});
    double& move = moves_[{cell.years.start, cell.years.end}];
    move = (std::max)(move, (range.second - range.first) / size);
  }

  /// One that lies elsewhere in another part of the cell, as a birth cohort's does, is no edge.
  static void note_jump(const std::function<double(double, double)>& function, Interval span, double across,
                        double also_across, std::vector<double>& jumps) {
    const auto jump_at = [&](double other) {
      return find_jump([&](double along) { return function(along, other); }, span);
    };
    if (const auto jump = jump_at(across); jump && jump == jump_at(also_across)) jumps.push_back(*jump);
  }

  double mean_of_bent(const Cell& cell, double middle, bool by_year) {
    const Interval ages = inside(cell.ages);
    const Interval years = inside(cell.years);
    if (shape_.smooth_in_age) {
      note_jump([&](double age, double year) { return at(cell, age, year); }, ages, cell.year(),
                (cell.year() + years.start) / 2, age_jumps);
    }
    if (by_year) {
      note_jump([&](double year, double age) { return at(cell, age, year); }, years, cell.age(),
                (cell.age() + ages.start) / 2, year_jumps);
    }
    bool found = true;
    const auto mean_over = [&](Interval span, const std::function<double(double)>& along) {
      const MeanValue result(along, span, found && unfound.empty() ? 1000 : 3);
      found &= result.found();
      return result.mean;
    };
    const auto over_ages = [&](double year) {
      if (!shape_.smooth_in_age) return at(cell, cell.age(), year);
      return mean_over(ages, [&](double age) { return at(cell, age, year); });
    };
    const double mean = by_year ? mean_over(years, over_ages) : over_ages(cell.year());
    if (!found && unfound.empty()) unfound = cell.describe();
    if (std::abs(mean - middle) > (std::max)(0.1 * std::abs(mean), 1e-4) && steep.empty()) steep = cell.describe();
    return mean;
  }

  const Rate& rate_;
  const Shape& shape_;
  const std::string& what_;
  Interval allowed_;
  int start_year_;
  std::map<std::pair<double, double>, double> moves_;  ///< By piece of calendar time, as a share of the rate.
};

}  // namespace causeway::detail
