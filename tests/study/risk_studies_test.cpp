// Risks in studies and their files, against closed forms. All numbers are made up.
#include <causeway/reporting/diagram.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_study.hpp>
#include <causeway/shards/read_shards.hpp>
#include <causeway/study/attribution.hpp>
#include <causeway/study/merge.hpp>
#include <support/files.hpp>
#include <support/studies.hpp>

#include <cmath>

namespace risk_studies_test {

using namespace support;
using namespace cw::exposure;
using namespace cw::literals;

const cw::Target onset = cw::transition(Ailment::well, Ailment::ill);
const cw::Risk sbp{.name = "sbp", .distribution = normal(130, 15), .lowest = 115};
const cw::Risk smoking{"smoking", categories({{"no"}, {"yes", cw::from_input("smokers")}})};
const cw::Rate sbp_effect = cw::exp(0.02 * (sbp - 130));

/// No one dies but of the illness, and no one starts with it.
cw::Design risky(const cw::Inputs& in) {
  using enum Ailment;
  const cw::Model model("illness", cw::state<well>("well"), cw::state<ill>("ill").disability(0.2).excess_mortality(0.5),
                        cw::at_rate<well, ill>(in.at("onset")), cw::incidence<ill, well>(in.at("onset")));
  return {
      .causes = {{.facts = {"illness"}, .models = {model}}},
      .demography = cw::Demography{0.0},
      .risks = {sbp, smoking},
      .effects = {{{onset}, sbp_effect, 5_years}, {{onset}, smoking.by_category({{"yes", cw::from_input("harm")}})}}};
}

/// With an onset this rare, no one need count those who have fallen ill.
cw::Inputs risk_inputs(double rate = 1e-5) {
  cw::Inputs inputs;
  inputs.set("onset", rate);
  inputs.set("smokers", 0.3);
  inputs.set("harm", 3);
  return inputs;
}

cw::StudyPlan risk_plan(bool expected = true) {
  return {.options = {.simulants = 100'000, .ages = cw::Interval{40, 40}, .sex = cw::Sex::female},
          .length = 2_years,
          .step = 2_years,
          .expected = expected};
}

const cw::ExposureChange less_salt{.risk = "sbp", .to = sbp - 4, .coverage = 0.5, .cost = 6, .category = "policy"};

cw::StudyPlan full_plan() {
  cw::StudyPlan plan = risk_plan(false);
  plan.options.simulants = 2000;
  plan.options.discount = cw::Discount{0.03};
  plan.options.correlations = {{"sbp", "smoking", 0.2}};
  plan.options.changes = {{.risk = "sbp", .to = sbp - cw::from_input("drug"), .from = 2021, .while_in = Ailment::ill}};
  plan.scenarios = {{.name = "salt", .changes = {less_salt}}};
  plan.uncertain = {cw::uncertain::beta("smokers", 30, 70), cw::uncertain::normal("drug", 10, 1)};
  plan.draws = 2;
  plan.batches = 2;
  return plan;
}

TEST_CASE("A study's files hold its risks, and its shards merge to the same files") {
  cw::StudyPlan plan = full_plan();
  const Scratch single;
  cw::write_study(cw::run_study(risk_inputs(0.05), risky, plan), single.path());
  check_mentions(contents(single.path() / "run.json"),
                 {"sbp ~ normal(130, 15), lowest 115", "yes: smokers)", "sbp,smoking=0.2",
                  "illness:well:ill=exp(0.02 * (sbp - 130)), with a lag of 5 years",
                  "sbp to sbp - drug, from 2021, while in illness:ill",
                  "salt: change sbp to sbp - 4, coverage 0.5, cost 6 (policy)"});
  check_mentions(contents(single.path() / "exposure.csv"),
                 {"scenario,risk,category,sex,age_start,age_end,year,value,draw\n", "\nsalt,smoking,yes,female,"});
  check_mentions(contents(single.path() / "attributable.csv"),
                 {"scenario,risk,measure,cause,sex,age_start,age_end,year,fraction,draw\n",
                  "\nsalt,all_risks,dalys,all_causes,female,"});
  check_mentions(contents(single.path() / "report.html"),
                 {"Mean exposure of the living", "Attributable to risks", "relative risk exp("});
  CHECK(contents(single.path() / "results.csv").find("exposure") == std::string::npos);

  plan.shard_by_draws = GENERATE(false, true);
  const Scratch folder;
  for (const int index : {0, 1}) {
    plan.options.shard = {index, 2};
    cw::write_study(cw::run_study(risk_inputs(0.05), risky, plan), folder.path());
  }
  cw::write_study(cw::merge(cw::read_shards({folder.path()}), risky), folder.path());
  for (const char* name :
       {"results.csv", "exposure.csv", "attributable.csv", "decision.csv", "run.json", "report.html"}) {
    INFO(name);
    CHECK((contents(folder.path() / name) == contents(single.path() / name)));
  }
}

TEST_CASE("Only risks with a lowest exposure cost further runs") {
  const auto risks_of = [](const cw::StudyPlan& plan, const cw::Designer& designer) {
    std::vector<std::string> names;
    const cw::Study study = cw::run_study(risk_inputs(), designer, plan);
    for (const cw::Counterfactual& run : study.runs.at(0).counterfactuals) names.push_back(run.risk);
    return names;
  };
  cw::StudyPlan plan = risk_plan();
  CHECK(risks_of(plan, risky) == std::vector<std::string>{"sbp", "smoking", "all_risks"});
  CHECK(risks_of(plan, [](const cw::Inputs& inputs) {
          cw::Design design = risky(inputs);
          design.risks[0].lowest.reset();
          return design;
        }) == std::vector<std::string>{"smoking", "all_risks"});
  plan.scenarios = {{.name = "salt", .changes = {less_salt}}};
  plan.totals_only = true;
  CHECK(risks_of(plan, risky).empty());
}

TEST_CASE("An input that is read only as a lowest exposure counts as used") {
  cw::StudyPlan plan = risk_plan();
  plan.options.risks = {{.name = "ldl", .distribution = normal(3, 1), .lowest = cw::from_input("ideal")}};
  plan.uncertain = {cw::uncertain::normal("ideal", 1, 0.1)};
  CHECK(count_notes(cw::run_study(risk_inputs(), risky, plan).notes(), "changes no rate") == 0);
}

TEST_CASE("Studies whose risks cannot be compared or attributed are refused") {
  cw::Inputs inputs = risk_inputs();
  inputs.set("together", 0.2);
  inputs.set("intervention:together", 0.4);
  const auto correlated = [](const cw::Inputs& in) {
    cw::Design design = risky(in);
    design.correlations = {{"sbp", "smoking", in.number("together")}};
    return design;
  };
  check_refused([&] { cw::run_study(inputs, correlated, risk_plan()); }, {"intervention", "other correlations"});

  cw::StudyPlan plan = risk_plan();
  const cw::Risk ldl{.name = "ldl", .distribution = normal(3, 0.1), .lowest = 1};
  plan.options.risks = {ldl};
  plan.options.effects = {{{onset}, ldl - 2}};
  check_refused([&] { cw::run_study(risk_inputs(), risky, plan); }, {"with ldl at the lowest exposure", "ldl - 2"});
}

TEST_CASE("Diagrams show risks, their effects and the changes to them") {
  const cw::Design design = risky(risk_inputs());
  const cw::Options options{.risks = design.risks,
                            .correlations = {{"sbp", "smoking", 0.2}},
                            .effects = {design.effects[0], {{cw::background_mortality()}, 1 + smoking.is("yes")}},
                            .changes = {{.risk = "sbp", .to = 120, .while_in = Ailment::ill}}};
  check_mentions(cw::to_dot(design.causes, options),
                 {"r0 [label=\"sbp ~ normal(130, 15), lowest 115\"", "r0 -> r1 [label=\"correlation 0.2\"",
                  "r0 -> m0s0 [label=\"relative risk exp(0.02 * (sbp - 130)), with a lag of 5 years on well to ill\"",
                  "r1 -> other [label=\"relative risk 1 + smoking_yes\"", "m0s1 -> r0 [label=\"sbp to 120\""});
  check_mentions(cw::to_mermaid(design.causes, options), {"r1[/\"smoking", "r0 -.-|\"correlation 0.2\"| r1"});
  check_refused([&] { cw::to_dot(design.causes, {.risks = {smoking}, .effects = design.effects}); },
                {"no risk \"sbp\""});
}

}  // namespace risk_studies_test
