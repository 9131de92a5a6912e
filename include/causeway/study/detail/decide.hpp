// Turns the totals of a study's trials into its decision and its Monte Carlo errors.
#pragma once

#include <causeway/study/detail/trial.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Reads totals for one simulant, from a whole run or from one of its batches.
struct PerSimulant {
  std::int64_t simulants;
  std::optional<std::size_t> batch{};

  double operator()(const RunTotals& totals, RunTotals::Entry entry) const {
    if (!batch) return totals.whole(entry) / static_cast<double>(simulants);
    const auto first_id = [&](std::size_t index) {
      return Wide{simulants} * Wide{index} / Wide{totals.batches.size()};
    };
    return totals.batches[*batch][entry] / static_cast<double>(first_id(*batch + 1) - first_id(*batch));
  }

  [[nodiscard]] double averted(const Trial& trial, std::size_t scenario, RunTotals::Entry entry) const {
    return (*this)(trial.totals.front(), entry) - (*this)(trial.totals[scenario], entry);
  }

  [[nodiscard]] Outcome outcome(const Trial& trial, std::size_t scenario, bool dalys) const {
    const RunTotals& totals = trial.totals[scenario];
    return {(*this)(totals, RunTotals::cost),
            dalys ? averted(trial, scenario, RunTotals::valued_ylls) + averted(trial, scenario, RunTotals::valued_ylds)
                  : (*this)(totals, RunTotals::qalys)};
  }
};

/// The trials of one kind that ran in several batches.
inline std::vector<const Trial*> batched_trials(const StudyRecord& record, Trial::Kind kind) {
  std::vector<const Trial*> found;
  for (const Trial& trial : record.trials) {
    if (trial.kind == kind && trial.batches() > 1) found.push_back(&trial);
  }
  return found;
}

inline Decision decision_of(const Study& study, const StudyRecord& record, bool dalys) {
  const StudyPlan& plan = study.plan;
  const PerSimulant whole{plan.options.simulants};
  const Trial::Kind drawn = plan.draws > 0 ? Trial::Kind::draw : Trial::Kind::central;
  const std::vector<const Trial*> batched = batched_trials(record, drawn);
  Decision decision{.threshold = plan.threshold, .effect_name = dalys ? "DALYs averted" : "QALYs"};
  for (const std::string& name : record.varied) decision.swings.push_back({name});
  for (std::size_t scenario = 0; scenario < study.scenarios.size(); ++scenario) {
    Strategy strategy{study.scenarios[scenario].name};
    for (const Trial& trial : record.trials) {
      const Outcome outcome = whole.outcome(trial, scenario, dalys);
      if (trial.kind == Trial::Kind::central) strategy.central = outcome;
      if (trial.kind == Trial::Kind::low) decision.swings[trial.index].low.push_back(outcome);
      if (trial.kind == Trial::Kind::high) decision.swings[trial.index].high.push_back(outcome);
      if (trial.kind == drawn) strategy.draws.push_back(outcome);
    }
    strategy.batches.resize(batched.empty() ? 0 : batched.front()->batches());
    for (const Trial* trial : batched) {
      for (std::size_t batch = 0; batch < strategy.batches.size(); ++batch) {
        const Outcome part = PerSimulant{whole.simulants, batch}.outcome(*trial, scenario, dalys);
        strategy.batches[batch].cost += part.cost / static_cast<double>(batched.size());
        strategy.batches[batch].effect += part.effect / static_cast<double>(batched.size());
      }
    }
    decision.strategies.push_back(std::move(strategy));
  }
  return decision;
}

/// Draws share their random numbers, so a batch is averaged over them before the spread of the batches is taken.
inline double averted_error(const std::vector<const Trial*>& trials, std::int64_t simulants, std::size_t scenario,
                            std::initializer_list<RunTotals::Entry> entries) {
  std::vector<double> sums(trials.front()->batches());
  const auto batches = static_cast<double>(sums.size());
  for (const Trial* trial : trials) {
    for (std::size_t batch = 0; batch < sums.size(); ++batch) {
      for (const RunTotals::Entry entry : entries)
        sums[batch] += PerSimulant{simulants, batch}.averted(*trial, scenario, entry);
    }
  }
  double mean = 0;
  double squares = 0;
  for (const double sum : sums) mean += sum / batches;
  for (const double sum : sums) squares += (sum - mean) * (sum - mean);
  return std::sqrt(squares / (batches - 1) / batches) / static_cast<double>(trials.size()) *
         static_cast<double>(simulants);
}

inline void decide(Study& study, const StudyRecord& record) {
  if (study.scenarios.size() < 2) return;
  const Layout& layout = data_of(study.runs.front().results).layout;
  const std::vector<const Trial*> batched = batched_trials(record, Trial::first(study.plan).kind);
  for (std::size_t scenario = 0; !batched.empty() && scenario < study.scenarios.size(); ++scenario) {
    const auto error = [&](auto... entries) {
      return averted_error(batched, study.plan.options.simulants, scenario, {entries...});
    };
    Burden errors{error(RunTotals::cases), error(RunTotals::deaths), error(RunTotals::ylls)};
    if (has_dalys(layout)) {
      errors.ylds = error(RunTotals::ylds);
      errors.dalys = error(RunTotals::ylls, RunTotals::ylds);
    }
    study.averted_errors.push_back(errors);
  }
  if (!counts(layout, Measure::costs)) return;
  const bool dalys = study.plan.decide_by_dalys || !counts(layout, Measure::qalys);
  if (!dalys || has_dalys(layout)) {
    study.decision = decision_of(study, record, dalys);
  } else {
    study.source.notes.push_back(
        {Note::Kind::warning,
         "The scenarios have costs but cannot be ranked: there are no utilities for QALYs, and "
         "DALYs lack a disability weight."});
  }
}

}  // namespace causeway::detail
