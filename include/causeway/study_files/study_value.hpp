// A study as it is written down: a plain tree of values, each with its place in a file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace causeway {

/// One value of a study, or the whole of it. `read_study_file` fills a tree from TOML, and so may any other source.
struct StudyValue {
  /// What it holds.
  enum class Kind : std::uint8_t { flag, number, text, list, table };

  Kind kind = Kind::table;          ///< What it holds.
  std::string key{};                ///< Its name in the table that holds it.
  double number = 0;                ///< Of a number. A flag is 1 or 0.
  std::string text{};               ///< Of a text. A whole number too long for a double has its digits here.
  std::vector<StudyValue> items{};  ///< Of a list or a table, in the order written.
  std::string file{};               ///< For messages. Where it is empty, they give the path of keys.
  std::size_t line = 0;             ///< Counted from 1, or 0 if there is none.

  /// The item of a table that has this key, or null.
  [[nodiscard]] const StudyValue* find(std::string_view name) const {
    for (const StudyValue& item : items) {
      if (item.key == name) return &item;
    }
    return nullptr;
  }
};

}  // namespace causeway
