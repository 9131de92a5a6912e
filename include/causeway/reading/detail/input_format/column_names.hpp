// Gives a header's columns the names that they are read under, and finds those that hold a variable each.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_refusals.hpp>
#include <causeway/reading/detail/input_format/variable_names.hpp>
#include <causeway/reading/detail/text/header.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A heading without what stands between its words.
inline std::string run_together(std::string_view heading) {
  std::string name = CsvHeader::column_name(heading);
  std::erase(name, '_');
  return name;
}

/// A population file of the UN's World Population Prospects.
inline bool is_un_population(const CsvHeader& header) {
  std::size_t found = 0;
  for (std::size_t column = 0; column < header.names().size(); ++column) {
    if (is_one_of(run_together(header[column].written), {"popmale", "popfemale", "agegrp"})) ++found;
  }
  return found == 3;
}

/// The caller's renamings, and those that a header calls for by itself.
class ColumnNames {
 public:
  ColumnNames(const std::vector<std::pair<std::string, std::string>>& renamings, const KnownVariables& known)
      : known_(known) {
    for (const auto& [theirs, ours] : renamings) {
      if (renamings_.emplace(CsvHeader::column_name(theirs), parse_renaming(ours)).second) continue;
      fail("the column {} is given two names", in_quotes(theirs));
    }
  }

  /// What the caller says of a column or a variable, or null.
  const Renaming* find(std::string_view written) {
    if (renamings_.empty()) return nullptr;
    const auto found = renamings_.find(CsvHeader::column_name(written));
    if (found == renamings_.end()) return nullptr;
    used_.insert(found->first);
    return &found->second;
  }

  void prepare(CsvHeader& header) {
    const bool is_un = is_un_population(header);
    const std::size_t width = header.names().size();
    std::vector<bool> is_renamed(width);
    for (std::size_t column = 0; column < width; ++column) {
      const std::string name = header.names()[column];
      const Renaming* meaning = find(name);
      if (is_un && name.starts_with("pop") && meaning != nullptr && !meaning->has_factor) meaning = nullptr;
      if (meaning != nullptr) header.rename(column, *meaning);
      if (meaning == nullptr && is_un) rename_un_column(header, column);
      is_renamed[column] = meaning != nullptr;
    }
    if (header.has_values() || width == 0 || header[0].written.starts_with('#')) return;
    refuse_measure_without_metric(header);

    const bool by_cause = header.has({"cause", "cause_id", "cause_name"});
    std::vector<std::size_t> wide;
    std::size_t keys = 0;
    for (std::size_t column = 0; column < width; ++column) {
      const std::string name = header.names()[column];
      const auto sex = name.size() > 1 ? parse_sex_label(name) : std::nullopt;
      if (sex && sex != RowSex::both) header.rename(column, {"value", single_sex(*sex)});
      const std::string& heading = header[column].meaning.name;
      if (is_key_column(name)) {
        ++keys;
      } else if (!name.empty() && (is_renamed[column] || heading == "value" || !variable_in(heading).empty() ||
                                   (by_cause && export_series_in(name)))) {
        wide.push_back(column);
      }
    }
    // A title such as "Population, 2019" is no header.
    const bool is_told = std::ranges::any_of(wide, [&](std::size_t column) { return is_renamed[column]; });
    if (keys == 0 && (wide.size() < 2 || wide.size() < width) && !(is_told && width > 1)) return;
    for (const std::size_t column : wide) header.mark_wide(column);
  }

  /// The known variable that a heading names, or empty. "Life expectancy" names one.
  [[nodiscard]] std::string variable_in(const std::string& heading) const {
    for (const std::string& name : {known_.name_in(heading), known_.name_in(CsvHeader::column_name(heading))}) {
      if (known_.contains(name)) return name;
    }
    return {};
  }

  [[nodiscard]] std::vector<std::string> unused() const {
    std::vector<std::string> names;
    for (const auto& entry : renamings_) {
      if (!used_.contains(entry.first)) names.push_back(in_quotes(entry.first));
    }
    return names;
  }

 private:
  static void rename_un_column(CsvHeader& header, std::size_t column) {
    const std::string name = run_together(header[column].written);
    if (name == "time") header.rename(column, {"year"});
    if (name == "agegrp") header.rename(column, {"age"});
    if (name == "popfemale") header.rename(column, parse_renaming("population@female*1000"));
    if (name == "popmale") header.rename(column, parse_renaming("population@male*1000"));
  }

  const KnownVariables& known_;
  std::map<std::string, Renaming> renamings_;
  std::set<std::string> used_;
};

}  // namespace causeway::detail
