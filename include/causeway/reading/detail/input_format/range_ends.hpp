// Finds out whether a table's ranges of ages or years include their ends, from how they follow one another.
#pragma once

#include <causeway/core/strata.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <utility>

namespace causeway::detail {

/// How a row gives a range. Two columns of bounds usually leave out the end, and a label such as 15-19 includes it.
enum class RangeForm : std::uint8_t { settled, bounds, label };

/// One variable's ranges of ages or years, with their ends as written.
class WrittenRanges {
 public:
  void add(Interval range, RangeForm form) {
    starts_.insert(range.start);
    if (form != RangeForm::settled && range.end == std::floor(range.end)) ranges_.emplace(range.start, range.end);
  }

  /// Tables write the first year of life as 0-1 even before 1-4 and 5-9.
  [[nodiscard]] bool is_infancy(Interval range) const { return range == Interval{0, 1} && starts_.contains(1); }

 private:
  friend class RangeEnds;

  std::set<double> starts_;
  std::set<std::pair<double, double>> ranges_;
};

/// What all the variables of a table show together.
class RangeEnds {
 public:
  void add(const WrittenRanges& written) {
    for (const auto& [start, end] : written.ranges_) {
      const auto next = written.starts_.upper_bound(start);
      if (next == written.starts_.end() || written.is_infancy({start, end})) continue;
      meet_ |= *next == end;
      // 2010 to 2011 before 2012 to 2013 is every other year.
      lie_a_year_apart_ |= *next == end + 1 && end != start + 1;
    }
  }

  /// Whether ranges of this form are read against their usual rule.
  [[nodiscard]] bool is_unusual(RangeForm form) const {
    return meet_ != lie_a_year_apart_ && form == (meet_ ? RangeForm::label : RangeForm::bounds);
  }

  [[nodiscard]] bool includes_end(RangeForm form) const { return (form == RangeForm::label) != is_unusual(form); }

 private:
  bool meet_ = false;
  bool lie_a_year_apart_ = false;
};

}  // namespace causeway::detail
