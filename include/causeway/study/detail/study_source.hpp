// What a study keeps of where it came from.
#pragma once

#include <causeway/core/note.hpp>
#include <causeway/rates/inputs.hpp>

#include <cstdint>
#include <memory>
#include <vector>

namespace causeway::detail {

struct StudyRecord;

/// What `merge` needs to check shards against each other and to validate their sum.
struct StudySource {
  Inputs inputs{};  ///< Of the first run, after any approximation.
  std::uint64_t hash = 0;
  std::shared_ptr<const StudyRecord> record{};
  std::vector<Note> notes{};  ///< On the study as a whole.
};

}  // namespace causeway::detail
