// The people behind an export's figures, with which its numbers and rates turn into each other.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_figures.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace causeway::detail {

using PeopleByStratum = std::map<ExportStratum, AgeGroupValues>;

/// Number over Rate, from the largest Number of each cell, which rounding has harmed least.
class NumberOverRate {
 public:
  /// Warns once if a cause implies other people than those before it.
  void add(int cause, const ExportedCause& measures, ReadNotes& notes) {
    if (!is_default_cause(cause)) has_warned_ = false;
    for (const auto& entry : measures) {
      for (const auto& [stratum, figures] : entry.second) {
        for (const auto& [ages, number] : figures.numbers) {
          const auto rate = figures.rates.find(ages);
          if (rate != figures.rates.end()) add_cell(cause, stratum, ages, number, rate->second.value, notes);
        }
      }
    }
  }

  /// From now on, the cells so far stay as they are.
  void fix() {
    for (auto& stratum : largest_) {
      for (auto& cell : stratum.second) cell.second.is_fixed = true;
    }
  }

  PeopleByStratum people;

 private:
  struct Largest {
    double number;
    bool is_fixed = false;
  };

  void add_cell(int cause, ExportStratum stratum, Interval ages, const PlacedValue& number, double rate,
                ReadNotes& notes) {
    const PlacedValue implied{number.value / rate * export_rate_base, number.place};
    if (number.value == 0 || !std::isfinite(implied.value)) return;
    PlacedValue& kept = people[stratum].try_emplace(ages, implied).first->second;
    Largest& largest = largest_[stratum].try_emplace(ages, Largest{number.value}).first->second;
    // Each of the four figures may have been rounded to a whole number.
    const double rounding =
        1 / number.value + 1 / largest.number + 1 / rate + 1 / (largest.number / kept.value * export_rate_base);
    if (!has_warned_ && rounding < 1 && std::abs(std::log(implied.value / kept.value)) > (std::max)(0.02, rounding)) {
      has_warned_ = true;
      notes.add(Note::Kind::warning,
                fmt::format("Number over Rate gives two populations for {}: {:.0f} ({}) and {:.0f} ({}). Are the files "
                            "from different GBD rounds?",
                            describe_export_cell(stratum, ages), kept.value, kept.place.describe(), implied.value,
                            implied.place.describe()),
                cause);
    }
    if (largest.is_fixed || number.value <= largest.number) return;
    kept = implied;
    largest.number = number.value;
  }

  std::map<ExportStratum, std::map<Interval, Largest, ByEndThenStart>> largest_;
  bool has_warned_ = false;
};

class ExportPeople {
 public:
  /// From Number over Rate, from population exports, and from the variable `population` in other files.
  ExportPeople(PeopleByStratum implied, PeopleByStratum counted, std::vector<VariableRow> given)
      : people_(std::move(implied)), given_(std::move(given)) {
    // A Number is best divided by the population that GBD itself used for it, and merge keeps what came first.
    for (auto& [stratum, groups] : counted) people_[stratum].merge(groups);
  }

  const AgeGroupValues& in(ExportStratum stratum) {
    const int year = stratum.first;
    if (settled_years_.insert(year).second) {
      for (const Sex sex : sexes) add_given(people_[{year, row_sex_of(sex)}], sex, year);
      relate_sexes(year);
    }
    return people_[stratum];
  }

  /// The rate per person in `ages`: as exported, or else a count over the population.
  std::optional<PlacedValue> rate_in(const ExportFigures& figures, ExportStratum stratum, Interval ages) {
    if (const auto exported = figures.rates.find(ages); exported != figures.rates.end()) {
      return PlacedValue{exported->second.value / export_rate_base, exported->second.place};
    }
    const auto count = count_over_ages(figures.numbers, ages);
    if (!count || count->value == 0) return count;
    const auto people = count_over_ages(in(stratum), ages);
    if (!people || !std::isfinite(count->value / people->value)) return std::nullopt;
    return PlacedValue{count->value / people->value, count->place};
  }

  /// The rate in every group for which it can be had, overlapping or not.
  AgeGroupValues rates_in(const ExportFigures& figures, ExportStratum stratum) {
    AgeGroupValues rates;
    for (const AgeGroupValues* groups : {&figures.rates, &figures.numbers, &in(stratum)}) {
      for (const auto& entry : *groups) {
        if (rates.contains(entry.first)) continue;
        if (const auto rate = rate_in(figures, stratum, entry.first)) rates.emplace(entry.first, *rate);
      }
    }
    return rates;
  }

  /// The figures with a Number wherever a Rate and the population give one, so that groups can be added up.
  ExportFigures with_numbers(ExportFigures figures, ExportStratum stratum) {
    for (const auto& [ages, rate] : figures.rates) {
      const auto people = count_over_ages(in(stratum), ages);
      if (people) figures.numbers.emplace(ages, PlacedValue{rate.value / export_rate_base * people->value, rate.place});
    }
    return figures;
  }

 private:
  void add_given(AgeGroupValues& people, Sex sex, int year) const {
    for (const VariableRow& row : given_) {
      if (row.bin.sex.value_or(sex) != sex || !row.bin.years.contains(year + 0.5)) continue;
      const Interval ages{(std::max)(row.bin.ages.start, 0.0), (std::min)(row.bin.ages.end, oldest_age)};
      if (ages.start < ages.end) people.emplace(ages, PlacedValue{row.bin.value, row.place});
    }
  }

  /// Any two of the populations of women, men and both give the third.
  void relate_sexes(int year) {
    AgeGroupValues& women = people_.at({year, RowSex::female});
    AgeGroupValues& men = people_.at({year, RowSex::male});
    AgeGroupValues& both = people_[{year, RowSex::both}];
    men.merge(counts_without(both, women));
    women.merge(counts_without(both, men));
    for (const auto& [ages, some] : women) {
      if (const auto rest = count_over_ages(men, ages))
        both.emplace(ages, PlacedValue{some.value + rest->value, some.place});
    }
  }

  PeopleByStratum people_;
  std::vector<VariableRow> given_;
  std::set<int> settled_years_;
};

}  // namespace causeway::detail
