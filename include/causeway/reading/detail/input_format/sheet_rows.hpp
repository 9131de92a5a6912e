// Settles what one row of a table cannot tell alone: where its ages end, whether it is a total, and its other draws.
#pragma once

#include <causeway/reading/detail/gbd_exports/age_groups.hpp>
#include <causeway/reading/detail/input_format/gathered.hpp>
#include <causeway/reading/detail/input_format/published_layouts.hpp>
#include <causeway/reading/detail/input_format/range_ends.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace causeway::detail {

/// How a row gives its ages. With `start` and `number`, only the start of its bin is set so far.
enum class AgeForm : std::uint8_t { bounds, label, start, number, total, standardised };

struct SheetRow {
  VariableRow row;
  AgeForm age_form = AgeForm::bounds;
  RangeForm age_range = RangeForm::settled;  ///< Unless it is settled, the bin has the end as written.
  RangeForm year_range = RangeForm::settled;
  bool is_for_both = false;         ///< It says so, as opposed to naming no sex.
  std::vector<int> draw_numbers{};  ///< Of `row.draws`, where each draw had a separate row.
  double years_left = 0;            ///< A life table's `ex`, or 0.
};

[[noreturn]] inline void fail_for_one_bound(const InputPlace& place, std::string_view unit) {
  fail_at(place, "the header needs both {0}_start and {0}_end, or neither", unit);
}

/// The ages or the years of rows.
struct RowAxis {
  std::string_view unit;
  Interval Bin::*range;
  RangeForm SheetRow::*form;
};

inline constexpr RowAxis row_axes[] = {{"age", &Bin::ages, &SheetRow::age_range},
                                       {"year", &Bin::years, &SheetRow::year_range}};

/// One variable's rows in one table.
class SheetRows {
 public:
  void add(SheetRow row) { rows_.push_back(std::move(row)); }

  /// Adds a row whose value is one draw of its cell.
  void add_draw(SheetRow row, int draw) {
    const double value = row.row.bin.value;
    const auto [entry, is_new] = rows_of_cells_.try_emplace(key_of(row), rows_.size());
    if (is_new) rows_.push_back(std::move(row));
    rows_[entry->second].row.draws.push_back(value);
    rows_[entry->second].draw_numbers.push_back(draw);
  }

  [[nodiscard]] WrittenRanges ranges(const RowAxis& axis) const {
    WrittenRanges written;
    for (const SheetRow& row : rows_) written.add(row.row.bin.*axis.range, row.*axis.form);
    return written;
  }

  /// Makes the ranges end just after what they include.
  void end_ranges(const std::string& name, const RowAxis& axis, const RangeEnds& ends, ReadNotes& notes) {
    const WrittenRanges written = ranges(axis);
    bool is_noted = false;
    for (SheetRow& row : rows_) {
      const RangeForm form = row.*axis.form;
      Interval& range = row.row.bin.*axis.range;
      if (form == RangeForm::settled) continue;
      if (ends.includes_end(form) && !written.is_infancy(range) && range.end != oldest_age) range.end += 1;
      if (!(range.end - range.start >= 2 * edge_tolerance)) {
        fail_at(row.row.place, "{0} has {1}_start {2} and {1}_end {3}; the end is not included, so it must be larger",
                name, axis.unit, range.start, range.end);
      }
      if (!ends.is_unusual(form) || !std::isfinite(range.end) || std::exchange(is_noted, true)) continue;
      notes.add(Note::Kind::assumption,
                fmt::format("{}: each range of {}s ends {} the next starts, so its end is taken to be {}.",
                            row.row.place.file->name, axis.unit, form == RangeForm::label ? "where" : "one before",
                            form == RangeForm::label ? "left out" : "included"));
    }
  }

  [[nodiscard]] bool empty() const { return rows_.empty(); }

