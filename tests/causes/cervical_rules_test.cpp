#include <causeway/analysis/validate.hpp>
#include <causeway/causes/cervical_cancer.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <support/runs.hpp>

namespace cervical_rules_test {

using namespace support;
using enum cw::Measure;

TEST_CASE("Cervical cancer meets its validation rules") {
  const cw::Inputs inputs = cw::example_inputs();
  const std::vector causes{cw::cervical_cancer(inputs)};
  const cw::Results results = simulate({.simulants = 400'000}, cw::demography(inputs), causes, cw::years(10));

  CHECK(results.total(person_time, {.state = "benign"}) > 0);
  for (const cw::Row& row : results.rows()) {
    const cw::Series& series = row.series;
    const bool burden = series.measure != person_time && series.measure != transitions;
    if (burden && series.state == "benign") FAIL("the benign state has " << to_string(series.measure));
    const bool affected = !series.model.empty() && (series.state != "susceptible" || series.measure == transitions);
    if (affected && (row.sex == cw::Sex::male || row.ages.end <= 15)) FAIL("a man or a child is in " << series.state);
  }
  for (const cw::Measure measure : {deaths, ylls}) {
    CHECK(results.total(measure, {.cause = "cervical_cancer"}) > 0);
    CHECK_THAT(results.total(measure), near(results.total(measure, {.cause = "cervical_cancer"}) +
                                            results.total(measure, {.cause = "other_causes"})));
  }
  CHECK(results.total(ylds) == results.total(ylds, {.cause = "cervical_cancer"}));

  const cw::Validation validation = cw::validate(results, cw::demography(inputs), causes, 0.05);
  INFO(validation.summary());
  CHECK(validation.passed("cervical_cancer", cw::Quantity::prevalence));
  CHECK(validation.passed("cervical_cancer", cw::Quantity::incidence));
  CHECK(validation.passed("cervical_cancer", cw::Quantity::cause_mortality));
  CHECK(validation.passed("all_causes", cw::Quantity::all_cause_mortality));
}

}  // namespace cervical_rules_test
