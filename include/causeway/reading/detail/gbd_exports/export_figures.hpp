// One cause's exported figures, with each cell once.
#pragma once

#include <causeway/reading/detail/gbd_exports/age_groups.hpp>
#include <causeway/reading/detail/input_format/gathered.hpp>

#include <map>
#include <string>
#include <utility>

namespace causeway::detail {

/// A year and a sex.
using ExportStratum = std::pair<int, RowSex>;

inline std::string describe_export_cell(ExportStratum stratum, Interval ages) {
  return describe_cell(single_sex(stratum.second), ages, calendar_year(stratum.first));
}

/// One measure of one cause in one stratum, as exported.
struct ExportFigures {
  AgeGroupValues numbers;
  AgeGroupValues rates;  ///< Per 100,000 people.
};

using ExportSeries = std::map<ExportStratum, ExportFigures>;

using ExportedCause = std::map<ExportMeasure, ExportSeries>;

/// What exported rates are per.
inline constexpr double export_rate_base = 100'000;

inline void add_export_row(ExportedCause& cause, const ExportRow& row) {
  const ExportStratum stratum{row.year, row.sex};
  ExportFigures& figures = cause[row.measure][stratum];
  AgeGroupValues& groups = row.metric == ExportMetric::number ? figures.numbers : figures.rates;
  PlacedValue& kept = groups.try_emplace(row.ages, row.amount).first->second;
  if (groups.size() > most_export_age_groups) {
    fail_at(row.amount.place, "there are more age groups than the limit of {}", most_export_age_groups);
  }
  if (!same_but_for_rounding(kept.value, row.amount.value)) {
    fail_for_two_values(describe_export_series(row.measure, row.cause), describe_export_cell(stratum, row.ages), kept,
                        row.amount);
  }
  if (is_less_rounded(row.amount.value, kept.value)) kept = row.amount;
}

/// Warns of the first count that is not the sum of the sexes' or of finer ages', as when two rounds are mixed.
inline void check_export_totals(int cause, const ExportedCause& measures, ReadNotes& notes) {
  for (const auto& [measure, series] : measures) {
    for (const auto& [stratum, figures] : series) {
      const auto women = series.find({stratum.first, RowSex::female});
      const auto men = series.find({stratum.first, RowSex::male});
      const bool has_sexes = stratum.second == RowSex::both && women != series.end() && men != series.end();
      for (const auto& [ages, total] : figures.numbers) {
        const auto sum =
            has_sexes ? count_over_ages(women->second.numbers, ages) : sum_of_finer_groups(figures.numbers, ages);
        const auto rest = has_sexes ? count_over_ages(men->second.numbers, ages) : PlacedValue();
        if (!sum || !rest || !counts_disagree(total.value, sum->value + rest->value)) continue;
        notes.add(Note::Kind::warning,
                  fmt::format("{}: {} is {:.7g} for {}, but its {} add up to {:.7g} ({}), and are used. Are the rows "
                              "from different GBD rounds?",
                              total.place.describe(), describe_export_series(measure, cause), total.value,
                              describe_export_cell(stratum, ages), has_sexes ? "sexes" : "finer ages",
                              sum->value + rest->value, sum->place.describe()),
                  cause);
        return;
      }
    }
  }
}

}  // namespace causeway::detail
