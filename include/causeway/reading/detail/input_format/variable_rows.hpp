// Merges a variable's rows, from any number of files, into its table.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/inputs.hpp>
#include <causeway/reading/detail/input_format/repeats.hpp>
#include <causeway/reading/detail/text/limits.hpp>
#include <causeway/reading/detail/text/place.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace causeway::detail {

struct VariableRow {
  Bin bin;  ///< With the mean, if there are draws.
  InputPlace place;
  std::uint32_t location = 0;
  std::vector<double> draws{};

  void take_mean() {
    bin.value = 0;
    for (const double draw : draws) bin.value += draw / static_cast<double>(draws.size());
  }
};

inline void append_rows(std::vector<VariableRow>& rows, std::vector<VariableRow> more) {
  rows.insert(rows.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

using RowsByVariable = std::map<std::string, std::vector<VariableRow>>;

/// The files that rows came from, as messages name them.
inline std::string files_of(const std::vector<VariableRow>& rows) {
  std::set<std::string_view> names;
  for (const VariableRow& row : rows) names.insert(row.place.file->name);
  return first_few(names, 3);
}

inline void merge_repeated_row(const std::string& name, VariableRow& kept, VariableRow repeat) {
  const auto require_same = [&](double a, double b, bool is_draw) {
    if (same_but_for_rounding(a, b)) return;
    fail_for_two_values(is_draw ? "a draw of " + name : name, describe_cell(kept.bin), {a, kept.place},
                        {b, repeat.place});
  };
  const std::size_t shared_draws = (std::min)(kept.draws.size(), repeat.draws.size());
  for (std::size_t draw = 0; draw < shared_draws; ++draw) require_same(kept.draws[draw], repeat.draws[draw], true);
  if (shared_draws == 0) require_same(kept.bin.value, repeat.bin.value, false);
  const bool same_kind = kept.draws.size() == repeat.draws.size();
  if (same_kind ? is_less_rounded(repeat.bin.value, kept.bin.value) : kept.draws.empty()) kept = std::move(repeat);
}

/// Puts the rows in a fixed order with each cell once, and returns the size of the grid that they span.
inline std::size_t merge_repeated_rows(const std::string& name, std::vector<VariableRow>& rows) {
  std::vector<double> ages;
  std::vector<double> years;
  for (const VariableRow& row : rows) {
    ages.insert(ages.end(), {row.bin.ages.start, row.bin.ages.end});
    years.insert(years.end(), {row.bin.years.start, row.bin.years.end});
  }
  ages = distinct_edges(std::move(ages));
  years = distinct_edges(std::move(years));
  const auto cell_of = [&](const VariableRow& row) {
    const Bin& bin = row.bin;
    return std::tuple(bin.sex ? 1 + index_of(*bin.sex) : 0, bin_of(ages, bin.ages.start), bin_of(ages, bin.ages.end),
                      bin_of(years, bin.years.start), bin_of(years, bin.years.end));
  };
  std::vector<std::pair<decltype(cell_of(rows.front())), std::size_t>> order;
  order.reserve(rows.size());
  for (const VariableRow& row : rows) order.emplace_back(cell_of(row), order.size());
  std::sort(order.begin(), order.end());

  std::vector<VariableRow> merged;
  for (std::size_t at = 0; at < order.size(); ++at) {
    VariableRow& row = rows[order[at].second];
    if (at > 0 && order[at].first == order[at - 1].first) {
      merge_repeated_row(name, merged.back(), std::move(row));
    } else {
      merged.push_back(std::move(row));
    }
  }
  rows = std::move(merged);
  return 2 * (ages.size() - 1) * (years.size() - 1);
}

[[noreturn]] inline void fail_for_overlap(const Overlap& overlap, const std::vector<VariableRow>& rows) {
  fail("{} and {}: {}", rows[overlap.first_bin].place.describe(), rows[overlap.second_bin].place.describe(),
       overlap.what());
}

/// Finds a variable's row for a person and a year, as its table will.
class RowIndex {
 public:
  /// Merges the repeats in `rows`, which must not be empty and must outlive this.
  RowIndex(const std::string& name, std::vector<VariableRow>& rows)
      : rows_(rows), places_(table_of_places(name, rows)) {}

  [[nodiscard]] const VariableRow* find(Sex sex, double age, double year) const {
    const auto place = places_.find(sex, age, year);
    return place ? &rows_[static_cast<std::size_t>(*place)] : nullptr;
  }

  /// The row at the start of a bin. It is a woman's if the bin has no sex.
  [[nodiscard]] const VariableRow* at_start(const Bin& bin) const {
    return find(bin.sex.value_or(Sex::female), (std::max)(bin.ages.start, 0.0) + edge_tolerance,
                bin.years.start + edge_tolerance);
  }

  [[nodiscard]] const std::vector<VariableRow>& rows() const { return rows_; }
  /// For its name and its edges.
  [[nodiscard]] const Table& layout() const { return places_; }

 private:
  static Table table_of_places(const std::string& name, std::vector<VariableRow>& rows) {
    merge_repeated_rows(name, rows);
    std::vector<Bin> bins;
    bins.reserve(rows.size());
    for (const VariableRow& row : rows)
      bins.push_back({row.bin.sex, row.bin.ages, row.bin.years, static_cast<double>(bins.size())});
    try {
      return {name, std::move(bins)};
    } catch (const Overlap& overlap) {
      fail_for_overlap(overlap, rows);
    }
  }

  const std::vector<VariableRow>& rows_;
  Table places_;
};

inline void require_no_overlap(const std::string& name, std::vector<VariableRow>& rows) {
  const RowIndex index(name, rows);
}

/// Adds variables to `inputs`, with the file and line in every error.
class VariableMerger {
 public:
  /// Each variable has at least one row. Every size is checked before any table is laid out.
  void add(RowsByVariable&& variables) {
    for (auto& [name, rows] : variables) merge_within_limits(name, rows);
    for (auto& [name, rows] : variables) add_table(name, std::exchange(rows, {}));
  }

  Inputs inputs;

 private:
  static std::size_t draw_count_of(const std::vector<VariableRow>& rows) {
    std::size_t count = 0;
    for (const VariableRow& row : rows) count = (std::max)(count, row.draws.size());
    return count;
  }

  void merge_within_limits(const std::string& name, std::vector<VariableRow>& rows) {
    const InputPlace first = rows.front().place;
    const std::size_t cells = merge_repeated_rows(name, rows);
    if (cells > most_cells) {
      fail_at(first, "the ages and years of {} make a grid of {} cells; the limit is {}", name, cells, most_cells);
    }
    cells_ += cells + draw_count_of(rows) * rows.size();
    if (cells_ > most_input_cells) {
      fail_at(first, "with {}, the inputs pass the limit of {} cells and draws in all", name, most_input_cells);
    }
  }

  void add_table(const std::string& name, const std::vector<VariableRow>& rows) {
    std::vector<Bin> bins;
    bins.reserve(rows.size());
    for (const VariableRow& row : rows) bins.push_back(row.bin);
    const std::size_t draw_count = draw_count_of(rows);
    try {
      if (draw_count == 0) {
        inputs.set(signed_table(name, std::move(bins), files_of(rows)));
      } else {
        inputs.set(name, std::move(bins), by_draw(rows, draw_count), files_of(rows));
      }
    } catch (const Overlap& overlap) {
      fail_for_overlap(overlap, rows);
    }
  }

  static std::vector<std::vector<double>> by_draw(const std::vector<VariableRow>& rows, std::size_t count) {
    std::vector<std::vector<double>> draws(count);
    for (std::size_t draw = 0; draw < count; ++draw) {
      draws[draw].reserve(rows.size());
      for (const VariableRow& row : rows) draws[draw].push_back(row.draws.empty() ? row.bin.value : row.draws[draw]);
    }
    return draws;
  }

  std::size_t cells_ = 0;
};

}  // namespace causeway::detail
