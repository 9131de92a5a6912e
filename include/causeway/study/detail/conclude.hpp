// What a study gets once it has all its runs: its causes, its validation and its decision.
#pragma once

#include <causeway/analysis/detail/validation/without_risks.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/any_cause.hpp>
#include <causeway/compile/detail/compile.hpp>
#include <causeway/compile/detail/fingerprint.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/detail/decide.hpp>
#include <causeway/study/detail/lifetime.hpp>
#include <causeway/study/detail/like_notes.hpp>
#include <causeway/study/detail/partial_ages.hpp>
#include <causeway/study/detail/setups.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline Designer gbd_designer(const std::vector<std::string>& names) {
  return [names](const Inputs& inputs) { return gbd_causes(inputs, names); };
}

/// Of the causes and the demography alone, which is all that a merge builds again.
inline std::uint64_t models_hash(const Options& all, const Demography& people, const std::vector<Cause>& causes) {
  const Options options = people_of(all);
  return Fingerprint(options, compile(options, people, without_risks(causes))).value;
}

/// One note stands for the warnings of all runs that were not kept, which may be thousands.
inline void note_other_warnings(Study& study, const StudyRecord& record) {
  const std::vector<Note> known = study.notes();
  std::size_t count = 0;
  std::string first;
  for (const Trial& trial : record.trials) {
    const auto other = std::ranges::find_if(trial.warnings, [&](const Note& note) { return !has_like(known, note); });
    if (other != trial.warnings.end() && count++ == 0) first = describe(trial, record.varied) + ": " + other->text;
  }
  if (count == 0) return;
  study.source.notes.push_back(
      {Note::Kind::warning,
       fmt::format("Of the sets of inputs whose results are not kept, {} gave other warnings, such as {}", count,
                   first)});
}

/// `people` is the first run's demography, and is empty where the models are not at hand.
inline void conclude(Study& study, std::optional<Demography> people) {
  if (const auto& record = study.source.record) {
    decide(study, *record);
    note_other_warnings(study, *record);
  }
  warn_of_partial_ages(study);
  if (study.plan.lifetime) warn_of_survivors(study);
  if (!people) return;
  // Adjusting changes the EMRs on purpose, so they are checked against their new values.
  std::vector<Cause> causes = study.causes;
  if (study.calibration) causes = study.calibration->causes = adjusted(causes, study.calibration->factors);
  if (study.reconciliation) causes = study.reconciliation->causes = adjusted(causes, study.reconciliation->factors);
  if (study.plan.hold_all_causes) people->modelled_mortality = 0.0;  // so that no cause's deaths count as on top
  study.validation = validate(study.runs.front().results, *people, causes, study.plan.tolerance);
}

}  // namespace causeway::detail
