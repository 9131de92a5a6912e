// Text helpers for the readers. None uses <cctype>, whose answers depend on the process locale.
#pragma once

#include <causeway/core/detail/format.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/gbd/detail/spelling.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

constexpr bool is_ascii_digit(char letter) { return letter >= '0' && letter <= '9'; }

inline bool is_all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_ascii_digit); }

inline bool has_text(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

inline bool has_any_text(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return has_text(text, part); });
}

inline bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); });
}

inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return contains(choices, text);
}

inline void replace_each(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) text = result.append(text, done);
}

/// Without the blanks at each end, no-break spaces, zero-width spaces and byte-order marks included.
inline std::string_view without_blanks(std::string_view text) {
  const auto visible = [](char letter) { return letter > ' ' && letter < '\x7F'; };
  while (!text.empty() && !(visible(text.front()) && visible(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view blank : {" ", "\t", "\r", "\n", "\x1A", "\u00A0", "\u200B", "\u3000", "\uFEFF"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    if (text.size() == before) break;
  }
  return text;
}

inline std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

/// Joins a Latin-1 letter with the accent that follows it, since macOS may write the two apart.
inline void compose_accents(std::string& text) {
  // For each letter from U+00C0 on: its base, and which of `accents` it has.
  constexpr std::string_view bases = "AAAAAA.CEEEEIIII.NOOOOO..UUUUY..aaaaaa.ceeeeiiii.nooooo..uuuuy.y";
  constexpr std::string_view marks = "012345.601240124.301234..01241..012345.601240124.301234..01241.4";
  constexpr std::string_view accents = "\x80\x81\x82\x83\x88\x8A\xA7";
  for (std::size_t letter = 0; letter < bases.size() && has_text(text, "\xCC"); ++letter) {
    if (bases[letter] == '.') continue;
    replace_each(text, std::string{bases[letter], '\xCC', accents[static_cast<std::size_t>(marks[letter] - '0')]},
                 std::string{'\xC3', static_cast<char>(0x80 + letter)});
  }
}

/// A label in the form in which labels are compared: lower case, plain punctuation, and one space between words.
inline std::string folded_label(std::string_view label) {
  std::string text(without_blanks(label));
  compose_accents(text);
  text = ascii_lower(text);
  for (const std::string_view space : {"_", "\t", "\u00A0"}) replace_each(text, space, " ");
  for (const std::string_view dash : {"\u2011", "\u2013", "\u2014"}) replace_each(text, dash, "-");
  replace_each(text, "\u2019", "'");
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  return text;
}

/// A user's text in quotes for a message: short, and with nothing that a terminal would act on.
inline std::string in_quotes(std::string_view text) {
  std::size_t length = (std::min)(text.size(), std::size_t{70});
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

/// The first of `names` that is closest in spelling to `text`.
template <class Strings>
std::string nearest_spelling(std::string_view text, const Strings& names) {
  constexpr std::size_t compared = 100;
  const std::string wanted = ascii_lower(text.substr(0, compared));
  std::string nearest;
  std::size_t least = compared + 1;
  for (const std::string_view name : names) {
    const std::size_t distance = spelling::edit_distance(wanted, ascii_lower(name.substr(0, compared)));
    if (distance < least) nearest = name;
    least = (std::min)(least, distance);
  }
  return nearest;
}

}  // namespace causeway::detail
