#include <causeway/solver/expect.hpp>
#include <support/studies.hpp>

namespace kept_baseline_test {

using namespace support;
using cw::Measure;

enum class Exposure : std::uint8_t { free, exposed };

/// No one moves, and there are no deaths but those of the background, at 0.03.
cw::Design exposure(const cw::Inputs& in) {
  const cw::Model model("exposure", cw::state<Exposure::free>("free"),
                        cw::state<Exposure::exposed>("exposed").prevalence(in.at("share")).disability(0.2).cost(10),
                        cw::at_rate<Exposure::free, Exposure::exposed>(0));
  return {.causes = {{.facts = {"exposure"}, .models = {model}}}, .demography = cw::Demography{0.03}};
}

cw::Inputs inputs_with(std::initializer_list<std::pair<const char*, double>> more) {
  cw::Inputs inputs;
  inputs.set("share", 0.25);
  for (const auto& [name, value] : more) inputs.set(name, value);
  return inputs;
}

cw::StudyPlan short_plan() {
  return {.options = {.simulants = 1000, .start_year = 2020, .ages = cw::Interval{50, 50}},
          .length = cw::years(2),
          .expected = true};
}

cw::Link harm(const cw::Rate& risk) { return {Exposure::exposed, cw::background_mortality(), risk}; }

/// In two years, among 1000 of whom `share` die at `risk` times the others' `rate`.
void check_deaths(const cw::Results& results, double share, double rate, double risk) {
  CHECK_THAT(results.total(Measure::deaths),
             near(1000 * (1 - (1 - share) * std::exp(-2 * rate) - share * std::exp(-2 * rate * risk)), 1e-4));
}

std::size_t warnings_with(const cw::Study& study, const std::string& part) {
  std::size_t count = 0;
  for (const cw::Note& note : study.notes())
    count += note.kind == cw::Note::Kind::warning && note.text.find(part) != std::string::npos ? 1U : 0U;
  return count;
}

TEST_CASE("A scenario keeps the divisor of the baseline's links") {
  cw::StudyPlan plan = short_plan();
  plan.options.links = {harm(cw::from_input("rr"))};
  plan.scenarios = {
      {"safe"}, {"rare"}, {.name = "milder", .links = {{{"exposure", "exposed"}, cw::background_mortality(), 2}}}};
  const cw::Study study = cw::run_study(inputs_with({{"rr", 3}, {"safe:rr", 1}, {"rare:share", 0.1}}), exposure, plan);
  const double rate = 0.03 / (1 + 0.25 * (3 - 1));
  check_deaths(study.runs.at(0).results, 0.25, rate, 3);
  check_deaths(study.runs.at(1).results, 0.25, rate, 1);
  check_deaths(study.runs.at(2).results, 0.1, rate, 3);
  check_deaths(study.runs.at(3).results, 0.25, rate, 2);
}

TEST_CASE("A scenario's new link is not in the input rates, and one that it lacks still is") {
  cw::StudyPlan plan = short_plan();
  plan.scenarios = {{.name = "worse", .links = {harm(3)}}};
  check_deaths(cw::run_study(inputs_with({}), exposure, plan).runs.at(1).results, 0.25, 0.03, 3);
  plan.scenarios = {{.name = "baseline", .links = {harm(3)}}, {"safe"}};
  check_deaths(cw::run_study(inputs_with({}), exposure, plan).runs.at(1).results, 0.25, 0.02, 1);
  plan.scenarios = {{.name = "twice", .links = {harm(3), harm(2)}}};
  check_refused([&] { cw::run_study(inputs_with({}), exposure, plan); }, {"given twice"});
}

TEST_CASE("A scenario that is run by hand can keep its baseline's divisor") {
  cw::Options baseline = short_plan().options;
  baseline.links = {harm(3)};
  cw::Options scenario = baseline;
  scenario.baseline_links = baseline.links;
  scenario.links[0].relative_risk = 1.5;
  check_deaths(cw::expect(scenario, {0.03}, exposure(inputs_with({})).causes, cw::years(2)), 0.25, 0.02, 1.5);
}

TEST_CASE("A scenario's prevalence changes who starts ill and no rate") {
  for (const auto& [cause, id] : {std::pair("diabetes_mellitus_type_2", 976), std::pair("chronic_kidney_disease", 589),
                                  std::pair("larynx_cancer", 423)}) {
    INFO(cause);
    cw::Inputs inputs;
    inputs.set("csmr_c294", 0.03);
    for (const auto& [name, value] :
         {std::pair("prevalence", 0.05), std::pair("incidence", 0.0095), std::pair("csmr", 0.002),
          std::pair("disability_weight", 0.1), std::pair("rare:prevalence", 0.01), std::pair("none:prevalence", 0.0)})
      inputs.set(fmt::format("{}_c{}", name, id), value);
    inputs.set(cw::Table("population", {{.ages{50, 55}, .value = 1000}}));
    cw::StudyPlan plan = short_plan();
    plan.causes = {cause};
    plan.scenarios = {{"rare"}, {"none"}};
    const cw::Study study = cw::run_study(inputs, plan);
    double fewer_than = 1e9;
    for (const cw::Run& run : study.runs) {
      const auto rate = [&](Measure measure, const char* state) {
        return run.results.total(measure, {.state = state}) / run.results.total(Measure::person_time, {.state = state});
      };
      CHECK_THAT(rate(Measure::deaths, "with_condition"), near(0.002 / 0.05, 1e-3));
      CHECK_THAT(rate(Measure::ylds, "with_condition"), near(0.1, 1e-3));
      CHECK_THAT(rate(Measure::transitions, "susceptible"), near(id == 589 ? 0.0095 : 0.01, 1e-3));
      const double ill = run.results.total(Measure::person_time, {.state = "with_condition"});
      CHECK(ill < 0.7 * std::exchange(fewer_than, ill));
    }
  }
}

TEST_CASE("A scenario's decision by QALYs warns of an illness with no utility") {
  cw::StudyPlan plan = short_plan();
  plan.scenarios = {{"new"}};
  const auto warnings = [&](std::initializer_list<std::pair<const char*, double>> more) {
    return warnings_with(cw::run_study(inputs_with(more), exposure, plan), "no utility for exposure:exposed");
  };
  CHECK(warnings({}) == 0);
  CHECK(warnings({{"qaly_loss:other_causes", 0.1}}) == 1);
  CHECK(warnings({{"new:utility:exposure:exposed", 0.9}}) == 1);
  CHECK(warnings({{"utility:exposure:exposed", 0.8}}) == 0);
  plan.decide_by_dalys = true;
  CHECK(warnings({{"qaly_loss:other_causes", 0.1}}) == 0);
}

TEST_CASE("A scenario that acts before the first year of its table is warned of") {
  const auto from_2024 = [](const char* name, double first) {
    return cw::Table(name, {{.years{2024, 2025}, .value = first}, {.years{2025, 2031}, .value = 0.5}});
  };
  const auto warnings = [](const cw::Scenario& scenario, const cw::Inputs& inputs = inputs_with({})) {
    cw::StudyPlan plan = short_plan();
    plan.scenarios = {scenario};
    return warnings_with(cw::run_study(inputs, exposure, plan), "starts in 2024, but");
  };
  CHECK(warnings({"new", {cw::scaled(cw::background_mortality(), from_2024("factor", 0.5))}}) == 1);
  CHECK(warnings({"new", {cw::scaled(cw::background_mortality(), from_2024("factor", 1))}}) == 0);

  const auto scheduled = [&](const cw::Timetable& when, double first) {
    const cw::Target move = cw::transition(Exposure::exposed, Exposure::free);
    return warnings({.name = "new", .schedules = {cw::scheduled(move, when, from_2024("uptake", first))}});
  };
  CHECK(scheduled(cw::at_ages({51}), 0.5) == 1);
  CHECK(scheduled(cw::at_ages({51}), 0) == 0);
  CHECK(scheduled(cw::on_dates({2021, 2026}), 0.5) == 1);
  CHECK(scheduled(cw::on_dates({2024, 2026}), 0.5) == 0);

  for (const double first : {7.0, 8.0}) {
    cw::Inputs inputs = inputs_with({{"cost:other_causes", 7}});
    inputs.set(from_2024("new:cost:other_causes", first));
    CHECK(warnings({"new"}, inputs) == (first == 7 ? 0 : 1));
  }
}

}  // namespace kept_baseline_test
