// The definitions of <causeway/reporting/write_inputs.hpp>.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/reporting/detail/variable_field.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <string>
#include <tuple>
#include <vector>

namespace causeway::detail {

inline std::vector<std::size_t> bins_in_file_order(const std::vector<Bin>& bins) {
  std::vector<std::size_t> order(bins.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  const auto key = [&](std::size_t at) { return std::tie(bins[at].sex, bins[at].ages.start, bins[at].years.start); };
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  return order;
}

inline std::string bin_fields(const Bin& bin) {
  const auto edge = [](double value) { return std::isinf(value) ? std::string() : fmt::format("{}", value); };
  return fmt::format("{},{},{},{},{},{}", bin.sex ? to_string(*bin.sex) : "", edge(bin.ages.start), edge(bin.ages.end),
                     edge(bin.years.start), edge(bin.years.end), bin.value);
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::string to_csv(const Inputs& inputs) {
  std::string csv = "variable,sex,age_start,age_end,year_start,year_end,value";
  std::vector<Inputs> draws;
  for (std::size_t draw = 0; draw < inputs.draw_count(); ++draw) {
    csv += fmt::format(",draw_{}", draw);
    draws.push_back(inputs.draw(draw));
  }
  csv += '\n';
  const detail::KnownVariables known;
  for (const std::string& name : inputs.names()) {
    const std::string field = detail::variable_field(name, known);
    const std::vector<Bin>& bins = inputs.at(name).bins();
    const bool has_draws = inputs.has_draws(name);
    for (const std::size_t bin : detail::bins_in_file_order(bins)) {
      csv.append(field).append(",").append(detail::bin_fields(bins[bin]));
      for (const Inputs& draw : draws) {
        csv += ',';
        if (has_draws) fmt::format_to(std::back_inserter(csv), "{}", draw.at(name).bins()[bin].value);
      }
      csv += '\n';
    }
  }
  return csv;
}

}  // namespace causeway
