// Compiles one model's states and arrows.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/detail/risks/personal_sampler.hpp>
#include <causeway/compile/detail/sampler.hpp>
#include <causeway/model/detail/check_structure.hpp>
#include <causeway/model/model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace causeway::detail {

/// A state that a schedule leads to, and from what age in years.
struct EarlyEntry {
  std::size_t state;
  double age;
};

/// Samples one model's rates within its cause's restrictions, and checks them against each other.
class ModelCompiler {
 public:
  ModelCompiler(const Model& model, const CauseFacts& facts, PersonalSampler& personal)
      : model_(model),
        label_(facts.name == model.name ? model.name : facts.name + ", " + model.name),
        domains_(facts.restrictions),
        personal_(personal),
        sampler_(personal.sampler),
        out_{model.name, model.enum_type, domains_.progress} {}

  /// `scheduled` lists where schedules lead, which may be before the age of onset.
  CompiledModel compile(const std::vector<EarlyEntry>& scheduled) {
    check_structure(model_, label_);
    for (const State& state : model_.states) out_.states.push_back({state.name, domains_.progress});
    out_.states.front().possible = {};
    find_early_states(scheduled);
    add_prevalences(&State::prevalence, &CompiledState::prevalence, "prevalence");
    add_prevalences(&State::birth_prevalence, &CompiledState::birth_prevalence, "birth prevalence");
    for (std::size_t state = 0; state < model_.states.size(); ++state) {
      add_transitions(state);
      add_burden(model_.states[state], out_.states[state]);
      for (const Exit& exit : out_.states[state].exits) check_cap(exit, out_.states[state].name);
    }
    if (const auto& incidence = model_.incidence) {
      out_.incidence = {incidence->into, incidence->among, sample(incidence->rate, "the incidence", domains_.onset),
                        incidence->also, incidence->through};
    }
    return std::move(out_);
  }

  std::string weight_gap;  ///< Set if a disability weight has a gap that a simulant can reach.

 private:
  Grid sample(const Rate& rate, const std::string& what, const Domain& domain, double most = fastest_rate) {
    return compact(sampler_.sample(rate, label_ + ": " + what, domain, most));
  }

  void set_value(Exit& exit, const Rate& rate, const std::string& what, double most = fastest_rate) {
    std::tie(exit.value, exit.personal) = personal_.sample(rate, label_ + ": " + what, exit.domain, most);
  }

  /// Those whom a schedule moves before the age of onset still end their stays, lose their protection and have
  /// their costs.
  void find_early_states(const std::vector<EarlyEntry>& scheduled) {
    for (const auto& [state, age] : scheduled) {
      if (state >= out_.states.size() || !(age < out_.states[state].possible.ages.start)) continue;
      out_.states[state].possible.ages.start = age;
      for (const Transition& arrow : model_.transitions) {
        if (arrow.from == state && (arrow.stay || is_harmless(arrow))) find_early_states({{arrow.to, age}});
      }
    }
  }

  /// Whether an arrow at a rate leads to a state that is no part of the disease.
  [[nodiscard]] bool is_harmless(const Transition& arrow) const {
    const State& to = model_.states[arrow.to];
    return arrow.to == 0 || (!to.prevalence && !to.excess_mortality && !to.disability_weight &&
                             !to.disability_unknown && !(model_.incidence && model_.incidence->into == arrow.to));
  }

  /// A curve is capped before its factor is applied, which matters only if a tiny factor lets people get that far.
  void check_cap(const Exit& exit, const std::string& state) const {
    if (!exit.by_time) return;
    const HazardCurve& curve = *exit.by_time;
    std::size_t piece = 1;
    while (piece < curve.rates.size() && curve.rates[piece] < fastest_rate) ++piece;
    if (piece == curve.rates.size() || curve.starts[piece] > oldest_age) return;
    for (const double factor : exit.value.values) {
      if (factor == 0 || factor > 1e-4 || factor * curve.totals[piece] > 20) continue;
      fail(
          "{}: a curve by time in {} passes 1e9 a year at {:.3g} years, before its factor of {:g} is applied. Put the "
          "level in the curve's own parameters.",
          label_, state, curve.starts[piece], factor);
    }
  }

  void add_prevalences(std::optional<Rate> State::*given, std::optional<Grid> CompiledState::*sampled,
                       const char* kind) {
    std::vector<const Grid*> shares;
    for (std::size_t index = 0; index < model_.states.size(); ++index) {
      const State& state = model_.states[index];
      if (!(state.*given)) continue;
      const std::string what = fmt::format("the {} of {}", kind, state.name);
      shares.push_back(&(out_.states[index].*sampled)
                            .emplace(given == &State::prevalence
                                         ? sample(*(state.*given), what, domains_.onset, 1)
                                         : sampler_.sample_at_birth(
                                               *(state.*given), fmt::format("{}: {}", label_, what), domains_.onset)));
    }
    if (shares.size() < 2) return;
    tabulate_over(shares, sampler_.start_year, [&](const Cell& cell) {
      const double total = sum_at(shares, cell);
      if (total <= 1 + 1e-12) return total;
      std::vector<std::string> parts;
      for (std::size_t index = 0; index < model_.states.size(); ++index) {
        const State& state = model_.states[index];
        if (state.*given)
          parts.push_back(fmt::format("{} ({}) is {:g}", state.name, (state.*given)->name(),
                                      (out_.states[index].*sampled)->at(cell)));
      }
      fail("{}: {}s sum to {:g}, past 1, for {}: {}", label_, kind, total, cell.describe(), join(parts));
    });
  }

