// Holds `population` to the people that counts and rates imply: it warns if they disagree, and spreads its wide groups.
#pragma once

#include <causeway/reading/detail/input_format/gathered.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A population that other inputs imply.
class ImpliedPeople {
 public:
  /// `how` completes "implies". If `is_pooled`, the rows are halves of the two sexes together.
  ImpliedPeople(const std::vector<VariableRow>& rows, const std::string& how, bool is_pooled)
      : source_(fmt::format("{} in {}", how, files_of(rows))), is_pooled_(is_pooled) {
    for (const VariableRow& row : rows) {
      for (const Sex sex : sexes) {
        if (row.bin.sex.value_or(sex) == sex) groups_[index_of(sex)][row.bin.years.start].push_back(row.bin);
      }
    }
    for (auto& years : groups_) {
      for (auto& entry : years) {
        std::sort(entry.second.begin(), entry.second.end(),
                  [](const Bin& a, const Bin& b) { return a.ages.start < b.ages.start; });
      }
    }
  }

  /// Warns if a year's total is off by more than a fifth, or an age group under 80 by a factor of two. Sources
  /// differ by less, but each year between the two populations allows 6% more. Says whether it warned.
  bool compare(const std::vector<VariableRow>& population, ReadNotes& notes, int cause) const {
    std::map<std::tuple<double, std::optional<Sex>, double, double>, Comparison> sums;
    for (const VariableRow& row : population) {
      for (const Sex sex : sexes) {
        if (row.bin.sex.value_or(sex) != sex) continue;
        const std::vector<Bin> parts = parts_of(row.bin, sex);
        if (parts.empty()) continue;
        const std::optional<Sex> group = is_pooled_ ? std::nullopt : std::optional(sex);
        for (const Interval ages : {Interval(), row.bin.ages}) {
          Comparison& sum = sums[{row.bin.years.start, group, ages.start, ages.end}];
          sum = {{group, ages, row.bin.years, sum.given.value + row.bin.value},
                 sum.implied + total_of(parts),
                 years_between(row.bin.years, parts.front().years)};
        }
      }
    }
    const Comparison* worst = nullptr;
    for (const auto& [key, sum] : sums) {
      if (sum.is_past_limit() && (worst == nullptr || sum.rank() > worst->rank())) worst = &sum;
    }
    if (worst == nullptr) return false;
    const double ratio = worst->implied / worst->given.value;
    notes.add(
        Note::Kind::warning,
        fmt::format("population in {} is {:.7g} for {}, but {} implies {:.7g}. The population is used as given. {}",
                    files_of(population), worst->given.value, describe_cell(worst->given), source_, worst->implied,
                    ratio > 500 && ratio < 2000 ? "If it is in thousands, add --column 'population=population*1000'."
                                                : "Check that they are of one place, and in the same units."),
        cause);
    return true;
  }

  /// Cuts each age group of more than five years into the finer ones that this has, in proportion to their people.
  void spread(std::vector<VariableRow>& population, ReadNotes& notes) const {
    const auto cuts = cuts_of(population);
    std::vector<VariableRow> rows;
    for (const VariableRow& row : population) {
      if (!cuts.contains({row.bin.ages.start, row.bin.ages.end})) {
        rows.push_back(row);
        continue;
      }
      for (const Sex sex : sexes) {
        if (row.bin.sex.value_or(sex) == sex) add_parts(rows, row, parts_of(row.bin, sex));
      }
    }
    if (cuts.empty()) return;
    std::vector<std::string> groups;
    groups.reserve(cuts.size());
    for (const auto& entry : cuts) groups.push_back(describe_interval("age", {entry.first.first, entry.first.second}));
    notes.add(Note::Kind::assumption, fmt::format("The population of {} is spread over the finer ages that {} implies.",
                                                  first_few(groups, 10), source_));
    population = std::move(rows);
  }

 private:
  struct Comparison {
    Bin given{};
    double implied = 0;
    double years_apart = 0;

    [[nodiscard]] bool is_total() const { return given.ages == Interval(); }
    [[nodiscard]] double ratio() const { return (std::max)(given.value / implied, implied / given.value); }
    [[nodiscard]] std::tuple<double, bool, double> rank() const { return {-years_apart, is_total(), ratio()}; }
    [[nodiscard]] bool is_past_limit() const {
      if (!is_total() && (given.ages.start >= 80 || (std::max)(given.value, implied) < 100)) return false;
      return ratio() > (is_total() ? 1.2 : 2) * std::pow(1.06, (std::min)(years_apart, 50.0));
    }
  };

  static double years_between(Interval a, Interval b) {
    return a.start < b.end && b.start < a.end ? 0 : (std::max)(a.start - b.end, b.start - a.end) + 1;
  }

  static double total_of(const std::vector<Bin>& parts) {
    double total = 0;
    for (const Bin& part : parts) total += part.value;
    return total;
  }

