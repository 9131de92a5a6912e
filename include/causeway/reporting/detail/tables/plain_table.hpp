// A table laid out as plain text.
#pragma once

#include <causeway/reporting/detail/tables/text_table.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// A line for the values, and one each for any intervals and errors.
inline void add_plain_lines(const TextRow& row, std::vector<std::vector<std::string>>& lines) {
  for (const auto part : {&Figure::value, &Figure::interval, &Figure::error}) {
    std::vector<std::string> line{part == &Figure::value ? "  " + row.label : ""};
    for (const Figure& figure : row.figures) line.push_back(figure.*part);
    if (!join(line, "").empty()) lines.push_back(line);
  }
}

/// A table after a blank line. Unless it is wanted `whole`, a long one is cut short.
inline std::string plain_table(const TextTable& table, bool whole = false) {
  std::vector<std::vector<std::string>> lines{{table.title}};
  lines.front().insert(lines.front().end(), table.columns.begin(), table.columns.end());
  const std::size_t shown = table.is_long() && !whole ? TextTable::first_rows : table.rows.size();
  for (std::size_t row = 0; row < shown; ++row) add_plain_lines(table.rows[row], lines);
  if (shown < table.rows.size()) lines.push_back({fmt::format("  ({} more in the report)", table.rows.size() - shown)});
  for (const TextRow& row : table.totals) add_plain_lines(row, lines);

  std::vector<std::size_t> widths(lines.front().size());
  for (const auto& line : lines) {
    for (std::size_t column = 0; column < line.size(); ++column)
      widths[column] = (std::max)(widths[column], line[column].size());
  }
  std::string text = "\n";
  for (const auto& line : lines) {
    text += fmt::format("{:<{}}", line[0], widths[0]);
    for (std::size_t column = 1; column < line.size(); ++column)
      text += fmt::format("{:>{}}", line[column], widths[column] + 3);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return table.footnote.empty() ? text : text + table.footnote + '\n';
}

}  // namespace causeway::detail
