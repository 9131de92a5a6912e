// Numbers and results as the text of CSV files.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/core/error.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/results/results.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline constexpr std::size_t longest_number = 32;

/// Writes the fewest digits that read back exactly, and returns their end.
inline char* put_number(char* start, double value) {
  char* const limit = start + longest_number;
  const bool whole = std::abs(value) < 1e15 && value == static_cast<double>(static_cast<long long>(value));
  return (whole ? std::to_chars(start, limit, static_cast<long long>(value)) : std::to_chars(start, limit, value)).ptr;
}

/// Appends a comma and a field for each; an empty number makes an empty field.
inline void append_numbers(std::string& text, std::initializer_list<std::optional<double>> numbers) {
  std::array<char, longest_number> digits{};
  for (const std::optional<double>& number : numbers) {
    text += ',';
    if (number) text += std::string_view(digits.data(), put_number(digits.data(), *number));
  }
}

/// Appends the fields of a sex and an age group, which are empty where those are pooled.
inline void append_stratum(std::string& text, std::optional<Sex> sex, Interval ages) {
  if (!sex) {
    text += ",,,";
    return;
  }
  text.append(",").append(to_string(*sex));
  append_numbers(text, {ages.start, ages.end});
}

/// The columns that a results file has beyond the ten that all have.
struct ResultColumns {
  bool group = false;
  bool scenario = false;
  bool category = false;
  bool discounted = false;

  explicit ResultColumns(const Results& first)
      : group(!data_of(first).layout.groups.empty()), discounted(first.discount().has_value()) {
    admit(first);
  }

  void admit(const Results& results) {
    if (data_of(results).layout.groups.empty() == group) fail("either all runs of a study have groups, or none");
    if (results.discount().has_value() != discounted) fail("either all runs of a study are discounted, or none");
    for (const Series& one : results.series()) category |= !one.category.empty() && one.measure != Measure::exposure;
  }

  [[nodiscard]] std::string header() const {
    return fmt::format("measure,cause,model,state,to_state,sex,age_start,age_end,year,value{}{}{}{}\n",
                       group ? ",group" : "", scenario ? ",scenario,draw" : "", category ? ",category" : "",
                       discounted ? ",discounted" : "");
  }
};

/// Takes a long text piece by piece, so that a file's need never be held whole.
using TextSink = std::function<void(std::string_view)>;

/// Writes a line for each value that is not 0. `labels` is the fields of the scenario and draw, with their commas.
/// Only the values are formatted for each line; all else is copied from text made once for each cell and series.
inline void write_results(const Results& results, const ResultColumns& columns, std::string_view labels,
                          TextSink write) {
  const ResultData& data = data_of(results);
  const Layout& layout = data.layout;
  const std::size_t width = layout.series.size();
  const auto is_used = [](double value) { return value != 0; };

  struct CellText {
    ResultCell cell;
    std::string place{};
    std::string group{};
  };
  std::vector<CellText> cells;
  std::size_t longest_cell = 0;
  for (const ResultCell& cell : cells_of(data)) {
    const double* const first = data.values.data() + cell.first;
    if (std::none_of(first, first + cell.kept_ages * width, is_used)) continue;
    CellText& text = cells.emplace_back(CellText{cell});
    append_stratum(text.place, cell.sex, cell.ages);
    append_numbers(text.place, {cell.year, std::nullopt});
    if (columns.group) text.group = ',' + csv_field(layout.groups[cell.group]);
    longest_cell = (std::max)(longest_cell, text.place.size() + text.group.size());
  }

  std::vector<char> lines;
  for (std::size_t series = 0; series < width; ++series) {
    const Series& one = layout.series[series];
    if (one.measure == Measure::exposure) continue;  // exposure.csv has its means
    const std::string names = fmt::format("{},{},{},{},{}", to_string(one.measure), csv_field(one.cause),
                                          csv_field(one.model), csv_field(one.state), csv_field(one.to_state));
    const std::string ending = fmt::format("{}{}", labels, columns.category ? ',' + csv_field(one.category) : "");
    lines.resize((std::max)(lines.size(),
                            cells.size() * (names.size() + longest_cell + ending.size() + 2 * longest_number + 2)));
    char* end = lines.data();
    const auto put = [&](const std::string& part) { end = std::copy(part.begin(), part.end(), end); };
    for (const CellText& text : cells) {
      const double value = text.cell.value(data, series);
      const double discounted = columns.discounted ? text.cell.value(data, series, true) : 0;
      if (value == 0 && discounted == 0) continue;
      put(names);
      put(text.place);
      end = put_number(end, value);
      put(text.group);
      put(ending);
      if (columns.discounted) {
        *end++ = ',';
        end = put_number(end, discounted);
      }
      *end++ = '\n';
    }
    write({lines.data(), end});
  }
}

}  // namespace causeway::detail
