// The definitions of <causeway/reporting/write_csv.hpp>.
#pragma once

#include <causeway/reporting/detail/csv_text.hpp>
#include <causeway/reporting/detail/decision_csv.hpp>
#include <causeway/reporting/detail/pending_file.hpp>
#include <causeway/reporting/detail/risk_csv.hpp>
#include <causeway/reporting/detail/validation_csv.hpp>
#include <causeway/reporting/write_csv.hpp>

#include <algorithm>
#include <filesystem>
#include <string>
#include <string_view>

namespace causeway {

CAUSEWAY_INLINE void detail::write_file(const std::filesystem::path& path, std::string_view text) {
  PendingFile file(path);
  file.write(text);
  file.publish();
}

CAUSEWAY_INLINE std::string to_csv(const Results& results) {
  const detail::ResultColumns columns(results);
  std::string text = columns.header();
  // Growing by steps would touch twice the memory.
  constexpr std::size_t usual_line = 110;
  const detail::ResultData& data = detail::data_of(results);
  const auto used = std::count_if(data.values.begin(), data.values.end(), [](double value) { return value != 0; });
  const std::size_t most = data.values.size() / data.layout.ages.size() * data.layout.age_groups.size();
  text.reserve(usual_line * (std::min)(static_cast<std::size_t>(used), most));
  detail::write_results(results, columns, {}, [&](std::string_view piece) { text += piece; });
  return text;
}

CAUSEWAY_INLINE std::string to_csv(const Validation& validation) {
  std::string text;
  detail::write_validation(validation, [&](std::string_view piece) { text += piece; });
  return text;
}

CAUSEWAY_INLINE std::string to_csv(const Reconciliation& reconciliation) {
  std::string text =
      "cause,sex,age_start,age_end,incidence_ratio,emr_ratio,balancing_per_case,cases,input_cases,deaths,input_deaths,"
      "balancing\n";
  for (const Adjustment& one : reconciliation.adjustments) {
    text += detail::csv_field(one.cause);
    detail::append_stratum(text, one.sex, one.ages);
    detail::append_numbers(text, {one.incidence_ratio(), one.emr_ratio(), one.balancing_per_case(), one.cases,
                                  one.input_cases, one.deaths, one.input_deaths, one.balancing});
    text += '\n';
  }
  return text;
}

CAUSEWAY_INLINE std::string to_csv(const Decision& decision) { return detail::ranking_csv(decision); }

CAUSEWAY_INLINE std::string to_csv(const std::vector<MeanExposure>& exposures) {
  std::string text = fmt::format("{}\n", detail::exposure_columns);
  detail::exposure_lines(exposures, [&](std::string_view line) { text.append(line).append("\n"); });
  return text;
}

CAUSEWAY_INLINE std::string to_csv(const std::vector<Attribution>& attributions) {
  std::string text = fmt::format("{}\n", detail::attribution_columns);
  detail::attribution_lines(attributions, [&](std::string_view line) { text.append(line).append("\n"); });
  return text;
}

}  // namespace causeway
