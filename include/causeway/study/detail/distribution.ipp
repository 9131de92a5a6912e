// The definitions of <causeway/study/distribution.hpp>.
#pragma once

#include <causeway/core/detail/hash.hpp>
#include <causeway/core/detail/quantiles.hpp>
#include <causeway/core/error.hpp>
#include <causeway/study/distribution.hpp>

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace causeway::detail {

CAUSEWAY_INLINE std::string describe(const Distribution& distribution) {
  constexpr std::array<const char*, 6> families{"beta", "gamma", "lognormal", "normal", "dirichlet", "uniform"};
  return fmt::format("{} ~ {}({:.12g})", join(distribution.names),
                     families.at(static_cast<std::size_t>(distribution.family)),
                     fmt::join(distribution.parameters, ", "));
}

CAUSEWAY_INLINE void check_distribution(const Distribution& distribution) {
  using enum Distribution::Family;
  const auto& [family, names, parameters] = distribution;
  const bool shaped = family == dirichlet ? names.size() >= 2 && parameters.size() == names.size()
                                          : names.size() == 1 && parameters.size() == 2;
  if (!shaped || std::find(names.begin(), names.end(), "") != names.end()) {
    fail("{}: it needs a name and two parameters, or for a Dirichlet two or more names with one each",
         describe(distribution));
  }
  if (family == normal || family == lognormal) {
    if (std::isfinite(parameters[0]) && std::isfinite(parameters[1]) && parameters[1] >= 0) return;
    fail("{}: its parameters must be finite, and the standard deviation 0 or more", describe(distribution));
  }
  if (family == uniform) {
    if (parameters[0] < parameters[1] && std::isfinite(parameters[1] - parameters[0])) return;
    fail("{}: its ends must be finite, and the lowest first", describe(distribution));
  }
  if (family == gamma && !(parameters[1] > 0 && std::isfinite(parameters[1])))
    fail("{}: its scale or rate must be finite and above 0", describe(distribution));
  const auto is_shape = [](double shape) { return shape >= 1e-6 && shape <= 1e12; };
  if (!std::all_of(parameters.begin(), parameters.end() - (family == gamma ? 1 : 0), is_shape))
    fail("{}: each shape or concentration must be from 1e-6 to 1e12", describe(distribution));
}

/// Between 0 and 1, and never either.
inline double keyed_uniform(std::uint64_t seed, const std::string& name, std::size_t index) {
  const std::uint64_t bits = hash_with(hash_with(hash_with(seed, "inputs"), name), std::uint64_t{index});
  return (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52;
}

CAUSEWAY_INLINE std::vector<double> values_at_shares(const Distribution& distribution, std::vector<double> shares) {
  if (distribution.family != Distribution::Family::dirichlet) return {distribution.quantile(shares[0])};
  for (std::size_t part = 0; part < shares.size(); ++part)
    shares[part] = log_gamma_quantile(distribution.parameters[part], shares[part]);
  const double largest = *std::max_element(shares.begin(), shares.end());
  for (double& share : shares) share = std::exp(share - largest);
  const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= sum;
  return shares;
}

inline void check_part(const Distribution& distribution, std::size_t which) {
  check_distribution(distribution);
  if (which >= distribution.names.size()) fail("{} has no name numbered {}", describe(distribution), which);
}

/// The concentration of all shares but one. A beta is two shares, of which only the first has a name.
inline double other_concentration(const std::vector<double>& concentrations, std::size_t which) {
  double sum = 0;
  for (std::size_t part = 0; part < concentrations.size(); ++part) sum += part == which ? 0 : concentrations[part];
  return sum;
}

inline Distribution checked(Distribution distribution) {
  check_distribution(distribution);
  return distribution;
}

inline void check_estimate(const std::string& name, const Estimate& estimate, double least, double most) {
  const auto [mean, lower, upper] = estimate;
  if (least <= lower && lower < mean && mean < upper && upper <= most && std::isfinite(upper - lower)) return;
  fail("{}: the interval must have the mean inside it and lie from {} to {}, but it is {} ({} to {})", name, least,
       most, mean, lower, upper);
}

/// The member of a family whose 95% interval is as wide as the estimate's. `with(spread)` has the estimate's mean.
/// Very skewed members have narrow intervals again, so the search comes from the narrow side.
template <class With>
Distribution fit_width(const std::string& name, const Estimate& estimate, const With& with) {
  const auto wide_enough = [&](double spread) {
    const Distribution trial = with(spread);
    return trial.quantile(0.975) - trial.quantile(0.025) >= estimate.upper - estimate.lower;
  };
  double low = (std::min)((estimate.upper - estimate.lower) / estimate.mean / 8, 0.1);
  double high = low;
  while (!wide_enough(high)) {
    low = std::exchange(high, high * 1.1);
    if (high > 20) fail("{}: no such distribution with mean {} has so wide an interval", name, estimate.mean);
  }
  for (int halving = 0; halving < 40; ++halving) (wide_enough((low + high) / 2) ? high : low) = (low + high) / 2;
  return with(high);
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE double Distribution::mean(std::size_t which) const {
  detail::check_part(*this, which);
  if (family == Family::normal) return parameters[0];
  if (family == Family::uniform) return std::midpoint(parameters[0], parameters[1]);
  if (family == Family::lognormal) return std::exp(parameters[0] + parameters[1] * parameters[1] / 2);
  if (family == Family::gamma) return parameters[0] * parameters[1];
  return parameters[which] / (parameters[which] + detail::other_concentration(parameters, which));
}

CAUSEWAY_INLINE double Distribution::quantile(double share, std::size_t which) const {
  detail::check_part(*this, which);
  if (!(share > 0 && share < 1)) detail::fail("a quantile's share must be between 0 and 1, not {}", share);
  if (family == Family::uniform) return std::lerp(parameters[0], parameters[1], share);
  if (family == Family::gamma) return parameters[1] * std::exp(detail::log_gamma_quantile(parameters[0], share));
  if (family == Family::beta || family == Family::dirichlet)
    return detail::beta_quantile(parameters[which], detail::other_concentration(parameters, which), share);
  const double normal = parameters[0] + parameters[1] * detail::normal_quantile(share);
  return family == Family::normal ? normal : std::exp(normal);
}

CAUSEWAY_INLINE std::vector<double> Distribution::draw(std::size_t index, std::uint64_t seed) const {
  detail::check_distribution(*this);
  std::vector<double> shares(names.size());
  for (std::size_t part = 0; part < names.size(); ++part)
    shares[part] = detail::keyed_uniform(seed, names[part], index);
  return detail::values_at_shares(*this, std::move(shares));
}

CAUSEWAY_INLINE Distribution detail::gamma_by_shape(std::string name, const uncertain::Gamma& parameters) {
  const auto [shape, rate, scale] = parameters;
  if ((rate == 0) == (scale == 0)) detail::fail("{}: a gamma distribution takes either a rate or a scale", name);
  return detail::checked({Distribution::Family::gamma, {std::move(name)}, {shape, rate == 0 ? scale : 1 / rate}});
}

namespace uncertain {

CAUSEWAY_INLINE Distribution beta(std::string name, double alpha, double beta) {
  return detail::checked({Distribution::Family::beta, {std::move(name)}, {alpha, beta}});
}

CAUSEWAY_INLINE Distribution beta(const std::string& name, const Estimate& estimate) {
  detail::check_estimate(name, estimate, 0, 1);
  return detail::fit_width(name, estimate, [&](double spread) {
    const double alpha = (1 - estimate.mean) / (spread * spread);
    return beta(name, alpha, alpha * (1 - estimate.mean) / estimate.mean);
  });
}

CAUSEWAY_INLINE Distribution gamma(const std::string& name, const Estimate& estimate) {
  detail::check_estimate(name, estimate, 0, detail::infinity);
  return detail::fit_width(name, estimate, [&](double spread) {
    return gamma(name, Gamma{.shape = 1 / (spread * spread), .scale = estimate.mean * spread * spread});
  });
}

CAUSEWAY_INLINE Distribution lognormal(std::string name, const Lognormal& parameters) {
  return detail::checked({Distribution::Family::lognormal, {std::move(name)}, {parameters.meanlog, parameters.sdlog}});
}

CAUSEWAY_INLINE Distribution lognormal(const std::string& name, const Estimate& estimate) {
  detail::check_estimate(name, estimate, 0, detail::infinity);
  return detail::fit_width(name, estimate, [&](double spread) {
    return lognormal(name, Lognormal{.meanlog = std::log(estimate.mean) - spread * spread / 2, .sdlog = spread});
  });
}

CAUSEWAY_INLINE Distribution normal(std::string name, double mean, double sd) {
  return detail::checked({Distribution::Family::normal, {std::move(name)}, {mean, sd}});
}

CAUSEWAY_INLINE Distribution normal(const std::string& name, const Estimate& estimate) {
  detail::check_estimate(name, estimate, -detail::infinity, detail::infinity);
  return normal(name, estimate.mean, (estimate.upper - estimate.lower) / (2 * detail::normal_quantile(0.975)));
}

CAUSEWAY_INLINE Distribution uniform(std::string name, double lowest, double highest) {
  return detail::checked({Distribution::Family::uniform, {std::move(name)}, {lowest, highest}});
}

CAUSEWAY_INLINE Distribution dirichlet(const std::vector<std::pair<std::string, double>>& concentrations) {
  Distribution shares{Distribution::Family::dirichlet};
  for (const auto& [name, concentration] : concentrations) {
    shares.names.push_back(name);
    shares.parameters.push_back(concentration);
  }
  return detail::checked(std::move(shares));
}

CAUSEWAY_INLINE Distribution dirichlet(const std::vector<std::pair<std::string, Estimate>>& estimates) {
  Distribution shares{Distribution::Family::dirichlet};
  double log_total = 0;
  double sum = 0;
  for (const auto& [name, estimate] : estimates) {
    shares.names.push_back(name);
    shares.parameters.push_back(estimate.mean);
    sum += estimate.mean;
    log_total += std::log(beta(name, estimate).parameters[0] / estimate.mean) / static_cast<double>(estimates.size());
  }
  if (std::abs(sum - 1) > 1e-6) detail::fail("{}: the means add to {:g}, not to 1", detail::join(shares.names), sum);
  for (double& concentration : shares.parameters) concentration *= std::exp(log_total);
  return detail::checked(std::move(shares));
}

}  // namespace uncertain
}  // namespace causeway
