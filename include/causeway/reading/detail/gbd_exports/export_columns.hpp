// Reads what a row of a GBD export is about, from its ids or else its names.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_refusals.hpp>
#include <causeway/reading/detail/text/sheet.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

class ExportColumns {
 public:
  explicit ExportColumns(CsvSheet& sheet) : sheet_(sheet) {
    CsvHeader& header = sheet.header();
    for (auto [columns, name] : {std::pair{&measure_, "measure"},
                                 {&metric_, "metric"},
                                 {&cause_, "cause"},
                                 {&sex_, "sex"},
                                 {&location_, "location"},
                                 {&group_, "population_group"}}) {
      columns->id = header.take({std::string(name) + "_id"});
      columns->name = header.take({std::string(name) + "_name", name});
    }
    risk_.id = header.take({"rei_id", "risk_id"});
    risk_.name = header.take({"rei_name", "rei", "risk_name", "risk", "risk_factor"});
    sequela_.id = header.take({"sequela_id"});
    sequela_.name = header.take({"sequela_name", "sequela"});
    age_.id = header.take({"age_id", "age_group_id"});
    age_.name = header.take({"age_name", "age_group_name", "age", "age_group"});
    year_ = header.take({"year", "year_id"});
    require_column(header.is_wide() || measure_.present(), "measure");
    require_column(header.is_wide() || metric_.present(), "metric");
    require_column(sex_.present(), "sex");
    require_column(age_.present(), "age");
    require_column(year_ != no_column, "year");
    tally.may_be_translated = measure_.id == no_column && !header.is_wide();
  }

  /// Such rows name a cause, and would pass for the whole of it.
  void refuse_parts_of_causes() const {
    for (const auto& [columns, part] :
         {std::pair{&risk_, "attributable to a risk factor or an impairment"}, {&sequela_, "of a sequela"}}) {
      if (sheet_.is_blank(columns->id) && sheet_.is_blank(columns->name)) continue;
      fail(
          "{} holds the burden {} ({}), not the totals of causes. In the GBD Results tool, set GBD Estimate to "
          "\"Cause of death or injury\".",
          sheet_.place().file->name, part, in_quotes(shown(*columns)));
    }
  }

  /// These three are 0 for one that is not needed or not known.
  int measure() { return wanted_id(measure_, export_measures, tally.other_measures); }
  int metric() { return wanted_id(metric_, export_metrics, tally.other_metrics); }
  int cause(bool is_needed) {
    require_column(!is_needed || cause_.present(), "cause");
    if (!cause_.present()) return all_causes_id;
    const int id = listed_cause_id(id_in(cause_, [&](std::string_view name) {
      const int found = export_cause_id(name);
      if (found == 0 && is_near_export_cause(name)) warn_of_name(name);
      return found;
    }));
    if (id == 0) count_skipped(cause_, tally.other_causes);
    return id;
  }

  bool is_whole_population() {
    return !group_.present() ||
           wanted_id(group_, std::array{ExportLabel{1, "All Population"}}, tally.other_groups) != 0;
  }

  [[nodiscard]] std::string_view location_id() const { return sheet_[location_.id]; }
  [[nodiscard]] std::string_view location_name() const { return sheet_[location_.name]; }

  RowSex sex() {
    const int id = id_in(sex_, [](std::string_view name) {
      const auto label = parse_sex_label(name);
      return label ? static_cast<int>(*label) : 0;
    });
    if (id < 1 || id > 3) fail_at(sheet_.place(), "the sex {} is not Female, Male or Both", in_quotes(shown(sex_)));
    return static_cast<RowSex>(id);
  }

  [[nodiscard]] std::int16_t year() const {
    const auto year = parse_whole_number(sheet_[year_]);
    if (!year || *year > 9999) fail_at(sheet_.place(), "the year {} is not a single year", in_quotes(sheet_[year_]));
    return static_cast<std::int16_t>(*year);
  }

