// Whole studies on real cause-level data.
#include <causeway/reading/read_inputs.hpp>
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
  CHECK(count_notes(study.notes(), "and of all causes are left out") == 1);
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

/// Checks the specifications' criteria on a reconciled run of 20 years, with one simulant for each person.
void check_reconciled(const std::vector<std::string>& names, const cw::ReadOptions& reading = {},
                      std::optional<cw::Interval> ages = {}) {
  std::vector<std::filesystem::path> paths;
  for (const std::string& name : names) {
    const auto path = external_file("gbd/" + name + ".csv");
    if (!path) return;
    paths.push_back(*path);
  }
  const cw::Study study = cw::run_study(
      cw::read_inputs(paths, reading),
      {.options = {.simulants = 1'000'000, .ages = ages}, .expected = true, .approximate = !ages, .reconcile = true});
  const double people_each = study.runs.front().results.people_per_simulant().value();
  double pooled = -1;
  double cell = -1;
  for (const cw::Comparison& one : study.validation.value().comparisons) {
    const cw::Quantity quantity = one.subject.quantity;
    if (!one.year || (quantity != prevalence && quantity != cause_mortality && quantity != ylds)) continue;
    if (one.sex && one.input * one.person_time * people_each < 1000) continue;
    double& worst = one.sex ? cell : pooled;
    worst = std::max(worst, std::abs(one.simulated / one.input - 1));
  }
  INFO(names.front() << ' ' << reading.location.value_or(""));
  CHECK_THAT(pooled, within(0, 0.02));
  CHECK_THAT(cell, within(0, 0.05));
  CHECK(study.reconciliation.value().unmet.empty());
}

TEST_CASE("Reconciling holds real inputs within 2 percent in each year and 5 percent in each cell") {
  check_reconciled({"india_2019"});
  check_reconciled({"saudi_2009_2019", "saudi_2019_ylds"});
  check_reconciled({"alabama_2019_models", "alabama_2019_totals"}, {}, cw::Interval{25, 95});
  for (const char* place : {"Estonia", "Finland", "Global", "Norway", "United Kingdom", "United States of America"})
    check_reconciled({"both_sexes_incidence", "both_sexes_mortality", "both_sexes_prevalence"}, {.location = place});
}

}  // namespace india_test
