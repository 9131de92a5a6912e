// The definitions of <causeway/analysis/consistency.hpp>.
#pragma once

#include <causeway/analysis/consistency.hpp>
#include <causeway/compile/detail/compile.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// One model at one sex and age, with its states filled as the inputs have them. Counts are per person-year of
/// everyone.
class StartingFlows {
 public:
  StartingFlows(const CompiledModel& model, const Cell& cell) : model_(model), cell_(cell) {}

  [[nodiscard]] double deaths() const {
    double sum = 0;
    for (std::size_t index = 0; index < model_.states.size(); ++index) {
      const CompiledState& state = model_.states[index];
      if (state.death() != nullptr) sum += share(index, 0) * state.death()->value.at(cell_);
      if (state.has_fatal_ending()) sum += endings(index, 0) * state.endings.back().value.at(cell_);
    }
    return sum;
  }

 private:
  [[nodiscard]] double length(std::size_t state) const {
    const std::optional<Stay>& stay = model_.states[state].stay;
    return stay ? table_of(*stay).new_length(0.5) : infinity;
  }

  /// Whether it fills so soon that it has its steady share, though no prevalence is given.
  [[nodiscard]] bool is_passing(std::size_t state) const {
    const std::optional<Grid>& prevalence = model_.states[state].prevalence;
    return state > 0 && (!prevalence || prevalence->at(cell_) == 0) && length(state) <= 0.25;
  }

  [[nodiscard]] double pace(std::size_t state) const {
    double sum = 1e-9;
    for (const Exit& exit : model_.states[state].exits) sum += exit.by_time ? 0 : exit.value.at(cell_);
    return sum;
  }

  /// `depth` counts the steps taken upstream, so that a loop of short states ends.
  [[nodiscard]] double share(std::size_t state, std::size_t depth) const {
    if (is_passing(state)) return entries(state, depth) * -std::expm1(-pace(state) * length(state)) / pace(state);
    const auto given = [&](const CompiledState& one) { return one.prevalence ? one.prevalence->at(cell_) : 0; };
    if (state > 0) return given(model_.states[state]);
    double rest = 1;
    for (const CompiledState& other : model_.states) rest -= given(other);
    return rest;
  }

  [[nodiscard]] double endings(std::size_t state, std::size_t depth) const {
    if (is_passing(state)) return entries(state, depth) * std::exp(-pace(state) * length(state));
    return length(state) > 0 ? share(state, depth) * pace(state) / std::expm1(pace(state) * length(state)) : 0;
  }

  [[nodiscard]] double entries(std::size_t state, std::size_t depth) const {
    double sum = 0;
    for (std::size_t from = 0; from < model_.states.size() && depth < 8; ++from) {
      for (const Exit& exit : model_.states[from].exits) {
        if (exit.to == state && !exit.by_time) sum += share(from, depth + 1) * exit.value.at(cell_);
      }
      for (const Exit& ending : model_.states[from].endings) {
        if (ending.to == state) sum += endings(from, depth + 1) * ending.value.at(cell_);
      }
    }
    return sum;
  }

  const CompiledModel& model_;
  Cell cell_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::vector<Consistency> check_consistency(Options options, const Demography& demography,
                                                           const std::vector<Cause>& causes) {
  options.simulants = 1;
  options.shard = {};
  const detail::Compiled compiled = detail::compile(options, demography, causes);
  std::vector<Consistency> rows;
  rows.reserve(compiled.causes.size());
  for (const detail::CompiledCause& cause : compiled.causes) rows.push_back({cause.name});
  const std::vector<double>& kept = compiled.layout.ages;
  const Interval start{compiled.start_year + 0.0, compiled.start_year + detail::edge_tolerance};
  for (const auto& [sex, ages, people] : compiled.bands) {
    for (std::size_t age = detail::bin_of(kept, ages.start); age <= detail::bin_of(kept, ages.end); ++age) {
      const detail::Cell cell{sex, detail::common_part(detail::bin_interval(kept, age, detail::infinity), ages), start};
      const double count = ages.end > ages.start ? people * detail::span_of(cell.ages) / detail::span_of(ages) : people;
      for (std::size_t cause = 0; cause < rows.size(); ++cause)
        rows[cause].input_deaths += count * compiled.causes[cause].mortality.at(cell);
      for (const detail::CompiledModel& model : compiled.models)
        rows[model.cause].implied_deaths += count * detail::StartingFlows(model, cell).deaths();
    }
  }
  for (const detail::CompiledModel& model : compiled.models) {
    for (const detail::CompiledState& state : model.states) {
      if (state.death() != nullptr && state.death()->by_time) rows[model.cause] = {};
    }
  }
  std::erase_if(rows, [](const Consistency& row) { return row.implied_deaths == 0 && row.input_deaths == 0; });
  return rows;
}

CAUSEWAY_INLINE std::string consistency_summary(const std::vector<Consistency>& causes) {
  if (causes.empty()) return {};
  std::string text = "Deaths a year at the start, by prevalence times EMR and by the CSMR:\n";
  for (const Consistency& one : causes) {
    const auto count = [](double deaths) { return fmt::format("{:.{}f}", deaths, deaths < 100 ? 2 : 0); };
    text += fmt::format("  {}: {} and {}", one.cause, count(one.implied_deaths), count(one.input_deaths));
    text += one.input_deaths > 0 ? fmt::format(" ({:.2f} times)\n", one.implied_deaths / one.input_deaths) : "\n";
  }
  return text;
}

}  // namespace causeway
