#pragma once

#include <causeway/io/detail/reading/export_data.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Turns exported figures into the rows of the library's variables.
class ExportVariables {
 public:
  ExportVariables(const ExportData& data, RowsByVariable& variables, std::vector<Note>& notes)
      : data_(data), variables_(variables), notes_(notes) {}

  /// Returns the incidence of kidney disease apart from the rest, because it is not yet in its variable's terms.
  std::vector<VariableRow> derive() {
    add_population();
    std::vector<VariableRow> kidney_incidence;
    for (const auto& [key, series] : data_.series) {
      const auto [cause, measure] = key;
      if (cause == all_causes_id && measure != ExportMeasure::deaths) continue;
      std::vector<VariableRow> rows = rates(cause, measure, series);
      if (measure == ExportMeasure::ylds) {
        append(fmt::format("disability_weight_c{}", cause), weights(cause, series));
      } else if (measure == ExportMeasure::deaths) {
        append(fmt::format("csmr_c{}", cause), rows);
      } else if (measure == ExportMeasure::prevalence) {
        append(fmt::format("prevalence_c{}", cause), rows);
      } else if (cause == kidney_disease_id) {
        kidney_incidence = std::move(rows);
      } else {
        append(fmt::format("incidence_c{}", cause), rows);
      }
    }
    if (!pooled_.empty()) {
      note(Note::Kind::assumption,
           "There are rows for \"Both\" but not for each sex in {}, so each sex has those rates.", join(pooled_));
    }
    return kidney_incidence;
  }

 private:
  template <class... Args>
  void note(Note::Kind kind, fmt::format_string<Args...> text, Args&&... args) {
    add_once(notes_, {kind, fmt::format(text, std::forward<Args>(args)...)});
  }

  void append(const std::string& name, const std::vector<VariableRow>& rows) {
    if (!rows.empty()) variables_[name].insert(variables_[name].end(), rows.begin(), rows.end());
  }

  /// Whether a stratum is used: "Both" only where one of the sexes is absent, and never for a cause of one sex.
  template <class ByStratum>
  static bool is_used(const ByStratum& strata, ExportStratum stratum, std::optional<Sex> only = {}) {
    if (only) return stratum.second == row_sex_of(*only);
    const auto has = [&](RowSex sex) { return strata.contains({stratum.first, sex}); };
    const bool pooled = has(RowSex::both) && !(has(RowSex::female) && has(RowSex::male));
    return pooled == (stratum.second == RowSex::both);
  }

  static void add_rows(std::vector<VariableRow>& rows, ExportStratum stratum, const AgeGroupValues& groups,
                       double factor = 1) {
    for (const Sex sex : sexes) {
      if (single_sex(stratum.second).value_or(sex) != sex) continue;
      for (const auto& [ages, amount] : groups) {
        rows.push_back({{sex, ages, calendar_year(stratum.first), amount.value * factor}, amount.place});
      }
    }
  }

  void add_population() {
    std::map<ExportStratum, AgeGroupValues> strata = data_.counted;
    if (!variables_.contains("population")) {
      const auto is_counted = [&](int year, RowSex sex) { return data_.counted.contains({year, sex}); };
      for (const auto& [stratum, people] : data_.implied) {
        const auto [year, sex] = stratum;
        const bool any_sex = is_counted(year, RowSex::female) || is_counted(year, RowSex::male);
        if (!is_counted(year, sex) && !(sex == RowSex::both && any_sex)) strata.emplace(stratum, people);
      }
    }
    std::vector<VariableRow> rows;
    for (const auto& [stratum, people] : strata) {
      if (!is_used(strata, stratum)) continue;
      const bool pooled = stratum.second == RowSex::both;
      add_rows(rows, stratum, finest_age_groups(people, {}), pooled ? 0.5 : 1);
      if (pooled) note(Note::Kind::assumption, "The population is for \"Both\" sexes, so half is taken to be female.");
    }
    append("population", rows);
  }

  std::vector<VariableRow> rates(int cause, ExportMeasure measure, const ExportSeries& series) {
    const Restrictions rules = export_restrictions(cause);
    const std::string title = describe_export_series(measure, cause);
    std::vector<VariableRow> rows;
    std::string undivided;
    for (const auto& [stratum, figures] : series) {
      if (!is_used(series, stratum, rules.sex)) continue;
      if (stratum.second == RowSex::both) pooled_.emplace(export_name(export_causes, cause));
      AgeGroupValues groups = finest_age_groups(data_.rates_in(figures, stratum), rules.yld_ages);
      const AgeGroupValues counted = finest_age_groups(figures.numbers, rules.yld_ages);
      if (undivided.empty() && needed_part(groups, rules.yld_ages) < needed_part(counted, rules.yld_ages)) {
        undivided = fmt::format(
            "{}: {} is given as Number only, and there is no population to divide it by for some or all of {}. In the "
            "GBD Results tool, download both Number and Rate, or add a population export with the same years, sexes "
            "and ages.",
            counted.begin()->second.place.file->name, title, describe_export_cell(stratum, {}));
      }
      for (const auto& [ages, rate] : groups) check_rate(cause, measure, rules, stratum, ages, rate);
      if (measure == ExportMeasure::deaths) add_ages_without_cases(groups, cause, rules, stratum);
      add_rows(rows, stratum, groups);
    }
    if (!undivided.empty()) {
      const auto positive = [](const VariableRow& row) { return row.bin.value > 0; };
      if (std::none_of(rows.begin(), rows.end(), positive)) fail("{}", undivided);
      note(Note::Kind::warning, "{} Those rows are skipped.", undivided);
    }
    if (rows.empty() && rules.sex) {
      note(Note::Kind::warning, "{} is left out: it needs {} rows. In the GBD Results tool, select each sex.",
           export_name(export_causes, cause), to_string(*rules.sex));
    }
    return rows;
  }

