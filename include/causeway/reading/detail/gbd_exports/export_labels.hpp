// The measures, metrics and causes of GBD exports, by id and by English name.
#pragma once

#include <causeway/gbd/causes.hpp>
#include <causeway/gbd/detail/cause_tree.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/reading/detail/gbd_exports/age_labels.hpp>
#include <causeway/reading/detail/input_format/variable_names.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace causeway::detail {

enum class ExportMeasure : std::uint8_t { deaths = 1, ylds = 3, prevalence = 5, incidence = 6, population = 44 };
enum class ExportMetric : std::uint8_t { number = 1, rate = 3 };

struct ExportLabel {
  int id;
  std::string_view name;
};

inline constexpr std::array<ExportLabel, 5> export_measures{
    {{1, "Deaths"}, {3, "YLDs"}, {5, "Prevalence"}, {6, "Incidence"}, {44, "Population"}}};

inline constexpr std::array<ExportLabel, 2> export_metrics{{{1, "Number"}, {3, "Rate"}}};

/// Those of a default run, as the Results tool names them.
inline constexpr std::array<ExportLabel, 6> export_causes{{{294, "All causes"},
                                                           {495, "Ischemic stroke"},
                                                           {589, "Chronic kidney disease"},
                                                           {423, "Larynx cancer"},
                                                           {493, "Ischemic heart disease"},
                                                           {432, "Cervical cancer"}}};

/// The name with this id, or empty if it is not one of `labels`.
template <class Labels>
std::string_view export_name(const Labels& labels, int id) {
  for (const ExportLabel& label : labels) {
    if (label.id == id) return label.name;
  }
  return {};
}

/// The id with this name, or 0 if it is not one of `labels`.
template <class Labels>
int export_id(const Labels& labels, std::string_view name) {
  std::string text = folded_label(name);
  if (text.starts_with("ylds (") || text == "yld") text = "ylds";
  if (text == "death") text = "deaths";
  for (const ExportLabel& label : labels) {
    if (ascii_lower(label.name) == text) return label.id;
  }
  return 0;
}

/// The GBD cause with this name in American or British spelling, or 0.
inline int export_cause_id(std::string_view name) {
  std::string text = folded_label(name);
  if (const int id = gbd::cause_id(text)) return id;
  for (const auto& [british, american] : {std::pair{"laryngeal", "larynx"},
                                          {"aem", "em"},
                                          {"oea", "ea"},
                                          {"oeso", "eso"},
                                          {"gynae", "gyne"},
                                          {"our", "or"}}) {
    replace_each(text, british, american);
  }
  return gbd::cause_id(text);
}

/// The listed cause that an export's id stands for, or 0. GBD 2019 reported two remainders under other ids.
inline int listed_cause_id(int id) {
  if (id == 1022) return 489;
  if (id == 1023) return 507;
  return gbd::cause_name(id).empty() ? 0 : id;
}

inline std::string_view export_cause_name(int id) {
  return is_default_cause(id) ? export_name(export_causes, id) : gbd::cause_name(id);
}

/// The measure and metric of a column such as `deaths_rate`, in an export that was reshaped to have one for each.
inline std::optional<std::pair<ExportMeasure, ExportMetric>> export_series_in(std::string_view column) {
  if (column == "population") return std::pair(ExportMeasure::population, ExportMetric::number);
  const std::size_t mark = column.find('_');
  if (mark == std::string_view::npos) return std::nullopt;
  const std::string_view first = column.substr(0, mark);
  const std::string_view second = column.substr(mark + 1);
  const int measure = (std::max)(export_id(export_measures, first), export_id(export_measures, second));
  const int metric = (std::max)(export_id(export_metrics, first), export_id(export_metrics, second));
  if (measure == 0 || metric == 0) return std::nullopt;
  return std::pair(static_cast<ExportMeasure>(measure), static_cast<ExportMetric>(metric));
}

/// Whether a name is one of the measures and metrics that exports have and the models do not need.
inline bool is_unneeded_measure_or_metric(std::string_view name) {
  return starts_with_any(folded_label(name), {"daly", "yll", "percent", "years", "hale", "life exp", "probability of",
                                              "maternal mortality"});
}

/// Whether the name of no cause could be a slip for one of a default run.
inline bool is_near_export_cause(std::string_view name) {
  const std::string text = folded_label(name.substr(0, 40));
  return std::ranges::any_of(export_causes, [&](const ExportLabel& cause) {
    return spelling::edit_distance(text, ascii_lower(cause.name)) <= 2;
  });
}

/// "Deaths of Larynx cancer", as the Results tool names them.
inline std::string describe_export_series(ExportMeasure measure, int cause) {
  const std::string name(export_name(export_measures, static_cast<int>(measure)));
  return measure == ExportMeasure::population ? name : fmt::format("{} of {}", name, export_cause_name(cause));
}

/// The ages that a cause has in every round, which its age groups should fill, and its one sex.
inline Restrictions export_restrictions(int cause) {
  if (!is_default_cause(cause)) {
    const auto ages = cause_list::ages_by_round(cause);
    const auto or_all = [](Interval some) { return some.start < some.end ? some : Interval(); };
    return {cause_list::at(cause).sex, or_all(ages.yld_in_every), or_all(ages.yll_in_every)};
  }
  for (const CauseFacts& facts : {gbd::ischemic_stroke(), gbd::chronic_kidney_disease(), gbd::larynx_cancer(),
                                  gbd::ischemic_heart_disease(), gbd::cervical_cancer()}) {
    if (facts.id == cause) return facts.restrictions;
  }
  return {};
}

/// The latest age at which any round starts a measure of one of the five causes, where that is later than its model
/// does; else 0. Larynx cancer starts at 20 from GBD 2019 on. In GBD 2016, stroke deaths start at 28 days and cases at
/// 1 year.
inline double latest_first_age(int cause, ExportMeasure measure) {
  if (cause == 495) return measure == ExportMeasure::deaths ? gbd_age_of_days(28) : 1;
  return cause == 423 ? 20 : 0;
}

}  // namespace causeway::detail
