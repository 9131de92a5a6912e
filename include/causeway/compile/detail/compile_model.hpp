#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/detail/sampler.hpp>
#include <causeway/model/model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace causeway::detail {

/// Per year. Past this, a lifetime's cumulative hazard is too large for a double to resolve the next event in it.
inline constexpr double fastest_rate = 1e9;

/// Samples one model's rates within its cause's restrictions, and checks them against each other.
class ModelCompiler {
 public:
  ModelCompiler(const Model& model, const CauseFacts& facts, Sampler& sampler)
      : model_(model),
        label_(facts.name == model.name ? model.name : facts.name + ", " + model.name),
        domains_(facts.restrictions),
        sampler_(sampler),
        out_{model.name, model.enum_type, domains_.progress} {}

  CompiledModel compile() && {
    check_structure();
    for (const State& state : model_.states) out_.states.push_back({state.name});
    add_prevalences();
    for (std::size_t state = 0; state < model_.states.size(); ++state) {
      add_transitions(state);
      add_burden(model_.states[state], out_.states[state]);
    }
    if (const auto& incidence = model_.incidence) {
      out_.incidence = {incidence->into, incidence->among, sample(incidence->rate, "the incidence", domains_.onset)};
    }
    return std::move(out_);
  }

 private:
  Grid sample(const Rate& rate, const std::string& what, const Domain& domain, double most = fastest_rate) {
    return compact(sampler_.sample(rate, label_ + ": " + what, domain, most));
  }

  // The compiler has checked the rows, but a model's fields can be changed afterwards.
  void check_structure() const {
    const std::size_t count = model_.states.size();
    if (count == 0 || count > most_states) fail("{}: a model needs 1 to {} states, not {}", label_, most_states, count);
    std::set<std::string> names;
    for (const State& state : model_.states) {
      if (state.name.empty() || !names.insert(state.name).second) {
        fail("{}: each state needs a name of its own, but one is \"{}\"", label_, state.name);
      }
    }
    if (model_.states.front().prevalence) {
      fail("{}: {} is the first state and takes everyone else, so it cannot have a prevalence", label_,
           model_.states.front().name);
    }
    std::set<std::size_t> arrows;
    for (const Transition& arrow : model_.transitions) {
      if (arrow.from >= count || arrow.to >= count || arrow.from == arrow.to ||
          arrow.rate.has_value() == arrow.stay.has_value() || !arrows.insert(arrow.from * count + arrow.to).second) {
        fail("{}: the transition from state {} to state {} must join two of its states, once, by a rate or a stay",
             label_, arrow.from, arrow.to);
      }
    }
    if (const auto& incidence = model_.incidence;
        incidence && (std::max)(incidence->into, incidence->among.value_or(0)) >= count) {
      fail("{}: its incidence names a state that it does not have", label_);
    }
  }

  void add_prevalences() {
    std::vector<const Grid*> shares;
    for (std::size_t index = 0; index < model_.states.size(); ++index) {
      const State& state = model_.states[index];
      if (!state.prevalence) continue;
      out_.states[index].prevalence = sample(*state.prevalence, "the prevalence of " + state.name, domains_.onset, 1);
      shares.push_back(&*out_.states[index].prevalence);
    }
    tabulate_over(shares, sampler_.start_year, [&](const Cell& cell) {
      const double total = sum_at(shares, cell);
      if (total > 1 + 1e-12) {
        fail("{}: prevalences sum to {:g}, past 1, for {}: {}", label_, total, cell.describe(), prevalences_at(cell));
      }
      return total;
    });
  }

  [[nodiscard]] std::string prevalences_at(const Cell& cell) const {
    std::vector<std::string> parts;
    for (std::size_t index = 0; index < model_.states.size(); ++index) {
      const CompiledState& state = out_.states[index];
      if (!state.prevalence) continue;
      parts.push_back(fmt::format("{} ({}) is {:g}", state.name, model_.states[index].prevalence->name(),
                                  state.prevalence->at(cell)));
    }
    return join(parts);
  }

  [[nodiscard]] const Domain& domain_of(const Transition& arrow) const {
    const bool recurrence = model_.incidence && arrow.to == model_.incidence->into && arrow.from > arrow.to;
    return arrow.rate && (arrow.from == 0 || recurrence) ? domains_.onset : domains_.progress;
  }

  void add_transitions(std::size_t from) {
    CompiledState& state = out_.states[from];
    for (const Transition& arrow : model_.transitions) {
      if (arrow.from != from) continue;
      const std::string route = fmt::format("from {} to {}", state.name, model_.states[arrow.to].name);
      const Domain& domain = domain_of(arrow);
      if (!arrow.split.empty()) check_split(arrow, state.name);
      const Grid share = sample(arrow.share.value_or(1), "the proportion " + route, domain, 1);
      if (arrow.rate) {
        const Grid rate = sample(*arrow.rate, "the rate " + route, domain);
        const auto product = [&](const Cell& cell) { return rate.at(cell) * share.at(cell); };
        state.exits.push_back({arrow.to, compact(tabulate_over({&rate, &share}, sampler_.start_year, product))});
      } else {
        state.stay = arrow.stay;
        state.endings.push_back({arrow.to, share});
      }
    }
    const auto by_target = [](const Exit& a, const Exit& b) { return a.to < b.to; };
    std::sort(state.exits.begin(), state.exits.end(), by_target);
    std::sort(state.endings.begin(), state.endings.end(), by_target);
    const Domain& onset = domains_.onset;
    if (from == 0 && state.stay && (onset.sex || onset.ages.start > 0 || onset.ages.end < oldest_age)) {
      fail("{}: {} is the first state and ends after a stay, which would break the cause's restrictions", label_,
           state.name);
    }
  }

  void check_split(const Transition& arrow, const std::string& from) {
    Rate total = arrow.split.front();
    for (std::size_t part = 1; part < arrow.split.size(); ++part) total = total + arrow.split[part];
    const Domain& domain = domain_of(arrow);
    const Grid sum = sampler_.sample(total, label_ + ": the sum of the proportions out of " + from, domain);
    tabulate_over({&sum}, sampler_.start_year, [&](const Cell& cell) {
      if (domain.contains(cell) && std::abs(sum.at(cell) - 1) > 1e-6) {
        fail("{}: the proportions out of {} ({}) sum to {:g} for {}; they must sum to 1", label_, from, total.name(),
             sum.at(cell), cell.describe());
      }
      return 0.0;
    });
  }

  void add_burden(const State& state, CompiledState& out) {
    if (state.excess_mortality) {
      out.exits.push_back(
          {none, sample(*state.excess_mortality, "the excess mortality of " + state.name, domains_.death)});
    }
    if (state.disability_weight) {
      out.weight = sample(*state.disability_weight, "the disability weight of " + state.name, domains_.disability, 1);
    }
  }

  const Model& model_;
  std::string label_;
  Domains domains_;
  Sampler& sampler_;
  CompiledModel out_;
};

}  // namespace causeway::detail
