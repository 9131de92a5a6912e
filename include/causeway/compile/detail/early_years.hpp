// Warns of an intervention that acts before the first year of its table.
#pragma once

#include <causeway/compile/detail/compiled.hpp>

#include <cmath>
#include <string>

namespace causeway::detail {

/// `values` are those of `rate`, which is first read in `first_read` and does nothing where it is `neutral`.
inline void warn_of_early_years(const Rate& rate, const std::string& what, const Grid& values, double first_read,
                                double neutral, Compiled& compiled) {
  for (const Table& table : formula_of(rate).shape.tables) {
    const double first = table.year_edges().front();
    if (first <= first_read) continue;
    bool acts = false;
    tabulate_over({&values}, compiled.start_year, [&](const Cell& cell) {
      acts |= cell.years.start < first && cell.years.end > first_read && std::abs(values.at(cell) - neutral) > 1e-12;
      return 0.0;
    });
    if (!acts) continue;
    add_once(
        compiled.notes,
        {Note::Kind::warning,
         fmt::format("{} starts in {:g}, but as {} it already acts from {:g}, with its first year's values. For it to "
                     "start later, give the earlier years {:g}.",
                     table.name(), first, what, first_read, neutral)});
  }
}

}  // namespace causeway::detail
