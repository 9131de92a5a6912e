// Reads whom and when a table's row is for, from bounds, labels or IHME's ids.
#pragma once

#include <causeway/reading/detail/gbd_exports/age_labels.hpp>
#include <causeway/reading/detail/input_format/sheet_rows.hpp>
#include <causeway/reading/detail/text/sheet.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace causeway::detail {

class CellColumns {
 public:
  explicit CellColumns(CsvSheet& sheet) : sheet_(sheet) {
    CsvHeader& header = sheet.header();
    sex_ = header.take({"sex"});
    if (sex_ == no_column) {
      sex_id_ = header.take({"sex_id"});
      sex_ = header.take({"sex_name"});
    }
    ages_ = {header.take({"age_start", "age_group_start"}), header.take({"age_end", "age_group_end"})};
    if (ages_.start == no_column && ages_.end == no_column) {
      age_id_ = header.take({"age_group_id", "age_id"});
      age_label_ = header.take({"age_group_name", "age_name", "age_group", "age"});
    }
    years_ = {header.take({"year_start"}), header.take({"year_end"})};
    if (years_.start == no_column && years_.end == no_column) year_ = header.take({"year", "year_id"});
    if (ages_.start == no_column && ages_.end != no_column) fail_for_one_bound(header.place(), "age");
    if ((years_.start == no_column) != (years_.end == no_column)) fail_for_one_bound(header.place(), "year");
  }

  [[nodiscard]] bool has_sex() const { return sex_ != no_column || sex_id_ != no_column; }

  /// An absent column means all, so a misspelt one would spread a value over people it was not meant for.
  void refuse_near_miss(const std::string& name, bool has_sexes) const {
    const bool is_wide = sheet_.header().is_wide();
    const bool has_ages = ages_.start != no_column || age_id_ != no_column || age_label_ != no_column;
    refuse_if(!has_sexes && !has_sex(), name, "sex", name.starts_with("sex") || name == "gender");
    refuse_if(!has_ages, name, "age_start", name.starts_with(is_wide ? "age" : "age_") || name == "ages");
    refuse_if(years_.start == no_column && year_ == no_column, name, "year_start",
              name.starts_with("year") || (is_wide && is_one_of(name, {"time", "period"})));
  }

  void refuse_if(bool absent, const std::string& name, std::string_view meant, bool related) const {
    if (!absent || !(related || (name.size() < 20 && spelling::edit_distance(name, meant) <= meant.size() / 4))) return;
    fail_at(sheet_.header().place(), "the column {} is not understood, and there is no column {}. {}", in_quotes(name),
            meant, sheet_.header().explain());
  }

  /// The current row without its value. `subject` names it in errors.
  SheetRow read(const std::string& subject) {
    SheetRow cell{{{}, sheet_.place()}};
    read_sex(cell, subject);
    read_ages(cell, subject);
    read_years(cell, subject);
    const Bin& bin = cell.row.bin;
    if (bin.ages.start < 0 && std::isfinite(bin.ages.start)) {
      fail_at(sheet_.place(), "{} has a negative age: {}", subject, describe_cell(bin));
    }
    return cell;
  }

 private:
  struct SpanColumns {
    std::size_t start = no_column;
    std::size_t end = no_column;
  };

  void read_sex(SheetRow& cell, const std::string& subject) const {
    std::optional<RowSex> sex;
    if (!sheet_.is_blank(sex_id_)) {
      const int id = parse_whole_number(sheet_[sex_id_]).value_or(0);
      if (id < 1 || id > 3) {
        fail_at(sheet_.place(), "{} has the sex_id {}; 1 is male, 2 female and 3 both", subject,
                in_quotes(sheet_[sex_id_]));
      }
      sex = static_cast<RowSex>(id);
    } else if (!sheet_.is_blank(sex_)) {
      sex = parse_sex_label(sheet_[sex_]);
      if (!sex && is_one_of(folded_label(sheet_[sex_]), {"total", "persons"})) sex = RowSex::both;
      if (!sex) {
        fail_at(sheet_.place(), "{} has the sex {}; write female or male, or leave it empty for each sex{}", subject,
                in_quotes(sheet_[sex_]),
                is_all_digits(sheet_[sex_]) ? ". If 1 is male and 2 female, add --column sex=sex_id" : "");
      }
    }
    cell.is_for_both = sex == RowSex::both;
    if (sex) cell.row.bin.sex = single_sex(*sex);
  }

