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

/// The mean of `sbp_effect` is exp(0.045), and that of smoking's is 1.6.
const double left_without_sbp = std::exp(-0.3 - 0.045);
const double left_without_smoking = 1 / 1.6;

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

double fraction(const cw::Run& run, const std::string& risk, const std::string& measure = "incidence") {
  for (const cw::Attribution& row : cw::attributable(run)) {
    if (row.risk == risk && row.measure == measure && row.cause == "illness" && row.year == 2021)
      return row.fraction().value();
  }
  throw cw::Error("there is no such row");
}

double exposure(const cw::Run& run, const std::string& risk, const std::string& category = "") {
  for (const cw::MeanExposure& row : cw::mean_exposures(run.results)) {
    if (row.risk == risk && row.category == category) return row.value;
  }
  throw cw::Error("there is no such row");
}

TEST_CASE("Attributable fractions are those of the textbook formula, whatever the lag") {
  const cw::Run run = cw::run_study(risk_inputs(), risky, risk_plan()).runs.at(0);
  for (const char* measure : {"incidence", "deaths", "ylls", "ylds", "dalys"}) {
    INFO(measure);
    CHECK_THAT(fraction(run, "sbp", measure), near(1 - left_without_sbp, 0.003));
    CHECK_THAT(fraction(run, "smoking", measure), near(1 - left_without_smoking, 0.003));
    CHECK_THAT(fraction(run, "all_risks", measure), near(1 - left_without_sbp * left_without_smoking, 0.003));
  }
  CHECK_THAT(exposure(run, "sbp"), near(130, 1e-3));
  CHECK_THAT(exposure(run, "smoking", "yes"), near(0.3, 0.003));
  CHECK(cw::to_csv(cw::attributable(run))
            .starts_with("risk,measure,cause,sex,age_start,age_end,year,fraction\nsbp,incidence,illness,female,"));
  CHECK(cw::to_csv(cw::mean_exposures(run.results))
            .starts_with("risk,category,sex,age_start,age_end,year,value\nsbp,,female,"));
}

TEST_CASE("The stepper's counterfactuals follow the same people") {
  const cw::Run run = cw::run_study(risk_inputs(0.05), risky, risk_plan(false)).runs.at(0);
  const double cases = cw::burden(run.results).cases;
  const double expected = 1 - std::exp(-2 * 0.05 * left_without_sbp * left_without_smoking);
  const double left = cw::burden(run.counterfactuals.at(2).results).cases;
  CHECK(std::abs(left - 1e5 * expected) < 4 * std::sqrt(1e5 * expected * (1 - expected)));
  CHECK(left < cases);

  cw::Inputs harmless = risk_inputs(0.05);
  harmless.set("harm", 1);
  CHECK(fraction(cw::run_study(harmless, risky, risk_plan(false)).runs.at(0), "smoking", "dalys") == 0);
}

TEST_CASE("A risk is given the burden that passes through the risks it drives") {
  const cw::Risk bmi{.name = "bmi", .distribution = normal(27, 0), .lowest = 22};
  cw::StudyPlan plan = risk_plan();
  plan.options.risks = {bmi};
  plan.options.changes = {{"sbp", sbp + 2 * (bmi - bmi.baseline())}};
  const cw::Run run = cw::run_study(risk_inputs(), risky, plan).runs.at(0);
  CHECK_THAT(fraction(run, "bmi"), near(1 - std::exp(-0.2), 0.003));
  CHECK_THAT(fraction(run, "all_risks"), near(1 - left_without_sbp * left_without_smoking, 0.003));
}

TEST_CASE("A scenario's inputs change exposures and relative risks, but not the baseline's correction") {
  cw::Inputs inputs = risk_inputs();
  inputs.set("quitting:smokers", 0.1);
  inputs.set("filters:harm", 2);
  cw::StudyPlan plan = risk_plan();
  plan.scenarios = {{"quitting"}, {"filters"}};
  const cw::Study study = cw::run_study(inputs, risky, plan);
  const double before = cw::burden(study.runs[0].results).cases;
  CHECK_THAT(before, near(2, 0.003));
  CHECK_THAT(cw::burden(study.runs[1].results).cases / before, near(1.2 / 1.6, 0.003));
  CHECK_THAT(cw::burden(study.runs[2].results).cases / before, near(1.3 / 1.6, 0.003));
  CHECK_THAT(fraction(study.runs[1], "smoking"), near(0.2 / 1.2, 0.003));
}

TEST_CASE("The cost of a change alone makes a decision, with Monte Carlo errors") {
  const bool expected = GENERATE(true, false);
  cw::StudyPlan plan = risk_plan(expected);
  plan.skip_attribution = true;
  plan.scenarios = {{.name = "salt", .changes = {less_salt}}};
  const cw::Study study = cw::run_study(risk_inputs(), risky, plan);
  const cw::Increment extra = study.decision.value().increment("salt", "baseline");
  // Half the people cost 12 each over the two years.
  const double error = 6 / std::sqrt(1e5);
  CHECK(std::abs(extra.cost.mean - 6) < 4 * error);
  CHECK(std::abs(exposure(study.runs[1], "sbp") - exposure(study.runs[0], "sbp") + 2) < 4 * error / 3);
  // The error of a standard error from 20 batches is 16%.
  if (!expected) CHECK_THAT(extra.cost_error.value(), near(error, 0.65));
  CHECK(study.runs[0].counterfactuals.empty());
  check_mentions(cw::summary(study), {"Costs per person"});
}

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

TEST_CASE("Shards of a model whose rate names a risk merge") {
  const auto personal = [](const cw::Inputs& inputs) {
    cw::Design design = risky(inputs);
    design.causes[0].models[0].states[1].excess_mortality = 0.5 * (sbp > 140);
    return design;
  };
  cw::StudyPlan plan = risk_plan(false);
  plan.options.simulants = 2000;
  const cw::Study whole = cw::run_study(risk_inputs(0.05), personal, plan);
  const Scratch folder;
  for (const int index : {0, 1}) {
    plan.options.shard = {index, 2};
    cw::write_study(cw::run_study(risk_inputs(0.05), personal, plan), folder.path());
  }
  const cw::Study merged = cw::merge(cw::read_shards({folder.path()}), personal);
  CHECK(merged.validation.has_value());
  CHECK(cw::to_csv(cw::attributable(merged.runs.at(0))) == cw::to_csv(cw::attributable(whole.runs.at(0))));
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
