// A published model in yearly cycles: therapy for HIV, from Briggs, Claxton and Sculpher, "Decision Modelling for
// Health Economic Evaluation" (2006), exercise 2.5.
#include <fmt/format.h>

#include <causeway/model/cycles.hpp>
#include <causeway/rates/formulas.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>

namespace cw = causeway;

enum class Hiv : std::uint8_t { early, late, aids };

cw::Design hiv_therapy(const cw::Inputs& /*inputs*/) {
  using enum Hiv;
  const double zidovudine = 2278;
  // With a utility of 1, QALYs are the years of life that the book counts.
  const cw::Model model{
      "hiv",
      cw::Cycles{cw::years(1), cw::Counting::end},
      cw::state<early>("early").cost(2756 + zidovudine).utility(1),
      cw::state<late>("late").cost(3052 + zidovudine),
      cw::state<aids>("aids").cost(9007 + zidovudine),
      cw::each_cycle<early, late>(350.0 / 1734),
      cw::each_cycle<early, aids>(116.0 / 1734),
      cw::each_cycle<early, cw::death>(17.0 / 1734),
      cw::each_cycle<late, aids>(512.0 / 1258),
      cw::each_cycle<late, cw::death>(15.0 / 1258),
      cw::each_cycle<aids, cw::death>(437.0 / 1749),
  };
  // Lamivudine is given for two cycles, and about halves each probability meanwhile.
  const cw::Rate treated = cw::person::time < 2;
  cw::Scenario combined{"combination"};
  for (const cw::Schedule& entry : model.schedules)
    combined.scales.push_back(cw::scaled(entry.transition, cw::choose(treated, 0.509, 1)));
  for (const Hiv state : {early, late, aids})
    combined.values.push_back(cw::cost(state, 2086.5 * treated, "lamivudine"));
  return {.causes = {{.facts = {.name = "hiv"}, .models = {model}}},
          .demography = cw::Demography{.mortality = 0},
          .scenarios = {combined}};
}

cw::StudyPlan plan() {
  return {.options = {.simulants = 100'000,
                      .ages = cw::Interval{35, 35},
                      .discount = cw::Discount{.costs = 0.06, .health = 0}},
          .length = cw::years(20),
          .expected = true};
}

int main() {
  fmt::print("{}", cw::summary(cw::run_study({}, hiv_therapy, plan())));
  return 0;
}
