// Runs a whole study: every scenario on every draw, with validation and the decision.
#pragma once

#include <causeway/analysis/validate.hpp>
#include <causeway/causes/any_cause.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/approximate.hpp>
#include <causeway/simulation/simulation.hpp>
#include <causeway/solver/expect.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/study.hpp>

#include <functional>

namespace causeway {

/// Runs GBD causes on named inputs as the `causeway` program does: each draw and scenario on the same seed, and then
/// validation and the decision, which a shard gets when it is merged. `progress` is called on the caller's thread with
/// the share done, from 0 to 1. Before any run begins, `warn` is given each warning that is known by then; they are
/// among the study's notes too.
///
/// The inputs `cost:PLACE`, `qaly_loss:PLACE`, `utility:PLACE` and `utility` are values of every scenario.
/// `SCENARIO:NAME` stands in for `NAME` in that scenario, and `intervention:NAME` also creates it.
/// Throws `Error` if one of these matches nothing in the run.
Study run_study(const Inputs& inputs, const StudyPlan& plan, const std::function<void(double)>& progress = {},
                const std::function<void(const Note&)>& warn = {});

/// The same for your own models, which `designer` builds from each draw. `plan.causes` must be empty.
Study run_study(const Inputs& inputs, const Designer& designer, const StudyPlan& plan,
                const std::function<void(double)>& progress = {}, const std::function<void(const Note&)>& warn = {});

/// Makes all the checks of that `run_study` and runs nothing. Returns the notes that are known by then.
std::vector<Note> check_study(const Inputs& inputs, const Designer& designer, const StudyPlan& plan);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/study/detail/run_study.ipp>
#endif
