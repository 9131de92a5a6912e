// A study's occupancy, years per person and life table as the text of CSV files.
#pragma once

#include <causeway/analysis/life_table.hpp>
#include <causeway/reporting/detail/csv_text.hpp>
#include <causeway/study/study.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

inline void occupancy_lines(const Run& run, const TextSink& add_line) {
  const std::vector<Occupancy> states = occupancy(run.results);
  for (std::size_t time = 0; !states.empty() && time < states.front().counts.size(); ++time) {
    for (const Occupancy& one : states) {
      std::string line = fmt::format("{},{},{}", time, csv_field(one.model), csv_field(one.state));
      append_numbers(line, {one.counts[time]});
      add_line(line);
    }
  }
}

inline void per_person_lines(const Run& run, const TextSink& add_line) {
  for (const PerPerson& row : per_person(run.results)) {
    std::string line = row.measure + ',' + csv_field(row.cause);
    append_numbers(line, {row.value});
    add_line(line);
  }
}

inline void life_table_lines(const Run& run, const TextSink& add_line) {
  for (const LifeExpectancy& row : life_table(run.results)) {
    std::string line(to_string(row.sex));
    append_numbers(line, {row.age, row.year, row.years, row.healthy_years});
    add_line(line);
  }
}

}  // namespace causeway::detail
