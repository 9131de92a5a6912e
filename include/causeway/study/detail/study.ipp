// The definitions of <causeway/study/study.hpp>.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/study/detail/like_notes.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE std::vector<Note> Study::notes() const {
  std::vector<Note> all;
  std::vector<Note> as_given;
  std::size_t variants = 0;
  for (const Run& run : runs) {
    const bool later = run.draw && run.draw != runs.front().draw;
    for (const Note& note : run.results.notes()) {
      if (detail::contains(as_given, note)) continue;
      if (later && detail::has_like(as_given, note)) {
        ++variants;
        continue;
      }
      as_given.push_back(note);
      all.push_back(note);
      if (later) all.back().text = fmt::format("In draw {}: {}", run.draw.value_or(0), note.text);
    }
  }
  for (const Run& run : runs) {
    for (const auto& [risk, results] : run.counterfactuals) {
      for (const Note& note : results.notes()) {
        if (note.kind == Note::Kind::warning && !detail::has_like(all, note))
          all.push_back({note.kind, fmt::format("With {} at the lowest exposure: {}", risk, note.text)});
      }
    }
  }
  if (variants > 0) {
    all.push_back({Note::Kind::remark, fmt::format("Later draws gave {} more notes like those shown, with other "
                                                   "figures, cells or causes.",
                                                   variants)});
  }
  detail::add_each_once(all, source.notes);
  return all;
}

}  // namespace causeway
