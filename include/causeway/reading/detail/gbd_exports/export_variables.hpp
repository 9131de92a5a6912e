// Turns one cause's exported figures into the rows of its variables.
#pragma once

#include <causeway/reading/detail/gbd_exports/export_people.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// What is said once for all causes.
struct ExportCaveats {
  std::set<std::string> pooled{};  ///< Causes with rows for "Both" in place of a sex.
  std::set<Interval, ByEndThenStart> wide_groups{};

  void add_group(Interval ages, Interval needed) {
    // A run puts an open-ended group from 80 on into its first five years, so that one is not wide.
    if (ages.end - ages.start > 10 && ages.start < 80 && needed_part(ages, needed) > 0) wide_groups.insert(ages);
  }

  /// For a cause beyond a default run, no note names it, so that a run of many has each note once.
  void add_notes(ReadNotes& notes, int cause) const {
    if (!pooled.empty()) {
      notes.add(
          Note::Kind::assumption,
          fmt::format(
              "There are rows for \"Both\" but not for each sex in {}, so a sex without rows has the rates of both.",
              cause == 0 ? join(pooled) : "other causes"),
          cause);
    }
    if (wide_groups.empty()) return;
    std::vector<std::string> groups;
    groups.reserve(wide_groups.size());
    for (const Interval ages : wide_groups) groups.push_back(describe_interval("age", ages));
    notes.add(
        Note::Kind::warning,
        fmt::format("No finer groups fill {}. A rate is one average over such a group, and a population is spread "
                    "evenly over it. In the GBD Results tool, select each five-year age group.",
                    join(groups)),
        cause);
  }
};

class ExportVariables {
 public:
  ExportVariables(int cause, ExportedCause measures, ExportPeople& people, ExportCaveats& caveats, ReadNotes& notes)
      : cause_(cause),
        name_(export_cause_name(cause)),
        rules_(export_restrictions(cause)),
        measures_(std::move(measures)),
        people_(people),
        caveats_(caveats),
        notes_(notes) {}

  /// Incidence is per person-year of the whole population.
  RowsByVariable derive() {
    for (auto& [measure, series] : measures_) {
      add_ages_before_onset(measure, series);
      if (!rules_.sex) add_other_sex(measure, series);
      if (rules_.sex && !is_default_cause(cause_)) give_to_one_sex(series, *rules_.sex);
    }
    RowsByVariable variables;
    for (const auto& [measure, series] : measures_) {
      if (cause_ == all_causes_id && measure != ExportMeasure::deaths) continue;
      const char* kind = measure == ExportMeasure::ylds         ? "disability_weight"
                         : measure == ExportMeasure::deaths     ? "csmr"
                         : measure == ExportMeasure::prevalence ? "prevalence"
                                                                : "incidence";
      std::vector<VariableRow> rows = measure == ExportMeasure::ylds ? weights(series) : rates(measure, series);
      if (!rows.empty()) variables[fmt::format("{}_c{}", kind, cause_)] = std::move(rows);
    }
    return variables;
  }

 private:
  template <class... Args>
  void note(Note::Kind kind, fmt::format_string<Args...> text, Args&&... args) {
    notes_.add(kind, fmt::format(text, std::forward<Args>(args)...), cause_);
  }

  [[nodiscard]] Interval needed_for(ExportMeasure measure) const {
    return measure == ExportMeasure::deaths ? rules_.yll_ages : rules_.yld_ages;
  }

  /// The Results tool leaves out the rows before a cause starts. Without them a wide group that spans its start, such
  /// as "15-49 years", would cover more than the five-year groups and be chosen over them.
  void add_ages_before_onset(ExportMeasure measure, ExportSeries& strata) {
    const Interval early{rules_.yld_ages.start, latest_first_age(cause_, measure)};
    if (early.end == 0) return;
    const auto is_early = [&](const auto& entry) {
      return entry.first.end > early.start && entry.first.end <= early.end;
    };
    const auto is_next = [&](const auto& entry) { return entry.first.start == early.end; };
    for (auto& [stratum, figures] : strata) {
      AgeGroupValues groups = figures.numbers;
      groups.insert(figures.rates.begin(), figures.rates.end());
      const AgeGroupValues& people = people_.in(stratum);
      const auto next = std::ranges::find_if(groups, is_next);
      if (next == groups.end() || std::ranges::any_of(groups, is_early)) continue;
      if (!std::ranges::any_of(people, is_early)) continue;
      figures.numbers.emplace(early, PlacedValue{0, next->second.place});
      note(Note::Kind::assumption,
           "{} has no rows for {}, as in the GBD rounds that start it later. It is taken to be 0.",
           describe_export_series(measure, cause_), describe_interval("age", early));
    }
  }

