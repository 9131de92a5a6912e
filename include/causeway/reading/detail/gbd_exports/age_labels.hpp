// GBD's age groups, by id and by label. Each function gives `no_age_detail` for rows that stand for no one group.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

inline constexpr Interval no_age_detail{0, oldest_age};

/// Days as GBD turns them into years, to eight decimals.
inline double gbd_age_of_days(double days) { return std::round(days / 365 * 1e8) / 1e8; }

/// Knows every group of the finest set in each round, and the commonest aggregates.
inline std::optional<Interval> age_group_with_id(int id) {
  if (id >= 6 && id <= 20) return Interval{5.0 * (id - 5), 5.0 * (id - 4)};
  if (id >= 30 && id <= 32) return Interval{5.0 * (id - 14), 5.0 * (id - 13)};
  const double week = gbd_age_of_days(7);
  const double month = gbd_age_of_days(28);
  const struct {
    int id;
    double start;
    double end;
  } groups[] = {{1, 0, 5},      {2, 0, week}, {3, week, month},  {4, month, 1}, {5, 1, 5},      {21, 80, 125},
                {22, 0, 125},   {23, 5, 15},  {24, 15, 50},      {25, 50, 70},  {26, 70, 125},  {27, 0, 125},
                {28, 0, 1},     {34, 2, 5},   {39, 0, 15},       {158, 0, 20},  {160, 85, 125}, {164, 0, 125},
                {235, 95, 125}, {238, 1, 2},  {388, month, 0.5}, {389, 0.5, 1}};
  for (const auto& group : groups) {
    if (group.id == id) return Interval{group.start, group.end};
  }
  return std::nullopt;
}

/// The single years of age in IHME's internal tables.
inline std::optional<Interval> single_year_with_id(int id) {
  return id >= 49 && id <= 142 ? std::optional(Interval{id - 48.0, id - 47.0}) : std::nullopt;
}

/// Takes the words and numbers of an age label from the left.
class AgeLabelScanner {
 public:
  explicit AgeLabelScanner(std::string_view text) : rest_(text) {}

  bool take(std::initializer_list<std::string_view> words) {
    rest_ = without_blanks(rest_);
    const auto found = std::ranges::find_if(words, [&](auto word) { return rest_.starts_with(word); });
    if (found != words.end()) rest_.remove_prefix(found->size());
    return found != words.end();
  }

  std::optional<double> take_number() {
    rest_ = without_blanks(rest_);
    std::optional<double> number;
    for (; !rest_.empty() && is_ascii_digit(rest_.front()); rest_.remove_prefix(1)) {
      number = number.value_or(0) * 10 + (rest_.front() - '0');
    }
    return number;
  }

  [[nodiscard]] bool done() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

/// Reads "<5 years", "15 to 19", "95+" and the like. The last number of a range is included in it.
inline std::optional<Interval> age_group_with_pattern(std::string_view text) {
  AgeLabelScanner scanner(text);
  scanner.take({"ages", "aged", "age"});
  const bool under = scanner.take({"<", "&lt;", "under", "less than"});
  bool over = !under && scanner.take({">=", "\u2265"});
  const auto first = scanner.take_number();
  const auto last = !under && !over && scanner.take({"-", "to"}) ? scanner.take_number() : first;
  over |= scanner.take({"+", "plus"});
  const bool in_days = scanner.take({"days", "day"});
  const bool in_months = !in_days && scanner.take({"months", "month"});
  if (!in_days && !in_months) scanner.take({"years old", "years", "year", "yrs"});
  over |= scanner.take({"+", "plus", "and over", "and older", "or more", "or over"});
  if (!first || !last || !scanner.done() || (over && (under || first != last))) return std::nullopt;

  const auto age = [&](double count) {
    if (in_days) return gbd_age_of_days(count);
    return !in_months ? count : count == 1 ? gbd_age_of_days(28) : count / 12;  // GBD's first month has 28 days
  };
  const double end = over ? oldest_age : age(under ? *first : *last + 1);
  const Interval ages{under ? 0 : age(*first), (std::min)(end, oldest_age)};
  return ages.start < ages.end ? std::optional(ages) : std::nullopt;
}

inline std::optional<Interval> age_group_with_label(std::string_view label) {
  const std::string text = folded_label(label);
  std::string words = text;
  std::erase_if(words, [](char letter) { return letter == ' ' || letter == '-'; });
  if (is_one_of(words, {"all", "total", "allages", "allage", "birth", "atbirth"}) || has_text(words, "standardi"))
    return no_age_detail;
  if (words == "earlyneonatal") return age_group_with_id(2);
  if (words == "lateneonatal") return age_group_with_id(3);
  if (words == "postneonatal") return age_group_with_id(4);
  if (words == "neonatal") return Interval{0, gbd_age_of_days(28)};
  return age_group_with_pattern(text);
}

/// Why a label is not an age group. A spreadsheet may have taken 5-9 for a date, and written 09-May or 5/9/2024.
inline const char* explain_bad_age_label(std::string_view label) {
  const std::string text = ascii_lower(label);
  const auto marks = std::ranges::count_if(text, [](char c) { return c == '/' || c == '-' || c == '.'; });
  return marks == 2 || has_any_text(text, {"jan", "feb", "apr", "may", "sep", "oct"})
             ? "looks like an age range that a spreadsheet turned into a date"
             : "is not an age group such as 15-19 or 80+";
}

/// Reads each distinct label once.
class AgeLabels {
 public:
  std::optional<Interval> operator()(std::string_view label) {
    auto known = read_.find(label);
    if (known == read_.end()) known = read_.emplace(label, age_group_with_label(label)).first;
    return known->second;
  }

 private:
  std::map<std::string, std::optional<Interval>, std::less<>> read_;
};

}  // namespace causeway::detail
