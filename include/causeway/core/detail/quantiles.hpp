// The quantiles of the gamma and beta distributions, which turn uniform numbers into draws.
#pragma once

#include <causeway/core/detail/normal.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace causeway::detail {

/// `log(gamma(x))` less Stirling's leading terms, `(x - 1/2) log(x) - x + log(2 pi) / 2`. Densities written with it
/// keep their digits at large shapes, and `std::lgamma` writes to a global.
inline double stirling_remainder(double x) {
  if (x < 20) return std::log(std::tgamma(x)) - (x - 0.5) * std::log(x) + x - std::log(2 * std::numbers::pi) / 2;
  const double square = 1 / (x * x);
  return (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square / 1680))) / x;
}

/// `1 / (first + a(1) / (b(1) + a(2) / (b(2) + ...)))` by Lentz's method, where `term(n)` gives `{a(n), b(n)}`.
template <class Term>
double continued_fraction(double first, const Term& term) {
  const auto not_zero = [](double value) { return value == 0 ? 1e-300 : value; };
  double value = not_zero(first);
  double forward = value;
  double backward = 0;
  for (int n = 1; n < 10'000'000; ++n) {
    const auto [a, b] = term(n);
    backward = 1 / not_zero(b + a * backward);
    forward = not_zero(b + a / forward);
    value *= forward * backward;
    if (!(std::abs(forward * backward - 1) > 1e-15)) break;
  }
  return 1 / value;
}

/// The tails of the logarithm of a gamma variable with mean 1, as a function.
inline auto log_gamma_tails(double shape) {
  const double peak = std::sqrt(shape / (2 * std::numbers::pi)) * std::exp(-stirling_remainder(shape));
  return [=](double log_over_mean) {
    const double x = shape * std::exp(log_over_mean);
    const double density = peak * std::exp(shape * (log_over_mean - std::expm1(log_over_mean)));
    if (density == 0) return log_over_mean < 0 ? Tails{0, 1, 0} : Tails{1, 0, 0};
    if (x > shape + 1) {
      const double above = density * continued_fraction(x + 1 - shape, [&](int n) {
                             return std::pair(n * (shape - n), x + 2 * n + 1 - shape);
                           });
      return Tails{1 - above, above, density};
    }
    double sum = 1;
    double term = 1;
    for (int n = 1; term > 1e-16 * sum; ++n) sum += term *= x / (shape + n);
    const double below = density * sum / shape;
    return Tails{below, 1 - below, density};
  };
}

/// The logarithm of a gamma quantile with scale 1. With a small shape the quantile itself may be too small to hold.
inline double log_gamma_quantile(double shape, double share) {
  const double spread = std::sqrt(1 / shape + 1 / (shape * shape));
  const double guess = shape < 1 ? std::log(share) / shape : rough_normal_quantile(share) * spread;
  return std::log(shape) + invert_tails(share, guess, spread, log_gamma_tails(shape));
}

/// The continued fraction of the incomplete beta function, which converges fast below the mean.
inline double beta_fraction(double a, double b, double x) {
  return continued_fraction(1, [&](int n) {
    const double m = std::floor(n / 2.0);
    const double above = n % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
    return std::pair(above * x / ((a + n - 1) * (a + n)), 1.0);
  });
}

/// The logarithm of the share that has these log odds.
inline double log_share(double log_odds) {
  return (std::min)(log_odds, 0.0) - std::log1p(std::exp(-std::abs(log_odds)));
}

/// The tails of the log odds of a beta variable, as a function.
inline auto log_odds_beta_tails(double a, double b) {
  const double peak = std::sqrt(a * b / (a + b) / (2 * std::numbers::pi)) *
                      std::exp(stirling_remainder(a + b) - stirling_remainder(a) - stirling_remainder(b));
  const double centre = std::log(a / b);
  return [=](double log_odds) {
    const double log_x = log_share(log_odds);
    const double log_rest = log_share(-log_odds);
    const double density = peak * std::exp(a * (log_x - log_share(centre)) + b * (log_rest - log_share(-centre)));
    if (std::exp(log_x) < (a + 1) / (a + b + 2)) {
      const double below = density * beta_fraction(a, b, std::exp(log_x)) / a;
      return Tails{below, 1 - below, density};
    }
    const double above = density * beta_fraction(b, a, std::exp(log_rest)) / b;
    return Tails{1 - above, above, density};
  };
}

inline double beta_quantile(double a, double b, double share) {
  const double spread = std::sqrt(1 / a + 1 / b);
  const double guess = std::log(a / b) + rough_normal_quantile(share) * spread;
  return std::exp(log_share(invert_tails(share, guess, spread, log_odds_beta_tails(a, b))));
}

}  // namespace causeway::detail
