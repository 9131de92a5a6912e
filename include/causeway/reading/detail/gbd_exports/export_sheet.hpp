// Picks the rows that may be needed out of an export of the GBD Results tool.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_columns.hpp>
#include <causeway/reading/detail/input_format/column_names.hpp>
#include <causeway/reading/detail/text/sheet.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

class ExportSheet {
 public:
  /// As downloaded, or reshaped to have a column for each measure and metric.
  static bool recognises(const CsvHeader& header) {
    if (header.has({"variable"})) return false;
    if (header.is_wide()) {
      const auto is_series = [](const std::string& name) { return name != "population" && export_series_in(name); };
      return header.has({"cause", "cause_id", "cause_name"}) && std::ranges::any_of(header.names(), is_series);
    }
    if (!header.has({"val", "value"})) return false;
    const bool measure = header.has({"measure", "measure_id", "measure_name"});
    const bool metric = header.has({"metric", "metric_id", "metric_name"});
    if (!header.has({"age_start", "age_group_start"})) return measure || metric;
    // Users add bounds beside an export's age groups, and Vivarium tables may carry a measure.
    return measure && metric && header.has({"age", "age_id", "age_name", "age_group_id", "age_group_name"});
  }

  ExportSheet(CsvSheet& sheet, ColumnNames& names, GatheredRows& gathered)
      : sheet_(sheet), file_(sheet.file()), names_(names), gathered_(gathered), columns_(checked(sheet)) {
    CsvHeader& header = sheet.header();
    values_ = header.is_wide() ? header.take_wide() : std::vector{header.take({"val", "value"})};
    header.take({"upper"});  // taken so that a row cut off inside its value is too short
    header.take({"lower"});
    sheet.watch_unread_columns();
    if (!header.is_wide()) return;
    for (const std::size_t column : values_) {
      const auto series = export_series_in(header.names()[column]);
      if (!series) {
        fail_at(header.place(),
                "in a table by cause, columns are named as deaths_rate or prevalence_number, and the cause column "
                "gives the id. So leave out any --column that makes {}, or put that variable in a separate file.",
                in_quotes(header.names()[column]));
      }
      series_.push_back(*series);
    }
  }

  void read() {
    for (bool is_first = true; sheet_.next_row(values_); is_first = false) {
      if (is_first) other_numbers_ = sheet_.numbers();
      if (sheet_.is_blank(1) && ascii_lower(sheet_[0]) == "total") continue;  // a spreadsheet's row of sums
      columns_.refuse_parts_of_causes();
      const auto location = names_.add_location(columns_.location_id(), columns_.location_name(), gathered_.locations);
      if (series_.empty()) read_value(values_.front(), location, columns_.measure(), 0);
      for (std::size_t index = 0; index < series_.size(); ++index) {
        if (sheet_.is_blank(values_[index])) continue;
        read_value(values_[index], location, static_cast<int>(series_[index].first),
                   static_cast<int>(series_[index].second));
      }
    }
    other_numbers_.learn_from(sheet_.numbers());
    for (const auto& [cause, location] : other_causes_)
      gathered_.for_cause(cause, location, [&] { other_numbers_.require_no_ambiguity(); });
    if (has_rows_) {
      add_notes();
    } else {
      gathered_.unusable.push_back(columns_.tally.explain_no_rows(file_.name));
    }
  }

 private:
  static CsvSheet& checked(CsvSheet& sheet) {
    refuse_other_downloads(sheet.header());
    return sheet;
  }

