// GBD's ensemble against the moments that it is fitted to, and against closed forms. All numbers are made up.
#include <causeway/compile/detail/compile.hpp>
#include <support/runs.hpp>

#include <cmath>
#include <numbers>

namespace ensemble_test {

using namespace support;
using cw::exposure::ensemble;

/// The exposure at any normal score.
auto by_score(const cw::Exposure& exposure) {
  const auto run = cw::detail::compile({.simulants = 1, .risks = {{"x", exposure}}}, cohort(0.5), {illness(0.01, 0.1)});
  return [table = run.risks.factors.front()](double score) {
    return table.exposure(table.row({cw::Sex::female, {45, 45.01}, {2020, 2021}}), score);
  };
}

/// The mean, the deviation and the skewness, by the midpoint rule over scores.
std::array<double, 3> moments(const cw::Exposure& exposure) {
  const auto at = by_score(exposure);
  const auto mean_of = [&](double centre, int power) {
    double sum = 0;
    for (int step = -7000; step < 7000; ++step) {
      const double score = (step + 0.5) / 1000;
      sum += std::pow(at(score) - centre, power) * std::exp(-score * score / 2);
    }
    return sum / 1000 / std::sqrt(2 * std::numbers::pi);
  };
  const double mean = mean_of(0, 1);
  const double sd = std::sqrt(mean_of(mean, 2));
  return {mean, sd, mean_of(mean, 3) / (sd * sd * sd)};
}

TEST_CASE("Each family of the ensemble has the mean and deviation that it is fitted to") {
  for (const std::string family : {"betasr", "exp", "gamma", "gumbel", "invgamma", "invweibull", "llogis", "lnorm",
                                   "mgamma", "mgumbel", "norm", "weibull"}) {
    for (const double sd : {0.13, 15.0, 80.0}) {
      CAPTURE(family, sd);
      const auto found = moments(ensemble(130, sd, {{family, 1}}));
      CHECK_THAT(found[0], near(130, 1e-3));
      CHECK_THAT(found[1], near(family == "exp" ? 130 : sd, 3e-3));
    }
  }
}

TEST_CASE("A family that piles up at its lower end stays within it") {
  for (const char* family : {"betasr", "gamma"}) {
    for (const double sd : {1.0, 5.0}) {
      CAPTURE(family, sd);
      CHECK(by_score(ensemble(1, sd, {{family, 1}}))(-6.5) >= 0);
      CHECK_THAT(moments(ensemble(1, sd, {{family, 1}}))[0], near(1, 5e-3));
    }
  }
}

TEST_CASE("The families of the ensemble have their shapes") {
  const auto skewness = [](const char* family) { return moments(ensemble(100, 20, {{family, 1}}))[2]; };
  const double log_sd = std::sqrt(std::log(1.04));
  const double far_end = 100 / std::sqrt(1.04) * std::exp(3.090232 * log_sd);
  CHECK_THAT(skewness("gamma"), near(0.4, 3e-3));
  CHECK_THAT(skewness("mgamma"), near(-2 * 20 / (far_end - 100), 3e-3));
  CHECK_THAT(skewness("invgamma"), near(4 * 5.0 / 24, 3e-3));
  CHECK_THAT(skewness("lnorm"), near(3.04 * 0.2, 3e-3));
  CHECK_THAT(skewness("gumbel"), near(1.139547, 3e-3));
  CHECK_THAT(skewness("mgumbel"), near(-1.139547, 3e-3));
  const auto beta = by_score(ensemble(100, 20, {{"betasr", 1}}));
  CHECK_THAT(beta(-7), near(100 / std::sqrt(1.04) * std::exp(-3.090232 * log_sd), 2e-3));
  // With shapes of 2, 4 and 4, the medians have closed forms.
  const double pi = std::numbers::pi;
  const auto median = [](const char* family, double mean, double square) {
    return by_score(ensemble(mean, std::sqrt(square - mean * mean), {{family, 1}}))(0);
  };
  CHECK_THAT(median("weibull", std::sqrt(pi) / 2, 1), near(std::sqrt(std::log(2)), 1e-6));
  CHECK_THAT(median("invweibull", std::tgamma(0.75), std::sqrt(pi)), near(std::pow(std::log(2), -0.25), 1e-6));
  CHECK_THAT(median("llogis", pi / std::sqrt(8), pi / 2), near(1, 1e-6));
}

TEST_CASE("An ensemble mixes its families' people and not their quantiles") {
  const auto at = by_score(ensemble(10, 1, {{"norm", 3}, {"exp", 1}, {"llogis", 0}}));
  for (const double score : {-6.0, -2.0, -1.0, 0.0, 1.0, 1.5, 6.0}) {
    const double above = 0.75 * std::erfc((at(score) - 10) / std::sqrt(2)) / 2 + 0.25 * std::exp(-at(score) / 10);
    CHECK_THAT(above, near(std::erfc(score / std::sqrt(2)) / 2, 1e-6));
  }
  const auto held = by_score(ensemble(-3, 2, {{"norm", 1}}, {0.025, 0.975}));
  CHECK_THAT(held(5), near(-3 + 2 * 1.959964, 1e-6));
  CHECK_THAT(held(-5), near(-3 - 2 * 1.959964, 1e-6));
  CHECK(by_score(ensemble(0, 0, {{"gamma", 0}}))(2) == 0);
}

TEST_CASE("An ensemble that cannot be made is refused") {
  const auto check = [](const cw::Exposure& exposure, const char* reason) {
    check_refused([&] { by_score(exposure); }, {"risk x", reason});
  };
  check(ensemble(1, 1, {}), "at least one family");
  check(ensemble(1, 1, {{"glnorm", 1}}), "betasr, exp");
  check(ensemble(1, 1, {{"norm", 1}, {"norm", 1}}), "once");
  check(ensemble(1, 1, {{"norm", 0}}), "nor all 0");
  check(ensemble(1, 1, {{"norm", 2}, {"exp", -1}}), "negative");
  check(ensemble(-1, 1, {{"weibull", 1}}), "above 0 for the family weibull");
  check(ensemble(1, 100, {{"betasr", 1}}), "too large");
  check(ensemble(1, 1, {{"norm", 1}}, {0.5, 0.5}), "ranks");
}

}  // namespace ensemble_test
