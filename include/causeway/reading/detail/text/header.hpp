// The first row of a table: the names of its columns.
#pragma once

#include <causeway/reading/detail/text/fields.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/place.hpp>
#include <causeway/reading/detail/text/renaming.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline constexpr std::size_t no_column = ~std::size_t{0};

/// Whether a column says what a row is about, as opposed to holding its values.
inline bool is_key_column(std::string_view name) {
  for (const std::string_view ending : {"_id", "_name", "_start", "_end"}) {
    if (name.ends_with(ending)) name.remove_suffix(ending.size());
  }
  return is_one_of(name, {"variable", "sex", "age", "age_group", "year", "location", "measure", "metric", "cause",
                          "draw", "input_draw"});
}

/// The names that R and pandas give to a column of row numbers.
inline bool is_row_names_column(std::string_view name) {
  return is_one_of(name, {"", "x", "index", "unnamed:_0", "___1"});
}

struct HeaderColumn {
  std::string written;   ///< As in the file.
  Renaming meaning;      ///< The name is as written unless the column was renamed.
  bool is_wide = false;  ///< It holds values, and its heading says of what.
  bool is_taken = false;
  bool is_renamed_by_caller = false;
  std::optional<int> year{};  ///< From the line above the header.
};

/// A file's column names, and which of them a reader has taken.
class CsvHeader {
 public:
  CsvHeader() = default;

  CsvHeader(const CsvFields& fields, const InputPlace& place) : place_(place) {
    for (std::size_t column = 0, count = fields.filled_size(); column < count; ++column) {
      names_.push_back(column_name(fields[column]));
      columns_.push_back({std::string(fields[column]), {std::string(fields[column])}});
    }
  }

  void rename(std::size_t column, const Renaming& meaning) {
    names_[column] = column_name(meaning.name);
    if (meaning.sex) names_[column].append("@").append(to_string(*meaning.sex));
    columns_[column].meaning = meaning;
  }

  /// Whether both were written the same.
  [[nodiscard]] bool repeats(const CsvHeader& other) const {
    const auto same = [](const auto& a, const auto& b) { return column_name(a.written) == column_name(b.written); };
    return std::equal(columns_.begin(), columns_.end(), other.columns_.begin(), other.columns_.end(), same);
  }

  /// "Age start", "age.start" and "age-start" are all age_start.
  static std::string column_name(std::string_view text) {
    std::string name = folded_label(text);
    std::replace_if(
        name.begin(), name.end(), [](char letter) { return letter == ' ' || letter == '.' || letter == '-'; }, '_');
    return name;
  }

  [[nodiscard]] std::size_t count(std::initializer_list<std::string_view> names) const {
    return static_cast<std::size_t>(
        std::count_if(names_.begin(), names_.end(), [&](const std::string& name) { return is_one_of(name, names); }));
  }

  [[nodiscard]] bool has(std::initializer_list<std::string_view> names) const { return count(names) > 0; }

  [[nodiscard]] bool has_values() const { return has({"value", "val"}) || std::ranges::any_of(names_, is_draw); }

  [[nodiscard]] bool is_wide() const {
    return std::ranges::any_of(columns_, [](const HeaderColumn& column) { return column.is_wide; });
  }

  std::vector<std::size_t> take_wide() {
    std::vector<std::size_t> wide;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (columns_[column].is_wide) wide.push_back(take_at(column));
    }
    return wide;
  }

  [[nodiscard]] bool is_recognised(std::size_t column) const {
    const std::string& name = names_[column];
    return is_key_column(name) || columns_[column].is_wide || is_draw(name) ||
           is_one_of(name, {"value", "val", "scenario", "strategy", "unit", "units"});
  }

  /// For the end of a refusal: which columns were recognised, and which were not.
  [[nodiscard]] std::string explain() const {
    std::vector<std::string> recognised;
    std::vector<std::string> others;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (names_[column].empty()) continue;
      (is_recognised(column) ? recognised : others).push_back(in_quotes(columns_[column].written));
    }
    return fmt::format(
        "Recognised: {}. Not recognised: {}. Wanted: value, or columns named for variables such as population; and "
        "sex, age (or age_start and age_end) and year, where the values vary by them. Rename a column with --column "
        "THEIRS=OURS (ReadOptions::columns).",
        recognised.empty() ? "none" : first_few(recognised, 25), others.empty() ? "none" : first_few(others, 25));
  }

  /// The column with the first of `names` that is there, or `no_column`.
  std::size_t take(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      const auto found = std::find(names_.begin(), names_.end(), name);
      if (found == names_.end()) continue;
      if (count({name}) > 1) fail_at(place_, "there are two columns named {}", name);
      return take_at(static_cast<std::size_t>(found - names_.begin()));
    }
    return no_column;
  }

  /// The column of each draw, by the draw's number.
  std::map<int, std::size_t> take_draws() {
    std::map<int, std::size_t> draws;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (!is_draw(names_[column])) continue;
      if (!draws.emplace(parse_whole_number(names_[column].substr(5)).value_or(0), take_at(column)).second) {
        fail_at(place_, "there are two columns named {}", names_[column]);
      }
    }
    return draws;
  }

  /// The columns that nothing took, apart from those of row numbers and those that were left out on purpose.
  [[nodiscard]] std::vector<std::size_t> untaken() const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (!columns_[column].is_taken && !is_row_names_column(names_[column])) found.push_back(column);
    }
    return found;
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const HeaderColumn& operator[](std::size_t column) const { return columns_[column]; }
  HeaderColumn& operator[](std::size_t column) { return columns_[column]; }
  [[nodiscard]] const InputPlace& place() const { return place_; }
  /// How many fields a row needs to reach every column that was taken.
  [[nodiscard]] std::size_t needed_width() const { return needed_width_; }

  std::string_view layout;    ///< What a known layout is, and how it is read; else empty.
  bool is_published = false;  ///< The layout is a publisher's, so its other columns change nothing.

 private:
  static bool is_draw(std::string_view name) { return name.starts_with("draw_") && parse_whole_number(name.substr(5)); }

  std::size_t take_at(std::size_t column) {
    columns_[column].is_taken = true;
    needed_width_ = (std::max)(needed_width_, column + 1);
    return column;
  }

  InputPlace place_;
  std::vector<HeaderColumn> columns_;
  std::vector<std::string> names_;
  std::size_t needed_width_ = 0;
};

}  // namespace causeway::detail
