// Results, validations, reconciliations and decisions as CSV.
#pragma once

#include <causeway/analysis/decision.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/analysis/validation.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/results/results.hpp>
#include <causeway/study/attribution.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace causeway {

/// The results as the text of `results.csv`: in a fixed order, with numbers that read back exactly.
std::string to_csv(const Results& results);

/// The comparisons as the text of `validation.csv`. Sex, ages and year are empty where they are pooled.
std::string to_csv(const Validation& validation);

/// The price of reconciling as the text of `reconciliation.csv`. Sex and ages are empty where they are pooled.
std::string to_csv(const Reconciliation& reconciliation);

/// The strategies from the cheapest up, with their increments and ICERs, as the text of `decision.csv`.
std::string to_csv(const Decision& decision);

/// One run's `mean_exposures` as the text of `exposure.csv`, without the scenario and the draw.
std::string to_csv(const std::vector<MeanExposure>& exposures);

/// One run's `attributable` fractions as the text of `attributable.csv`, likewise.
std::string to_csv(const std::vector<Attribution>& attributions);

namespace detail {
void write_file(const std::filesystem::path& path, std::string_view text);
}  // namespace detail

/// Writes `to_csv(table)` to a file, whole or not at all, and flushes it to disk. A file that it replaces keeps its
/// mode, and a symbolic link is followed. Throws `Error` if it cannot.
template <class Written>
void write_csv(const Written& table, const std::filesystem::path& path) {
  detail::write_file(path, to_csv(table));
}

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/write_csv.ipp>
#endif
