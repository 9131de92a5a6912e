// The definitions of <causeway/study/merge.hpp>.
#pragma once

#include <causeway/results/detail/each_shard_once.hpp>
#include <causeway/study/detail/conclude.hpp>
#include <causeway/study/detail/settings.hpp>
#include <causeway/study/merge.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace causeway::detail {

inline bool same_trials(const StudyRecord& a, const StudyRecord& b) {
  const auto same_shape = [](const RunTotals& x, const RunTotals& y) {
    return x.batches.size() == y.batches.size() && x.units == y.units && x.sums.size() == y.sums.size();
  };
  return std::ranges::equal(a.trials, b.trials, [&](const Trial& x, const Trial& y) {
    return x.kind == y.kind && x.index == y.index && std::ranges::equal(x.totals, y.totals, same_shape);
  });
}

inline void require_same_study(const Study& first, const Study& other) {
  const Shard a = first.plan.options.shard;
  const Shard b = other.plan.options.shard;
  const auto refuse = [&](const std::string& what) {
    fail("shard {}/{} and shard {}/{} are mismatched: they differ in {}", a.index, a.count, b.index, b.count, what);
  };
  const StudyRecord* const first_record = first.source.record.get();
  const StudyRecord* const other_record = other.source.record.get();
  if ((first_record == nullptr) != (other_record == nullptr)) refuse("the version or the function that made them");
  const bool by_draws = first.plan.shard_by_draws;
  if (a.count != b.count || by_draws != other.plan.shard_by_draws) refuse("how the run was split");
  const std::vector<Setting> first_settings = deciding_settings(first);
  const std::vector<Setting> other_settings = deciding_settings(other);
  for (const auto& [some, rest] :
       {std::pair(&first_settings, &other_settings), std::pair(&other_settings, &first_settings)}) {
    for (const Setting& setting : *some) {
      if (!contains(*rest, setting)) refuse(setting.name);
    }
  }
  if (first.source.hash != other.source.hash) refuse("their inputs");
  // Draws may differ in their series, as when only some need a balancing flow.
  const Layout& first_layout = data_of(first.runs.front().results).layout;
  const Layout& other_layout = data_of(other.runs.front().results).layout;
  if (first_layout.age_groups != other_layout.age_groups) refuse("their age groups");
  if (!by_draws && first.runs.size() != other.runs.size()) refuse("their number of runs");
  if (first_record == nullptr) return;
  if (first_record->scenarios_hash != other_record->scenarios_hash ||
      first_record->user_designed != other_record->user_designed || first_record->varied != other_record->varied ||
      (!by_draws && !same_trials(*first_record, *other_record))) {
    refuse("their models or scenarios");
  }
}

inline void add_draws(const Study& shard, Study& whole, StudyRecord& record) {
  for (const Run& run : shard.runs) {
    if (run.draw) whole.runs.push_back(run);
  }
  if (!shard.source.record) return;
  for (const Trial& trial : shard.source.record->trials) {
    if (trial.kind != Trial::Kind::central) record.trials.push_back(trial);
  }
}

inline void merge_run(const std::vector<Study>& shards, std::size_t index, Run& whole) {
  std::vector<std::vector<Results>> parts(1 + whole.counterfactuals.size());
  for (const Study& shard : shards) {
    const Run& run = shard.runs[index];
    if (!std::ranges::equal(run.counterfactuals, whole.counterfactuals, {}, &Counterfactual::risk,
                            &Counterfactual::risk))
      fail("the shards are mismatched: they attribute burden to different risks");
    parts.back().push_back(run.results);
    for (std::size_t risk = 0; risk < run.counterfactuals.size(); ++risk)
      parts[risk].push_back(run.counterfactuals[risk].results);
  }
  whole.results = merge(parts.back());
  for (std::size_t risk = 0; risk < whole.counterfactuals.size(); ++risk)
    whole.counterfactuals[risk].results = merge(parts[risk]);
}

