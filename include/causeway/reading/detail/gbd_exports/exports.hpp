// Makes the population and every cause's variables of one location's exported rows.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_variables.hpp>
#include <causeway/reading/detail/input_format/implied_people.hpp>

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

struct PopulationRows {
  std::vector<VariableRow> rows{};
  bool is_halved = false;
};

/// Each sex's finest age groups, filled out from "Both".
inline PopulationRows population_rows(PeopleByStratum strata) {
  std::set<int> years;
  for (const auto& entry : strata) years.insert(entry.first.first);
  PopulationRows population;
  for (const int year : years) {
    const AgeGroupValues& both = strata[{year, RowSex::both}];
    AgeGroupValues halves = both;
    for (auto& entry : halves) entry.second.value /= 2;
    for (const Sex sex : sexes) {
      AgeGroupValues groups = finest_age_groups(strata[{year, row_sex_of(sex)}], {});
      fill_other_ages(groups, counts_without(both, strata[{year, row_sex_other_than(sex)}]));
      population.is_halved |= fill_other_ages(groups, halves);
      for (const auto& [ages, count] : groups)
        population.rows.push_back({{sex, ages, calendar_year(year), count.value}, count.place});
    }
  }
  return population;
}

/// What exports give besides variables.
struct ExportedExtras {
  std::vector<VariableRow> kidney_incidence{};  ///< In the whole population, so not yet in its variable's terms.
  std::optional<ImpliedPeople> people{};
};

/// The causes beyond a default run change nothing that such a run reads, unless it would otherwise have no population
/// or only a coarser one.
class Exports {
 public:
  explicit Exports(GatheredRows& gathered) : gathered_(gathered) {
    for (; !gathered.exported.empty(); gathered.exported.pop_front()) {
      const ExportRow& row = gathered.exported.front();
      gathered.for_cause(row.cause, LocationIndex::anywhere, [&] { add_export_row(causes_[row.cause], row); });
    }
    std::erase_if(causes_, [&](const auto& entry) {
      return gathered.flaws.contains({entry.first, LocationIndex::anywhere});
    });
    for (const auto& [cause, measures] : causes_) check_export_totals(cause, measures, gathered.notes);
  }

  ExportedExtras add_variables() {
    ExportPeople people = add_population();
    for (auto& entry : causes_) {
      const int cause = entry.first;
      gathered_.for_cause(cause, LocationIndex::anywhere, [&] {
        ExportCaveats for_this_cause;
        RowsByVariable variables = ExportVariables(cause, std::move(entry.second), people,
                                                   is_default_cause(cause) ? caveats_ : for_this_cause, gathered_.notes)
                                       .derive();
        for_this_cause.add_notes(gathered_.notes, cause);
        for (auto& [name, rows] : variables) add(cause, name, std::move(rows));
      });
    }
    caveats_.add_notes(gathered_.notes, 0);
    return std::move(extras_);
  }

 private:
  ExportPeople add_population() {
    PeopleByStratum counted;
    if (auto exported = causes_[all_causes_id].extract(ExportMeasure::population)) {
      for (auto& [stratum, figures] : exported.mapped()) counted[stratum] = std::move(figures.numbers);
    }
    const auto found = gathered_.variables.find("population");
    std::vector<VariableRow> given = found == gathered_.variables.end() ? std::vector<VariableRow>() : found->second;
    const bool has_other_source = !given.empty() || !counted.empty();

    NumberOverRate ratios;
    for (const auto& [cause, measures] : causes_) {
      if (is_default_cause(cause)) ratios.add(cause, measures, gathered_.notes);
    }
    PeopleByStratum implied = ratios.people;
    ratios.fix();
    for (const auto& [cause, measures] : causes_) {
      if (!is_default_cause(cause)) ratios.add(cause, measures, gathered_.notes);
    }
    if (implied.empty() && !has_other_source) implied = ratios.people;
    if (const PopulationRows all = population_rows(std::move(ratios.people)); !all.rows.empty()) {
      extras_.people.emplace(all.rows, "Number over Rate", all.is_halved);
    }

    PeopleByStratum strata = counted;
    if (given.empty()) strata.insert(implied.begin(), implied.end());
    PopulationRows population = population_rows(std::move(strata));
    if (population.is_halved) {
      gathered_.notes.add(Note::Kind::assumption,
                          "Where the population is for \"Both\" sexes, half is taken to be female.");
    }
    for (const VariableRow& row : population.rows) {
      if (counted.empty() || !extras_.people) caveats_.add_group(row.bin.ages, {});
    }
    if (!population.rows.empty()) append_rows(gathered_.variables["population"], std::move(population.rows));
    return {std::move(implied), std::move(counted), std::move(given)};
  }

  void add(int cause, const std::string& name, std::vector<VariableRow> rows) {
    if (name == "incidence_c589") {
      extras_.kidney_incidence = std::move(rows);
    } else if (is_default_cause(cause) || !gathered_.variables.contains(name)) {
      append_rows(gathered_.variables[name], std::move(rows));
    } else {
      gathered_.notes.add(Note::Kind::warning,
                          fmt::format("{} is taken from {}, and not from {}.", name,
                                      files_of(gathered_.variables.at(name)), files_of(rows)),
                          cause);
    }
  }

  GatheredRows& gathered_;
  std::map<int, ExportedCause> causes_;
  ExportCaveats caveats_;
  ExportedExtras extras_;
};

}  // namespace causeway::detail
