// The total hip replacement model of Briggs, Claxton and Sculpher ("Decision Modelling for Health Economic
// Evaluation"), for a woman of 60, in the continuous-time form that Incerti and Jansen give it in a vignette of hesim.
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>

#include <cmath>

namespace cw = causeway;
using namespace cw::literals;

enum class Hip : std::uint8_t { implant, primary, successful_primary, revision, successful_revision };

cw::Design hip_replacement(const cw::Inputs& in) {
  using enum Hip;
  // The source has no deaths but operative ones until the first recovery, so the other states carry the life table.
  const cw::Rate mortality = cw::Table("mortality", {{.ages{0, 65}, .value = 0.0067},
                                                     {.ages{65, 75}, .value = 0.0193},
                                                     {.ages{75, 85}, .value = 0.0535},
                                                     {.ages{85, 125}, .value = 0.1548}});
  const auto rate_of = [&](const char* yearly_risk) {
    return cw::Rate(-std::log1p(-in.number(yearly_risk))).named(yearly_risk);
  };
  const cw::RateByTime wear = cw::since_entry::weibull_ph(
      {.shape = std::exp(0.3740968), .hazard_by_one_year = std::exp(-5.490935 - 0.0367022 * 60)});
  const cw::Model model{
      "hip",
      cw::state<implant>("implant"),
      cw::state<primary>("primary").excess_mortality(rate_of("operative_death")).utility(0),
      cw::state<successful_primary>("successful_primary").excess_mortality(mortality).utility(in.at("u_primary")),
      cw::state<revision>("revision")
          .excess_mortality(mortality + rate_of("operative_death"))
          .utility(in.at("u_revision"))
          .cost(in.at("cost_revision")),
      cw::state<successful_revision>("successful_revision").excess_mortality(mortality).utility(in.at("u_revised")),
      cw::at_once<implant, primary>().cost(394, "prosthesis"),
      cw::at_rate<primary, successful_primary>(2),
      cw::at_rate<successful_primary, revision>(wear),
      cw::after<revision, successful_revision>(1_years),
      cw::at_rate<successful_revision, revision>(rate_of("second_revision")),
  };
  return {.causes = {{.facts = {.name = "hip"}, .models = {model}}},
          .demography = cw::Demography{},
          .scenarios = {{.name = "new_prosthesis",
                         .scales = {cw::scaled(cw::transition(successful_primary, revision), in.at("wear_ratio"))},
                         .values = {cw::cost(cw::transition(implant, primary), 579, "prosthesis")}}}};
}

cw::StudyPlan plan(std::size_t draws) {
  const auto beta = [](const char* name, double mean, double error) {
    const double size = mean * (1 - mean) / (error * error) - 1;
    return cw::uncertain::beta(name, mean * size, (1 - mean) * size);
  };
  // hesim discounts by exp(-r t), at 6% for costs and 1.5% for QALYs.
  const cw::Discount discount{std::expm1(0.06), std::expm1(0.015)};
  return {.options = {.simulants = 100'000,
                      .ages = cw::Interval{60, 60},
                      .fresh = true,
                      .sex = cw::Sex::female,
                      .discount = discount},
          .length = 60_years,
          .expected = true,
          .draws = draws,
          .uncertain = {cw::uncertain::beta("operative_death", 2, 98), cw::uncertain::beta("second_revision", 4, 96),
                        cw::uncertain::lognormal("wear_ratio", {.meanlog = -1.344474, .sdlog = 0.3825815}),
                        cw::uncertain::gamma("cost_revision",
                                             {.shape = std::pow(5294 / 1487.0, 2), .scale = 1487.0 * 1487 / 5294}),
                        beta("u_primary", 0.85, 0.03), beta("u_revision", 0.3, 0.03), beta("u_revised", 0.75, 0.04)},
          .totals_only = true};
}

int main() {
  const std::size_t draws = 0;  // the inputs' means; ask for draws to see the uncertainty
  fmt::print("{}", cw::summary(cw::run_study({}, hip_replacement, plan(draws))));
  return 0;
}
