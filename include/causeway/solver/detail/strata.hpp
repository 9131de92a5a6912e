// Splits each cohort into strata of risks, by the points of a lattice that runs on from cohort to cohort.
#pragma once

#include <causeway/core/detail/hash.hpp>
#include <causeway/solver/detail/lanes.hpp>
#include <causeway/solver/detail/risk_plan.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace causeway::detail {

/// One weighted person from each of eight cohorts.
struct RiskStratum {
  Lanes weight = 1.0;            ///< The share of the cohort that they stand for.
  std::vector<Lanes> scores{};   ///< By risk.
  std::vector<Lanes> numbers{};  ///< From 0 to 1, for each of the `RiskPlan`'s keys.
  bool odd = false;              ///< True for every other stratum.
};

/// One set of strata for a whole population. Those with different seeds are independent.
struct StrataSample {
  std::uint32_t size = 1;  ///< In each cohort; a power of 2.
  std::uint64_t seed = 0;
};

/// A coordinate of an extensible Korobov lattice, shifted by `shift`. Each aligned run of a power of 2 of its points is
/// a lattice too, so neighbouring cohorts fill each other's gaps.
inline double lattice_coordinate(std::uint32_t point, std::size_t dimension, std::uint64_t shift) {
  // The best odd number under 2,048 by the P2 criterion, for 16 to 4,096 points in 2, 4 and 7 dimensions.
  constexpr std::uint32_t generator = 663;
  std::uint32_t place = 0;
  for (std::uint32_t bit = 1U << 31; point != 0; point >>= 1, bit >>= 1) place += point % 2 * bit;
  for (std::size_t power = 0; power < dimension; ++power) place *= generator;
  return (static_cast<std::uint32_t>(place + shift) + 0.5) * 0x1p-32;
}

/// The strata depend on nothing that a scenario can change, so that most of their error cancels in a difference.
inline std::vector<RiskStratum> strata_of(const RiskPlan& plan, const Moment& cohorts, bool one_age,
                                          StrataSample sample) {
  const std::size_t risks = plan.tables.factors.size();
  if (risks == 0) return {RiskStratum{}};
  // Relative risks are largest in the tails, so people are spread wider than the population and weighted back.
  const double spread = 1 + 1 / (std::max)(2.0, static_cast<double>(risks));
  std::vector<RiskStratum> strata(sample.size, {1.0, std::vector<Lanes>(risks), std::vector<Lanes>(plan.keys.size())});
  Lanes total;
  for (std::uint32_t index = 0; index < sample.size; ++index) {
    RiskStratum& stratum = strata[index];
    stratum.odd = index % 2 == 1;
    for (std::size_t dimension = 0; dimension < risks + plan.keys.size(); ++dimension) {
      Lanes values;
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        // A cohort of one age takes several lanes. The unborn have ages below 0.
        const auto run = static_cast<std::uint32_t>(
            one_age ? static_cast<double>(cohorts.sex[0] == cohorts.sex[1] ? lane : lane >> 1)
                    : cohorts.ages[lane] + 4096);
        const std::uint64_t shift = hash_with(hash_with(sample.seed, index_of(cohorts.sex[lane])), dimension);
        values[lane] = lattice_coordinate(run * sample.size + index, dimension, shift);
        if (dimension < risks) values[lane] = spread * normal_quantile(values[lane]);
      }
      if (dimension >= risks) stratum.numbers[dimension - risks] = values;
      if (dimension < risks) stratum.weight *= (values.square() * (0.5 / (spread * spread) - 0.5)).exp();
      for (std::size_t risk = dimension; risk < risks; ++risk)
        stratum.scores[risk] += plan.tables.mixing[risk][dimension] * values;
    }
    for (Lanes& score : stratum.scores) score = score.cwiseMax(-widest_score).cwiseMin(widest_score);
    total += stratum.weight;
  }
  for (RiskStratum& stratum : strata) stratum.weight /= total;
  return strata;
}

}  // namespace causeway::detail
