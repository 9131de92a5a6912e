// The definitions of <causeway/io/write_csv.hpp>.
#pragma once

#include <causeway/io/detail/writers/csv_text.hpp>
#include <causeway/io/detail/writers/decision_csv.hpp>
#include <causeway/io/detail/writers/pending_file.hpp>
#include <causeway/io/write_csv.hpp>

#include <cmath>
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
  detail::append_results(text, results, columns);
  return text;
}

CAUSEWAY_INLINE std::string to_csv(const Validation& validation) {
  std::string text =
      "quantity,cause,model,state,sex,age_start,age_end,year,person_time,simulated,lower,upper,input,verdict,"
      "simulants_needed,finding\n";
  constexpr std::size_t usual_line = 180;
  text.reserve(text.size() + usual_line * validation.comparisons.size());
  for (const Comparison& one : validation.comparisons) {
    text += to_string(one.subject.quantity);
    for (const std::string* name : {&one.subject.cause, &one.subject.model, &one.subject.state})
      text.append(",").append(detail::csv_field(*name));
    detail::append_stratum(text, one.sex, one.ages);
    detail::append_numbers(text, {one.year, one.person_time, one.simulated, one.lower, one.upper, one.input});
    text += one.drifts ? ",drifts" : ",passes";
    const bool untold = !one.drifts && one.size_factor_needed > 1;
    const double needed = std::ceil(one.size_factor_needed * validation.simulants);
    detail::append_numbers(text,
                           {untold && needed > 0 && std::isfinite(needed) ? std::optional(needed) : std::nullopt});
    text += one.drifts ? ",drifts\n" : untold ? ",too_few_events\n" : ",passes\n";
  }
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

}  // namespace causeway
