// The definitions of <causeway/reporting/summary.hpp>.
#pragma once

#include <causeway/reporting/detail/tables/attribution_tables.hpp>
#include <causeway/reporting/detail/tables/burden_tables.hpp>
#include <causeway/reporting/detail/tables/decision_tables.hpp>
#include <causeway/reporting/detail/tables/input_tables.hpp>
#include <causeway/reporting/detail/tables/value_tables.hpp>
#include <causeway/reporting/summary.hpp>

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

namespace causeway {

CAUSEWAY_INLINE std::string summary(const Decision& decision) {
  std::string text;
  std::vector<detail::TextTable> tables = detail::decision_tables(decision);
  // Only the differences keep their intervals, so that the frontier fits a terminal.
  for (detail::TextRow& row : tables.front().totals) row.figures[0].interval = row.figures[1].interval = "";
  for (const detail::TextTable& table : tables) text += detail::plain_table(table);
  if (!decision.swings.empty()) text += detail::plain_table(detail::sensitivity_table(decision), true);
  return text.substr(1);
}

CAUSEWAY_INLINE std::string summary(const Study& study) {
  detail::require_runs(study);
  if (const Shard shard = study.plan.options.shard; shard.count > 1) {
    return fmt::format("This is shard {}/{}. Merge all {} for the results.\n", shard.index, shard.count, shard.count);
  }
  std::string text = detail::describe_study(study) + '\n';
  for (const detail::TextTable& table : detail::burden_tables(study, detail::BurdenView(study)))
    text += detail::plain_table(table, true);
  for (const detail::TextTable& table : detail::rescaled_burden_tables(study)) text += detail::plain_table(table);
  if (const detail::AttributionView view(study); !view.empty()) text += detail::plain_table(view.overview());
  for (const detail::TextTable& table : detail::value_tables(study)) text += detail::plain_table(table);
  if (study.decision) text += '\n' + summary(*study.decision);
  if (!study.consistency.empty()) text += detail::plain_table(detail::consistency_table(study.consistency));
  if (study.reconciliation) text += detail::plain_table(detail::reconciliation_table(*study.reconciliation));
  if (!study.validation) return text;
  text += '\n' + study.validation->summary();
  for (const std::string& line : {detail::reconciled_verdict(study), detail::drift_advice(study)}) {
    if (!line.empty()) text.append(line).append("\n");
  }
  return text;
}

}  // namespace causeway
