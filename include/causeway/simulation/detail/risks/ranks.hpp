// Draws each simulant's lifelong numbers: a rank in each risk, and a number for each change.
#pragma once

#include <causeway/compile/detail/risks/risk_tables.hpp>
#include <causeway/core/detail/hash.hpp>
#include <causeway/simulation/detail/population/rows.hpp>
#include <causeway/simulation/detail/random/draw.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace causeway::detail {

/// `normal_quantile` from a table, except in the outer 1% of each tail. It is within 3e-5, and far quicker.
inline double quick_normal_quantile(double share) {
  constexpr std::size_t pieces = 4096;
  static const std::vector<double> knots = [] {
    std::vector<double> all(pieces + 1);
    for (std::size_t knot = 0; knot <= pieces; ++knot) all[knot] = normal_quantile(static_cast<double>(knot) / pieces);
    return all;
  }();
  if (share < 0.01 || share > 0.99) return normal_quantile(share);
  const auto low = static_cast<std::size_t>(share * pieces);
  return knots[low] + (share * pieces - static_cast<double>(low)) * (knots[low + 1] - knots[low]);
}

/// Sets the numbers of `count` rows. `draw_all(key)` gives the block of random bits that a key has for each.
template <class DrawAll>
void draw_ranks(const RiskTables& risks, std::uint64_t seed, RowRange rows, std::size_t count,
                const DrawAll& draw_all) {
  std::vector<std::array<double, batch_size>> normals(risks.factors.size());
  for (std::size_t risk = 0; risk < normals.size(); ++risk) {
    const Blocks& random = draw_all(hash_with(hash_with(seed, "risk"), risks.factors[risk].name));
    for (std::size_t lane = 0; lane < count; ++lane) {
      normals[risk][lane] = quick_normal_quantile(Draw{random[lane]}.fine());
      double score = 0;
      for (std::size_t other = 0; other <= risk; ++other) score += risks.mixing[risk][other] * normals[other][lane];
      rows[lane].set_score(risk, std::clamp(score, -widest_score, widest_score));
    }
  }
  for (std::size_t change = 0; change < risks.changes.size(); ++change) {
    const Blocks& random = draw_all(hash_with(hash_with(seed, "change"), risks.changes[change].key));
    for (std::size_t lane = 0; lane < count; ++lane) {
      rows[lane].set_coverage_rank(change, random[lane].first);
      rows[lane].joined() = rows[lane].counted_until();
    }
  }
}

}  // namespace causeway::detail
