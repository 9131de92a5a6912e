// Writes a fit's factors into the causes, and says what it could not meet.
#pragma once

#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/detail/calibration/factors.hpp>
#include <causeway/analysis/detail/calibration/routes.hpp>
#include <causeway/analysis/detail/validation/verdicts.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/rates/inputs.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline void scale_by(const Inputs& factors, const std::string& name, std::optional<Rate>& rate) {
  if (rate && factors.contains(name)) rate = *rate * factors.at(name);
}

/// A share cannot pass 1, so the factor goes on the odds of dying at the end of a stay.
inline void scale_fatal_odds(Model& model, std::size_t state, const Rate& factor) {
  std::vector<Transition*> endings;
  for (Transition& arrow : model.transitions) {
    if (arrow.from == state && arrow.stay) endings.push_back(&arrow);
  }
  if (endings.size() < 2 || !std::ranges::any_of(endings, [](auto* arrow) { return arrow->fatal(); })) return;
  std::optional<Rate> total;
  for (Transition* arrow : endings) {
    const Rate share = arrow->share.value_or(1);
    arrow->share = arrow->fatal() ? share * factor : share;
    total = total ? *total + *arrow->share : *arrow->share;
  }
  std::vector<Rate> split;
  split.reserve(endings.size());
  for (const Transition* arrow : endings) split.push_back(arrow->share.value_or(1) / total.value_or(1));
  for (std::size_t index = 0; index < endings.size(); ++index) {
    endings[index]->share = split[index];
    endings[index]->split = split;
  }
}

/// Calls `visit(from, to)` for each balancing flow that a model may need.
template <class Visit>
void for_each_balancing_flow(const Model& model, const Visit& visit) {
  for (std::size_t state = 1; state < model.states.size(); ++state) {
    if (!model.states[state].prevalence) continue;
    visit(state, std::size_t{0});
    visit(std::size_t{0}, state);
  }
}

inline void apply_factors(const Inputs& factors, const std::string& cause, Model& model) {
  if (const std::string name = emr_factor_name(cause); factors.contains(name)) {
    for (std::size_t state = 0; state < model.states.size(); ++state) {
      scale_by(factors, name, model.states[state].excess_mortality);
      scale_fatal_odds(model, state, factors.at(name));
    }
  }
  if (const std::string name = incidence_factor_name(model.name); model.incidence && factors.contains(name)) {
    const IncidenceRoute route = RouteFinder(model, *model.incidence).find();
    for (const std::size_t index : route.scaled) scale_by(factors, name, model.transitions[index].rate);
    for (const std::size_t index : route.supply)
      scale_by(factors, supply_factor_name(model, model.transitions[index].to), model.transitions[index].rate);
  }
  for (Transition& arrow : model.transitions) {
    if (arrow.rate && !arrow.balancing) scale_by(factors, onset_factor_name(model, arrow.from, arrow.to), arrow.rate);
  }
  for_each_balancing_flow(model, [&](std::size_t from, std::size_t to) {
    if (const std::string name = balancing_rate_name(model, from, to); factors.contains(name))
      model.transitions.push_back({.from = from, .to = to, .rate = factors.at(name), .balancing = true});
  });
}

inline std::vector<Cause> with_factors(std::vector<Cause> causes, const Inputs& factors) {
  for (Cause& cause : causes) {
    for (Model& model : cause.models) apply_factors(factors, cause.facts.name, model);
  }
  return causes;
}

/// `fit` is "Calibration" or "Reconciliation".
inline void note_unmet(Cause& cause, const std::vector<Unmet>& unmet, const char* fit) {
  std::size_t count = 0;
  const Unmet* worst = nullptr;
  for (const Unmet& cell : unmet) {
    if (cell.subject.cause != cause.facts.name) continue;
    ++count;
    if (worst == nullptr || std::abs(cell.ratio - 1) > std::abs(worst->ratio - 1)) worst = &cell;
  }
  if (worst == nullptr) return;
  cause.notes.push_back({Note::Kind::warning,
                         fmt::format("{} cannot meet {} cell{} of {}. In the worst, {} is {:.2f} times the input ({}).",
                                     fit, count, count == 1 ? "" : "s", cause.facts.name, describe(worst->subject),
                                     worst->ratio, describe_scope(worst->sex, worst->ages, worst->year))});
}

}  // namespace causeway::detail
