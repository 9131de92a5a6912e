// Tells the encodings of text files apart, and turns them into UTF-8.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace causeway::detail {

/// `bytes` is UTF-8 or Windows-1252, which are told apart line by line.
enum class TextEncoding : std::uint8_t { bytes, utf16_little, utf16_big };

/// From a byte-order mark, or else from the zero bytes that UTF-16 puts beside ASCII letters.
inline TextEncoding detect_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE")) return TextEncoding::utf16_little;
  if (start.starts_with("\xFE\xFF")) return TextEncoding::utf16_big;
  start = start.substr(0, 1000);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == 0 ? 1U : 0U;
  if ((std::max)(zeros[0], zeros[1]) * 4 <= start.size()) return TextEncoding::bytes;
  return zeros[1] > zeros[0] ? TextEncoding::utf16_little : TextEncoding::utf16_big;
}

inline void append_utf8(std::string& text, std::uint32_t code) {
  constexpr std::array<std::uint32_t, 4> leads{0x00, 0xC0, 0xE0, 0xF0};
  std::uint32_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[more] | code >> (6 * more));
  while (more-- > 0) text += static_cast<char>(0x80U | (code >> (6 * more) & 0x3FU));
}

/// Moves every whole character of `utf16` to the end of `utf8`.
inline void drain_utf16(std::string& utf16, TextEncoding encoding, std::string& utf8) {
  const std::size_t high = encoding == TextEncoding::utf16_big ? 0 : 1;
  const auto byte = [&](std::size_t at) { return std::uint32_t{static_cast<unsigned char>(utf16[at])}; };
  const auto unit = [&](std::size_t at) { return byte(at + high) << 8U | byte(at + 1 - high); };
  std::size_t at = 0;
  for (; at + 2 <= utf16.size(); at += 2) {
    std::uint32_t code = unit(at);
    if ((code & 0xFC00U) == 0xD800) {
      if (at + 4 > utf16.size()) break;
      if ((unit(at + 2) & 0xFC00U) == 0xDC00) {
        at += 2;
        code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
      }
    }
    append_utf8(utf8, code >= 0xD800 && code < 0xE000 ? 0xFFFD : code);
  }
  utf16.erase(0, at);
}

inline std::string from_windows_1252(std::string_view bytes) {
  // The characters of bytes 0x80 to 0x9F. Every other byte equals its code point.
  constexpr std::array<std::uint32_t, 32> special{0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                                  0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                                  0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                                  0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  std::string text;
  for (const char letter : bytes) {
    const std::uint32_t byte = static_cast<unsigned char>(letter);
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? special[byte - 0x80] : byte);
  }
  return text;
}

}  // namespace causeway::detail