  /// Call once, after `end_ranges`.
  std::vector<VariableRow> settle(const std::string& name, GatheredRows& gathered) {
    order_draws(name, gathered);
    end_age_groups(name, gathered);
    if (has_text(name, "fertility") && !has_text(name, "infertility")) close_last_fertile_group(name, gathered.notes);
    drop_age_totals(name);
    drop_sex_totals(name, gathered.notes);
    if (name.ends_with(death_probability)) turn_probabilities_into_rates(gathered.notes);
    std::vector<VariableRow> rows;
    rows.reserve(rows_.size());
    for (SheetRow& row : rows_) rows.push_back(std::move(row.row));
    rows_ = {};
    return rows;
  }

 private:
  /// No published table of fertility has a closed age group beyond this.
  static constexpr double end_of_fertility = 60;

  using Key = std::tuple<std::uint32_t, std::optional<Sex>, double, double, double, double, AgeForm>;

  static Key key_of(const SheetRow& row) {
    const Bin& bin = row.row.bin;
    return {row.row.location, bin.sex, bin.ages.start, bin.ages.end, bin.years.start, bin.years.end, row.age_form};
  }

  template <class Test>
  [[nodiscard]] const SheetRow* first_row(const Test& test) const {
    const auto found = std::ranges::find_if(rows_, test);
    return found == rows_.end() ? nullptr : &*found;
  }

  /// A variable with one draw in each cell has plain values.
  void order_draws(const std::string& name, GatheredRows& gathered) {
    for (SheetRow& cell : rows_) {
      if (!cell.draw_numbers.empty()) sort_draws(name, cell);
    }
    const bool has_several = first_row([](const SheetRow& cell) { return cell.draw_numbers.size() > 1; }) != nullptr;
    for (SheetRow& cell : rows_) {
      if (cell.draw_numbers.empty()) continue;
      if (has_several) gathered.require_same_draws(cell.draw_numbers, cell.row.place);
      if (!has_several) cell.row.draws.clear();
    }
  }

  static void sort_draws(const std::string& name, SheetRow& cell) {
    VariableRow& row = cell.row;
    std::map<int, double> draws;
    for (std::size_t index = 0; index < row.draws.size(); ++index) {
      const double kept = draws.emplace(cell.draw_numbers[index], row.draws[index]).first->second;
      if (same_but_for_rounding(kept, row.draws[index])) continue;
      fail_for_two_values(fmt::format("draw {} of {}", cell.draw_numbers[index], name), describe_cell(row.bin),
                          {kept, row.place}, {row.draws[index], row.place});
    }
    cell.draw_numbers.clear();
    row.draws.clear();
    for (const auto& [number, value] : draws) {
      cell.draw_numbers.push_back(number);
      row.draws.push_back(value);
    }
    row.take_mean();
  }