  /// Empty for an unknown id, which is an aggregate. An unreadable label with no id is an error in a row that counts.
  std::optional<Interval> age_group(bool row_counts) {
    std::string_view label = sheet_[age_.name];
    std::optional<int> id = given_id(age_);
    const auto bare = id ? std::nullopt : parse_whole_number(label);
    if (bare && parse_whole_number(sheet_[measure_.name])) {
      id = bare;
      label = {};
    }
    if (const auto ages = id ? age_group_with_id(*id) : std::nullopt) return ages;
    const auto labelled = age_labels_(label);
    if (!row_counts || (labelled && (id || !bare))) return labelled;
    if (id) {
      tally.unknown_ages.insert(std::to_string(*id));
      return std::nullopt;
    }
    fail_at(sheet_.place(), "the age {} {}. Download the file again with ids as well as names.", in_quotes(label),
            bare ? "could be an age group's id or a year of age" : explain_bad_age_label(label));
  }

  ExportTally tally;
  std::vector<std::string> strange_names;  ///< A warning for each.

 private:
  /// The two columns that can give one thing. An export of ids alone may also put them under the plain name.
  struct LabelColumns {
    std::size_t id = no_column;
    std::size_t name = no_column;
    std::map<std::string, int, std::less<>> ids_of_names{};

    [[nodiscard]] bool present() const { return id != no_column || name != no_column; }
  };

  void require_column(bool present, std::string_view name) const {
    if (present) return;
    fail_at(sheet_.header().place(),
            "this looks like a GBD export, but it has no {0} column. If it has another name, add --column THEIRS={0}.",
            name);
  }

  [[nodiscard]] std::string_view shown(const LabelColumns& columns) const {
    return sheet_.is_blank(columns.name) ? sheet_[columns.id] : sheet_[columns.name];
  }

  /// The id column's number, if it has one.
  [[nodiscard]] std::optional<int> given_id(const LabelColumns& columns) const {
    if (sheet_.is_blank(columns.id)) return std::nullopt;
    if (const auto id = parse_whole_number(sheet_[columns.id])) return id;
    fail_at(sheet_.place(), "{} is {}, which is not an id", sheet_.header().names()[columns.id],
            in_quotes(sheet_[columns.id]));
  }

  template <class IdOfName>
  int id_in(LabelColumns& columns, const IdOfName& id_of_name) {
    if (const auto id = given_id(columns)) return *id;
    const std::string_view name = sheet_[columns.name];
    if (const auto known = columns.ids_of_names.find(name); known != columns.ids_of_names.end()) return known->second;
    if (name.empty()) {
      const std::size_t column = columns.name == no_column ? columns.id : columns.name;
      fail_at(sheet_.place(), "the row has no {}", sheet_.header().names()[column]);
    }
    const auto number = parse_whole_number(name);
    return columns.ids_of_names.emplace(name, number ? *number : id_of_name(name)).first->second;
  }

  /// Rows that are not needed are skipped in silence, but a mistyped or translated name may hide one that is.
  void warn_of_name(std::string_view name) {
    if (strange_names.size() == ExportTally::most_named) return;
    strange_names.push_back(fmt::format("{}: {} is not a known name, so its rows are skipped.",
                                        sheet_.place().describe(), in_quotes(name)));
  }

  void count_skipped(const LabelColumns& columns, std::set<std::string>& skipped) const {
    if (skipped.size() < ExportTally::most_named) skipped.insert(in_quotes(shown(columns)));
  }

  /// The row's id if it is one of `labels`, and otherwise 0.
  template <class Labels>
  int wanted_id(LabelColumns& columns, const Labels& labels, std::set<std::string>& skipped) {
    const int id = id_in(columns, [&](std::string_view name) {
      const int found = export_id(labels, name);
      if (found == 0 && &columns != &group_ && !is_unneeded_measure_or_metric(name)) warn_of_name(name);
      return found;
    });
    if (!export_name(labels, id).empty()) return id;
    count_skipped(columns, skipped);
    return 0;
  }

  CsvSheet& sheet_;
  LabelColumns measure_, metric_, cause_, sex_, age_, location_, risk_, sequela_, group_;
  std::size_t year_ = no_column;
  AgeLabels age_labels_;
};

}  // namespace causeway::detail
