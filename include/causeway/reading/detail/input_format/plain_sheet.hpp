// Reads a table that is not a GBD export: long, with a column of values or draws, or wide, with one for each variable.
#pragma once

#include <causeway/reading/detail/input_format/cell_columns.hpp>
#include <causeway/reading/detail/input_format/column_names.hpp>
#include <causeway/reading/detail/input_format/gathered.hpp>
#include <causeway/reading/detail/text/sheet.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// What a table is about where none of its columns says.
struct TableDefaults {
  Renaming variable{};
  std::string location{};
};

class PlainSheet {
 public:
  PlainSheet(CsvSheet& sheet, InputFile& file, TableDefaults defaults, ColumnNames& names, GatheredRows& gathered)
      : sheet_(sheet), file_(file), defaults_(std::move(defaults)), names_(names), gathered_(gathered), cells_(sheet) {
    CsvHeader& header = sheet.header();
    variable_ = header.take({"variable"});
    location_id_ = header.take({"location_id"});
    location_ = header.take({"location", "location_name"});
    value_ = header.take({"value", "val"});
    draws_ = header.take_draws();
    if (draws_.empty()) draw_ = header.take({"draw", "input_draw"});
    value_columns_ = header.take_wide();
    file.unused_columns = header.untaken();
    unit_ = header.find({"unit", "units"});

    const auto has_sex = [&](std::size_t column) { return header[column].meaning.sex.has_value(); };
    for (const std::string& name : file.unused_columns) {
      cells_.refuse_if(variable_ == no_column, name, "variable", false);
      cells_.refuse_near_miss(name, header.is_wide() && std::ranges::all_of(value_columns_, has_sex));
    }
    require_same_draws();
    if (!header.is_wide()) value_columns_ = {value_ != no_column ? value_ : draws_.begin()->second};
    for (const std::size_t column : value_columns_)
      wide_.push_back(header.is_wide() ? wide_variable(column) : Variable());
    const auto is_unnamed = [](const Variable& variable) { return variable.rows == nullptr; };
    if (variable_ == no_column && std::ranges::any_of(wide_, is_unnamed)) select_default();
    note_columns();
  }

  void read() {
    const bool is_wide = sheet_.header().is_wide();
    bool has_rows = false;
    while (sheet_.next_row(value_columns_)) {
      if (is_wide && is_grand_total()) continue;
      const auto location = gathered_.locations.add(text(location_id_), location_name(), file_);
      if (!gathered_.locations.use(location, LocationIndex::Use::default_run)) continue;
      has_rows = true;
      if (variable_ != no_column) select(sheet_.exact(variable_));
      SheetRow cell = cells_.read(wide_.front().rows != nullptr ? wide_.front().name : current_.name);
      cell.row.location = location;
      for (std::size_t index = 0; index < wide_.size(); ++index) {
        if (is_wide && sheet_.is_blank(value_columns_[index])) continue;
        read_value(cell, wide_[index].rows != nullptr ? wide_[index] : current_,
                   is_wide ? value_columns_[index] : value_);
      }
    }
    for (auto& [name, rows] : rows_) {
      std::vector<VariableRow> settled = rows.settle(name, gathered_);
      if (settled.empty() && is_wide && has_rows) {
        gathered_.notes.add(Note::Kind::warning, fmt::format("{} has no values of {}.", file_.name, name),
                            cause_of_variable(name));
      }
      if (!settled.empty()) append_rows(gathered_.variables[name], std::move(settled));
    }
    require_room(gathered_.variables.size());
  }

 private:
  struct Variable {
    std::string name{};
    Renaming meaning{};
    ValueRange range{};
    SheetRows* rows = nullptr;
  };

  void require_room(std::size_t variables) const {
    if (variables <= most_input_variables) return;
    fail("{} brings the inputs past the limit of {} variables", file_.name, most_input_variables);
  }

  void require_same_draws() {
    if (draws_.empty()) return;
    std::vector<int> numbers;
    numbers.reserve(draws_.size());
    for (const auto& draw : draws_) numbers.push_back(draw.first);
    gathered_.require_same_draws(numbers, sheet_.header().place());
  }

