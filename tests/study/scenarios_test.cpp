#include <causeway/causes/larynx_cancer.hpp>
#include <support/studies.hpp>

namespace scenarios_test {

using namespace support;
using cw::Measure;

cw::StudyPlan mean_plan() {
  cw::StudyPlan plan = paired_plan();
  plan.options.scales.clear();
  plan.draws = 0;
  plan.expected = true;
  return plan;
}

cw::Inputs inputs_with(std::initializer_list<std::pair<const char*, double>> more) {
  cw::Inputs inputs = drawn_inputs();
  for (const auto& [name, value] : more) inputs.set(name, value);
  return inputs;
}

double background_rate(const cw::Results& results) {
  return results.total(Measure::deaths, {.cause = "other_causes"}) / results.total(Measure::person_time);
}

TEST_CASE("Inputs named after a place are its costs, utility and losses of QALYs") {
  const cw::Inputs inputs = inputs_with({{"cost:larynx_cancer:with_condition", 100},
                                         {"cost:larynx_cancer:susceptible:with_condition", -7},
                                         {"cost:larynx_cancer:with_condition:death", 30},
                                         {"cost:other_causes", 11},
                                         {"qaly_loss:larynx_cancer:susceptible:with_condition", 0.5},
                                         {"qaly_loss:other_causes", 0.25},
                                         {"utility", 0.9},
                                         {"utility:larynx_cancer:with_condition", 0.6}});
  const cw::Results results = cw::run_study(inputs, mean_plan()).runs.at(0).results;
  const double ill = results.total(Measure::person_time, {.state = "with_condition"});
  const double onsets = results.total(Measure::transitions, {.to_state = "with_condition"});
  const double deaths = results.total(Measure::deaths, {.cause = "larynx_cancer"});
  const double others = results.total(Measure::deaths, {.cause = "other_causes"});
  CHECK_THAT(results.total(Measure::costs), near(100 * ill - 7 * onsets + 30 * deaths + 11 * others, 1e-9));
  CHECK_THAT(results.total(Measure::qalys),
             near(0.9 * (results.total(Measure::person_time) - 0.4 * ill) - onsets / 2 - others / 4, 1e-9));
}

TEST_CASE("A stand-in creates the intervention, and every scenario counts what any does") {
  const cw::Study study = cw::run_study(
      inputs_with({{"intervention:cost:larynx_cancer:with_condition", 100}, {"intervention:utility", 0.5}}),
      mean_plan());
  REQUIRE(study.runs.size() == 2);
  const auto& [before, after] = std::pair(study.runs[0].results, study.runs[1].results);
  CHECK(study.runs[1].scenario == "intervention");
  CHECK(before.total(Measure::costs) == 0);
  CHECK_THAT(before.total(Measure::qalys), near(before.total(Measure::person_time), 1e-9));
  CHECK_THAT(after.total(Measure::qalys), near(before.total(Measure::person_time) / 2, 1e-9));
  CHECK_THAT(study.decision.value().strategies[1].draws.at(0).cost,
             near(100 * after.total(Measure::person_time, {.state = "with_condition"}) / 2000, 1e-9));
}

TEST_CASE("A scenario keeps the baseline's background mortality and adjustments") {
  for (const int adjustment : {0, 1, 2}) {
    INFO(adjustment);
    cw::StudyPlan plan = mean_plan();
    plan.calibrate = adjustment == 1;
    plan.reconcile = adjustment == 2;
    plan.scenarios = {
        {"cure"},
        {"half"},
        {"scaled", {{cw::transition(cw::LarynxCancer::susceptible, cw::LarynxCancer::with_condition), 0.5}}}};
    const cw::Study study = cw::run_study(inputs_with({{"cure:csmr_c423", 0}, {"half:incidence_c423", 0.0105}}), plan);
    REQUIRE(study.runs.size() == 4);
    for (const cw::Run& run : study.runs) CHECK_THAT(background_rate(run.results), near(0.02, 1e-6));
    CHECK(cw::burden(study.runs[1].results, "larynx_cancer").deaths == 0);
    CHECK_THAT(cw::burden(study.runs[2].results).cases, near(cw::burden(study.runs[3].results).cases, 1e-9));
    CHECK_THAT(cw::burden(study.runs[2].results).deaths, near(cw::burden(study.runs[3].results).deaths, 1e-9));
  }
}

TEST_CASE("A stand-in for a GBD cause changes only the rate that it names") {
  const cw::StateName well("asthma", "susceptible");
  const cw::StateName ill("asthma", "with_condition");
  for (const double csmr : {0.002, 0.019}) {  // with a remission, and with deaths that no case carries
    cw::StudyPlan plan = mean_plan();
    plan.causes = {"asthma"};
    plan.scenarios = {{"fewer"}, {"scaled", {{cw::transition(well, ill), 0.05}}}, {"milder"}};
    const double incidence = csmr < 0.01 ? 0.02 : 0.001;
    const cw::Study study = cw::run_study(inputs_with({{"incidence_c515", incidence},
                                                       {"prevalence_c515", 0.01},
                                                       {"csmr_c515", csmr},
                                                       {"fewer:incidence_c515", incidence / 20},
                                                       {"milder:csmr_c515", csmr / 2}}),
                                          plan);
    const auto total = [&](std::size_t run, Measure measure) {
      return study.runs.at(run).results.total(measure, {.state = "with_condition"});
    };
    CHECK(total(1, Measure::person_time) < 0.95 * total(0, Measure::person_time));
    for (const Measure measure : {Measure::person_time, Measure::deaths})
      CHECK_THAT(total(1, measure), near(total(2, measure), 1e-9));
    const auto rate = [&](std::size_t run, Measure measure) {
      return total(run, measure) / total(run, Measure::person_time);
    };
    CHECK_THAT(rate(3, Measure::deaths), near(rate(0, Measure::deaths) / 2, 1e-6));
    CHECK_THAT(rate(3, Measure::transitions), near(rate(0, Measure::transitions), 1e-6));
  }
}

TEST_CASE("An input that matches nothing in the run is refused") {
  const auto with = [](const char* name) { return [name] { cw::run_study(inputs_with({{name, 0.5}}), mean_plan()); }; };
  check_refused(with("cost:stroke:acute"), {"cost:stroke:acute matches nothing", "no model \"stroke\""});
  check_refused(with("utility:larynx_cancer:ill"), {"utility:larynx_cancer:ill matches nothing", "with_condition"});
  check_refused(with("cost:larynx_cancer:susceptible:death"), {"susceptible brings no deaths"});
  check_refused(with("qaly_loss:larynx_cancer:with_condition"), {"the forms are"});
  check_refused(with("utility:other_causes"), {"the forms are"});
  check_refused(with("intervention:cost:larynx:ill"), {"in the scenario intervention", "cost:larynx:ill"});
  check_refused(with("intervention:incidence_c495"), {"intervention:incidence_c495 matches nothing"});
  check_refused(with("interventon:incidence_c423"), {"no scenario interventon"});
  check_refused(with("intervention:population"), {"the same people"});
}

TEST_CASE("Scenarios that cannot be told apart or compared are refused") {
  const auto with = [](std::vector<cw::Scenario> scenarios) {
    cw::StudyPlan plan = mean_plan();
    plan.scenarios = std::move(scenarios);
    plan.calibrate = true;
    return [plan] { cw::run_study(drawn_inputs(), plan); };
  };
  check_refused(with({{"a"}, {"a"}}), {"two scenarios are named a"});
  for (const char* name : {"", "a:b", "cost"}) check_refused(with({{name}}), {"cannot be named"});
  check_refused(with({{"baseline", {{cw::background_mortality(), 2}}}}), {"baseline cannot have scales"});
  check_refused(with({{"a", {cw::scaled(cw::background_mortality(), cw::from_input("uptake"))}}}),
                {"in the scenario a", "uptake"});

  cw::StudyPlan plan = mean_plan();
  plan.options.birth_rate = cw::from_input("fertility");
  check_refused(
      [&] {
        cw::run_study(inputs_with({{"fertility", 0.02}, {"intervention:fertility", 0.01}}), plan);
      },
      {"the same birth rate"});
}

TEST_CASE("A factor that names an input follows its draws") {
  cw::Inputs inputs = drawn_inputs();
  inputs.set("effect", {cw::Bin{}}, {{0.5}, {0.25}, {2}});
  cw::StudyPlan plan = mean_plan();
  plan.draws = 3;
  plan.options.scales = {cw::scaled(cw::background_mortality(), cw::from_input("effect"))};
  const cw::Study study = cw::run_study(inputs, plan);
  CHECK_THAT(background_rate(study.runs.at(1).results), near(0.01, 1e-6));
  CHECK_THAT(background_rate(study.runs.at(3).results), near(0.005, 1e-6));
  CHECK_THAT(background_rate(study.runs.at(4).results), near(0.02, 1e-6));
}

TEST_CASE("A cost on a scheduled transition is for the scenarios that have it") {
  const cw::Target removal = cw::transition({"illness", "well"}, {"illness", "protected"});
  cw::StudyPlan plan = cohort_plan();
  plan.scenarios = {{.name = "vaccine", .schedules = {cw::scheduled(removal, cw::at_ages({41}), 0.5)}}};
  cw::Inputs inputs = cohort_inputs();
  inputs.set("cost:illness:well:protected", 8);
  const cw::Study study = cw::run_study(inputs, treatable, plan);
  CHECK_THAT(study.runs.at(1).results.total(Measure::costs, {.to_state = "protected"}),
             near(8 * 0.5 * 1000 * std::exp(-0.12), 1e-3));
}

TEST_CASE("An input can be any part of a scenario's formula") {
  cw::Inputs inputs = cohort_inputs();
  inputs.set("efficacy", 0.3);
  inputs.set("delay", 1.3);
  cw::StudyPlan plan = cohort_plan();
  const cw::Rate factor = 1 - cw::from_input("efficacy") * (cw::person::time > cw::from_input("delay"));
  plan.scenarios = {{"late", {cw::scaled(cw::transition(Ailment::well, Ailment::ill), factor)}}};
  const cw::Study study = cw::run_study(inputs, treatable, plan);
  const double cases =
      0.1 / 0.12 * -std::expm1(-0.12 * 1.3) + std::exp(-0.12 * 1.3) * 0.07 / 0.09 * -std::expm1(-0.09 * 3.7);
  REQUIRE(study.runs.at(1).scenario == "late");
  CHECK_THAT(study.runs[1].results.total(cw::Measure::transitions), near(1000 * cases, 1e-4));
}

TEST_CASE("A cost on an arrow that a model schedules by text is kept when a scenario schedules it too") {
  const cw::Target jab = cw::transition({"illness", "well"}, {"illness", "protected"});
  cw::StudyPlan plan = cohort_plan();
  plan.options.discount.reset();
  const auto design = [&](const cw::Inputs&) {
    cw::Model model("illness", cw::state<Ailment::well>("well"), cw::state<Ailment::ill>("protected"));
    model.schedules.push_back(cw::scheduled(jab, cw::at_ages({41}), 0.2));
    return cw::Design{.causes = {{.facts = {"illness"}, .models = {model}}},
                      .demography = cw::Demography{},
                      .scenarios = {{.name = "more", .schedules = {cw::scheduled(jab, cw::at_ages({42}), 0.5)}}},
                      .values = {cw::cost(jab, 10)}};
  };
  const cw::Study study = cw::run_study(cohort_inputs(), design, plan);
  CHECK_THAT(study.runs.at(0).results.total(cw::Measure::costs), near(1000 * 0.2 * 10, 1e-9));
  CHECK_THAT(study.runs.at(1).results.total(cw::Measure::costs), near(1000 * 0.6 * 10, 1e-9));
}

}  // namespace scenarios_test
