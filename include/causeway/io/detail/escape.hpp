#pragma once

#include <causeway/core/detail/format.hpp>

#include <string>
#include <string_view>

namespace causeway::detail {

/// Text as one CSV field. An apostrophe goes before anything a spreadsheet would run as a formula, and before another
/// apostrophe, so that taking one off always restores the text.
inline std::string csv_field(std::string_view text) {
  std::string field;
  const auto first = text.find_first_not_of(' ');
  if (first != std::string_view::npos && std::string_view("=+-@\t\r'").find(text[first]) != std::string_view::npos) {
    field += '\'';
  }
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  const bool padded = !text.empty() && (text.front() == ' ' || text.back() == ' ');
  return padded || text.find_first_of(",;\"\t\r\n") != std::string_view::npos ? '"' + field + '"' : field;
}

/// The text with U+FFFD for each byte that is not part of valid UTF-8, as in a file name from an older system.
inline std::string valid_utf8(std::string_view text) {
  const auto within = [&](std::size_t at, int low, int high) {
    return at < text.size() && static_cast<unsigned char>(text[at]) >= low &&
           static_cast<unsigned char>(text[at]) <= high;
  };
  std::string valid;
  for (std::size_t at = 0; at < text.size();) {
    const int lead = static_cast<unsigned char>(text[at]);
    const std::size_t length = lead < 0x80 ? 1 : (lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4));
    const int low = lead == 0xE0 ? 0xA0 : (lead == 0xF0 ? 0x90 : 0x80);
    const int high = lead == 0xED ? 0x9F : (lead == 0xF4 ? 0x8F : 0xBF);
    bool whole = length == 1 || (within(at, 0xC2, 0xF4) && within(at + 1, low, high));
    for (std::size_t next = 2; next < length; ++next) whole = whole && within(at + next, 0x80, 0xBF);
    valid += whole ? text.substr(at, length) : "\xEF\xBF\xBD";
    at += whole ? length : 1;
  }
  return valid;
}

/// Text as a JSON string, with its quotes.
inline std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : valid_utf8(text)) {
    if (static_cast<unsigned char>(letter) < 0x20) {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      if (letter == '"' || letter == '\\') quoted += '\\';
      quoted += letter;
    }
  }
  return quoted + '"';
}

/// Text that is safe between HTML or SVG tags and in their quoted attributes.
inline std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char letter : valid_utf8(text)) {
    if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
      escaped += letter;
    } else {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    }
  }
  return escaped;
}

}  // namespace causeway::detail