  /// With rows for "Both" and for one sex, the other sex has the difference, if that can be had at every age.
  void add_other_sex(ExportMeasure measure, ExportSeries& strata) {
    const Interval needed = needed_for(measure);
    const auto cover = [&](const ExportFigures& figures, ExportStratum stratum) {
      return needed_part(finest_age_groups(people_.rates_in(figures, stratum), needed), needed);
    };
    ExportSeries added;
    for (const auto& [stratum, figures] : strata) {
      const auto sex = single_sex(stratum.second);
      if (!sex) continue;
      const ExportStratum other{stratum.first, row_sex_other_than(*sex)};
      const auto both = strata.find({stratum.first, RowSex::both});
      if (both == strata.end() || strata.contains(other)) continue;
      ExportFigures rest{counts_without(people_.with_numbers(both->second, both->first).numbers,
                                        people_.with_numbers(figures, stratum).numbers),
                         {}};
      if (rest.numbers.empty() || cover(rest, other) < cover(both->second, both->first)) continue;
      added.emplace(other, std::move(rest));
      note(Note::Kind::remark, "{} has rows for \"Both\" and {}; the other sex has the difference.",
           is_default_cause(cause_) ? name_ : "Some other cause", to_string(*sex));
    }
    strata.merge(added);
  }

  /// In a cause of one sex, the cases of "Both" are all that sex's, among fewer people.
  void give_to_one_sex(ExportSeries& strata, Sex sex) {
    ExportSeries added;
    for (const auto& [stratum, figures] : strata) {
      const ExportStratum of_sex{stratum.first, row_sex_of(sex)};
      if (stratum.second != RowSex::both || strata.contains(of_sex)) continue;
      ExportFigures& theirs = added[of_sex];
      theirs.numbers = figures.numbers;
      for (const auto& [ages, rate] : people_.rates_in(figures, stratum)) {
        const auto all = count_over_ages(people_.in(stratum), ages);
        const auto some = count_over_ages(people_.in(of_sex), ages);
        const double factor = all && some && some->value > 0 ? all->value / some->value : 2;
        theirs.rates.emplace(ages, PlacedValue{rate.value * factor * export_rate_base, rate.place});
      }
      note(Note::Kind::assumption,
           "Where a cause of one sex has only rows for \"Both\", all its cases are given to that sex, which is half of "
           "the people unless the inputs say otherwise.");
    }
    strata.merge(added);
  }

  /// The sexes that a stratum is used for. "Both" stands in for an absent sex, but not in a cause of one sex.
  template <class ByStratum>
  std::vector<Sex> sexes_using(const ByStratum& strata, ExportStratum stratum) const {
    const std::optional<Sex> only = rules_.sex;
    std::vector<Sex> users;
    for (const Sex sex : sexes) {
      const bool stands_in =
          stratum.second == RowSex::both && !only && !strata.contains({stratum.first, row_sex_of(sex)});
      if (stands_in || (stratum.second == row_sex_of(sex) && only.value_or(sex) == sex)) users.push_back(sex);
    }
    return users;
  }

  void add_rows(std::vector<VariableRow>& rows, const std::vector<Sex>& users, ExportStratum stratum,
                const AgeGroupValues& groups, Interval needed) {
    if (stratum.second == RowSex::both) caveats_.pooled.insert(name_);
    for (const auto& [ages, amount] : groups) {
      for (const Sex sex : users)
        rows.push_back({{sex, ages, calendar_year(stratum.first), amount.value}, amount.place});
      caveats_.add_group(ages, needed);
    }
  }

  std::vector<VariableRow> rates(ExportMeasure measure, const ExportSeries& series) {
    const Interval needed = needed_for(measure);
    const auto is_positive = [](const auto& entry) { return entry.second.value > 0; };
    std::vector<VariableRow> rows;
    std::string undivided;
    for (const auto& [stratum, figures] : series) {
      const std::vector<Sex> users = sexes_using(series, stratum);
      if (users.empty()) continue;
      const AgeGroupValues groups = finest_age_groups(people_.rates_in(figures, stratum), needed);
      const AgeGroupValues counted = finest_age_groups(figures.numbers, needed);
      if (needed_part(groups, needed) < needed_part(counted, needed)) {
        if (undivided.empty()) undivided = explain_undivided(measure, stratum, counted.begin()->second.place);
        // A Number of 0 needs no population, but such rows alone would turn their year into a gap.
        if (!std::ranges::any_of(groups, is_positive)) continue;
      }
      for (const auto& [ages, rate] : groups) check_rate(measure, stratum, ages, rate);
      add_rows(rows, users, stratum, groups, needed);
    }
    if (!undivided.empty()) {
      if (rows.empty()) fail("{}", undivided);
      note(Note::Kind::warning, "{} Those rows are skipped.", undivided);
    }
    if (rows.empty() && rules_.sex) {
      note(Note::Kind::warning, "{} is left out: it needs {} rows. In the GBD Results tool, select each sex.", name_,
           to_string(*rules_.sex));
    }
    return rows;
  }