  /// `metric` is 0 if the row is to say.
  void read_value(std::size_t column, std::uint32_t location, int measure, int metric) {
    ExportTally& tally = columns_.tally;
    const int cause =
        measure == static_cast<int>(ExportMeasure::population) ? all_causes_id : columns_.cause(measure != 0);
    tally.has_cause |= cause != 0;
    tally.may_be_translated &= measure == 0;
    if (cause == 0) return;
    const auto use = is_default_cause(cause) ? LocationIndex::Use::default_run : LocationIndex::Use::causes_beyond;
    gathered_.for_cause(cause, location, [&] {
      if (metric == 0) metric = columns_.metric();
      const auto ages = measure != 0 || !tally.has_ages ? columns_.age_group(measure != 0) : std::nullopt;
      tally.has_ages |= ages != no_age_detail && ages;
      tally.has_measure |= measure != 0;
      tally.has_metric |= metric != 0;
      if (measure == 0 || metric == 0 || !ages || ages == no_age_detail || !columns_.is_whole_population()) return;
      has_rows_ = true;
      if (!gathered_.locations.use(location, use)) return;
      keep(column, {.amount{0, sheet_.place()},
                    .ages = *ages,
                    .location = location,
                    .year = columns_.year(),
                    .cause = static_cast<std::int16_t>(cause),
                    .measure = static_cast<ExportMeasure>(measure),
                    .metric = static_cast<ExportMetric>(metric),
                    .sex = columns_.sex()});
    });
    if (!has_rows_ && gathered_.flaws.contains({cause, location})) {
      has_rows_ = true;  // so that the flaw is told, and not taken for a lack of rows
      gathered_.locations.use(location, use);
    }
  }

  void keep(std::size_t column, ExportRow row) {
    const auto subject = [&] {
      return fmt::format("{} ({})", describe_export_series(row.measure, row.cause),
                         export_name(export_metrics, static_cast<int>(row.metric)));
    };
    const auto cell = [&] { return describe_cell(single_sex(row.sex), row.ages, calendar_year(row.year)); };
    const bool is_rate = row.metric == ExportMetric::rate;
    const bool is_share = is_rate && row.measure == ExportMeasure::prevalence && row.cause != all_causes_id;
    const bool is_default = is_default_cause(row.cause);
    if (!is_default) other_causes_.emplace(row.cause, row.location);
    row.amount.value = sheet_.amount(is_default ? sheet_.numbers() : other_numbers_, column, {},
                                     {0, is_share ? 1e5 : infinity}, subject, cell);
    if (is_rate) highest_rate_ = (std::max)(highest_rate_, row.amount.value);
    gathered_.exported.push_back(row);
  }

  void add_notes() {
    const ExportTally& tally = columns_.tally;
    ReadNotes& notes = gathered_.notes;
    for (const std::string& text : columns_.strange_names) notes.add(Note::Kind::warning, text);
    if (!tally.other_causes.empty() && columns_.strange_names.empty()) {
      notes.add(Note::Kind::remark, fmt::format("{}: these causes are not known, so they are skipped: {}.", file_.name,
                                                ExportTally::listed(tally.other_causes)));
    }
    if (!tally.unknown_ages.empty()) {
      notes.add(Note::Kind::remark, fmt::format("{}: the age groups with ids {} are not known, so they are skipped.",
                                                file_.name, first_few(tally.unknown_ages, 10)));
    }
    if (series_.empty() || highest_rate_ == 0) return;
    notes.add(
        highest_rate_ > 5 ? Note::Kind::assumption : Note::Kind::warning,
        fmt::format("{}: its rates are read as per 100,000, as GBD gives them; the highest is {:g}. For a column per "
                    "person, add a factor, as in --column 'deaths_rate=deaths_rate*100000'.",
                    file_.name, highest_rate_));
  }

  CsvSheet& sheet_;
  const InputFile& file_;
  ColumnNames& names_;
  GatheredRows& gathered_;
  ExportColumns columns_;
  std::vector<std::size_t> values_;
  std::vector<std::pair<ExportMeasure, ExportMetric>> series_;  ///< For each of `values_`, if the export is reshaped.
  NumberReader other_numbers_;  ///< Of causes beyond a default run, whose ambiguities must not stop one.
  std::set<std::pair<int, std::uint32_t>> other_causes_;
  double highest_rate_ = 0;
  bool has_rows_ = false;
};

}  // namespace causeway::detail