  void read_ages(SheetRow& cell, const std::string& subject) {
    Interval& ages = cell.row.bin.ages;
    const bool has_no_age = ages_.start != no_column ? sheet_.is_blank(ages_.start) && sheet_.is_blank(ages_.end)
                                                     : sheet_.is_blank(age_id_) && sheet_.is_blank(age_label_);
    if (ascii_lower(sheet_[has_no_age ? sex_ : ages_.start]) == "total") {
      cell.age_form = AgeForm::total;
    } else if (ages_.end != no_column) {
      ages = span(ages_, subject);
      cell.age_range = RangeForm::bounds;
    } else if (!sheet_.is_blank(ages_.start)) {
      cell.age_form = AgeForm::start;
      ages.start = edge(ages_.start, 0, subject);
    } else if (!has_no_age) {
      read_age_group(cell, subject);
    }
  }

  void read_age_group(SheetRow& cell, const std::string& subject) {
    const std::string_view label = sheet_[age_label_];
    const int id = parse_whole_number(sheet_[age_id_]).value_or(0);
    std::optional<Interval> ages = age_group_with_id(id);
    if (!ages) ages = single_year_with_id(id);
    if (!ages && label.find_first_of("-+") == std::string_view::npos && looks_like_number(label)) {
      cell.age_form = AgeForm::number;
      cell.row.bin.ages.start = edge(age_label_, 0, subject);
      return;
    }
    const bool is_labelled = !ages;
    if (is_labelled) ages = labels_(label);
    if (!ages && label.empty()) {
      fail_at(sheet_.place(),
              "{} has the age_group_id {}, which is not known; add a column age_group_name, or leave out the row",
              subject, in_quotes(sheet_[age_id_]));
    }
    if (!ages)
      fail_at(sheet_.place(), "{} has the age {}, which {}", subject, in_quotes(label), explain_bad_age_label(label));
    if (*ages != no_age_detail) {
      cell.age_form = AgeForm::label;
      cell.row.bin.ages = *ages;
      if (is_labelled && ages->end - ages->start >= 2 && ages->end < oldest_age && is_range_of_years(label)) {
        cell.age_range = RangeForm::label;
        cell.row.bin.ages.end -= 1;
      }
    } else {
      cell.age_form = id == 27 || has_text(ascii_lower(label), "standardi") ? AgeForm::standardised : AgeForm::total;
    }
  }

  static bool is_range_of_years(std::string_view label) {
    const std::string text = folded_label(label);
    return has_any_text(text, {"-", "to"}) && !has_any_text(text, {"month", "day"});
  }

  double edge(std::size_t column, double if_blank, const std::string& subject) {
    if (sheet_.is_blank(column)) return if_blank;
    const auto value = sheet_.number(column);
    if (value && !std::isnan(*value)) return *value;
    fail_at(sheet_.place(), "{} has the {} {}, which is not a number", subject, sheet_.header().names()[column],
            in_quotes(sheet_[column]));
  }

  Interval span(SpanColumns columns, const std::string& subject) {
    return {edge(columns.start, -infinity, subject), edge(columns.end, infinity, subject)};
  }

  void read_years(SheetRow& cell, const std::string& subject) {
    if (sheet_.is_blank(year_)) {
      cell.row.bin.years = span(years_, subject);
      cell.year_range = RangeForm::bounds;
    } else if (const auto year = parse_whole_number(sheet_[year_])) {
      cell.row.bin.years = calendar_year(*year);
    } else {
      const std::string text = folded_label(sheet_[year_]);
      AgeLabelScanner scanner(text);
      const auto first = scanner.take_number();
      const auto last = scanner.take({"-", "to"}) ? scanner.take_number() : std::nullopt;
      if (!first || !last || !scanner.done() || *last < *first || *last > 9999) {
        fail_at(sheet_.place(), "{} has the year {}, which is not one", subject, in_quotes(sheet_[year_]));
      }
      cell.row.bin.years = {*first, *last};
      cell.year_range = RangeForm::label;
    }
  }

  CsvSheet& sheet_;
  std::size_t sex_ = no_column;
  std::size_t sex_id_ = no_column;
  SpanColumns ages_;
  std::size_t age_id_ = no_column;
  std::size_t age_label_ = no_column;
  SpanColumns years_;
  std::size_t year_ = no_column;
  AgeLabels labels_;
};

}  // namespace causeway::detail
