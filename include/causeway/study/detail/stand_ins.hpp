// Inputs named SCENARIO:NAME, which stand in for NAME in that scenario.
#pragma once

#include <causeway/causes/shapes.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/rates/inputs.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <typeinfo>
#include <vector>

namespace causeway::detail {

/// The inputs as a scenario sees them; empty if it has no stand-ins.
inline std::optional<Inputs> with_stand_ins(const Inputs& inputs, const std::vector<std::string>& names,
                                            const std::string& scenario) {
  std::optional<Inputs> replaced_inputs;
  const std::string prefix = scenario + ':';
  for (const std::string& name : names) {
    if (!name.starts_with(prefix)) continue;
    const std::string replaced = name.substr(prefix.size());
    if (replaced == "population") fail("{} cannot be used: all scenarios follow the same people", name);
    if (!replaced_inputs) replaced_inputs = inputs;
    const Table& table = inputs.at(name);
    replaced_inputs->set(signed_table(replaced, table.bins(), table.source().empty() ? name : table.source()));
  }
  return replaced_inputs;
}

/// Whether GBD's causes read a variable of this name as a prevalence.
inline bool is_gbd_prevalence(std::string_view name) {
  if (name == "prevalence_hf_ihd" || name == "bcc_prevalence_ratio") return true;
  constexpr std::string_view stem = "prevalence_";
  return name.starts_with(stem) && name.size() > stem.size() + 1 &&
         name.find_first_of("csm", stem.size()) == stem.size() &&
         name.find_first_not_of("0123456789", stem.size() + 1) == std::string_view::npos;
}

/// The inputs that a scenario's rates are made from; empty if it stands in for no prevalence. An EMR is deaths over the
/// prevalence, so with a scenario's own prevalence fewer cases would only die the faster.
inline std::optional<Inputs> with_baseline_prevalences(const Inputs& of_scenario, const Inputs& baseline,
                                                       const std::string& scenario) {
  std::optional<Inputs> inputs;
  const std::string prefix = scenario + ':';
  for (const std::string& name : of_scenario.names()) {
    if (!is_gbd_prevalence(name) || !of_scenario.contains(prefix + name)) continue;
    if (!inputs) inputs = of_scenario;
    if (baseline.contains(name)) {
      inputs->set(baseline.at(name));
    } else {
      inputs->erase(name);
    }
  }
  return inputs;
}

/// A mean over a scenario's own mix of sequelae. Where it starts with no cases it has no mix, and later ones have
/// `usual`.
inline Rate weight_or_usual(const Rate& weights, const Rate& usual) {
  const auto value = [weights, usual](Sex sex, double age, double year) {
    const double weight = weights(sex, age, year);
    return weight == 0 ? usual(sex, age, year) : weight;
  };
  return Rate(Formula{value, weights.name(), formula_of(weights + usual).shape});
}

/// `causes` with the prevalences of `others`, and the disability weights that follow from those.
inline std::vector<Cause> with_prevalences(std::vector<Cause> causes, const std::vector<Cause>& others) {
  const auto same_states = [](const Model& a, const Model& b) { return a.states.size() == b.states.size(); };
  const auto same_models = [&](const Cause& a, const Cause& b) {
    return std::ranges::equal(a.models, b.models, same_states);
  };
  if (!std::ranges::equal(causes, others, same_models))
    fail("its prevalences give other states than the baseline's; give the baseline a prevalence too");
  for (std::size_t cause = 0; cause < causes.size(); ++cause) {
    causes[cause].prevalence = others[cause].prevalence;
    for (std::size_t model = 0; model < causes[cause].models.size(); ++model) {
      std::vector<State>& states = causes[cause].models[model].states;
      for (std::size_t at = 0; at < states.size(); ++at) {
        const State& other = others[cause].models[model].states[at];
        states[at].prevalence = other.prevalence;
        if (std::optional<Rate>& weight = states[at].disability_weight; weight && other.disability_weight)
          weight = weight_or_usual(*other.disability_weight, *weight);
      }
    }
  }
  return causes;
}

/// A `generic_cause` derives the rates that sustain its prevalence. Derived again from a scenario's inputs, they would
/// undo it: with fewer cases, for one, fewer would recover. So a stand-in changes only the rate that it names.
inline void keep_derived_rates(Cause& cause, const Cause& baseline, const Inputs& inputs, const std::string& scenario) {
  Model& model = cause.models.front();
  const Model& before = baseline.models.front();
  if (model.enum_type != typeid(IllnessState) || model.states.size() != 2 || before.states.size() != 2) return;
  const auto stood_in = [&](const char* measure) {
    return inputs.contains(fmt::format("{}:{}_c{}", scenario, measure, cause.facts.id));
  };
  const auto keep_exits = [&](std::size_t from) {
    std::erase_if(model.transitions, [&](const Transition& arrow) { return arrow.from == from; });
    for (const Transition& arrow : before.transitions) {
      if (arrow.from == from) model.transitions.push_back(arrow);
    }
  };
  if (!stood_in("remission")) keep_exits(1);
  if (!stood_in("incidence")) keep_exits(0);
  for (std::size_t state = 0; state < 2; ++state) {
    std::optional<Rate>& deaths = model.states[state].excess_mortality;
    deaths = before.states[state].excess_mortality;
    if (deaths && (stood_in("csmr") || stood_in("deaths"))) deaths = *deaths * (cause.mortality / baseline.mortality);
  }
}

}  // namespace causeway::detail
