#include <causeway/study/distribution.hpp>
#include <support/catch.hpp>

#include <cmath>
#include <numbers>

namespace distribution_test {

using namespace support;
namespace uncertain = cw::uncertain;

TEST_CASE("Distributions have the quantiles of closed forms and tables") {
  for (const double share : {1e-15, 1e-6, 0.025, 0.3, 0.5, 0.9, 0.975, 1 - 1e-9}) {
    INFO(share);
    CHECK_THAT(uncertain::gamma("x", {.shape = 1, .rate = 4}).quantile(share), near(-std::log1p(-share) / 4, 1e-9));
    CHECK_THAT(uncertain::beta("x", 0.05, 1).quantile(share), near(std::pow(share, 20), 1e-9));
    CHECK_THAT(uncertain::beta("x", 1, 1e6).quantile(share), near(-std::expm1(std::log1p(-share) / 1e6), 1e-8));
    CHECK_THAT(uncertain::beta("x", 0.5, 0.5).quantile(share),
               near(std::pow(std::sin(share * std::numbers::pi / 2), 2), 1e-9));
    // Chi-squared with one degree of freedom is a squared normal.
    CHECK_THAT(std::erf(std::sqrt(uncertain::gamma("x", {.shape = 0.5, .scale = 1}).quantile(share))),
               near(share, 1e-9));
  }
  CHECK_THAT(uncertain::normal("x", 10, 2).quantile(0.025), near(10 - 2 * 1.959963984540054, 1e-12));
  CHECK_THAT(uncertain::lognormal("x", {.meanlog = 1, .sdlog = 0.5}).quantile(0.95),
             near(std::exp(1 + 0.5 * 1.6448536269514722), 1e-12));
  CHECK_THAT(uncertain::gamma("x", {.shape = 50, .scale = 2}).quantile(0.975), near(129.561, 1e-5));  // chi-squared
  CHECK_THAT(uncertain::gamma("x", {.shape = 5, .scale = 2}).quantile(0.025), near(3.24697, 1e-5));
  CHECK_THAT(uncertain::gamma("x", {.shape = 1e10, .rate = 1e10}).quantile(0.975), near(1 + 1.959964e-5, 1e-9));
  const double median = uncertain::beta("x", 2, 3).quantile(0.5);
  CHECK_THAT(median * median * (6 - 8 * median + 3 * median * median), near(0.5, 1e-10));
}

TEST_CASE("Quantiles rise with the share, however extreme the shapes") {
  for (const double a : {1e-6, 0.01, 0.7, 3.0, 500.0, 1e8}) {
    for (const double b : {1e-6, 0.01, 0.7, 3.0, 500.0, 1e8}) {
      for (const auto& one : {uncertain::beta("x", a, b), uncertain::gamma("x", {.shape = a, .scale = b})}) {
        INFO(a << ", " << b);
        std::vector<double> values{0};
        for (const double share : {1e-16, 1e-4, 0.2, 0.4999, 0.6, 0.99, 1 - 1e-15})
          values.push_back(one.quantile(share));
        CHECK(std::is_sorted(values.begin(), values.end()));
        CHECK(std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }));
      }
    }
  }
}

TEST_CASE("Draws have their distribution's mean, variance and tails") {
  struct Known {
    cw::Distribution distribution;
    double mean;
    double variance;
  };
  constexpr int count = 4000;
  const double bend = std::exp(0.25);
  for (const auto& [distribution, mean, variance] :
       {Known{uncertain::beta("x", 2, 6), 0.25, 12.0 / (64 * 9)},
        Known{uncertain::gamma("x", {.shape = 0.4, .rate = 2}), 0.2, 0.1},
        Known{uncertain::gamma("x", {.shape = 30, .scale = 2}), 60, 120},
        Known{uncertain::lognormal("x", {.meanlog = 0, .sdlog = 0.5}), std::sqrt(bend), (bend - 1) * bend},
        Known{uncertain::normal("x", -1, 3), -1, 9},
        Known{uncertain::dirichlet({{"x", 2}, {"y", 0.5}, {"z", 5.5}}), 0.25, 12.0 / (64 * 9)}}) {
    CHECK_THAT(distribution.mean(), near(mean));
    const double upper = distribution.quantile(0.9);
    std::array<double, 4> sums{};
    for (std::size_t index = 0; index < count; ++index) {
      const double value = distribution.draw(index, 5)[0];
      sums = {sums[0] + value, sums[1] + std::pow(value - mean, 2), sums[2] + std::pow(value - mean, 4),
              sums[3] + (value > upper ? 1 : 0)};
    }
    CHECK_THAT(sums[0] / count, within(mean, 4 * std::sqrt(variance / count)));
    CHECK_THAT(sums[1] / count, within(variance, 4 * std::sqrt((sums[2] / count - variance * variance) / count)));
    CHECK_THAT(sums[3] / count, within(0.1, 4 * std::sqrt(0.09 / count)));
  }
}

