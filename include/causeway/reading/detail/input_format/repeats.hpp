// What to do when one cell is given twice.
#pragma once

#include <causeway/reading/detail/text/place.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

struct PlacedValue {
  double value = 0;
  InputPlace place{};
};

/// Whether they agree to one part in a million, or one is the other rounded to four or more significant digits.
inline bool same_but_for_rounding(double a, double b) {
  if (std::abs(a - b) <= 1e-6 * (std::max)(std::abs(a), std::abs(b))) return true;
  if (a < 0 && b < 0) return same_but_for_rounding(-a, -b);
  for (int decimals = 3; decimals <= 6; ++decimals) {
    const auto is_rounded = [&](double shorter, double longer) {
      return fmt::format("{:.{}e}", longer, decimals) == fmt::format("{:.{}e}", shorter, decimals) &&
             fmt::format("{:.14e}", shorter).substr(static_cast<std::size_t>(decimals) + 2).starts_with("00000000");
    };
    if (is_rounded(a, b) || is_rounded(b, a)) return true;
  }
  return false;
}

/// Whether a total and the sum of its parts, which come from one source, differ by more than rounding.
inline bool counts_disagree(double total, double sum) {
  return std::abs(total - sum) > 0.02 * (std::max)(total, sum) + 10;
}

/// Whether to keep `a` over `b`. It looks only at the values, so the order of the files does not matter.
inline bool is_less_rounded(double a, double b) {
  if (a == b) return false;
  const auto a_digits = fmt::formatted_size("{}", a);
  const auto b_digits = fmt::formatted_size("{}", b);
  return a_digits != b_digits ? a_digits > b_digits : a < b;
}

[[noreturn]] inline void fail_for_two_values(std::string_view what, std::string_view cell, const PlacedValue& first,
                                             const PlacedValue& second) {
  std::vector<std::string> unused = second.place.file->unused_columns;
  if (second.place.file->has_row_names) unused.emplace_back("row_names");
  fail("{} has two values for {}: {} ({}) and {} ({}).{}", what, cell, first.value, first.place.describe(),
       second.value, second.place.describe(),
       unused.empty() ? ""
                      : " If the rows differ in " + join(unused, " or ") +
                            ", keep only one set of them, or say what that column is with --column.");
}

}  // namespace causeway::detail
