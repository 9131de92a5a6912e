// Whole studies on real cause-level data.
#include <causeway/io/read_inputs.hpp>
#include <causeway/study/run_study.hpp>
#include <support/files.hpp>

namespace india_test {

using namespace support;
using enum cw::Quantity;

/// A cause's yearly comparisons of one quantity, over both sexes and all ages.
std::vector<cw::Comparison> yearly(const cw::Study& study, const std::string& cause, cw::Quantity quantity) {
  std::vector<cw::Comparison> found;
  for (const cw::Comparison& one : study.validation.value().comparisons) {
    if (one.subject.cause == cause && one.subject.quantity == quantity && one.year && !one.sex) found.push_back(one);
  }
  return found;
}

TEST_CASE("India runs three causes and validation shows their drift") {
  const auto path = external_file("gbd/india_2019.csv");
  if (!path) return;
  const cw::Study study = cw::run_study(cw::read_inputs(*path), {.options = {.simulants = 1'000'000}});
  CHECK(study.causes.size() == 3);
  CHECK(count_notes(study.notes(), "Left out: ischemic") == 2);
  CHECK(count_notes(study.notes(), "and of all causes are left out") == 3);
  for (const cw::Cause& cause : study.causes) {
    const cw::Comparison first = yearly(study, cause.facts.name, cause_mortality).at(0);
    const double expected = first.input * first.person_time;
    CHECK_THAT(first.simulated * first.person_time, within(expected, 4 * std::sqrt(expected)));
  }
  CHECK(!study.validation.value().passed("cervical_cancer"));
  CHECK(!study.validation.value().passed("chronic_kidney_disease"));
  CHECK(study.validation.value().passed("larynx_cancer"));
}

TEST_CASE("An error of 20 percent planted in one of India's rates is caught") {
  const auto path = external_file("gbd/india_2019.csv");
  if (!path) return;
  const cw::Inputs inputs = cw::read_inputs(*path);
  const std::vector causes{cw::chronic_kidney_disease(inputs)};
  for (const double factor : {1.0, 1.2}) {
    const cw::Scale planted{cw::transition(cw::KidneyDisease::susceptible, cw::KidneyDisease::with_condition), factor};
    cw::Simulation simulation({.simulants = 1'000'000, .scales = {planted}}, cw::demography(inputs), causes);
    simulation.step(cw::years(20));
    const cw::Validation validation = cw::validate(simulation.results(), cw::demography(inputs), causes, 0.1);
    CHECK(validation.passed("chronic_kidney_disease", incidence) == (factor == 1));
  }
}

TEST_CASE("Calibration holds all five causes within 2 percent of India's inputs in each year") {
  const auto path = external_file("gbd/india_2019.csv");
  if (!path) return;
  const cw::Study study =
      cw::run_study(cw::read_inputs(*path),
                    {.options = {.simulants = 1'000'000}, .expected = true, .approximate = true, .calibrate = true});
  CHECK(study.causes.size() == 5);
  for (const cw::Cause& cause : study.causes) {
    for (const cw::Quantity quantity : {incidence, cause_mortality}) {
      const std::vector<cw::Comparison> years = yearly(study, cause.facts.name, quantity);
      CHECK(years.size() >= 20);
      for (const cw::Comparison& one : years) {
        INFO(cause.facts.name << ' ' << one.subject.model << ' ' << to_string(quantity) << ' ' << one.year.value_or(0));
        CHECK_THAT(one.simulated, near(one.input, 0.02));
      }
    }
  }
}

}  // namespace india_test