  [[nodiscard]] const Domain& domain_of(const Transition& arrow) const {
    if (arrow.stay) return arrow.from == 0 ? domains_.progress : out_.states[arrow.from].possible;
    if (arrow.from != 0 && is_harmless(arrow)) return out_.states[arrow.from].possible;
    const bool recurrence =
        model_.incidence && arrow.to == model_.incidence->into && arrow.from > arrow.to && !arrow.balancing;
    return arrow.from == 0 || recurrence ? domains_.onset : domains_.progress;
  }

  /// Keeps the exits in order of target, with a balancing one after the model's own.
  static void insert(std::vector<Exit>& exits, Exit exit) {
    const auto later = [&](const Exit& other) {
      return other.to > exit.to || (other.to == exit.to && other.balancing);
    };
    const auto place = std::ranges::find_if(exits, later);
    exits.insert(place, std::move(exit));
  }

  void add_transitions(std::size_t from) {
    CompiledState& state = out_.states[from];
    for (const Transition& arrow : model_.transitions) {
      if (arrow.from != from) continue;
      const std::string route =
          fmt::format("from {} to {}", state.name, arrow.fatal() ? "death" : model_.states[arrow.to].name);
      Exit exit{.to = arrow.to,
                .by_time = arrow.by_time ? hazard_of(*arrow.by_time) : nullptr,
                .balancing = arrow.balancing,
                .domain = domain_of(arrow)};
      if (arrow.share && (arrow.stay || !arrow.split.empty())) check_split(arrow, state.name);
      if (arrow.stay) {
        state.stay = arrow.stay;
        set_value(exit, arrow.share.value_or(1), "the proportion " + route, 1);
      } else if (!arrow.share || names_a_risk(*arrow.rate * *arrow.share)) {
        set_value(exit, arrow.share ? *arrow.rate * *arrow.share : *arrow.rate, "the rate " + route);
      } else {
        const Grid share = sample(*arrow.share, "the proportion " + route, exit.domain, 1);
        exit.value = product_of(sample(*arrow.rate, "the rate " + route, exit.domain), share, sampler_.start_year);
      }
      insert(arrow.rate ? state.exits : state.endings, std::move(exit));
    }
    const Domain& onset = domains_.onset;
    if (from == 0 && state.stay && (onset.sex || onset.ages.start > 0 || onset.ages.end < oldest_age)) {
      fail("{}: {} is the first state and ends after a stay, which would break the cause's restrictions", label_,
           state.name);
    }
  }

  void check_split(const Transition& arrow, const std::string& from) {
    std::vector<Rate> shares;
    for (const Transition& other : model_.transitions) {
      if (are_one_row(arrow, other)) shares.push_back(*other.share);
    }
    // Calibrating gives each arrow of a split a rate of its own, and their shares are then read from `split`.
    if (arrow.rate && shares.size() < arrow.split.size()) shares = arrow.split;
    Rate total = shares.front();
    for (std::size_t part = 1; part < shares.size(); ++part) total = total + shares[part];
    const Domain& domain = domain_of(arrow);
    const std::string what = label_ + ": the sum of the proportions out of " + from;
    if (names_a_risk(total)) {
      personal_.formula(total, what, domain, {1 - 1e-6, 1 + 1e-6});
      return;
    }
    const Grid sum = sampler_.sample(total, what, domain);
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
      out.exits.push_back({.by_time = state.mortality_by_time ? hazard_of(*state.mortality_by_time) : nullptr,
                           .domain = domains_.death});
      set_value(out.exits.back(), *state.excess_mortality, "the excess mortality of " + state.name);
    }
    if (out.is_instant() && (!out.exits.empty() || state.disability_weight)) {
      fail(
          "{}: {} is left at once, so it can have no rate, excess mortality or disability weight; a share may go to "
          "death",
          label_, state.name);
    }
    if (out.has_fatal_ending()) {
      tabulate_over({&out.endings.back().value}, sampler_.start_year, [&](const Cell& cell) {
        if (out.endings.back().value.at(cell) == 0 || domains_.death.contains(cell) || !domains_.onset.contains(cell))
          return 0.0;
        fail("{}: {} leads to death for {}, where the cause's restrictions allow none", label_, state.name,
             cell.describe());
      });
    }
    if (state.disability_weight) {
      out.weight = compact(sampler_.sample(sampler_.as_value(*state.disability_weight),
                                           label_ + ": the disability weight of " + state.name, domains_.disability, 1,
                                           &weight_gap));
    }
  }

  const Model& model_;
  std::string label_;
  Domains domains_;
  PersonalSampler& personal_;
  Sampler& sampler_;
  CompiledModel out_;
};

}  // namespace causeway::detail
