// How long a study must run for its cohort to die.
#pragma once

#include <causeway/compile/detail/check_options.hpp>
#include <causeway/compile/detail/compile.hpp>
#include <causeway/solver/expect.hpp>
#include <causeway/study/detail/setups.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace causeway::detail {

/// The first whole year after which next to no one of a scenario is expected to be alive: a millionth of them, and a
/// hundredth of a simulant. So all but one in a hundred runs of the stepper end with no one left.
inline double years_until_all_die(Setup setup) {
  if (setup.options.birth_rate) fail("a run with births has no lifetime; give its length in years");
  setup.options.shard = {};
  setup.options.discount.reset();
  const double few = (std::min)(0.01, 1e-6 * static_cast<double>(setup.options.simulants));
  double left = 0;
  for (const double length : {80.0, 200.0, 800.0, longest_run}) {
    setup.options.resolution.horizon = years(length);
    const Results results = expect(setup.options, setup.demography, setup.causes, years(length));
    const ResultData& data = data_of(results);
    const std::size_t width = HeadCounts::width(data.layout);
    for (std::size_t year = 1; year <= data.years(); ++year) {
      left = data.heads.totals[year * width];
      if (left < few) return static_cast<double>(year);
    }
  }
  fail("the cohort has no lifetime: after {} years {:.3g}% of it is alive; give the run's length in years", longest_run,
       100 * left / static_cast<double>(setup.options.simulants));
}

/// The plan with the length that its slowest scenario needs.
inline StudyPlan for_a_lifetime(StudyPlan plan, const std::vector<Setup>& setups) {
  double longest = 0;
  for (const Setup& setup : setups)
    in_scenario(setup.name, [&] { longest = (std::max)(longest, years_until_all_die(setup)); });
  if (plan.hold_all_causes) {  // the causes will no longer add to the all-cause rate
    const Setup held{"baseline",
                     {.simulants = plan.options.simulants,
                      .start_year = plan.options.start_year,
                      .ages = plan.options.ages,
                      .exit_age = plan.options.exit_age,
                      .sex = plan.options.sex},
                     setups.front().demography,
                     {}};
    longest = (std::max)(longest, years_until_all_die(held));
  }
  plan.length = years(longest);
  plan.options.resolution.horizon = (std::max)(plan.options.resolution.horizon, plan.length);
  return plan;
}

/// The length was found on one set of inputs, and another draw may live longer.
inline void warn_of_survivors(Study& study) {
  double most = 0;
  for (const Run& run : study.runs) {
    const ResultData& data = data_of(run.results);
    const std::vector<double>& heads = data.heads.totals;
    if (!heads.empty() && heads.front() > 0)
      most = (std::max)(most, heads[heads.size() - HeadCounts::width(data.layout)] / heads.front());
  }
  if (most < 1e-3) return;
  study.source.notes.push_back(
      {Note::Kind::warning,
       fmt::format("After the {:g} years that the central inputs as given take to die out, one run has "
                   "{:.3g}% of its people alive. Give a longer run in years.",
                   study.plan.length.in_years(), 100 * most)});
}

}  // namespace causeway::detail
