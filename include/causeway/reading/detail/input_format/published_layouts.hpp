// The columns of life tables, and of the files that the UN and WHO publish.
#pragma once

#include <causeway/reading/detail/text/header.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

inline constexpr std::string_view death_probability = "death_probability";

/// A heading in lower case, without what stands between its words: "q(x)" is qx.
inline std::string run_together(std::string_view heading) {
  std::string name = CsvHeader::column_name(heading);
  std::erase_if(name, [](char letter) { return letter == '_' || letter == '(' || letter == ')'; });
  return name;
}

/// The variable that a life table's column or indicator is read as: empty for those that follow from the rest, and
/// `otherwise` for any other text.
inline std::string_view life_table_variable(std::string_view label, std::string_view otherwise) {
  const std::string symbol = run_together(label.substr(0, label.find(" - ")));
  if (is_one_of(symbol, {"mx", "nmx"})) return "csmr_c294";
  if (is_one_of(symbol, {"qx", "nqx"})) return death_probability;
  return is_one_of(symbol, {"ax", "nax", "dx", "ndx", "lx", "nlx", "px", "npx", "sx", "tx", "ex"}) ? "" : otherwise;
}

struct PublishedLayout {
  std::string_view description;
  std::vector<std::string_view> marks;  ///< The headings that tell it, run together.
  std::vector<std::pair<std::string_view, std::string_view>> renamings;
};

inline const std::vector<PublishedLayout>& published_layouts() {
  constexpr std::string_view who = "a table of WHO's Global Health Observatory, in which nMx or else nqx is csmr_c294";
  static const std::vector<PublishedLayout> layouts{
      {"a file of the UN's World Population Prospects: PopFemale and PopMale are the population in thousands",
       {"agegrp", "popfemale", "popmale"},
       {{"time", "year"},
        {"agegrp", "age"},
        {"popfemale", "population@female*1000"},
        {"popmale", "population@male*1000"}}},
      {"a file of the UN's World Population Prospects: ASFR is fertility, in births per 1,000 women",
       {"agegrp", "asfr"},
       {{"time", "year"}, {"agegrp", "age"}, {"asfr", "fertility@female/1000"}}},
      {"a life table of the UN's World Population Prospects, in which mx is csmr_c294",
       {"agegrpstart", "mx"},
       {{"time", "year"}, {"agegrpstart", "age_start"}}},
      {who,
       {"indicator", "dim1", "dim2", "factvaluenumeric"},
       {{"indicator", "variable"},
        {"period", "year"},
        {"dim1", "sex"},
        {"dim2", "age"},
        {"value", ""},
        {"factvaluenumeric", "value"}}},
      {who,
       {"ghodisplay", "agegroupdisplay", "numeric"},
       {{"ghodisplay", "variable"},
        {"yeardisplay", "year"},
        {"countrydisplay", "location"},
        {"sexdisplay", "sex"},
        {"agegroupdisplay", "age"},
        {"numeric", "value"}}},
      {who, {"indicator", "agegroup", "female"}, {{"indicator", "variable"}, {"country", "location"}}},
      {who, {"indicator", "agegroup", "male"}, {{"indicator", "variable"}, {"country", "location"}}},
      {who,
       {"indicator", "agegroup", "bothsexes"},
       {{"indicator", "variable"}, {"country", "location"}, {"bothsexes", "value"}}}};
  return layouts;
}

/// Renames the columns of a publisher's layout. A name, a sex or a factor from the caller wins.
inline void apply_published_layout(CsvHeader& header) {
  std::vector<std::string> headings;
  headings.reserve(header.names().size());
  for (std::size_t column = 0; column < header.names().size(); ++column)
    headings.push_back(run_together(header[column].written));
  const auto layout = std::ranges::find_if(published_layouts(), [&](const PublishedLayout& candidate) {
    return std::ranges::all_of(candidate.marks, [&](std::string_view mark) { return contains(headings, mark); });
  });
  if (layout == published_layouts().end()) return;
  header.layout = layout->description;
  header.is_published = true;
  for (const auto& [heading, ours] : layout->renamings) {
    const std::size_t column = index_of(headings, heading);
    if (column == headings.size()) continue;
    Renaming meaning = parse_renaming(ours);
    if (const HeaderColumn& given = header[column]; given.is_renamed_by_caller) {
      meaning = {given.meaning.name, given.meaning.sex ? given.meaning.sex : meaning.sex,
                 given.meaning.factor.is_given ? given.meaning.factor : meaning.factor};
    }
    header.rename(column, meaning);
  }
  // The UN's total would overlap its sexes, and be in thousands too.
  const std::size_t total = index_of(headings, "poptotal");
  if (total < headings.size() && !header[total].meaning.factor.is_given) header.rename(total, {});
}

/// Reads a life table's death rates, or else its probabilities of dying with `ex` for the open age group.
inline void apply_life_table_layout(CsvHeader& header) {
  const auto variable_at = [&](std::size_t column) { return life_table_variable(header[column].meaning.name, "?"); };
  std::vector<std::string_view> variables;
  variables.reserve(header.names().size());
  for (std::size_t column = 0; column < header.names().size(); ++column) variables.push_back(variable_at(column));
  const bool has_rates = contains(variables, "csmr_c294");
  if (!has_rates && !contains(variables, death_probability)) return;
  if (header.layout.empty()) header.layout = "a life table, in which mx or else qx is csmr_c294";
  for (std::size_t column = 0; column < variables.size(); ++column) {
    Renaming meaning = header[column].meaning;
    const std::string heading = run_together(meaning.name);
    if (heading == "ageyears" || (heading == "x" && !header.has({"age", "age_start", "age_group"}))) {
      header.rename(column, {"age"});
    }
    if (variables[column] == "?") continue;
    meaning.name = has_rates && variables[column] == death_probability ? "" : variables[column];
    header.rename(column, heading == "ex" ? Renaming{"ex"} : meaning);
  }
}

}  // namespace causeway::detail
