// What a study keeps of where it came from.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/note.hpp>
#include <causeway/rates/inputs.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace causeway::detail {

struct StudyRecord;

/// What `merge` needs to check shards against each other and to validate their sum.
struct StudySource {
  Inputs inputs{};  ///< Of the first run, after any approximation.
  std::uint64_t hash = 0;
  std::shared_ptr<const StudyRecord> record{};
  std::vector<Note> notes{};                  ///< On the study as a whole.
  std::optional<Interval> population_ages{};  ///< Those that the demography's population has rows for.
  std::optional<Options> baseline{};          ///< Of its first run, with what the design adds.

  void record_ages_of(const Table& population) {
    population_ages = {population.age_edges().front(), population.age_edges().back()};
  }
};

}  // namespace causeway::detail
