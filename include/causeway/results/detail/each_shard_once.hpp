// Checks that a set of shards is whole.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/results/detail/result_data.hpp>
#include <causeway/results/results.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline void require_each_shard_once(std::vector<int> indices, int count) {
  std::ranges::sort(indices);
  if (const auto repeat = std::ranges::adjacent_find(indices); repeat != indices.end()) {
    fail("shard {}/{} is repeated", *repeat, count);
  }
  std::vector<std::string> missing;
  for (int index = 0; index < count && missing.size() < 50; ++index) {
    if (!std::ranges::binary_search(indices, index)) missing.push_back(fmt::format("{}/{}", index, count));
  }
  if (!missing.empty()) fail("only {} of {} shards were given; missing: {}", indices.size(), count, join(missing));
}

}  // namespace causeway::detail