  Variable variable_named(std::string name, Renaming meaning) {
    const ValueRange range = gathered_.known.range_of(name);
    SheetRows& rows = rows_[name];
    require_room(rows_.size());
    return {std::move(name), std::move(meaning), range, &rows};
  }

  /// It has no rows if the column holds one sex's values of whatever variable the row or the file names.
  Variable wide_variable(std::size_t index) {
    const HeaderColumn& column = sheet_.header()[index];
    if (column.meaning.name == "value") return {};
    const std::string known = names_.variable_in(column.meaning.name);
    return variable_named(known.empty() ? gathered_.known.name_in(column.meaning.name) : known, {});
  }

  void select_default() {
    if (defaults_.variable.name.empty()) {
      fail_at(sheet_.header().place(), "there is no variable column, and no file name to stand for it");
    }
    select(defaults_.variable.name, defaults_.variable);
    const std::string& name = current_.name;
    if (file_.kind == InputFile::Kind::table && !draws_.empty() && name.starts_with("incidence_") &&
        gathered_.known.contains("susceptible_" + name) && !is_used_among_susceptible(name)) {
      gathered_.notes.add(Note::Kind::remark,
                          fmt::format("{0} is read as the rate in the whole population. If it is an artifact's "
                                      "incidence_rate, which is among the susceptible, name it susceptible_{1}.csv.",
                                      file_.name, name),
                          cause_of_variable(name));
    }
  }

  void select(std::string_view field, const Renaming& otherwise = {}) {
    if (without_blanks(field).empty()) fail_at(sheet_.place(), "the row names no variable");
    if (field == selected_) return;
    selected_ = field;
    const Renaming* meaning = names_.find(field);
    current_ = variable_named(gathered_.known.name_in(meaning != nullptr ? meaning->name : field),
                              meaning != nullptr ? *meaning : otherwise);
  }

  void note_columns() {
    const CsvHeader& header = sheet_.header();
    if (is_un_population(header)) {
      gathered_.notes.add(Note::Kind::remark,
                          fmt::format("{} is read as a file of the UN's World Population Prospects: PopFemale and "
                                      "PopMale are the population in thousands.",
                                      file_.name));
      return;
    }
    if (file_.unused_columns.empty()) return;
    gathered_.notes.add(Note::Kind::remark, fmt::format("{}: these columns are not used: {}.", file_.name,
                                                        first_few(file_.unused_columns, 10)));
    if (!header.is_wide()) return;
    for (std::size_t index = 0; index < (std::min)(file_.unused_columns.size(), std::size_t{50}); ++index) {
      const std::string& name = file_.unused_columns[index];
      const std::string nearest = gathered_.known.nearest(name);
      if (spelling::edit_distance(name.substr(0, 100), nearest) > 2) continue;
      gathered_.notes.add(Note::Kind::warning,
                          fmt::format("{}: the column {} is not read. The nearest known name is {}.", file_.name,
                                      in_quotes(name), nearest));
    }
  }

  /// The row of sums that a spreadsheet puts last. In a column of labels, "Total" is a label.
  bool is_grand_total() {
    if (!is_one_of(ascii_lower(sheet_[0]), {"total", "grand total", "sum"})) return false;
    const std::string& first = sheet_.header().names().front();
    if (is_key_column(first) && !first.ends_with("_id") && first != "year") return false;
    gathered_.notes.add(Note::Kind::remark, fmt::format("{}: its row of totals is skipped.", file_.name));
    return true;
  }

