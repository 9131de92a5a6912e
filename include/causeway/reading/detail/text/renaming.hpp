// What a caller says that a column, a variable or a key really is: `NAME`, then `@SEX`, then `*FACTOR` or `/FACTOR`.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/sex_labels.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

struct Renaming {
  std::string name{};
  std::optional<Sex> sex{};
  double times = 1;
  double per = 1;  ///< Kept apart from `times`, since 1/100000 is not exact.
  bool has_factor = false;

  [[nodiscard]] double scaled(double value) const { return value * times / per; }
};

inline Renaming parse_renaming(std::string_view text) {
  Renaming renaming;
  std::string_view name = without_blanks(text);
  if (const std::size_t mark = name.find_last_of("*/"); mark != std::string_view::npos) {
    const auto factor = parse_plain_number(without_blanks(name.substr(mark + 1)));
    if (!factor || !std::isfinite(*factor) || *factor <= 0) {
      fail("the new name {} needs a number above 0 after its {}, as in population*1000", in_quotes(text), name[mark]);
    }
    (name[mark] == '*' ? renaming.times : renaming.per) = *factor;
    renaming.has_factor = true;
    name = name.substr(0, mark);
  }
  if (const std::size_t mark = name.rfind('@'); mark != std::string_view::npos) {
    renaming.sex = single_sex(parse_sex_label(name.substr(mark + 1)).value_or(RowSex::both));
    if (!renaming.sex) fail("the new name {} needs female or male after its @", in_quotes(text));
    name = name.substr(0, mark);
  }
  renaming.name = without_blanks(name);
  return renaming;
}

/// Whether a title, a heading or a unit says that the numbers are not plain counts, shares or rates per person.
inline bool names_a_scale(std::string_view label) {
  std::string text = ascii_lower(label);
  std::erase_if(text, [](char letter) { return has_text(" _,.'-", {&letter, 1}); });
  const auto scales = {"per100", "100000", "100k", "thousand", "million", "(000", "percent", "(%"};
  return text == "%" || std::ranges::any_of(scales, [&](const char* scale) { return has_text(text, scale); });
}

}  // namespace causeway::detail