  /// A number alone is a year of age if the numbers are consecutive, and a group's middle if the groups then start at
  /// 0.
  void end_age_groups(const std::string& name, GatheredRows& gathered) {
    const auto is_unended = [](const SheetRow& row) {
      return row.age_form == AgeForm::start || row.age_form == AgeForm::number;
    };
    const SheetRow* first = first_row(is_unended);
    if (first == nullptr) return;
    std::vector<double> ages;
    for (const SheetRow& row : rows_) {
      if (is_unended(row)) ages.push_back(row.row.bin.ages.start);
    }
    ages = distinct_edges(std::move(ages));
    const InputPlace place = first->row.place;
    if (!(ages.back() < oldest_age))
      fail_at(place, "{} has the age {}, but ages end at {}", name, ages.back(), oldest_age);
    const bool are_starts = first->age_form == AgeForm::start;
    if (are_starts && ages.size() < 2) fail_for_one_bound(place, "age");
    const bool beside_labels = first_row([](const SheetRow& row) { return row.age_form == AgeForm::label; }) != nullptr;
    const double width = are_starts || beside_labels ? 1 : width_of_groups(name, ages, place);
    const bool are_years = width == 1 && ages.front() == std::floor(ages.front());
    const double shift = are_starts || beside_labels || are_years ? 0 : ages.front();
    // A variable that stops in middle age may be fertility, which must not go on for life.
    const bool is_open = !are_starts || ages.back() >= end_of_fertility ||
                         (name != "fertility" && gathered.known.quantity_of(name) != InputKind::unknown);
    const double last_end =
        is_open ? oldest_age : (std::min)(2 * ages.back() - ages[ages.size() - 2], end_of_fertility);
    for (SheetRow& row : rows_) {
      if (!is_unended(row)) continue;
      Interval& group = row.row.bin.ages;
      const std::size_t next = bin_of(ages, group.start) + 1;
      group.start -= shift;
      group.end = !are_starts ? group.start + width : next < ages.size() ? ages[next] : last_end;
      row.age_form = AgeForm::label;
    }
    if (are_starts || shift > 0) {
      gathered.notes.add(
          Note::Kind::assumption,
          are_starts
              ? fmt::format("{} has no age_end, so each age group ends where the next starts, and the last {}.",
                            place.file->name, is_open ? "is open" : fmt::format("of {} ends at {:g}", name, last_end))
              : fmt::format("{}: the ages {:g}, {:g} and so on are taken for the middles of {:g}-year groups.",
                            place.file->name, ages[0], ages[1], width));
    }
  }

  /// Tables of fertility label their last group 45+ or 50+, and divide its births by the women of its first five years.
  void close_last_fertile_group(const std::string& name, ReadNotes& notes) {
    for (SheetRow& row : rows_) {
      Interval& ages = row.row.bin.ages;
      if (row.age_form != AgeForm::label || ages.end < oldest_age || ages.start < 40 || ages.start >= end_of_fertility)
        continue;
      ages.end = ages.start + 5;
      notes.add(Note::Kind::assumption, fmt::format("{}: the open age group of {} is taken to end at {:g}.",
                                                    row.row.place.file->name, name, ages.end));
    }
  }

  /// Each becomes the constant rate that gives that probability over its age group. Everyone dies in the last group,
  /// which says nothing of its rate: that is one over the years left, or else the rate of the group before.
  void turn_probabilities_into_rates(ReadNotes& notes) {
    const auto key_at = [](const SheetRow& row, double age) {
      Key key = key_of(row);
      return Key{std::get<0>(key), std::get<1>(key), age, 0, std::get<4>(key), std::get<5>(key), {}};
    };
    std::map<Key, const VariableRow*> ending_at;
    std::vector<SheetRow*> last_groups;
    for (SheetRow& cell : rows_) {
      VariableRow& row = cell.row;
      if (row.bin.value == 1 || row.bin.ages.end >= oldest_age) {
        last_groups.push_back(&cell);
        continue;
      }
      const double width = row.bin.ages.end - (std::max)(row.bin.ages.start, 0.0);
      row.bin.value = -std::log1p(-row.bin.value) / width;
      for (double& draw : row.draws) draw = -std::log1p(-draw) / width;
      if (!row.draws.empty()) row.take_mean();
      ending_at.emplace(key_at(cell, row.bin.ages.end), &row);
    }
    for (SheetRow* cell : last_groups) {
      VariableRow& row = cell->row;
      const auto before = ending_at.find(key_at(*cell, row.bin.ages.start));
      if (before == ending_at.end())
        fail_at(row.place, "a probability of dying gives no rate for {}", describe_cell(row.bin));
      row.bin.ages.end = oldest_age;
      row.bin.value = cell->years_left > 0 ? 1 / cell->years_left : before->second->bin.value;
      row.draws = cell->years_left > 0 ? std::vector<double>() : before->second->draws;
      if (cell->years_left > 0) continue;
      notes.add(row.bin.ages.start < 100 ? Note::Kind::warning : Note::Kind::assumption,
                fmt::format("{} has neither mx nor ex, so ages from {:g} on have the death rate of the group before.",
                            row.place.file->name, row.bin.ages.start));
    }
  }

