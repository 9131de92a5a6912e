// Rates by the time in a state, against the survivor functions of flexsurv's "Distributions reference".
#include <causeway/solver/expect.hpp>
#include <numbers>
#include <support/runs.hpp>

namespace by_time_test {

using namespace support;
using namespace cw::literals;
namespace since = cw::since_entry;

constexpr std::int64_t people = 20'000;
const cw::Options fresh{.simulants = people, .ages = cw::Interval{40, 40}, .fresh = true, .sex = cw::Sex::female};

/// Checks the share who have left by some times, in both engines, by a transition and by death.
void check_survival(const cw::RateByTime& rate, const std::function<double(double)>& survival) {
  using enum Illness;
  const cw::Model moves{"m", cw::state<well>("well"), cw::state<ill>("ill"), cw::at_rate<well, ill>(rate)};
  const cw::Model kills{"m", cw::state<well>("well").excess_mortality(rate)};
  for (const auto& [model, measure] : {std::pair{moves, cw::Measure::transitions}, {kills, cw::Measure::deaths}}) {
    const std::vector<cw::Cause> causes{{.facts{"m"}, .models{model}}};
    cw::Simulation simulation(fresh, {}, causes);
    for (const double time : {0.25, 1.0, 4.0}) {
      INFO(rate.curve.name << ": " << to_string(measure) << " by " << time << " years");
      const double gone = 1 - survival(time);
      CHECK_THAT(cw::expect(fresh, {}, causes, cw::years(time)).total(measure), near(people * gone, 1e-3));
      CHECK_THAT(run_to(simulation, cw::years(time), 1_years).total(measure), binomial(people, gone));
    }
  }
}

TEST_CASE("A Weibull rate is flexsurv's weibull") {
  for (const double shape : {0.3, 1.0, 2.5}) {
    check_survival(since::weibull({.shape = shape, .scale = 3_years}),
                   [=](double t) { return std::exp(-std::pow(t / 3, shape)); });
  }
}

TEST_CASE("A Weibull rate of proportional hazards is flexsurv's weibullPH") {
  check_survival(since::weibull_ph({.shape = 1.5, .hazard_by_one_year = 0.2}),
                 [](double t) { return std::exp(-0.2 * std::pow(t, 1.5)); });
}

TEST_CASE("A Gompertz rate is flexsurv's gompertz") {
  for (const double shape : {0.6, -1.5}) {
    check_survival(since::gompertz({.at_entry = 0.2, .growth = shape}),
                   [=](double t) { return std::exp(-0.2 / shape * (std::exp(shape * t) - 1)); });
  }
  check_survival(since::gompertz({.at_entry = 0.2}), [](double t) { return std::exp(-0.2 * t); });
}

TEST_CASE("A log-logistic rate is flexsurv's llogis") {
  for (const double shape : {0.6, 2.0}) {
    check_survival(since::log_logistic({.shape = shape, .median = 2_years}),
                   [=](double t) { return 1 / (1 + std::pow(t / 2, shape)); });
  }
}

TEST_CASE("A log-normal rate is flexsurv's lnorm") {
  constexpr double meanlog = 0.4;
  constexpr double sdlog = 0.9;
  check_survival(since::lognormal({.median = cw::years(std::exp(meanlog)), .sigma = sdlog}),
                 [](double t) { return std::erfc((std::log(t) - meanlog) / sdlog / std::numbers::sqrt2) / 2; });
}

TEST_CASE("A table by years since entry keeps its last rate") {
  check_survival(since::table({{0, 1}, {0.5, 0}, {2, 0.3}}),
                 [](double t) { return std::exp(-std::min(t, 0.5) - 0.3 * std::max(t - 2, 0.0)); });
}

TEST_CASE("A callable rate by time may be infinite at entry") {
  check_survival(since::hazard("root", [](double t) { return 0.25 / std::sqrt(t); }),
                 [](double t) { return std::exp(-0.5 * std::sqrt(t)); });
}

TEST_CASE("A rate by time is multiplied by its factors at each moment") {
  const cw::RateByTime rate = 2 * since::weibull({.shape = 2, .scale = 5_years}) * by_age({0, 42, 125}, {1, 0.25});
  check_survival(rate, [](double t) { return std::exp(t < 2 ? -2 * t * t / 25 : -(8 + 0.5 * (t * t - 4)) / 25); });
}

TEST_CASE("A rate by time has no factor until it is given one") {
  const cw::RateByTime plain = since::table({{0, 9}});
  CHECK(!plain.factor);
  CHECK((plain * cw::Rate(2).named("risk")).factor.value().name() == "risk");
  CHECK((plain * cw::Rate(2).named("1") * 3).factor.value()(cw::Sex::male, 50, 2020) == 6);
}

TEST_CASE("An ordinary excess mortality replaces one by time") {
  const auto row = cw::state<Illness::well>("well").excess_mortality(since::table({{0, 9}})).excess_mortality(0.5);
  const cw::Results results = cw::expect(fresh, {}, {{.facts{"m"}, .models{cw::Model{"m", row}}}}, 1_years);
  CHECK_THAT(results.total(cw::Measure::deaths), near(people * -std::expm1(-0.5), 1e-6));
}

TEST_CASE("Bad parameters of a rate by time are refused by name") {
  const double endless = std::numeric_limits<double>::infinity();
  check_refused([] { since::weibull({.scale = 1_years}); }, {"a Weibull rate", "shape, not 0"});
  check_refused([] { since::weibull({.shape = 1}); }, {"a Weibull rate", "scale in years, not 0"});
  check_refused([] { since::weibull_ph({.shape = -1, .hazard_by_one_year = 1}); }, {"shape, not -1"});
  check_refused([&] { since::weibull_ph({.shape = 1, .hazard_by_one_year = endless}); }, {"hazard_by_one_year"});
  check_refused([] { since::gompertz({.growth = 1}); }, {"a Gompertz rate", "at_entry"});
  check_refused([] { since::gompertz({.at_entry = 1, .growth = std::nan("")}); }, {"finite growth", "nan"});
  check_refused([] { since::log_logistic({.median = 1_years}); }, {"a log-logistic rate", "shape"});
  check_refused([] { since::log_logistic({.shape = 1}); }, {"a log-logistic rate", "median"});
  check_refused([] { since::lognormal({.sigma = 1}); }, {"a log-normal rate", "median"});
  check_refused([] { since::lognormal({.median = 1_years}); }, {"a log-normal rate", "sigma"});
}

TEST_CASE("Bad tables and callables by time are refused") {
  check_refused([] { since::table({}); }, {"must start at 0 years"});
  check_refused([] { since::table({{1, 0.1}}); }, {"must start at 0 years"});
  check_refused([] { since::table({{0, 0.1}, {2, 0.1}, {1, 0.1}}); }, {"must ascend", "1 follows 2"});
  check_refused([] { since::table({{0, 0.1}, {2, -0.1}}); }, {"from 2 years since entry is -0.1"});
  check_refused([] { since::table({{0, 2e9}}); }, {"from 0 to 1e9"});
  check_refused([] { since::hazard("falling", [](double t) { return 3 - t; }); }, {"falling is -", "0 or more"});
  check_refused([] { since::hazard("pole", [](double t) { return 1 / t; }); }, {"integral of pole", "cannot be found"});
}

}  // namespace by_time_test
