// Fits a cause's tables to its restrictions, which differ between GBD rounds.
#pragma once

#include <causeway/causes/detail/generic/findings.hpp>
#include <causeway/gbd/detail/cause_list.hpp>
#include <causeway/rates/detail/interpolate.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace causeway::detail::generic {

/// Calls `visit(sex, ages, years, year)` for each cell between the edges. `year` lies inside `years`.
template <class Visit>
void for_each_cell(const std::vector<double>& ages, const std::vector<double>& years, const Visit& visit) {
  const std::vector<double> middles = midpoints(years);
  for (std::size_t year = 0; year < middles.size(); ++year) {
    for (const Sex sex : sexes) {
      for (std::size_t age = 0; age + 1 < ages.size(); ++age) {
        visit(sex, Interval{ages[age], ages[age + 1]}, Interval{years[year], years[year + 1]}, middles[year]);
      }
    }
  }
}

inline double middle_of(Interval ages) { return (ages.start + ages.end) / 2; }

/// The edges from 0 to 125, with both of those.
inline std::vector<double> lifelong_edges(std::vector<double> edges) {
  for (double& edge : edges) edge = std::clamp(edge, 0.0, oldest_age);
  return merged_edges(std::move(edges), {0, oldest_age});
}

inline bool has_positive_value(const Table& table) {
  return std::ranges::any_of(table.bins(), [](const Bin& bin) { return bin.value > 0; });
}

/// Who has one kind of a cause's measures: its deaths, or its cases.
class Affected {
 public:
  /// The ages are those of at least one round, and those of every round.
  Affected(std::optional<Sex> sex, Interval in_any, Interval in_every)
      : sex_(sex), in_any_(in_any), in_every_(in_every), ages_(in_any) {}

  [[nodiscard]] Interval ages() const { return ages_; }
  [[nodiscard]] bool in_every_round() const { return in_every_ != cause_list::none; }

  /// A group's rate is a mean over all its ages, so one that straddles a restriction is taken whole. So is the group
  /// that starts where the restriction ends, since GBD names its last group by that group's first age.
  void widen_for(const Table& table) {
    if (in_any_ == cause_list::none) return;
    for (const Bin& bin : table.bins()) {
      const bool meets = bin.ages.end > in_any_.start + edge_tolerance && bin.ages.start < in_any_.end + edge_tolerance;
      // A value given for all ages at once is no mean over them.
      if (bin.value == 0 || !meets || (bin.ages.start <= 0 && bin.ages.end >= oldest_age)) continue;
      ages_.start = std::clamp(bin.ages.start, 0.0, ages_.start);
      ages_.end = std::clamp(bin.ages.end, ages_.end, oldest_age);
    }
  }

  /// The table with 0 outside these people, and at the ages that it leaves out at either end where some round
  /// restricts them. Other gaps stay. Values that were dropped go to `ignored`, and ages that were filled to `absent`.
  [[nodiscard]] Table restrict(const Table& table, CellRuns& ignored, CellRuns& absent) const {
    std::vector<double> edges = lifelong_edges(merged_edges(table.age_edges(), {ages_.start, ages_.end}));
    const double last = table.age_edges().back();
    // Where no round ends the cause, a table that stops short stays short, and the run warns of it.
    if (in_every_.end >= oldest_age) std::erase_if(edges, [&](double edge) { return edge > last + edge_tolerance; });
    std::vector<Bin> bins;
    Interval given;
    for_each_cell(edges, table.year_edges(), [&](Sex sex, Interval ages, Interval years, double year) {
      if (ages.start == 0) given = ages_given(table, edges, sex, year);
      const double age = middle_of(ages);
      std::optional<double> value = table.find(sex, age, year);
      if (sex_.value_or(sex) != sex || !ages_.contains(age)) {
        if (value > 0 && given.contains(age)) ignored.add(sex, ages, years);
        value = 0;
      } else if (is_restricted_in_some_round(age, given)) {
        absent.add(sex, ages, years);
        value = 0;
      }
      if (value) bins.push_back({sex, ages, years, *value});
    });
    return bins.empty() ? table : Table(table.name(), std::move(bins), table.source());
  }

 private:
  /// From the first age with a value to the last; backwards if there is none.
  static Interval ages_given(const Table& table, const std::vector<double>& edges, Sex sex, double year) {
    Interval given{infinity, -infinity};
    for (std::size_t at = 0; at + 1 < edges.size(); ++at) {
      const double age = middle_of({edges[at], edges[at + 1]});
      if (age < table.age_edges().back() && table.find(sex, age, year)) {
        given = {(std::min)(given.start, edges[at]), edges[at + 1]};
      }
    }
    return given;
  }

  [[nodiscard]] bool is_restricted_in_some_round(double age, Interval given) const {
    if (given.contains(age) || given.start > given.end) return false;
    if (!in_every_round()) return true;
    return age < given.start ? given.start < in_every_.start + edge_tolerance
                             : given.end > in_every_.end - edge_tolerance;
  }

  std::optional<Sex> sex_;
  Interval in_any_;
  Interval in_every_;
  Interval ages_;
};

}  // namespace causeway::detail::generic