  static double width_of_groups(const std::string& name, const std::vector<double>& ages, const InputPlace& place) {
    const double width = ages.size() < 2 ? 0 : ages[1] - ages[0];
    const auto is_uneven = [&](double age, double next) { return next - age != width; };
    const bool are_years = width == 1 && ages[0] == std::floor(ages[0]);
    const bool are_middles = width >= 1 && (ages[0] == width / 2 || ages[0] == (width - 1) / 2);
    if ((are_years || are_middles) && std::adjacent_find(ages.begin(), ages.end(), is_uneven) == ages.end())
      return width;
    fail_at(
        place,
        "the column \"age\" of {} holds numbers from {:g} to {:g} that are not single years of age, and there is no "
        "column age_start. If each starts a group, add --column age=age_start; if they are GBD's ids, --column "
        "age=age_group_id. Or write them as 15-19 and 80+.",
        name, ages.front(), ages.back());
  }

  /// Drops all ages beside age groups, and any group that finer ones fill.
  void drop_age_totals(const std::string& name) {
    if (rows_.empty()) return;
    const InputPlace place = rows_.front().row.place;
    const bool has_groups = first_row([](const SheetRow& row) { return row.row.bin.ages != Interval(); }) != nullptr;
    std::map<Key, AgeGroupValues> strata;
    const auto stratum_of = [&](const SheetRow& row) -> AgeGroupValues& {
      Key key = key_of(row);
      std::get<2>(key) = std::get<3>(key) = 0;
      return strata[key];
    };
    for (const SheetRow& row : rows_) {
      if (row.age_form == AgeForm::label) stratum_of(row).emplace(row.row.bin.ages, PlacedValue{});
    }
    std::erase_if(rows_, [&](const SheetRow& row) {
      if (row.age_form == AgeForm::label) return sum_of_finer_groups(stratum_of(row), row.row.bin.ages).has_value();
      return row.age_form == AgeForm::standardised || (row.age_form == AgeForm::total && has_groups);
    });
    if (rows_.empty()) fail_at(place, "{} has only age-standardised rows, which hold for no age group", name);
  }

  /// Drops a row for both sexes where each sex has a row.
  void drop_sex_totals(const std::string& name, ReadNotes& notes) {
    if (first_row([](const SheetRow& row) { return row.is_for_both; }) == nullptr) return;
    std::map<Key, double> values;
    for (const SheetRow& row : rows_) values.emplace(key_of(row), row.row.bin.value);
    std::optional<std::string> warning;
    std::erase_if(rows_, [&](const SheetRow& row) {
      if (!row.is_for_both) return false;
      Key key = key_of(row);
      double sum = 0;
      for (const Sex sex : sexes) {
        std::get<1>(key) = sex;
        const auto found = values.find(key);
        if (found == values.end()) return false;
        sum += found->second;
      }
      if (!warning && counts_people(name) && counts_disagree(row.row.bin.value, sum)) {
        warning = fmt::format("{}: {} is {:g} for {}, but women and men add up to {:g}. Their rows are used.",
                              row.row.place.describe(), name, row.row.bin.value, describe_cell(row.row.bin), sum);
      }
      return true;
    });
    const SheetRow* left = first_row([](const SheetRow& row) { return row.is_for_both; });
    if (!warning && left != nullptr && counts_people(name)) {
      warning = fmt::format("{}: {} is for both sexes, but a count without one sex is read as the count of each.",
                            left->row.place.describe(), name);
    }
    if (warning) notes.add(Note::Kind::warning, *warning, cause_of_variable(name));
  }

  std::vector<SheetRow> rows_;
  std::map<Key, std::size_t> rows_of_cells_;
};

}  // namespace causeway::detail
