#include <causeway/analysis/burden.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/study/merge.hpp>
#include <support/studies.hpp>

namespace study_test {

using namespace support;

TEST_CASE("A study runs each draw in both scenarios and takes differences within draws") {
  cw::StudyPlan plan = paired_plan();
  plan.expected = true;
  const cw::Study study = cw::run_study(drawn_inputs(), plan);
  REQUIRE(study.runs.size() == 6);
  std::vector<double> averted;
  for (std::size_t draw = 0; draw < 3; ++draw) {
    const cw::Run& baseline = study.runs[2 * draw];
    const cw::Run& intervention = study.runs[2 * draw + 1];
    CHECK(baseline.scenario + intervention.scenario == "baselineintervention");
    CHECK(intervention.draw == draw);
    // 1,800 start well, and leave by onset or at the background rate of 0.02.
    const auto cases = [](double onset) { return -1800 * onset / (onset + 0.02) * std::expm1(-2 * (onset + 0.02)); };
    const double onset = 0.01 * std::pow(2, draw);
    CHECK_THAT(cw::burden(baseline.results).cases, near(cases(onset), 1e-3));
    averted.push_back(cases(onset) - cases(onset / 2));
  }
  const cw::Estimate expected = cw::estimate(averted);
  check_mentions(cw::summary(study), {"Averted", fmt::format("({:.3g} to {:.3g})", expected.lower, expected.upper)});
}

TEST_CASE("Without draws a study runs their mean and says so") {
  cw::StudyPlan plan = paired_plan();
  plan.draws = 0;
  plan.step = cw::days(1000);
  std::vector<double> progress;
  const cw::Study study = cw::run_study(drawn_inputs(), plan, [&](double share) { progress.push_back(share); });
  CHECK(study.runs.size() == 2);
  CHECK(study.runs[0].results.elapsed() == cw::years(2));
  CHECK(count_notes(study.notes(), "3 draws; their mean is used") == 1);
  CHECK(std::is_sorted(progress.begin(), progress.end()));
  CHECK(progress.back() == 1);
}

TEST_CASE("A plan that cannot be run is refused") {
  const auto changed = [](void (*change)(cw::StudyPlan&)) {
    cw::StudyPlan plan = paired_plan();
    change(plan);
    return [plan] { cw::run_study(drawn_inputs(), plan); };
  };
  using P = cw::StudyPlan&;
  check_refused(changed([](P plan) { plan.step = {}; }), {"at least a minute"});
  check_refused(changed([](P plan) { plan.options.simulants = 0; }), {"at least one simulant"});
  check_refused(changed([](P plan) { plan.calibrate = plan.reconcile = true; }), {"not both"});
  check_refused(changed([](P plan) { plan.batches = 0; }), {"batches must be from 1"});
  check_refused(changed([](P plan) { plan.threshold = -1; }), {"threshold must be"});
  check_refused(changed([](P plan) { plan.threshold = 1; }), {"a threshold", "needs costs"});
  check_refused(changed([](P plan) { plan.one_way = true, plan.options.scales.clear(); }), {"needs a scenario"});
  check_refused(changed([](P plan) { plan.draws = 4; }), {"4 draws", "have 3"});
  check_refused(changed([](P plan) {
                  plan.options.shard = {0, 4};
                  plan.shard_by_draws = true;
                }),
                {"3 draws cannot be split into 4"});
}

TEST_CASE("Shards of studies that differ are refused") {
  const cw::Study first = cw::run_study(drawn_inputs(), paired_plan({0, 2}));
  const auto with = [&](const cw::Inputs& inputs, void (*change)(cw::StudyPlan&)) {
    cw::StudyPlan plan = paired_plan({1, 2});
    change(plan);
    return [first, second = cw::run_study(inputs, plan)] { cw::merge({first, second}); };
  };
  using P = cw::StudyPlan&;
  check_refused([] { cw::merge(std::vector<cw::Study>{}); }, {"no shards"});
  check_refused([&] { cw::merge({first}); }, {"missing: 1/2"});
  check_refused([&] { cw::merge({first, first}); }, {"0/2 is repeated"});
  check_refused(with(drawn_inputs(0.11), [](P) {}), {"differ in their inputs"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.options.seed = 1; }), {"differ in seed"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.options.scales[0].factor = 0.4; }), {"differ in scale"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.options.discount = cw::Discount{}; }), {"differ in discount"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.scenarios = {{"more"}}; }), {"differ in scenarios"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.batches = 10; }), {"differ in batches"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.options.age_groups = {0, 30}; }), {"age_groups"});
  check_refused(with(drawn_inputs(), [](P plan) { plan.shard_by_draws = true; }), {"how the run was split"});
}

}  // namespace study_test
