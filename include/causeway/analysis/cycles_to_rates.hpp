// Turns a model in cycles into one in continuous time. It needs Eigen's matrix functions, which are slow to compile,
// so <causeway/causeway.hpp> leaves it out.
#pragma once

#include <causeway/analysis/detail/matrix_rates.hpp>
#include <causeway/model/model.hpp>

#include <memory>
#include <optional>

namespace causeway {

/// The model whose rates give the same matrix over one cycle, by the matrix's logarithm. States and values are kept.
/// Throws `Error` where no rates do that, here if the probabilities are numbers and otherwise when a run is set up.
/// `start_year` is that of the run, and is needed only if a probability depends on `person::time`.
inline Model cycles_to_rates(const Model& model, std::optional<int> start_year = {}) {
  const auto matrix = std::make_shared<detail::MatrixRates>(model, start_year);
  Model converted = model;
  converted.cycles.reset();
  converted.schedules.clear();
  for (std::size_t entry = 0; entry < matrix->entries.size(); ++entry) {
    const auto& [from, to, probability] = matrix->entries[entry];
    const Rate rate = detail::MatrixRates::rate_of(matrix, entry);
    if (to == detail::none) {
      converted.states[from].excess_mortality = rate;
    } else {
      converted.transitions.push_back({.from = from, .to = to, .rate = rate});
    }
  }
  return converted;
}

}  // namespace causeway
