// Finds the table in a CSV file and gives its rows and numbers.
#pragma once

#include <causeway/core/note.hpp>
#include <causeway/reading/detail/text/fields.hpp>
#include <causeway/reading/detail/text/header.hpp>
#include <causeway/reading/detail/text/lines.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/sex_labels.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The table in a CSV file, row by row, without the title, empty rows and footer around it.
class CsvSheet {
 public:
  /// `prepare` renames the columns of a line that may be the header, and marks the wide ones.
  CsvSheet(const InputFile& file, ByteSource source, const std::function<void(CsvHeader&)>& prepare)
      : lines_(file, std::move(source)) {
    find_header(file, prepare);
    numbers_ = NumberReader(separator_);
  }

  /// Moves to the next row of data. In such rows, some of `value_columns` hold a number.
  bool next_row(const std::vector<std::size_t>& value_columns) {
    const auto has_number = [&](std::size_t column) {
      return looks_like_number(fields_[column + (has_row_names_ ? 1 : 0)]);
    };
    while (read_fields()) {
      if (fields_.filled_size() == 0) continue;
      if (!std::ranges::any_of(value_columns, has_number)) {
        if (repeats_header() || row_.starts_with('#')) continue;
        if (is_prose(value_columns.front())) {
          if (!footer_) footer_ = {place_, in_quotes(row_)};
          continue;
        }
      }
      if (footer_) fail_at(footer_->first, "{} is not a whole row, yet more rows follow it", footer_->second);
      fit_to_header();
      return true;
    }
    if (rows_ == 0) fail("{} has a header but no rows", lines_.place().file->name);
    numbers_.require_no_doubt();
    return false;
  }

  /// Empty for `no_column`.
  [[nodiscard]] std::string_view operator[](std::size_t column) const { return fields_[column]; }
  /// With any blanks inside its quotes.
  [[nodiscard]] std::string_view exact(std::size_t column) const { return fields_.exact(column); }
  /// Whether a field is empty, or holds the NA that R writes for that.
  [[nodiscard]] bool is_blank(std::size_t column) const { return is_one_of(fields_[column], {"", "NA"}); }

  std::optional<double> number(std::size_t column) { return numbers_.read(fields_[column], place_); }

  /// A finite number in `range`, once `scale` and the column's own factor are applied. For the error, `subject()`
  /// names the variable and `cell()` the cell.
  template <class Subject, class CellName>
  double amount(NumberReader& numbers, std::size_t column, const Renaming& scale, ValueRange range,
                const Subject& subject, const CellName& cell) {
    const std::string_view text = (*this)[column];
    if (text.empty()) fail_at(place_, "{} has no value for {}", subject(), cell());
    const auto written = numbers.read(text, place_);
    if (!written) fail_at(place_, "{} is {} for {}, which is not a number", subject(), in_quotes(text), cell());
    const double value = scale.scaled(header_[column].meaning.scaled(*written));
    if (std::isfinite(value) && value >= range.least && value <= range.most) return value + 0.0;  // -0 becomes 0
    fail_at(place_, "{} is {} for {}; it must be {}", subject(), value == *written ? text : fmt::format("{}", value),
            cell(), describe_range(range, value, column));
  }

  /// Call after the last row. A footer is never dropped in silence, since the remains of a cut row can look like one.
  void add_notes(std::vector<Note>& notes) const {
    numbers_.note_guess(notes);
    if (!footer_) return;
    notes.push_back({Note::Kind::remark, fmt::format("{}: {} and what follows is taken for a footer and skipped.",
                                                     footer_->first.describe(), footer_->second)});
  }

  /// A line above the header that speaks of thousands, per 100,000 or the like, in quotes; else empty.
  [[nodiscard]] const std::string& title_with_scale() const { return title_with_scale_; }
  NumberReader& numbers() { return numbers_; }
  CsvHeader& header() { return header_; }
  [[nodiscard]] const InputPlace& place() const { return place_; }

 private:
  [[nodiscard]] std::string describe_range(ValueRange range, double value, std::size_t column) const {
    if (range.least < 0) return "finite";
    if (std::isinf(range.most)) return "finite and not negative";
    if (range.most != 1 || !(value > 1 && value <= 1e5)) return fmt::format("from 0 to {:g}", range.most);
    return fmt::format("from 0 to 1. If the column is per 100,000, add --column '{}={}/100000'",
                       header_[column].written, header_[column].meaning.name);
  }

