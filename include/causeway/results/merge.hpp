#pragma once

#include <causeway/core/error.hpp>
#include <causeway/results/results.hpp>

#include <cstddef>
#include <set>
#include <utility>
#include <vector>

namespace causeway {

/// The results of a whole run from those of its shards, in any order. They equal the unsharded run's to the last bit.
/// Throws `Error` if a shard is missing, repeated, or from a run with another seed, length, options or rates.
inline Results merge(const std::vector<Results>& shards) {
  if (shards.empty()) detail::fail("there are no shards to merge");
  detail::ResultData whole = detail::data_of(shards.front());
  std::set<int> seen;
  for (const Results& results : shards) {
    const detail::ResultData& shard = detail::data_of(results);
    if (shard.sums.size() != shard.values.size()) detail::fail("only results of the stepper can be merged");
    if (shard.fingerprint != whole.fingerprint || shard.shard_count != whole.shard_count ||
        shard.elapsed != whole.elapsed || shard.layout != whole.layout || shard.sums.size() != whole.sums.size()) {
      detail::fail("shard {}/{} and shard {}/{} are mismatched: their seeds, lengths, options or inputs differ",
                   whole.shard_index, whole.shard_count, shard.shard_index, shard.shard_count);
    }
    if (!seen.insert(shard.shard_index).second)
      detail::fail("shard {}/{} is repeated", shard.shard_index, shard.shard_count);
    if (seen.size() == 1) continue;
    for (std::size_t index = 0; index < whole.sums.size(); ++index) whole.sums[index] += shard.sums[index];
    detail::add_each_once(whole.notes, shard.notes);
  }
  for (int index = 0; index < whole.shard_count; ++index) {
    if (!seen.contains(index)) {
      detail::fail("shard {}/{} is missing; {} of the shards were given", index, whole.shard_count, seen.size());
    }
  }
  whole.shard_index = 0;
  whole.shard_count = 1;
  whole.convert_sums();
  return Results(std::move(whole));
}

}  // namespace causeway
