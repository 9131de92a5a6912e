// What a caller says that a column, a variable or a key really is: `NAME`, then `@SEX`, then `*FACTOR` or `/FACTOR`.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/sex_labels.hpp>

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

struct Factor {
  double times = 1;
  double per = 1;         ///< Kept apart from `times`, since 1/100000 is not exact.
  bool is_given = false;  ///< By the caller or by a known layout.

  [[nodiscard]] double scaled(double value) const { return value * times / per; }
  [[nodiscard]] Factor operator*(const Factor& other) const {
    return {times * other.times, per * other.per, is_given || other.is_given};
  }
};

struct Renaming {
  std::string name{};
  std::optional<Sex> sex{};
  Factor factor{};
};

inline Renaming parse_renaming(std::string_view text) {
  Renaming renaming;
  std::string_view name = without_blanks(text);
  if (const std::size_t mark = name.find_last_of("*/"); mark != std::string_view::npos) {
    const auto factor = parse_plain_number(without_blanks(name.substr(mark + 1)));
    if (!factor || !std::isfinite(*factor) || *factor <= 0) {
      fail("the new name {} needs a number above 0 after its {}, as in population*1000", in_quotes(text), name[mark]);
    }
    (name[mark] == '*' ? renaming.factor.times : renaming.factor.per) = *factor;
    renaming.factor.is_given = true;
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

}  // namespace causeway::detail
