// Checks and mends UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace causeway::detail {

/// How many bytes the character that starts at `at` has, or 0 if it is not valid UTF-8.
inline std::size_t utf8_length(std::string_view text, std::size_t at) {
  const int lead = static_cast<unsigned char>(text[at]);
  if (lead < 0x80) return 1;
  const auto within = [&](std::size_t index, int low, int high) {
    return index < text.size() && static_cast<unsigned char>(text[index]) >= low &&
           static_cast<unsigned char>(text[index]) <= high;
  };
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  const int low = lead == 0xE0 ? 0xA0 : (lead == 0xF0 ? 0x90 : 0x80);
  const int high = lead == 0xED ? 0x9F : (lead == 0xF4 ? 0x8F : 0xBF);
  bool whole = within(at, 0xC2, 0xF4) && within(at + 1, low, high);
  for (std::size_t next = 2; next < length; ++next) whole = whole && within(at + next, 0x80, 0xBF);
  return whole ? length : 0;
}

inline bool is_valid_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = utf8_length(text, at);
    if (length == 0) return false;
    at += length;
  }
  return true;
}

/// The text with U+FFFD for each byte that is not part of valid UTF-8, as in a file name from an older system.
inline std::string valid_utf8(std::string_view text) {
  std::string valid;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = utf8_length(text, at);
    valid += length > 0 ? text.substr(at, length) : "\xEF\xBF\xBD";
    at += length > 0 ? length : 1;
  }
  return valid;
}

}  // namespace causeway::detail
