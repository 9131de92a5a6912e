// The ways that files name the sexes.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

/// The sexes that a row can be for, numbered as GBD numbers them.
enum class RowSex : std::uint8_t { male = 1, female = 2, both = 3 };

constexpr RowSex row_sex_of(Sex sex) { return sex == Sex::male ? RowSex::male : RowSex::female; }

constexpr RowSex row_sex_other_than(Sex sex) { return sex == Sex::male ? RowSex::female : RowSex::male; }

constexpr std::optional<Sex> single_sex(RowSex sex) {
  if (sex == RowSex::both) return std::nullopt;
  return sex == RowSex::male ? Sex::male : Sex::female;
}

inline std::optional<RowSex> parse_sex_label(std::string_view label) {
  const std::string text = folded_label(label);
  if (is_one_of(text, {"female", "f", "females", "woman", "women"})) return RowSex::female;
  if (is_one_of(text, {"male", "m", "males", "man", "men"})) return RowSex::male;
  if (is_one_of(text, {"both", "both sexes", "all"})) return RowSex::both;
  return std::nullopt;
}

}  // namespace causeway::detail
