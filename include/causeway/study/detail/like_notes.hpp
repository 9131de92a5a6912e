// Tells notes that say the same thing of different draws.
#pragma once

#include <causeway/core/note.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// Figures and cells come late in a note and differ in nearly every draw, so only what comes before them counts.
inline bool has_like(const std::vector<Note>& notes, const Note& note) {
  const std::size_t length = std::clamp<std::size_t>(note.text.find_first_of("0123456789"), 20, 80);
  const std::string_view opening = std::string_view(note.text).substr(0, length);
  return std::ranges::any_of(notes, [&](const Note& other) { return other.text.find(opening) != std::string::npos; });
}

}  // namespace causeway::detail
