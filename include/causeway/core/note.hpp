// Remarks and warnings, as values.
#pragma once

#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// Something a reader of the results should know. The library returns these and never prints them.
struct Note {
  /// How much it matters.
  enum class Kind : std::uint8_t {
    remark,         ///< How the inputs were read or what was left out.
    default_value,  ///< A published default stood in for an input.
    assumption,     ///< An input was derived under an assumption.
    warning,        ///< The inputs look wrong or incomplete.
  };

  Kind kind = Kind::remark;  ///< How much it matters.
  std::string text{};        ///< One or two plain sentences.
  std::string left_out{};    ///< The cause that it says was left out of the run, if any.

  /// Equal in kind and text.
  friend bool operator==(const Note& a, const Note& b) { return a.kind == b.kind && a.text == b.text; }
};

namespace detail {

inline void add_once(std::vector<Note>& notes, Note note) {
  if (!contains(notes, note)) notes.push_back(std::move(note));
}

inline void add_each_once(std::vector<Note>& notes, const std::vector<Note>& more) {
  for (const Note& note : more) add_once(notes, note);
}

}  // namespace detail
}  // namespace causeway