  void check_rate(int cause, ExportMeasure measure, const Restrictions& rules, ExportStratum stratum, Interval ages,
                  const PlacedValue& rate) {
    if (measure == ExportMeasure::prevalence && rate.value > 1) {
      fail_at(rate.place, "{} is {:g} times the population for {}", describe_export_series(measure, cause), rate.value,
              describe_export_cell(stratum, ages));
    }
    const double onset = rules.yld_ages.start;
    if (rate.value > 0 && ages.start + 1 < onset && onset < ages.end) {
      note(Note::Kind::warning,
           "{} starts at age {:g}, but its rates for {} are averages that include younger people, so they are too "
           "low. In the GBD Results tool, select each five-year age group.",
           export_name(export_causes, cause), onset, describe_interval("age", ages));
    }
  }

  [[nodiscard]] const ExportFigures* prevalence_of(int cause, ExportStratum stratum) const {
    const auto series = data_.series.find({cause, ExportMeasure::prevalence});
    if (series == data_.series.end() || !series->second.contains(stratum)) return nullptr;
    return &series->second.at(stratum);
  }

  /// A round that starts a cause later than the models do has no rows of deaths before then, and a prevalence of 0.
  void add_ages_without_cases(AgeGroupValues& deaths, int cause, const Restrictions& rules,
                              ExportStratum stratum) const {
    const ExportFigures* prevalence = prevalence_of(cause, stratum);
    if (prevalence == nullptr || deaths.empty() || cause == all_causes_id) return;
    const Interval absent{rules.yll_ages.start, deaths.begin()->first.start};
    for (const auto& [ages, share] : finest_age_groups(data_.rates_in(*prevalence, stratum), absent)) {
      if (share.value == 0 && ages.end <= absent.end && ages.end > absent.start) deaths.emplace(ages, share);
    }
  }

  /// YLDs over prevalence, in the strata that have both.
  std::vector<VariableRow> weights(int cause, const ExportSeries& ylds) {
    const Restrictions rules = export_restrictions(cause);
    std::map<ExportStratum, AgeGroupValues> strata;
    for (const auto& [stratum, figures] : ylds) {
      const ExportFigures* prevalence = prevalence_of(cause, stratum);
      if (prevalence == nullptr) continue;
      AgeGroupValues groups = weights_in(cause, stratum, figures, *prevalence);
      if (!groups.empty()) strata.emplace(stratum, std::move(groups));
    }
    if (strata.empty()) {
      note(Note::Kind::warning,
           "The YLDs of {} are not used: a disability weight needs its Prevalence for the same years, sexes and ages.",
           export_name(export_causes, cause));
    }
    std::vector<VariableRow> rows;
    for (const auto& [stratum, groups] : strata) {
      if (!is_used(strata, stratum, rules.sex)) continue;
      if (stratum.second == RowSex::both) pooled_.emplace(export_name(export_causes, cause));
      add_rows(rows, stratum, finest_age_groups(groups, rules.yld_ages));
    }
    return rows;
  }

  [[nodiscard]] AgeGroupValues weights_in(int cause, ExportStratum stratum, const ExportFigures& ylds,
                                          const ExportFigures& prevalence) const {
    const ExportFigures burden = data_.with_numbers(ylds, stratum);
    const ExportFigures cases = data_.with_numbers(prevalence, stratum);
    AgeGroupValues groups = data_.rates_in(burden, stratum);
    groups.merge(data_.rates_in(cases, stratum));
    AgeGroupValues found;
    for (const auto& entry : groups) {
      const auto lost = data_.rate_in(burden, stratum, entry.first);
      const auto share = data_.rate_in(cases, stratum, entry.first);
      if (!lost || !share) continue;
      if (lost->value > share->value) {
        fail_at(lost->place, "{} has more YLDs than cases ({}) for {}, which makes a disability weight above 1",
                export_name(export_causes, cause), share->place.describe(), describe_export_cell(stratum, entry.first));
      }
      found.emplace(entry.first, PlacedValue{lost->value == 0 ? 0 : lost->value / share->value, lost->place});
    }
    return found;
  }

  const ExportData& data_;
  RowsByVariable& variables_;
  std::vector<Note>& notes_;
  std::set<std::string> pooled_;
};

/// GBD's incidence is per person-year of the whole population, but `incidence_c589` is per susceptible person-year.
inline std::vector<VariableRow> incidence_among_susceptible(const std::vector<VariableRow>& incidence,
                                                            const Table& prevalence) {
  std::vector<VariableRow> rows;
  for (const VariableRow& whole : incidence) {
    const Interval ages = whole.bin.ages;
    std::vector<double> edges{ages.start};
    for (const double edge : prevalence.age_edges()) {
      if (edge > edges.back() + 2 * edge_tolerance && edge < ages.end - 2 * edge_tolerance) edges.push_back(edge);
    }
    edges.push_back(ages.end);
    for (std::size_t at = 0; at + 1 < edges.size(); ++at) {
      VariableRow row = whole;
      row.bin.ages = {edges[at], edges[at + 1]};
      const auto share = prevalence.find(row.bin.sex.value_or(Sex::female), (edges[at] + edges[at + 1]) / 2,
                                         row.bin.years.start + 0.5);
      if (!share) continue;
      if (*share >= 1) {
        fail_at(row.place, "prevalence_c589 is 1 for {}, which leaves no one to fall ill", describe_cell(row.bin));
      }
      row.bin.value /= 1 - *share;
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

}  // namespace causeway::detail
