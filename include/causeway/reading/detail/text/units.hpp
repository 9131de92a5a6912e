// Units as people write them, such as "USD per month", "per 100,000 person-years" or "%".
#pragma once

#include <causeway/core/detail/time_units.hpp>
#include <causeway/reading/detail/text/numbers.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// Whether a title or a heading says that the numbers are not plain counts, shares or rates per person and year.
inline bool names_a_scale(std::string_view label) {
  std::string text = ascii_lower(label);
  std::erase_if(text, [](char letter) { return has_text(" _,.'-", {&letter, 1}); });
  return text == "%" || has_any_text(text, {"per100", "100000", "100k", "thousand", "million", "(000", "percent", "(%",
                                            "permonth", "perweek", "perday", "monthly"});
}

struct WrittenUnit {
  double times = 1;            ///< 1000 for "thousands".
  double per = 1;              ///< 1000 for "per 1,000", and 6 for "per 6 months".
  double periods_in_year = 0;  ///< 12 for "month", and 0 if it names no length of time.
  bool is_duration = false;    ///< "Months", as opposed to "per month".
  bool is_unclear = false;     ///< It has a number or a second period that could mean anything.
  std::string subject{};       ///< Another word before any "per", such as a currency.
  std::string divisor{};       ///< Another word straight after "per", such as "cycle".
};

/// The words and numbers of a unit, with its signs spelt out.
inline std::vector<std::string> words_of_unit(std::string_view unit) {
  std::string text = folded_label(unit);
  for (const std::string_view grouped : {",000", ".000", " 000", "'000"}) replace_each(text, grouped, "000");
  for (const std::string_view percent : {"%", "per cent", "percentage"}) replace_each(text, percent, " percent ");
  for (const std::string_view per_mille : {"\u2030", "per mille"}) replace_each(text, per_mille, " per 1000 ");
  replace_each(text, "/", " per ");
  std::vector<std::string> words(1);
  for (const char letter : text) {
    const bool is_gap = has_text(" ,.-()[]", {&letter, 1});
    const std::string& last = words.back();
    if (!last.empty() && (is_gap || is_ascii_digit(letter) != is_ascii_digit(last.back()))) words.emplace_back();
    if (!is_gap) words.back() += letter;
  }
  for (std::string& word : words) {
    if (word.ends_with('s')) word.pop_back();
  }
  std::erase(words, "");
  return words;
}

/// How many of the period that a word names there are in a year, or 0.
inline double periods_in_a_year(std::string_view word) {
  constexpr double days = minutes_per_year / minutes_per_day;
  if (is_one_of(word, {"day", "daily"})) return days;
  if (is_one_of(word, {"week", "wk", "weekly"})) return days / 7;
  if (is_one_of(word, {"month", "mo", "mth", "monthly", "pmpm", "pppm"})) return 12;
  if (is_one_of(word, {"quarter", "quarterly"})) return 4;
  return is_one_of(word, {"year", "yr", "yearly", "annum", "annual", "annually", "py"}) ? 1 : 0;
}

inline WrittenUnit parse_unit(std::string_view text) {
  WrittenUnit unit;
  bool has_per = false;
  bool follows_per = false;  // with only numbers between
  for (const std::string& word : words_of_unit(text)) {
    double number = is_all_digits(word) ? parse_plain_number(word).value_or(0) : 0;
    if (is_one_of(word, {"000", "k", "thousand"})) number = 1e3;
    if (word == "million") number = 1e6;
    if (number > 0 && follows_per) {
      unit.per *= number;
      continue;
    }
    if (number == 1e3 || number == 1e6) {
      unit.times *= number;
    } else if (is_all_digits(word)) {
      unit.is_unclear |= number != 1 && (number < 1900 || number > 2100);  // not the year of the prices
    } else if (word == "percent") {
      unit.per *= 100;
    } else if (const double periods = periods_in_a_year(word); periods > 0) {
      unit.is_unclear |= unit.periods_in_year != 0 && unit.periods_in_year != periods;
      unit.periods_in_year = periods;
      unit.is_duration = !has_per && !word.ends_with("ly");
    } else if (!is_one_of(word, {"per", "in", "of", "rate", "cost", "person", "people", "patient", "population",
                                 "capita", "women", "woman", "live", "birth", "case", "event", "death"})) {
      if (follows_per) unit.divisor = word;
      if (!has_per && unit.subject.empty()) unit.subject = word;
    }
    follows_per = word == "per";
    has_per |= follows_per;
  }
  return unit;
}

}  // namespace causeway::detail