  /// One sex's people in the ages of a bin, by age group, in the nearest year. Empty unless they fill those ages.
  [[nodiscard]] std::vector<Bin> parts_of(const Bin& bin, Sex sex) const {
    const auto& years = groups_[index_of(sex)];
    if (years.empty()) return {};
    auto nearest = years.upper_bound(bin.years.start);
    const auto distance = [&](auto at) { return years_between(bin.years, at->second.front().years); };
    if (nearest == years.end() || (nearest != years.begin() && distance(std::prev(nearest)) <= distance(nearest)))
      --nearest;

    const auto within_life = [](Interval ages) {
      return Interval{(std::max)(ages.start, 0.0), (std::min)(ages.end, oldest_age)};
    };
    const Interval wanted = within_life(bin.ages);
    std::vector<Bin> parts;
    double covered = wanted.start;
    for (const Bin& group : nearest->second) {
      Interval ages = within_life(group.ages);
      const Interval part{covered, (std::min)(ages.end, wanted.end)};
      if (part.end - part.start < 2 * edge_tolerance) continue;
      if (ages.start > covered + edge_tolerance) return {};
      double share = 1;
      if (part.end - part.start < ages.end - ages.start - 2 * edge_tolerance) {
        if (is_open_old_group(ages)) ages.end = ages.start + 5;
        if (ages.end - ages.start > 5) return {};
        share = (std::max)((std::min)(ages.end, part.end) - part.start, 0.0) / (ages.end - ages.start);
      }
      parts.push_back({sex, part, group.years, group.value * share});
      covered = part.end;
    }
    if (parts.empty() || covered < (std::min)(wanted.end, 95.0) - edge_tolerance) return {};  // few are older than 95
    parts.front().ages.start = (std::max)(bin.ages.start, 0.0);
    parts.back().ages.end = bin.ages.end;
    return parts;
  }

  /// The wide groups that every sex and year cuts alike, since counts must keep one set of age groups.
  [[nodiscard]] std::map<std::pair<double, double>, std::vector<double>> cuts_of(
      const std::vector<VariableRow>& population) const {
    std::map<std::pair<double, double>, std::vector<double>> cuts;
    for (const VariableRow& row : population) {
      if (row.bin.ages.end - row.bin.ages.start <= 5 + edge_tolerance) continue;
      for (const Sex sex : sexes) {
        if (row.bin.sex.value_or(sex) != sex) continue;
        const std::vector<Bin> parts = parts_of(row.bin, sex);
        std::vector<double> ends;
        ends.reserve(parts.size());
        for (const Bin& part : parts) ends.push_back(part.ages.end);
        std::vector<double>& kept = cuts.try_emplace({row.bin.ages.start, row.bin.ages.end}, ends).first->second;
        if (const double total = total_of(parts); kept != ends || !(total > 0) || std::isinf(total)) kept.clear();
      }
    }
    std::erase_if(cuts, [](const auto& entry) { return entry.second.size() < 2; });
    return cuts;
  }

  static void add_parts(std::vector<VariableRow>& rows, const VariableRow& whole, const std::vector<Bin>& parts) {
    const double total = total_of(parts);
    for (const Bin& part : parts) {
      VariableRow& row = rows.emplace_back(whole);
      row.bin = {part.sex, part.ages, whole.bin.years, whole.bin.value * (part.value / total)};
      for (double& draw : row.draws) draw *= part.value / total;
    }
  }

  std::string source_;
  bool is_pooled_;
  std::array<std::map<double, std::vector<Bin>>, 2> groups_;  ///< By sex and first year.
};

/// Deaths over their rate, in the cells where both are for the same people and the deaths are not too rounded.
inline std::vector<VariableRow> people_behind(const RowIndex& deaths, const RowIndex& rates) {
  std::vector<VariableRow> people;
  for (const VariableRow& died : deaths.rows()) {
    const VariableRow* rate = rates.at_start(died.bin);
    if (rate == nullptr || rate->bin.ages != died.bin.ages || (rate->bin.sex && !died.bin.sex)) continue;
    if (rate->bin.years.end <= died.bin.years.start || rate->bin.years.start >= died.bin.years.end) continue;
    if (died.bin.value < 10 && died.bin.value == std::floor(died.bin.value)) continue;
    const double count = died.bin.value / rate->bin.value;
    if (std::isfinite(count)) people.push_back({{died.bin.sex, died.bin.ages, died.bin.years, count}, died.place});
  }
  return people;
}

/// Checks and spreads `population` by what exports imply, if anything, and by each cause with both deaths and a CSMR.
/// Says whether any of them could be held against it.
inline bool hold_population_to(const std::optional<ImpliedPeople>& exported, GatheredRows& gathered) {
  RowsByVariable& variables = gathered.variables;
  const auto found = variables.find("population");
  if (found == variables.end()) return false;
  std::vector<VariableRow>& population = found->second;
  bool is_checked = exported.has_value();
  const RowIndex merged("population", population);  // so that no repeat is counted twice
  bool has_warned = exported && exported->compare(population, gathered.notes, 0);
  if (exported) exported->spread(population, gathered.notes);
  for (auto& [name, deaths] : variables) {
    const int cause = name.starts_with("deaths_c") ? cause_of_variable(name) : 0;
    const auto rates = cause == 0 ? variables.end() : variables.find(fmt::format("csmr_c{}", cause));
    if (rates == variables.end()) continue;
    const std::vector<VariableRow> people = people_behind({name, deaths}, {rates->first, rates->second});
    if (people.empty()) continue;
    is_checked = true;
    const ImpliedPeople implied(people, fmt::format("{} over {}", name, rates->first), false);
    if (!has_warned) has_warned = implied.compare(population, gathered.notes, cause) && cause == all_causes_id;
    implied.spread(population, gathered.notes);
  }
  return is_checked;
}

}  // namespace causeway::detail
