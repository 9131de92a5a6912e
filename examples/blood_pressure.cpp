// Less salt for everyone, or treatment for those with high blood pressure? All data is made up.
#include <causeway/causeway.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>

namespace cw = causeway;
using namespace cw::literals;

enum class Care : std::uint8_t { untreated, treated };

cw::Design policies(const cw::Inputs& data) {
  using enum Care;
  const cw::Risk sbp{"sbp", cw::exposure::normal(105 + 0.5 * cw::person::age, 15)};  // mmHg
  const cw::Risk bmi{.name = "bmi", .distribution = cw::exposure::lognormal(26, 4), .max = 50};
  const std::vector strokes{cw::transition(cw::Stroke::susceptible, cw::Stroke::acute),
                            cw::transition(cw::Stroke::post, cw::Stroke::acute)};
  const cw::Rate scale_up = cw::min(cw::person::time / 5, 1);
  const cw::Model care{
      "care",
      cw::state<untreated>("untreated"),
      cw::state<treated>("treated").cost(150),
      cw::at_rate<untreated, treated>(data.number("uptake") * scale_up * (sbp > 140)).cost(40),
      cw::at_rate<treated, untreated>(0.15),  // lapses
  };
  return {
      .causes = {cw::ischemic_stroke(data), {.facts = {"care"}, .models = {care}}},
      .scenarios = {{.name = "less_salt", .changes = {{.risk = "sbp", .to = sbp - 2, .coverage = scale_up, .cost = 1}}},
                    {.name = "treatment"}},
      .values = {cw::cost(cw::Stroke::post, 2000)},
      .risks = {sbp, bmi},
      .correlations = {{"sbp", "bmi", 0.3}},
      .effects = {{.on = strokes, .relative_risk = cw::pow(1.5, cw::max(sbp - 115, 0) / 10)},
                  {.on = strokes, .relative_risk = cw::pow(1.2, cw::max(bmi - 23, 0) / 5)}},
      .changes = {{.risk = "sbp", .to = sbp - 10, .while_in = treated}},
  };
}

int main() {
  cw::Inputs data = cw::example_inputs();
  data.set("uptake", 0);
  data.set("treatment:uptake", 0.5);  // stands in for "uptake" in that scenario
  const cw::Options people{.simulants = 100'000, .ages = cw::Interval{50, 70}, .discount = cw::Discount{0.03, 0.03}};
  const cw::StudyPlan plan{.options = people, .length = 10_years, .expected = true, .reconcile = true};
  fmt::print("{}", cw::summary(cw::run_study(data, policies, plan)));
}
