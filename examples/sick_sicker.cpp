// The Sick-Sicker model of Alarid-Escudero, Krijkamp, Enns, Yang, Hunink, Pechlivanoglou and Jalal (DARTH), from
// "An Introductory Tutorial on Cohort State-Transition Models in R Using a Cost-Effectiveness Analysis Example".
#include <causeway/reporting/summary.hpp>
#include <causeway/study/run_study.hpp>

namespace cw = causeway;

enum class Health : std::uint8_t { healthy, sick, sicker };

cw::Design sick_sicker(const cw::Inputs& in) {
  using enum Health;
  const double mortality = 0.002;  // three times that when sick, and ten times when sicker
  const cw::Model model{
      "sick_sicker",
      cw::state<healthy>("healthy").cost(in.at("cost_healthy")),
      cw::state<sick>("sick").excess_mortality(2 * mortality).cost(in.at("cost_sick")).utility(in.at("u_sick")),
      cw::state<sicker>("sicker").excess_mortality(9 * mortality).cost(in.at("cost_sicker")).utility(in.at("u_sicker")),
      cw::at_rate<healthy, sick>(in.at("onset")),
      cw::at_rate<sick, healthy>(in.at("recovery")),
      cw::at_rate<sick, sicker>(in.at("progression")),
  };
  const auto price = [&](Health state, const char* treatment) { return cw::cost(state, in.at(treatment), treatment); };
  const cw::Value relief = cw::utility(sick, in.at("u_treated"));
  const cw::Scale slower = cw::scaled(cw::transition(sick, sicker), in.at("slowing"));
  return {.causes = {{.facts = {.name = "sick_sicker"}, .models = {model}}},
          .demography = cw::Demography{.mortality = mortality},
          .scenarios = {
              {"A", {}, {price(sick, "A"), price(sicker, "A"), relief}},
              {"B", {slower}, {price(sick, "B"), price(sicker, "B")}},
              {"AB", {slower}, {price(sick, "A"), price(sicker, "A"), relief, price(sick, "B"), price(sicker, "B")}}}};
}

// The spreads are the tutorial's, centred on its point estimates.
cw::StudyPlan plan(std::size_t draws) {
  const auto gamma = [](const char* name, double mean, double shape) {
    return cw::uncertain::gamma(name, {.shape = shape, .scale = mean / shape});
  };
  const auto beta = [](const char* name, double mean, double size) {
    return cw::uncertain::beta(name, mean * size, (1 - mean) * size);
  };
  return {.options = {.simulants = 100'000, .ages = cw::Interval{25, 25}, .discount = cw::Discount{0.03, 0.03}},
          .length = cw::years(75),
          .expected = true,
          .draws = draws,
          .uncertain = {gamma("onset", 0.15, 30), gamma("recovery", 0.5, 60), gamma("progression", 0.105, 84),
                        gamma("cost_healthy", 2000, 100), gamma("cost_sick", 4000, 177.8),
                        gamma("cost_sicker", 15000, 225), gamma("A", 12000, 73.5), gamma("B", 13000, 86.2),
                        beta("u_sick", 0.75, 175), beta("u_sicker", 0.5, 460), beta("u_treated", 0.95, 315),
                        cw::uncertain::lognormal("slowing", {0.6, 0.577, 0.624})},
          .totals_only = true,
          .one_way = true,
          .threshold = 100'000};
}

int main() {
  fmt::print("{}", cw::summary(cw::run_study({}, sick_sicker, plan(1000))));
  return 0;
}
