// Reads the shard files of a study.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/study.hpp>

#include <filesystem>
#include <vector>

namespace causeway {

/// The shards that `write_study` wrote, ready for `merge`. Each path is a `.shard` file or a folder of them.
/// Throws `Error` for a file that is damaged or is no shard, and for a folder with none.
std::vector<Study> read_shards(const std::vector<std::filesystem::path>& paths);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/shards/detail/read_shards.ipp>
#endif
