// A validation as the text of a CSV file.
#pragma once

#include <causeway/analysis/validation.hpp>
#include <causeway/reporting/detail/csv_text.hpp>

#include <cmath>
#include <optional>
#include <string>

namespace causeway::detail {

inline void write_validation(const Validation& validation, TextSink write) {
  std::string text =
      "quantity,cause,model,state,sex,age_start,age_end,year,person_time,simulated,lower,upper,input,verdict,"
      "simulants_needed,finding\n";
  const Subject* subject = nullptr;
  std::string names;
  for (const Comparison& one : validation.comparisons) {
    if (subject == nullptr || one.subject != *subject) {
      write(text);
      text.clear();
      subject = &one.subject;
      names = fmt::format("{},{},{},{}", to_string(subject->quantity), csv_field(subject->cause),
                          csv_field(subject->model), csv_field(subject->state));
    }
    text += names;
    append_stratum(text, one.sex, one.ages);
    append_numbers(text, {one.year, one.person_time, one.simulated, one.lower, one.upper, one.input});
    text += one.drifts ? ",drifts" : ",passes";
    const bool too_few_events = !one.drifts && one.size_factor_needed > 1;
    const double needed = std::ceil(one.size_factor_needed * validation.simulants);
    append_numbers(text,
                   {too_few_events && needed > 0 && std::isfinite(needed) ? std::optional(needed) : std::nullopt});
    text += one.drifts ? ",drifts\n" : too_few_events ? ",too_few_events\n" : ",passes\n";
  }
  write(text);
}

}  // namespace causeway::detail
