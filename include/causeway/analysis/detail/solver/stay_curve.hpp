#pragma once

#include <causeway/model/detail/stay_table.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// How many stays have ended by each length, and how long those were.
class StayCurve {
 public:
  struct Ended {
    double share = 0;
    double years = 0;  ///< Their mean length times their share.
  };

  /// For stays that start in the run.
  static StayCurve whole(const StayTable& table) { return {table.lengths, table.shares}; }

  /// For what is left of stays in progress at the start. Its density is the share of whole stays that are longer.
  static StayCurve remaining(const StayTable& table) {
    std::vector<double> lengths{0, table.lengths.front()};
    std::vector<double> shares{0, table.lengths.front()};
    for (std::size_t knot = 1; knot < table.lengths.size(); ++knot) {
      const double longer = 1 - (table.shares[knot - 1] + table.shares[knot]) / 2;
      shares.push_back(shares.back() + longer * (table.lengths[knot] - lengths.back()));
      lengths.push_back(table.lengths[knot]);
    }
    const double mean = shares.back();
    for (double& share : shares) share /= mean;
    return {std::move(lengths), std::move(shares)};
  }

  [[nodiscard]] Ended by(double length) const {
    if (length < lengths_.front()) return {};
    const std::size_t knot = bin_of(lengths_, length);
    if (knot + 1 == lengths_.size()) return {1, years_.back()};
    const double more =
        (shares_[knot + 1] - shares_[knot]) * (length - lengths_[knot]) / (lengths_[knot + 1] - lengths_[knot]);
    return {shares_[knot] + more, years_[knot] + more * (lengths_[knot] + length) / 2};
  }

 private:
  StayCurve(std::vector<double> lengths, std::vector<double> shares)
      : lengths_(std::move(lengths)), shares_(std::move(shares)), years_{0} {
    for (std::size_t knot = 1; knot < lengths_.size(); ++knot) {
      years_.push_back(years_.back() + (shares_[knot] - shares_[knot - 1]) * (lengths_[knot] + lengths_[knot - 1]) / 2);
    }
  }

  std::vector<double> lengths_;
  std::vector<double> shares_;
  std::vector<double> years_;
};

/// A stay as the solver reads it.
struct StayCurves {
  explicit StayCurves(const StayTable& table)
      : whole(StayCurve::whole(table)), remaining(StayCurve::remaining(table)), median(table.new_length(0.5)) {}

  StayCurve whole;
  StayCurve remaining;
  double median;
};

}  // namespace causeway::detail
