// Makes any text safe inside CSV, JSON and HTML.
#pragma once

#include <causeway/core/detail/format.hpp>
#include <causeway/core/detail/utf8.hpp>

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
