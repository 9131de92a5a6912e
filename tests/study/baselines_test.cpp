// Baselines side by side, and the past trend, on made-up histories whose truth is known.
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>
#include <support/models.hpp>

#include <cmath>

namespace baselines_test {

using namespace support;

/// An illness that people recover from at 0.1 a year, whose onset falls from 0.02 by `fall` each year from 2020.
/// The inputs have its true prevalence, and `reported` of its onset.
cw::Designer history(double fall, double reported, int years) {
  std::vector<double> onsets;
  std::vector<double> prevalences;
  double prevalence = 0.02 / 0.12;
  for (int year = 0; year < years; ++year) {
    const double onset = 0.02 * std::pow(1 - fall, year);
    const double steady = onset / (onset + 0.1);
    onsets.push_back(reported * onset);
    prevalences.push_back(steady + (prevalence - steady) * -std::expm1(-onset - 0.1) / (onset + 0.1));
    prevalence = steady + (prevalence - steady) * std::exp(-onset - 0.1);
  }
  return [=](const cw::Inputs&) {
    using enum Illness;
    const cw::Model model{"illness", cw::state<well>("well"),
                          cw::state<ill>("ill").prevalence(by_year(prevalences)).disability(0.2),
                          cw::at_rate<well, ill>(by_year(onsets)), cw::at_rate<ill, well>(0.1)};
    return cw::Design{.causes = {{{"illness"}, 0.0, {model}}},
                      .demography = cohort(0.01),
                      .scenarios = {{"halved", {{cw::transition(well, ill), 0.5}}}}};
  };
}

const cw::StudyPlan compared{.options = {.simulants = 1000}, .length = cw::years(5), .compare_baselines = true};

TEST_CASE("Each compared baseline averts what a study on it does") {
  const cw::Study study = cw::run_study({}, history(0, 0.6, 1), compared);
  CHECK(study.baselines.value().trends.empty());
  std::size_t found = 0;
  for (const cw::AvertedOnBaseline& row : study.baselines->averted) {
    if (row.cause != "illness") continue;
    ++found;
    const cw::Study alone = cw::run_study({}, history(0, 0.6, 1),
                                          {.options = compared.options,
                                           .length = compared.length,
                                           .expected = true,
                                           .calibrate = row.baseline == "calibrated",
                                           .reconcile = row.baseline == "reconciled"});
    CHECK(row.averted.dalys == cw::averted(alone.runs[0].results, alone.runs[1].results, "illness").dalys);
  }
  CHECK(found == 3);
  check_mentions(cw::summary(study), {"DALYs averted by halved, by baseline", "report the range"});
}

TEST_CASE("The past trend explains a gap from falling incidence, and not one from underreporting") {
  const cw::Study falling = cw::run_study({}, history(0.06, 1, 11), compared);
  const cw::PastTrend& real = falling.baselines.value().trends.at(0);
  CHECK(std::pair(real.first_year, real.last_year) == std::pair(2020, 2030));
  CHECK_THAT(real.followed, near(1, 2e-3));
  CHECK(real.held < 0.85);
  check_mentions(cw::summary(falling), {" yes\n"});

  const cw::Study underreported = cw::run_study({}, history(0, 0.6, 11), compared);
  const double steady = 0.012 / 0.112;
  const double closing = steady + (1 / 6.0 - steady) * (std::exp(-1.12) - std::exp(-1.232)) / 0.112;
  CHECK_THAT(underreported.baselines.value().trends.at(0).held, near(6 * closing, 1e-3));
  CHECK_THAT(underreported.baselines->trends.at(0).followed, near(6 * closing, 1e-3));
  check_mentions(cw::summary(underreported), {" no\n"});
  check_mentions(cw::summary(cw::run_study({}, history(0, 1, 10), compared)), {" no gap\n"});
  CHECK(cw::run_study({}, history(0, 1, 9), compared).baselines.value().trends.empty());
}

}  // namespace baselines_test