TEST_CASE("Draws are keyed by name, index and seed") {
  const auto value = [](const char* name, std::size_t index, std::uint64_t seed) {
    return uncertain::normal(name, 0, 1).draw(index, seed)[0];
  };
  CHECK(value("a", 3, 1) != value("a", 3, 2));
  double product = 0;
  for (std::size_t index = 0; index < 1600; ++index) product += value("a", index, 1) * value("b", index, 1) / 1600;
  CHECK_THAT(product, within(0, 4 / 40.0));

  const auto shares = uncertain::dirichlet({{"x", 1e-4}, {"y", 2e-4}}).draw(0);
  CHECK_THAT(shares[0] + shares[1], near(1));
  CHECK_THAT(uncertain::dirichlet({{"x", 2}, {"y", 3}}).draw(7)[0],
             near(uncertain::dirichlet({{"y", 3}, {"x", 2}}).draw(7)[1]));
}

TEST_CASE("A mean and an interval give back the parameters that they came from") {
  const auto estimate = [](const cw::Distribution& one, std::size_t which = 0) {
    return cw::Estimate{one.mean(which), one.quantile(0.025, which), one.quantile(0.975, which)};
  };
  const auto check = [](const cw::Distribution& fitted, const std::vector<double>& parameters) {
    REQUIRE(fitted.parameters.size() == parameters.size());
    for (std::size_t at = 0; at < parameters.size(); ++at)
      CHECK_THAT(fitted.parameters[at], near(parameters[at], 1e-6));
  };
  check(uncertain::beta("x", estimate(uncertain::beta("x", 200, 3))), {200, 3});
  check(uncertain::beta("x", estimate(uncertain::beta("x", 0.8, 40))), {0.8, 40});
  check(uncertain::gamma("x", estimate(uncertain::gamma("x", {.shape = 1.5, .scale = 900}))), {1.5, 900});
  check(uncertain::lognormal("x", estimate(uncertain::lognormal("x", {.meanlog = -0.5, .sdlog = 0.8}))), {-0.5, 0.8});
  check(uncertain::normal("x", {-2, -2 - 1.959964, -2 + 1.959964}), {-2, 1});
  const cw::Distribution shares = uncertain::dirichlet({{"x", 20}, {"y", 5}, {"z", 75}});
  check(uncertain::dirichlet({{"x", estimate(shares, 0)}, {"y", estimate(shares, 1)}, {"z", estimate(shares, 2)}}),
        {20, 5, 75});
}

TEST_CASE("A distribution that does not exist is refused") {
  check_refused([] { uncertain::beta("u", 0, 1); }, {"u ~ beta(0, 1)", "from 1e-6"});
  check_refused([] { uncertain::beta("u", {0.9, 0.8, 1.1}); }, {"u:", "from 0 to 1"});
  check_refused([] { uncertain::normal("c", {5, 6, 7}); }, {"mean inside"});
  check_refused([] { uncertain::normal("c", 0, -1); }, {"standard deviation"});
  check_refused([] { uncertain::normal("", 0, 1); }, {"needs a name"});
  check_refused([] { uncertain::gamma("c", {.shape = 2}); }, {"either a rate or a scale"});
  check_refused([] { uncertain::gamma("c", {.shape = 2, .rate = -1}); }, {"above 0"});
  check_refused([] { uncertain::lognormal("r", {1, 0.01, 100}); }, {"so wide"});
  check_refused([] { uncertain::dirichlet({{"x", 1}}); }, {"two or more"});
  check_refused([] { uncertain::dirichlet({{"x", {0.5, 0.4, 0.6}}, {"y", {0.4, 0.3, 0.5}}}); }, {"add to 0.9"});
  check_refused([] { return uncertain::normal("c", 0, 1).quantile(1); }, {"between 0 and 1"});
  check_refused([] { return uncertain::normal("c", 0, 1).mean(1); }, {"no name numbered 1"});
}

TEST_CASE("Three bare numbers are a mean and its interval in every family") {
  for (const cw::Distribution& one :
       {uncertain::gamma("x", {0.5, 0.3, 0.75}), uncertain::beta("x", {0.5, 0.3, 0.75}),
        uncertain::lognormal("x", {0.5, 0.3, 0.75}), uncertain::normal("x", {0.5, 0.3, 0.75}),
        uncertain::dirichlet({{"x", {0.5, 0.3, 0.75}}, {"y", {0.5, 0.25, 0.7}}})}) {
    CHECK_THAT(one.mean(), near(0.5, 1e-9));
    CHECK_THAT(one.quantile(0.975) - one.quantile(0.025), near(0.45, 1e-6));
  }
  CHECK_THAT(uncertain::gamma("cost", {1000, 600, 1500}).mean(), near(1000, 1e-9));
}

}  // namespace distribution_test
