// The definitions of <causeway/model/exposure.hpp>.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/model/exposure.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace causeway::exposure {

CAUSEWAY_INLINE Exposure categories(const std::vector<Category>& ranked) {
  if (std::ranges::count_if(ranked, [](const Category& category) { return !category.share; }) > 1) {
    detail::fail("only one category of a risk may leave out its share");
  }
  Rate rest = 1;
  for (const Category& category : ranked) {
    if (category.share) rest = rest - *category.share;
  }
  Exposure exposure{Exposure::Kind::categories};
  for (const Category& category : ranked) {
    exposure.names.push_back(category.name);
    exposure.parameters.push_back(category.share.value_or(rest));
  }
  return exposure;
}

CAUSEWAY_INLINE Exposure quantiles(const std::vector<std::pair<double, Rate>>& points) {
  Exposure exposure{Exposure::Kind::quantiles};
  for (const auto& [share, value] : points) {
    exposure.shares.push_back(share);
    exposure.parameters.push_back(value);
  }
  return exposure;
}

CAUSEWAY_INLINE Exposure ensemble(const Rate& mean, const Rate& sd,
                                  const std::vector<std::pair<std::string, Rate>>& weights, Interval ranks) {
  Exposure exposure{Exposure::Kind::ensemble, {mean, sd}, {}, {ranks.start, ranks.end}};
  for (const auto& [family, weight] : weights) {
    exposure.names.push_back(family);
    exposure.parameters.push_back(weight);
  }
  return exposure;
}

}  // namespace causeway::exposure
