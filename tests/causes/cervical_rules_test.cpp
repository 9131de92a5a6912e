// The checks that the specification of cervical cancer asks of a run.
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/cervical_cancer.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/solver/expect.hpp>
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
}

// A rare cancer has too few simulated events to show a drift, so these are expected values.
TEST_CASE("Cervical cancer follows its inputs and a wrong rate would show") {
  using enum cw::Quantity;
  using enum cw::CervicalCancer;
  const cw::Inputs inputs = cw::example_inputs();
  const std::vector causes{cw::cervical_cancer(inputs)};
  const auto validation_of = [&](const cw::Demography& people, const std::vector<cw::Scale>& scales) {
    const cw::Results results = cw::expect({.simulants = 100'000'000, .scales = scales}, people, causes, cw::years(3));
    return cw::validate(results, cw::demography(inputs), causes, 0.05);
  };
  cw::Demography people = cw::demography(inputs);
  const cw::Validation right = validation_of(people, {});
  INFO(right.summary());
  people.mortality = people.mortality * 1.2;
  const cw::Validation wrong = validation_of(people, {{cw::transition(benign, invasive), 3}});
  for (const cw::Quantity quantity : {prevalence, incidence, cause_mortality, all_cause_mortality}) {
    const char* cause = quantity == all_cause_mortality ? "all_causes" : "cervical_cancer";
    CAPTURE(to_string(quantity));
    CHECK(right.passed(cause, quantity));
    CHECK_FALSE(wrong.passed(cause, quantity));
  }
}

}  // namespace cervical_rules_test
