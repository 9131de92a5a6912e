// Integrals of rates along one axis, and the search for where one reaches a value.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/simulation/detail/hazards/minutes.hpp>
#include <causeway/simulation/detail/vectors.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Rows of rates that are constant within the bins of one axis, with their integrals along it.
class CumulativeHazard {
 public:
  CumulativeHazard() = default;

  /// `rates` are per year, row after row.
  [[CAUSEWAY_COLD]] CumulativeHazard(Axis axis, const std::vector<double>& rates)
      : axis_(std::move(axis)),
        width_((std::max)(axis_.size(), least_width)),
        before_(rates.size() / axis_.size() * width_, infinity),
        per_minute_(before_.size()) {
    for (std::size_t row = 0; row * width_ < before_.size(); ++row) {
      for (std::size_t bin = 0; bin < axis_.size(); ++bin) {
        before_[row * width_ + bin] = bin == 0 ? 0 : total(row, bin - 1, axis_.start(bin));
        per_minute_[row * width_ + bin] = rates[row * axis_.size() + bin] / minutes_per_year;
      }
    }
  }

  [[nodiscard]] const Axis& axis() const { return axis_; }

  [[nodiscard]] double per_minute(std::size_t row, std::size_t bin) const { return per_minute_[row * width_ + bin]; }

  /// A row's integral from 0 to `position`, in minutes, which lies in `bin`.
  [[nodiscard, gnu::always_inline]] double total(std::size_t row, std::size_t bin, double position) const {
    return before_[row * width_ + bin] + per_minute(row, bin) * (position - axis_.start(bin));
  }

  [[nodiscard, gnu::always_inline]] double total(std::size_t row, double position) const {
    return total(row, axis_.bin(static_cast<Minute>(position)), position);
  }

  /// When a row's integral reaches `target`, if its position 0 is at the time `origin`; past any run if it never does.
  [[nodiscard, gnu::always_inline]] double time_reaching(std::size_t row, double target, double origin) const {
    const std::size_t bin = bin_reaching(row, target);
    // Infinity or NaN if the rate there is 0.
    const double exact = origin + axis_.start(bin) + (target - before_[row * width_ + bin]) / per_minute(row, bin);
    // Rounding must not carry an event into the next cell, where its rate may be 0.
    const double latest = origin + axis_.end(bin) - 1e-6;
    return exact < latest ? exact : latest;
  }

 private:
  /// Shorter rows are padded, so that nearly all searches take the same number of turns.
  static constexpr std::size_t least_width = 32;

  /// A binary search with no branches, since its turns cannot be predicted.
  [[nodiscard, gnu::always_inline]] std::size_t bin_reaching(std::size_t row, double target) const {
    const double* totals = &before_[row * width_];
    std::size_t bin = 0;
    for (std::size_t count = width_; count > least_width;) {
      const std::size_t step = (std::min)(count / 2, count - least_width);
      bin += step * static_cast<std::size_t>(totals[bin + step] <= target);
      count -= step;
    }
    // The last 32 take two rounds of comparisons that do not wait for each other.
    const auto passed = [&](std::size_t step) { return static_cast<std::size_t>(totals[bin + step] <= target); };
    bin += 8 * (passed(8) + passed(16) + passed(24));
    return bin + count_up_to(totals + bin, target) - 1;
  }

  Axis axis_;
  std::size_t width_ = least_width;
  std::vector<double> before_;
  std::vector<double> per_minute_;
};

}  // namespace causeway::detail
