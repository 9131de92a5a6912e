// Bounds on the chance that a sum over simulants strays from its mean. They are Chernoff's, and hold at any size.
#pragma once

#include <causeway/core/strata.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>

namespace causeway::detail {

/// How much one simulant can add to a sum, in the sum's unit.
struct Dispersion {
  double most = 0;   ///< About the most. In this unit the sum's tails are no heavier than a Poisson count's.
  double scale = 0;  ///< The most still to be expected of anyone. What they add has an exponential tail of this scale.
  double typical = 0;  ///< The sum's variance over its mean, or a little more.

  [[nodiscard]] Dispersion times(double largest, double usual) const {
    return {most * largest, scale * largest, typical * usual};
  }

  /// For a sum to which one simulant can add in both ways.
  [[nodiscard]] Dispersion plus(const Dispersion& other) const {
    return {most + other.most, scale + other.scale, typical + other.typical};
  }

  /// For a sum to which one simulant adds in one way or the other.
  [[nodiscard]] Dispersion or_else(const Dispersion& other) const {
    return {(std::max)(most, other.most), (std::max)(scale, other.scale), (std::max)(typical, other.typical)};
  }
};

/// Minus the logarithm of a bound on the chance of a sum as far out as `observed`.
inline double surprisal(double observed, double mean, const Dispersion& dispersion) {
  if (observed == mean) return 0;
  if (mean <= 0) return infinity;
  const double poisson = observed <= 0 ? mean : observed * std::log(observed / mean) - observed + mean;
  const double gap = std::sqrt((std::max)(observed, 0.0)) - std::sqrt(mean);
  return (std::max)(poisson / dispersion.most, gap * gap / dispersion.scale);
}

/// The surprisal of `observed` under the nearest mean that is within `margin` of `expected`.
inline double surprisal_beyond(double observed, double expected, double margin, const Dispersion& dispersion) {
  return surprisal(observed, std::clamp(observed, expected - margin, expected + margin), dispersion);
}

/// Shares a risk of a false alarm among many two-sided tests. Each of the four breadths of scope gets a quarter, so
/// that the many single cells do not blunt the few tests of the whole run.
class SurprisalLimits {
 public:
  explicit SurprisalLimits(double risk) : risk_(risk) {}

  void count(bool by_age, bool by_year) { ++tests_[breadth(by_age, by_year)]; }

  [[nodiscard]] double at(bool by_age, bool by_year) const {
    return std::log(8 * (std::max)(tests_[breadth(by_age, by_year)], 1.0) / risk_);
  }

 private:
  static std::size_t breadth(bool by_age, bool by_year) { return (by_age ? 2U : 0U) + (by_year ? 1U : 0U); }

  double risk_;
  std::array<double, 4> tests_{};
};

/// A 95% interval for the mean of a sum, by Byar's approximation to Poisson limits.
inline Interval interval_of_sum(double observed, const Dispersion& dispersion) {
  const auto limit = [](double count, double z) {
    return count <= 0 ? 0 : count * std::pow((std::max)(1 - 1 / (9 * count) + z / (3 * std::sqrt(count)), 0.0), 3);
  };
  const double count = observed / dispersion.typical;
  return {dispersion.typical * limit(count, -1.96), dispersion.typical * limit(count + 1, 1.96)};
}

/// As messages name it: "female, ages 60 to 65, all years".
inline std::string describe_scope(std::optional<Sex> sex, Interval ages, std::optional<int> year) {
  return describe_cell(sex, ages, year ? Interval{*year + 0.0, *year + 1.0} : Interval{});
}

}  // namespace causeway::detail
