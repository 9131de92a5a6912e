// The report's headings, lists and tables as HTML. Long ones are folded, so that the page stays readable.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/reporting/detail/tables/text_table.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace causeway::detail {

/// A name as a heading: "ischemic_stroke" gives "Ischemic stroke".
inline std::string heading_of(std::string name) {
  std::replace(name.begin(), name.end(), '_', ' ');
  if (!name.empty() && name[0] >= 'a' && name[0] <= 'z') name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return html_text(name);
}

/// Both are HTML. It opens on a click, with no script.
inline std::string folded(const std::string& label, const std::string& content) {
  return fmt::format("<details><summary>{}</summary>{}</details>\n", label, content);
}

inline std::string quiet_text(std::string_view text) {
  return text.empty() ? "" : fmt::format("<p class=\"quiet\">{}</p>\n", html_text(text));
}

inline std::string warning_text(std::string_view text) {
  return text.empty() ? "" : fmt::format("<p class=\"warning\">{}</p>\n", html_text(text));
}

inline std::string html_list(const std::vector<std::string>& items) {
  constexpr std::size_t most = 12;
  std::string first;
  std::string rest;
  for (std::size_t index = 0; index < items.size(); ++index)
    (index < most ? first : rest) += fmt::format("<li>{}</li>", html_text(items[index]));
  if (items.empty()) return "";
  return "<ul>" + first + "</ul>\n" +
         (rest.empty() ? "" : folded(fmt::format("{} more", items.size() - most), "<ul>" + rest + "</ul>"));
}

inline std::string html_rows(const TextTable& table, std::span<const TextRow> rows, bool totals) {
  const bool causes = table.row_kind == "Cause";
  std::string html;
  for (const TextRow& row : rows) {
    html += fmt::format("<tr{}><th>{}</th>", totals && causes && row.label != "other_causes" ? R"( class="total")" : "",
                        causes ? heading_of(row.label) : html_text(row.label));
    for (const Figure& figure : row.figures) {
      html.append("<td>").append(html_text(figure.value));
      for (const std::string* more : {&figure.interval, &figure.error}) {
        if (!more->empty()) html += fmt::format("<small>{}</small>", *more);
      }
      html += "</td>";
    }
    html += "</tr>\n";
  }
  return html;
}

/// Without its title.
inline std::string html_table(const TextTable& table) {
  if (table.columns.empty()) return warning_text(table.footnote);
  std::string head = fmt::format("<th>{}</th>", table.row_kind);
  for (const std::string& column : table.columns) head += fmt::format("<th>{}</th>", html_text(column));
  const auto framed = [&](const std::string& rows) {
    return fmt::format("<div class=\"scroll\"><table><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table></div>\n",
                       head, rows);
  };
  const std::span<const TextRow> rows(table.rows);
  const std::size_t shown = table.is_long() ? TextTable::first_rows : rows.size();
  std::string html = framed(html_rows(table, rows.first(shown), false) + html_rows(table, table.totals, true));
  if (shown < rows.size())
    html +=
        folded(fmt::format("{} more rows", rows.size() - shown), framed(html_rows(table, rows.subspan(shown), false)));
  return html + quiet_text(table.footnote);
}

/// The first table has a heading of the page, and the others smaller ones.
inline std::string html_section(const std::vector<TextTable>& tables) {
  std::string html;
  for (const TextTable& table : tables)
    html += fmt::format("<h{0}>{1}</h{0}>{2}", html.empty() ? 2 : 3, html_text(table.title), html_table(table));
  return html;
}

}  // namespace causeway::detail