  /// Warns once of a heading, a unit or a title that speaks of a scale which no factor undoes.
  void check_scale(const Variable& variable, std::size_t index) {
    const HeaderColumn& column = sheet_.header()[index];
    if (has_scale_warning_ || column.meaning.has_factor || variable.meaning.has_factor) return;
    const bool is_first = checked_columns_.insert(index).second;
    const auto has_factor = [&](std::size_t other) { return sheet_.header()[other].meaning.has_factor; };
    const bool is_title_unheeded = is_first && !std::ranges::any_of(value_columns_, has_factor);
    std::string sign = is_title_unheeded ? sheet_.title_with_scale() : "";
    if (is_first && names_a_scale(column.written)) sign = in_quotes(column.written);
    if (unit_ != no_column && names_a_scale(sheet_[unit_])) sign = in_quotes(sheet_[unit_]);
    if (sign.empty()) return;
    has_scale_warning_ = true;
    gathered_.notes.add(
        Note::Kind::warning,
        fmt::format("{} says {}, but {} is read as it stands: counts as people, and rates and shares per person. To "
                    "scale it, add a factor, as in --column '{}={}{}'.",
                    file_.name, sign, variable.name, sheet_.header().is_wide() ? column.written : selected_,
                    variable.name, counts_people(variable.name) ? "*1000" : "/100000"));
  }

  [[nodiscard]] std::string_view text(std::size_t column) const {
    return sheet_.is_blank(column) ? "" : sheet_[column];
  }

  [[nodiscard]] std::string_view location_name() const {
    return location_ == no_column && location_id_ == no_column ? defaults_.location : text(location_);
  }

  void read_value(SheetRow cell, const Variable& variable, std::size_t column) {
    VariableRow& row = cell.row;
    const std::size_t some_column = column != no_column ? column : draws_.begin()->second;
    check_scale(variable, some_column);
    if (const auto sex = variable.meaning.sex ? variable.meaning.sex : sheet_.header()[some_column].meaning.sex) {
      if (row.bin.sex.value_or(*sex) != *sex) return;
      row.bin.sex = sex;
      cell.is_for_both = false;
    }
    const auto where = [&] { return describe_cell(row.bin); };
    const auto amount = [&](std::size_t at, const auto& subject) {
      return sheet_.amount(sheet_.numbers(), at, variable.meaning, variable.range, subject, where);
    };
    const auto value = [&] { return amount(column, [&] { return variable.name; }); };
    if (std::ranges::all_of(draws_, [&](const auto& draw) { return sheet_.is_blank(draw.second); })) {
      row.bin.value = value();
    } else {
      row.draws.reserve(draws_.size());
      for (const auto& draw : draws_) {
        row.draws.push_back(
            amount(draw.second, [&] { return fmt::format("draw_{} of {}", draw.first, variable.name); }));
      }
      row.take_mean();
      if (!sheet_.is_blank(column) && !agrees_with_draws(value(), row)) {
        fail_at(row.place, "{} is {} for {}, but the mean of its draws is {}; empty the value or the draws",
                variable.name, value(), where(), row.bin.value);
      }
    }
    const std::string_view draw = sheet_[draw_];
    if (const auto number = parse_whole_number(draw.starts_with("draw_") ? draw.substr(5) : draw)) {
      variable.rows->add_draw(std::move(cell), *number);
    } else {
      variable.rows->add(std::move(cell));
    }
  }

  /// Draws of both signs can cancel, and leave a mean that is all rounding.
  static bool agrees_with_draws(double value, const VariableRow& row) {
    const auto [least, most] = std::minmax_element(row.draws.begin(), row.draws.end());
    return same_but_for_rounding(value, row.bin.value) ||
           (*least < 0 && std::abs(value - row.bin.value) <= 1e-6 * (*most - *least));
  }

  CsvSheet& sheet_;
  const InputFile& file_;
  TableDefaults defaults_;
  ColumnNames& names_;
  GatheredRows& gathered_;
  CellColumns cells_;
  std::size_t variable_ = no_column;
  std::size_t location_id_ = no_column;
  std::size_t location_ = no_column;
  std::size_t value_ = no_column;
  std::size_t unit_ = no_column;
  std::size_t draw_ = no_column;      ///< Says which draw a row is.
  std::map<int, std::size_t> draws_;  ///< Each holds one draw.
  std::vector<std::size_t> value_columns_;
  std::vector<Variable> wide_;  ///< For each of `value_columns_`.

  std::string selected_;  ///< The field that named the current variable.
  Variable current_;
  std::map<std::string, SheetRows> rows_;
  std::set<std::size_t> checked_columns_;
  bool has_scale_warning_ = false;
};

}  // namespace causeway::detail