  [[nodiscard]] std::string explain_undivided(ExportMeasure measure, ExportStratum stratum, InputPlace place) const {
    const auto sex = single_sex(stratum.second);
    return fmt::format(
        "{}: {} is given as Number only, with no population to divide it by at some or all ages ({}, {}). In the GBD "
        "Results tool, download both Number and Rate, or add a population export with the same years, sexes and ages.",
        place.file->name, describe_export_series(measure, cause_), sex ? to_string(*sex) : "both sexes", stratum.first);
  }

  void check_rate(ExportMeasure measure, ExportStratum stratum, Interval ages, const PlacedValue& rate) {
    if (measure == ExportMeasure::prevalence && rate.value > 1) {
      fail_at(rate.place, "{} is {:g} times the population for {}", describe_export_series(measure, cause_), rate.value,
              describe_export_cell(stratum, ages));
    }
    const double onset = is_default_cause(cause_) ? rules_.yld_ages.start : 0;
    if (rate.value > 0 && ages.start + 1 < onset && onset < ages.end) {
      note(Note::Kind::warning,
           "{} starts at age {:g}, but its rates for {} are averages that include younger people, so they are too "
           "low. In the GBD Results tool, select each five-year age group.",
           name_, onset, describe_interval("age", ages));
    }
  }

  /// YLDs over prevalence, in the strata that have both.
  std::vector<VariableRow> weights(const ExportSeries& ylds) {
    const auto prevalence = measures_.find(ExportMeasure::prevalence);
    std::map<ExportStratum, AgeGroupValues> strata;
    for (const auto& [stratum, figures] : ylds) {
      if (prevalence == measures_.end() || !prevalence->second.contains(stratum)) continue;
      AgeGroupValues groups = weights_in(stratum, figures, prevalence->second.at(stratum));
      if (!groups.empty()) strata.emplace(stratum, std::move(groups));
    }
    std::vector<VariableRow> rows;
    for (const auto& [stratum, groups] : strata) {
      const std::vector<Sex> users = sexes_using(strata, stratum);
      if (!users.empty()) add_rows(rows, users, stratum, finest_age_groups(groups, rules_.yld_ages), rules_.yld_ages);
    }
    if (rows.empty()) {
      note(Note::Kind::warning,
           "The YLDs of {} are not used: a disability weight needs its Prevalence for the same years, sexes and ages, "
           "in the same metric or with a population.",
           name_);
    }
    return rows;
  }

  /// Empty if only the groups without cases can be divided, since those alone would turn their year into a gap.
  AgeGroupValues weights_in(ExportStratum stratum, const ExportFigures& ylds, const ExportFigures& prevalence) {
    const ExportFigures burden = people_.with_numbers(ylds, stratum);
    const ExportFigures cases = people_.with_numbers(prevalence, stratum);
    AgeGroupValues groups;
    for (const auto* some : {&burden.rates, &burden.numbers, &cases.rates, &cases.numbers})
      groups.insert(some->begin(), some->end());
    AgeGroupValues found;
    bool has_cases = false;
    for (const auto& entry : groups) {
      auto lost = people_.rate_in(burden, stratum, entry.first);
      auto ill = people_.rate_in(cases, stratum, entry.first);
      if (!lost || !ill) {
        lost = count_over_ages(burden.numbers, entry.first);
        ill = count_over_ages(cases.numbers, entry.first);
      }
      if (!lost || !ill) continue;
      if (lost->value > ill->value && is_default_cause(cause_)) {
        if (needed_part(entry.first, rules_.yld_ages) == 0) continue;
        fail_at(lost->place, "{} has more YLDs than cases ({}) for {}, which makes a disability weight above 1", name_,
                ill->place.describe(), describe_export_cell(stratum, entry.first));
      }
      if (lost->value > ill->value && !std::exchange(has_lost_ylds_, true)) {
        note(Note::Kind::warning,
             "{} has more YLDs than cases in some cells, such as {} ({}). The excess is not counted.", name_,
             describe_export_cell(stratum, entry.first), lost->place.describe());
      }
      has_cases |= ill->value > 0;
      found.emplace(entry.first,
                    PlacedValue{ill->value == 0 ? 0 : (std::min)(lost->value / ill->value, 1.0), lost->place});
    }
    return has_cases || found.size() == groups.size() ? found : AgeGroupValues();
  }

  int cause_;
  std::string name_;
  Restrictions rules_;
  ExportedCause measures_;
  ExportPeople& people_;
  ExportCaveats& caveats_;
  ReadNotes& notes_;
  bool has_lost_ylds_ = false;
};

}  // namespace causeway::detail