  /// The header is the first line that names a column of values under one of the usual separators.
  void find_header(const InputFile& file, const std::function<void(CsvHeader&)>& prepare) {
    std::string first_line;
    CsvHeader likeliest;
    while (lines_.place().line <= most_title_lines) {
      const auto line = lines_.next();
      if (!line) break;
      if (first_line.empty()) first_line = without_blanks(*line);
      for (const char separator : {',', ';', '\t', '|'}) {
        if (fields_.split(*line, separator) == CsvFields::Quotes::open) continue;
        separator_ = separator;
        header_ = CsvHeader(fields_, lines_.place());
        prepare(header_);
        const std::size_t keys = header_.count({"variable", "sex", "sex_id", "age", "age_id", "age_start", "age_end",
                                                "year", "year_start", "year_end", "measure", "measure_id", "location"});
        if (header_.is_wide() || (header_.has_values() && (keys > 0 || !has_words_with_spaces()))) return;
        if (keys >= 4) {
          fail_at(lines_.place(), "the header has no column named value, val or draw_0. {}", header_.explain());
        }
        if (header_.names().size() > (std::max)(likeliest.names().size(), std::size_t{1}) && !has_numbers()) {
          likeliest = header_;
        }
      }
      if (title_with_scale_.empty() && names_a_scale(*line)) title_with_scale_ = in_quotes(without_blanks(*line));
    }
    if (first_line.empty()) fail("{} is empty", file.name);
    fail("{} has no header that can be read; it starts with {}. {}", file.name, in_quotes(first_line),
         likeliest.names().empty()
             ? "Expected the columns variable, sex, age_start, age_end, year_start, year_end and value, or those of a "
               "GBD Results export, between commas, semicolons or tabs."
             : likeliest.explain());
  }

  [[nodiscard]] bool has_numbers() const {
    std::size_t numbers = 0;
    for (std::size_t column = 0; column < fields_.size(); ++column)
      numbers += looks_like_number(fields_[column]) ? 1U : 0U;
    return numbers > 0 && !is_key_column(header_.names().front());
  }

  /// Tells a title such as "Rates by age, value" from a header.
  [[nodiscard]] bool has_words_with_spaces() const {
    for (std::size_t column = 0; column < fields_.size(); ++column) {
      if (has_text(fields_[column], " ") && !header_.names()[column].starts_with("draw_")) return true;
    }
    return false;
  }

  bool read_fields() {
    const auto line = lines_.next();
    if (!line) return false;
    place_ = lines_.place();
    row_ = *line;
    if (fields_.split(row_, separator_) != CsvFields::Quotes::open) return true;
    long_row_ = row_;
    for (std::size_t count = 1; count < most_lines_in_row && long_row_.size() <= most_line_bytes; ++count) {
      long_row_ += lines_.ending();
      const auto more = lines_.next();
      if (!more) break;
      row_ = long_row_.append(*more);
      const auto quotes = fields_.split(row_, separator_);
      if (quotes == CsvFields::Quotes::closed) return true;
      if (quotes == CsvFields::Quotes::misplaced) break;
    }
    fail_at(place_, "a quote is opened and never closed");
  }

  /// As in files that were joined end to end.
  [[nodiscard]] bool repeats_header() const {
    const CsvHeader again(fields_, place_);
    if (again.repeats(header_)) return true;
    if (again.has_values() && again.names().size() > 1) {
      fail_at(place_, "a second table starts here, with other columns; put it in a file of its own");
    }
    return false;
  }

  /// Whether a row with no number for its value is a line of text, as opposed to a row of data with a bad value.
  [[nodiscard]] bool is_prose(std::size_t value_column) const {
    if (!fields_[value_column].empty() && !has_text(fields_[value_column], " ")) return false;
    const std::string_view first = fields_[0];
    const bool one_word = !has_text(first, " ");
    if (looks_like_number(first) || first == "population" || (one_word && has_text(first, "_"))) return false;
    if (header_.is_wide() && fields_.size() == header_.names().size() && age_like(first)) return false;
    std::size_t numbers = 0;
    for (std::size_t column = 0; column < fields_.size(); ++column) {
      if (parse_sex_label(fields_[column])) return false;
      if (looks_like_number(fields_[column])) ++numbers;
    }
    return numbers < 2;
  }

  static bool age_like(std::string_view text) {
    return text.size() <= 12 && !text.empty() && (is_ascii_digit(text.front()) || text.front() == '<');
  }

  void fit_to_header() {
    const std::size_t width = header_.names().size();
    if (rows_++ == 0 && fields_.size() == width + 1 && fields_.filled_size() > width && is_all_digits(fields_[0])) {
      // R's write.table gives its row names no heading. An unquoted decimal comma also adds a field, so be sure.
      has_row_names_ = row_.starts_with('"') || separator_ != ',';
    }
    if (has_row_names_) fields_.drop_first();
    if (fields_.filled_size() > width) {
      fail_at(place_, "the row has {} fields, but the header has {}.{}", fields_.filled_size(), width,
              separator_ == ',' ? " A number or a name with a comma in it needs quotes." : "");
    }
    if (fields_.size() < header_.needed_width()) {
      fail_at(place_, "the row has {} fields, but the header has {}. Is the file cut off?", fields_.size(), width);
    }
  }

  LineReader lines_;
  char separator_ = ',';
  CsvHeader header_;
  std::string title_with_scale_;
  NumberReader numbers_;
  InputPlace place_;
  std::string_view row_;
  std::string long_row_;
  CsvFields fields_;
  std::size_t rows_ = 0;
  bool has_row_names_ = false;
  std::optional<std::pair<InputPlace, std::string>> footer_;
};

}  // namespace causeway::detail