inline void add_trial_sums(const StudyRecord& shard, StudyRecord& whole) {
  for (std::size_t trial = 0; trial < whole.trials.size(); ++trial) {
    add_each_once(whole.trials[trial].warnings, shard.trials[trial].warnings);
    std::vector<RunTotals>& totals = whole.trials[trial].totals;
    for (std::size_t scenario = 0; scenario < totals.size(); ++scenario) {
      const std::vector<Wide>& more = shard.trials[trial].totals[scenario].sums;
      for (std::size_t at = 0; at < more.size(); ++at) totals[scenario].sums[at] += more[at];
    }
  }
}

/// Gives the study its causes, from a shard that still has them or else from the inputs, and returns the demography.
inline std::optional<Demography> find_models(Study& whole, const std::vector<Study>& shards, const Designer* designer) {
  for (const Study& shard : shards) {
    if (designer != nullptr || !shard.source.record || !shard.source.record->demography) continue;
    whole.causes = shard.causes;
    return shard.source.record->demography;
  }
  const Inputs& inputs = whole.source.inputs;
  const StudyRecord* const record = whole.source.record.get();
  if (designer == nullptr && (record != nullptr ? record->user_designed : inputs.names().empty())) {
    if (record != nullptr) {
      whole.source.notes.push_back({Note::Kind::remark,
                                    "These shards are of models that a file cannot hold, so they are not validated or "
                                    "drawn. For that, give merge the function that built them."});
    }
    return std::nullopt;
  }
  Design design = (designer != nullptr ? *designer : gbd_designer(whole.plan.causes))(inputs);
  const Demography people = design.demography ? *design.demography : demography(inputs);
  if (record != nullptr && designer != nullptr &&
      models_hash(whole.plan.options, people, design.causes) != record->models_hash)
    fail("the function gives other causes or another demography than those that the shards ran");
  whole.causes = std::move(design.causes);
  return people;
}

inline Study merge_studies(std::vector<Study> shards, const Designer* designer) {
  if (shards.empty()) fail("there are no shards to merge");
  const auto index = [](const Study& study) { return study.plan.options.shard.index; };
  std::stable_sort(shards.begin(), shards.end(), [&](const Study& a, const Study& b) { return index(a) < index(b); });
  std::vector<int> indices;
  for (const Study& shard : shards) {
    require_runs(shard);
    require_same_study(shards.front(), shard);
    indices.push_back(index(shard));
  }
  require_each_shard_once(indices, shards.front().plan.options.shard.count);
  if (shards.size() == 1) return std::move(shards.front());

  Study whole = shards.front();
  StudyRecord record = whole.source.record ? *whole.source.record : StudyRecord{};
  if (whole.plan.shard_by_draws) {
    for (std::size_t shard = 1; shard < shards.size(); ++shard) add_draws(shards[shard], whole, record);
    std::stable_sort(whole.runs.begin(), whole.runs.end(), [](const Run& a, const Run& b) { return a.draw < b.draw; });
    std::stable_sort(record.trials.begin(), record.trials.end(), [](const Trial& a, const Trial& b) {
      return std::pair(a.kind, a.index) < std::pair(b.kind, b.index);
    });
  } else {
    for (std::size_t run = 0; run < whole.runs.size(); ++run) merge_run(shards, run, whole.runs[run]);
    for (std::size_t shard = 1; whole.source.record && shard < shards.size(); ++shard)
      add_trial_sums(*shards[shard].source.record, record);
  }
  for (Trial& trial : record.trials) {
    for (RunTotals& totals : trial.totals) totals.convert_sums();
  }
  if (whole.source.record) whole.source.record = std::make_shared<const StudyRecord>(std::move(record));
  whole.plan.options.shard = {};
  whole.plan.shard_by_draws = false;
  conclude(whole, find_models(whole, shards, designer));
  return whole;
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Study merge(std::vector<Study> shards) { return detail::merge_studies(std::move(shards), nullptr); }

CAUSEWAY_INLINE Study merge(std::vector<Study> shards, const Designer& designer) {
  return detail::merge_studies(std::move(shards), &designer);
}

}  // namespace causeway
