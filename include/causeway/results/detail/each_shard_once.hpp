// Checks that a set of shards is whole.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/results/detail/result_data.hpp>
#include <causeway/results/results.hpp>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline void require_each_shard_once(const std::vector<int>& indices, int count) {
  const List<std::size_t> order =
      sorted_order(indices.size(), [&](std::size_t one, std::size_t other) { return indices[one] < indices[other]; });
  for (std::size_t place = 1; place < order.size(); ++place) {
    const int index = indices[order[place]];
    if (index == indices[order[place - 1]]) fail("shard {}/{} is repeated", index, count);
  }
  std::vector<std::string> missing;
  std::size_t next = 0;
  for (int index = 0; index < count && missing.size() < 50; ++index) {
    while (next < order.size() && indices[order[next]] < index) ++next;
    if (next == order.size() || indices[order[next]] != index) missing.push_back(formatted("{}/{}", index, count));
  }
  if (!missing.empty()) fail("only {} of {} shards were given; missing: {}", indices.size(), count, join(missing));
}

}  // namespace causeway::detail
