#include <support/studies.hpp>

#include <thread>

namespace draws_test {

using namespace support;
namespace uncertain = cw::uncertain;

/// The discounted cost and QALYs of one person in `treatable`, in closed form.
cw::Outcome exact(double onset, double price) {
  const auto years = [](double exit, double discount) {
    const double rate = exit + std::log1p(discount);
    return -std::expm1(-5 * rate) / rate;
  };
  return {price * years(0.02 + onset, 0.05) + 1000 * (years(0.02, 0.05) - years(0.02 + onset, 0.05)),
          (years(0.02, 0.01) + years(0.02 + onset, 0.01)) / 2};
}

void check_outcome(cw::Outcome found, cw::Outcome wanted) {
  CHECK_THAT(found.cost, near(wanted.cost, 5e-4));
  CHECK_THAT(found.effect, near(wanted.effect, 5e-4));
}

cw::StudyPlan sampled_plan() {
  cw::StudyPlan plan = cohort_plan();
  plan.draws = 6;
  plan.options.seed = 9;
  plan.uncertain = {uncertain::gamma("onset", {.shape = 20, .rate = 100}), uncertain::normal("price", 0, 200)};
  return plan;
}

TEST_CASE("Each sampled draw and each one-way run has the outcome of its inputs") {
  cw::StudyPlan plan = sampled_plan();
  cw::Inputs inputs = cohort_inputs();
  inputs.erase("price");
  plan.uncertain = {cw::uncertain::gamma("onset", {.shape = 20, .rate = 100}), cw::uncertain::normal("price", 0, 200)};
  plan.totals_only = true;
  plan.one_way = true;
  const cw::Study study = cw::run_study(inputs, treatable, plan);
  REQUIRE(study.runs.size() == 2);
  CHECK(!study.runs[0].draw);
  const cw::Decision& decision = study.decision.value();
  for (std::size_t draw = 0; draw < 6; ++draw) {
    const double onset = plan.uncertain[0].draw(draw, 9)[0];
    check_outcome(decision.strategies.at(0).draws.at(draw), exact(onset, 0));
    check_outcome(decision.strategies.at(1).draws.at(draw), exact(onset / 2, plan.uncertain[1].draw(draw, 9)[0]));
  }
  check_outcome(decision.strategies[1].central.value(), exact(0.05, 0));  // the given onset, and the mean price
  CHECK(decision.swings.at(1).parameter == "price");
  check_outcome(decision.swings[1].low.at(1), exact(0.05, -200 * 1.959964));
  check_outcome(decision.swings[0].high.at(0), exact(59.3417 / 200, 0));  // chi-squared with 40 degrees of freedom
}

TEST_CASE("One-way runs vary the drawn inputs that matter, and keep shares adding to 1") {
  cw::Inputs inputs = cohort_inputs();
  inputs.erase("effect");
  inputs.set("price", {cw::Bin{}}, {{100}, {200}, {300}});
  inputs.set("unused", {cw::Bin{}}, {{1}, {2}, {3}});
  cw::StudyPlan plan = cohort_plan();
  plan.one_way = true;
  plan.uncertain = {uncertain::dirichlet({{"effect", 1}, {"prevented", 1}})};
  const cw::Decision decision = cw::run_study(inputs, treatable, plan).decision.value();
  REQUIRE(decision.swings.size() == 3);
  check_outcome(decision.swings[1].low.at(1), exact(0.1 * 0.975, 200));
  check_outcome(decision.swings[2].low.at(1), exact(0.05, 105));
  check_outcome(decision.swings[2].high.at(1), exact(0.05, 295));
}

TEST_CASE("A Dirichlet's central shares must add to 1") {
  cw::Inputs inputs = cohort_inputs();
  inputs.set("a", 0.5);
  cw::StudyPlan plan = cohort_plan();
  plan.uncertain = {uncertain::dirichlet({{"a", 1}, {"b", 9}})};
  check_refused([&] { cw::run_study(inputs, treatable, plan); }, {"shares a, b add to 1.4"});
}

TEST_CASE("Threads, batches and a further distribution change no draw") {
  for (const bool expected : {true, false}) {
    cw::StudyPlan plan = sampled_plan();
    plan.expected = expected;
    plan.options.threads = 1;
    plan.batches = 1;
    const cw::Study plain = cw::run_study(cohort_inputs(), treatable, plan);
    plan.options.threads = 3;
    plan.batches = 7;
    plan.uncertain.insert(plan.uncertain.begin(), uncertain::beta("idle", 1, 1));
    bool on_this_thread = true;
    const cw::Study shared =
        cw::run_study(cohort_inputs(), treatable, plan, [&, caller = std::this_thread::get_id()](double) {
          on_this_thread = on_this_thread && std::this_thread::get_id() == caller;
        });
    CHECK(on_this_thread);
    CHECK(count_notes(shared.notes(), "idle has a distribution, but changes no rate") == 1);
    REQUIRE(shared.runs.size() == 12);
    for (std::size_t run = 0; run < 12; ++run) {
      const cw::Results discounted = shared.runs[run].results.discounted();
      CHECK(shared.runs[run].results.rows() == plain.runs[run].results.rows());
      CHECK(discounted.rows() == plain.runs[run].results.discounted().rows());
      const cw::Outcome outcome = shared.decision.value().strategies[run % 2].draws[run / 2];
      CHECK_THAT(outcome.cost * 1000, near(discounted.total(cw::Measure::costs), 1e-8));
      CHECK_THAT(outcome.effect * 1000, near(discounted.total(cw::Measure::qalys), 1e-8));
    }
  }
}

TEST_CASE("Monte Carlo errors are the spread of a difference over seeds", "[long]") {
  cw::StudyPlan plan = cohort_plan();
  plan.expected = false;
  plan.options.simulants = 1010;  // so that the batches differ in size
  constexpr int seeds = 60;
  const double cost = exact(0.05, 300).cost - exact(0.1, 0).cost;
  const auto ever_ill = [](double onset) { return -onset / (onset + 0.02) * std::expm1(-5 * (onset + 0.02)); };
  const double spared = ever_ill(0.1) - ever_ill(0.05);
  double squared_misses = 0;
  double claimed = 0;
  double case_variance = 0;
  for (plan.options.seed = 0; plan.options.seed < seeds; ++plan.options.seed) {
    const cw::Study study = cw::run_study(cohort_inputs(), treatable, plan);
    const cw::Increment step = study.decision.value().increment("treated", "baseline");
    squared_misses += std::pow(step.cost.mean - cost, 2);
    claimed += std::pow(step.cost_error.value(), 2);
    case_variance += std::pow(study.averted_errors.at(1).cases, 2) / seeds;
  }
  CHECK_THAT(squared_misses / claimed, within(1, 4 * std::sqrt(2.0 / seeds)));
  // On common random numbers, each person is either spared or not.
  CHECK_THAT(case_variance, near(1010 * spared * (1 - spared), 4 * std::sqrt(2.0 / 19 / seeds)));
}

TEST_CASE("Without utilities, or on request, the effect is discounted DALYs averted") {
  cw::Inputs inputs = drawn_inputs();
  inputs.set("cost:other_causes", 1);
  cw::StudyPlan plan = paired_plan();
  plan.options.discount = cw::Discount{0, 0.03};
  for (const bool utilities : {false, true}) {
    if (utilities) inputs.set("utility", 0.9);
    plan.decide_by_dalys = plan.expected = utilities;
    const cw::Study study = cw::run_study(inputs, plan);
    const cw::Burden averted = cw::averted(study.runs[4].results.discounted(), study.runs[5].results.discounted());
    CHECK(study.decision.value().effect_name == "DALYs averted");
    CHECK_THAT(study.decision.value().strategies[1].draws[2].effect * 2000, near(averted.dalys.value(), 1e-7));
  }
}

TEST_CASE("A warning that differs in every draw is given once, and is not lost with the draws' results") {
  const auto noted = [](const cw::Inputs& in) {
    cw::Design design = treatable(in);
    design.causes[0].notes = {
        {cw::Note::Kind::warning, fmt::format("The onset of illness is high, at {}.", in.number("onset"))}};
    return design;
  };
  cw::StudyPlan plan = sampled_plan();
  const std::vector<cw::Note> kept = cw::run_study(cohort_inputs(), noted, plan).notes();
  CHECK(count_notes(kept, "is high") == 1);
  CHECK(count_notes(kept, "Later draws gave 10 more notes") == 1);
  const auto in_draws_alone = [&](const cw::Inputs& in) {
    return in.number("onset") == 0.1 ? treatable(in) : noted(in);
  };
  plan.totals_only = true;
  CHECK(count_notes(cw::run_study(cohort_inputs(), in_draws_alone, plan).notes(),
                    "6 gave other warnings, such as in draw 0: The onset") == 1);
}

TEST_CASE("Draws that cannot be run are refused, with the first that fails") {
  const auto with = [](const std::vector<cw::Distribution>& distributions, const cw::Inputs& inputs) {
    cw::StudyPlan plan = sampled_plan();
    plan.uncertain = distributions;
    plan.options.threads = 2;
    plan.totals_only = true;
    return [plan, inputs] { cw::run_study(inputs, treatable, plan); };
  };
  const cw::Distribution risky = uncertain::normal("onset", 0.1, 0.3);
  std::size_t first = 0;
  while (risky.draw(first, 9)[0] >= 0) ++first;
  cw::Inputs inputs = cohort_inputs();
  check_refused(with({risky}, inputs), {fmt::format("in draw {}:", first), "illness"});
  check_refused(with({risky, risky}, inputs), {"onset has two distributions"});
  inputs.set(cw::Table("onset", {{.sex = cw::Sex::male, .value = 1}, {.sex = cw::Sex::female, .value = 2}}));
  check_refused(with({risky}, inputs), {"onset varies by sex"});
  inputs.set("onset", {cw::Bin{}}, std::vector(6, std::vector{0.1}));
  check_refused(with({risky}, inputs), {"both draws in the inputs and a distribution"});

  const auto fickle = [](const cw::Inputs& in) {
    cw::Design design = treatable(in);
    design.scenarios[0].name = fmt::format("at {}", in.number("price"));
    return design;
  };
  check_refused([&] { cw::run_study(cohort_inputs(), fickle, sampled_plan()); }, {"the same scenarios"});
  check_refused([] { cw::run_study(cohort_inputs(), treatable, paired_plan()); }, {"from the design"});
  cw::StudyPlan plan = cohort_plan();
  plan.one_way = true;
  check_refused([&] { cw::run_study(cohort_inputs(), treatable, plan); }, {"has draws or a distribution"});
  plan = sampled_plan();
  plan.draws = 1'000'000'000'000;
  check_refused([&] { cw::run_study(cohort_inputs(), treatable, plan); }, {"GB", "totals_only"});
}

}  // namespace draws_test
