// Takes the names out of Python pickles, where pandas keeps those of a table's columns. It builds no object and calls
// nothing.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/reading/detail/text/encoding.hpp>
#include <causeway/reading/detail/text/limits.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// Python's raw-unicode-escape, which is Latin-1 with \uXXXX and \UXXXXXXXX, as UTF-8.
inline std::string from_unicode_escapes(std::string_view raw) {
  std::string text;
  while (!raw.empty()) {
    const std::size_t digits = raw.starts_with("\\u") ? 4 : raw.starts_with("\\U") ? 8 : 0;
    std::uint32_t code = static_cast<unsigned char>(raw.front());
    if (digits > 0) {
      const std::string_view hex = raw.substr(2, digits);
      const char* end = std::from_chars(hex.data(), hex.data() + hex.size(), code, 16).ptr;
      if (end != hex.data() + digits || code > 0x10FFFF) fail("a pickled name has a bad escape");
    }
    append_utf8(text, code);
    raw.remove_prefix(digits > 0 ? digits + 2 : 1);
  }
  return text;
}

/// The texts, numbers and Nones (as empty texts) of a pickle, in order, without the lists, tuples and dictionaries
/// around them. PyTables writes protocol 0, and any opcode but those of such plain values is refused.
inline std::vector<std::string> pickled_values(std::string_view pickle) {
  std::vector<std::string> values;
  std::map<std::string_view, std::size_t> memo;
  bool value_on_top = false;
  std::size_t room = most_artifact_attribute_bytes;  // a short pickle can name one long text many times
  const auto line = [&] {
    const std::size_t end = pickle.find('\n');
    if (end == std::string_view::npos) fail("a pickled attribute is cut off");
    const std::string_view text = pickle.substr(0, end);
    pickle.remove_prefix(end + 1);
    return text;
  };
  while (!pickle.starts_with('.')) {
    if (pickle.empty()) fail("a pickled attribute is cut off");
    const char opcode = pickle.front();
    pickle.remove_prefix(1);
    std::optional<std::string> value;
    if (opcode == 'p') {
      const std::string_view slot = line();
      if (value_on_top) memo[slot] = values.size() - 1;
    } else if (opcode == 'g') {
      if (const auto found = memo.find(line()); found != memo.end()) value = values[found->second];
    } else if (opcode == 'V') {
      value = from_unicode_escapes(line());
    } else if (opcode == 'S') {  // Python 2's text, between quotes
      const std::string_view quoted = line();
      if (quoted.size() < 2) fail("a pickled name has no quotes");
      value = quoted.substr(1, quoted.size() - 2);
    } else if (opcode == 'I' || opcode == 'F' || opcode == 'L') {
      const std::string_view number = line();
      value = number.substr(0, number.find('L'));
    } else if (opcode == 'N') {
      value = "";
    } else if (!has_text("(ltdas", {&opcode, 1})) {
      fail("a pickled attribute holds something other than plain names (opcode {:#04x})",
           static_cast<unsigned char>(opcode));
    }
    value_on_top = value.has_value();
    if (!value) continue;
    if (value->size() >= room) fail("a pickled attribute passes the limit of {} bytes", most_artifact_attribute_bytes);
    room -= value->size() + 1;
    values.push_back(*value);
  }
  return values;
}

}  // namespace causeway::detail
