// Compiles the risks' distributions and correlations.
#pragma once

#include <causeway/compile/detail/risks/ensemble.hpp>
#include <causeway/compile/detail/risks/rank_rule.hpp>
#include <causeway/compile/detail/sampler.hpp>
#include <causeway/core/detail/quantiles.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/model/risks.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace causeway::detail {

inline constexpr std::size_t most_risks = 32;

/// Sixteen to a unit of score, between which a straight line is within a few parts in ten thousand of the deviation.
inline std::vector<double> score_knots() {
  return Sampler::regular_edges(-widest_score, 2 * widest_score + 0.01, 1.0 / 16);
}

inline std::vector<double> quantiles_at_knots(const std::function<double(double)>& quantile) {
  std::vector<double> row = score_knots();
  for (double& knot : row) knot = quantile(normal_cdf(knot));
  return row;
}

inline std::vector<double> category_thresholds(const std::vector<double>& shares) {
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  if ((std::ranges::min)(shares) < -1e-9 || std::abs(total - 1) > 1e-4)
    fail("its shares must be from 0 to 1 and sum to 1");
  std::vector<double> thresholds;
  double below = 0;
  for (std::size_t category = 0; category + 1 < shares.size(); ++category) {
    below += (std::max)(shares[category], 0.0) / total;
    thresholds.push_back(below <= 0 ? -infinity : below > 1 - 1e-12 ? infinity : normal_quantile(below));
  }
  return thresholds;
}

/// One row of an `ExposureTable`, from the parameters in one cell.
inline std::vector<double> exposure_row(const Exposure& exposure, const std::vector<double>& parameters) {
  using Kind = Exposure::Kind;
  if (exposure.kind == Kind::categories) return category_thresholds(parameters);
  if (exposure.kind == Kind::quantiles) {
    if (!std::ranges::is_sorted(parameters)) fail("its quantiles must not fall");
    return parameters;
  }
  const double mean = parameters[0];
  const double sd = parameters[1];
  if (sd < 0) fail("its deviation must not be negative");
  if (exposure.kind == Kind::normal) return {mean, sd};
  if (exposure.kind == Kind::ensemble) {
    // So small a spread is lost in rounding as the families are fitted.
    if (sd <= 1e-5 * std::abs(mean)) return quantiles_at_knots([&](double) { return mean; });
    const auto held = [&](double share) { return std::clamp(share, exposure.shares[0], exposure.shares[1]); };
    return ensemble::quantiles(exposure.names, std::span(parameters).subspan(2), mean, sd, quantiles_at_knots(held));
  }
  if (exposure.kind != Kind::beta && (mean < 0 || (mean == 0 && sd > 0))) fail("its mean must be above 0");
  if (exposure.kind == Kind::lognormal) {
    const double variance = sd == 0 ? 0 : std::log1p(sd * sd / (mean * mean));
    return {std::log(mean) - variance / 2, std::sqrt(variance)};
  }
  if (sd == 0) return quantiles_at_knots([&](double) { return mean; });
  if (exposure.kind == Kind::gamma) {
    const double shape = mean * mean / (sd * sd);
    return quantiles_at_knots([&](double share) { return mean / shape * std::exp(log_gamma_quantile(shape, share)); });
  }
  const double low = parameters[2];
  const double width = parameters[3] - low;
  const double centre = (mean - low) / width;
  const double size = centre * (1 - centre) * width * width / (sd * sd) - 1;
  if (!(width > 0 && size > 0)) fail("no beta distribution between those ends has that mean and deviation");
  return quantiles_at_knots(
      [&](double share) { return low + width * beta_quantile(centre * size, (1 - centre) * size, share); });
}

inline void check_ensemble(const std::string& risk, const Exposure& exposure) {
  if (exposure.names.empty()) fail("the risk {} needs a weight for at least one family", risk);
  for (const std::string& family : exposure.names) {
    if (contains(ensemble::families, family) && std::ranges::count(exposure.names, family) == 1) continue;
    fail("the risk {} has the family \"{}\"; an ensemble takes each of these once: {}", risk, family,
         join(ensemble::families));
  }
  const std::vector<double>& ranks = exposure.shares;
  if (ranks.size() != 2 || !(ranks[0] >= 0 && ranks[0] < ranks[1] && ranks[1] <= 1))
    fail("the ranks of the risk {} must ascend within 0 to 1", risk);
}

/// An `Exposure` may have been filled through its fields.
inline ExposureTable blank_exposure_table(const Risk& risk) {
  using Kind = Exposure::Kind;
  using Form = ExposureTable::Form;
  const Exposure& exposure = risk.distribution;
  const std::size_t count = exposure.parameters.size();
  if (!(risk.min < risk.max))
    fail("the risk {} needs a min below its max, not {} and {}", risk.name, risk.min, risk.max);
  if (exposure.kind == Kind::categories) {
    const std::set<std::string> names(exposure.names.begin(), exposure.names.end());
    if (count < 2 || names.size() != count || exposure.names.size() != count || names.contains("") ||
        Interval{risk.min, risk.max} != Interval{}) {
      fail("the risk {} needs two or more categories, each with a name of its own, and no min or max", risk.name);
    }
    return {risk.name, exposure.names, {0, static_cast<double>(count - 1)}, Form::thresholds};
  }
  if (exposure.kind == Kind::quantiles) {
    const std::vector<double>& shares = exposure.shares;
    const auto out_of_order = [](double share, double next) { return !(share < next); };
    if (count < 2 || shares.size() != count || shares.front() < 0 || shares.back() > 1 ||
        std::ranges::adjacent_find(shares, out_of_order) != shares.end()) {
      fail("the risk {} needs two or more quantiles, at shares that ascend within 0 to 1", risk.name);
    }
    return {risk.name, {}, {risk.min, risk.max}, Form::by_share, shares};
  }
  if (exposure.kind == Kind::ensemble) check_ensemble(risk.name, exposure);
  if (count != (exposure.kind == Kind::beta ? 4 : exposure.kind == Kind::ensemble ? 2 + exposure.names.size() : 2))
    fail("the risk {} has the wrong number of parameters", risk.name);
  if (exposure.kind == Kind::normal) return {risk.name, {}, {risk.min, risk.max}, Form::normal};
  if (exposure.kind == Kind::lognormal) return {risk.name, {}, {risk.min, risk.max}, Form::lognormal};
  return {risk.name, {}, {risk.min, risk.max}, Form::by_score, score_knots()};
}

inline ExposureTable exposure_table(const Risk& risk, Sampler& sampler) {
  ExposureTable table = blank_exposure_table(risk);
  std::vector<Grid> grids;
  std::vector<const Grid*> pointers;
  grids.reserve(risk.distribution.parameters.size());
  for (const Rate& parameter : risk.distribution.parameters) {
    pointers.push_back(
        &grids.emplace_back(sampler.sample_signed(parameter, "a parameter of the risk " + risk.name, {}, infinity)));
  }
  // The first row is for cells that no one may reach.
  table.rows.emplace_back(table.form == ExposureTable::Form::thresholds
                              ? table.categories.size() - 1
                              : (std::max)(table.knots.size(), std::size_t{2}));
  std::map<std::vector<double>, double> known;
  table.row_of_cell = compact(tabulate_over(pointers, sampler.start_year, [&](const Cell& cell) {
    std::vector<double> parameters(grids.size());
    std::ranges::transform(grids, parameters.begin(), [&](const Grid& grid) { return grid.at(cell); });
    if (std::ranges::any_of(parameters, [](double value) { return std::isnan(value); })) return 0.0;
    if (const auto found = known.find(parameters); found != known.end()) return found->second;
    try {
      table.rows.push_back(exposure_row(risk.distribution, parameters));
    } catch (const Error& error) {
      std::vector<std::string> shown(parameters.size());
      std::ranges::transform(parameters, shown.begin(), [](double value) { return fmt::format("{:g}", value); });
      sampler.refuse_if_reached(cell, fmt::format("the risk {} has the parameters {} for {}; {}", risk.name,
                                                  join(shown), cell.describe(), error.what()));
      return 0.0;
    }
    return known[parameters] = static_cast<double>(table.rows.size() - 1);
  }));
  return table;
}

/// In order of name, so that the order in which risks are given moves no one's ranks.
inline std::vector<ExposureTable> exposure_tables(const std::vector<Risk>& risks, Sampler& sampler) {
  if (risks.size() > most_risks) fail("a run can have at most {} risks, not {}", most_risks, risks.size());
  std::vector<ExposureTable> tables;
  for (const Risk& risk : risks) {
    if (risk.name.empty() || risk.name == "all_risks" || risk.name == "all_causes" ||
        std::ranges::count(risks, risk.name, &Risk::name) > 1) {
      fail("each risk needs a name of its own, but one is \"{}\"", risk.name);
    }
    tables.insert(std::ranges::upper_bound(tables, risk.name, {}, &ExposureTable::name), exposure_table(risk, sampler));
  }
  return tables;
}

inline std::vector<std::vector<double>> correlation_matrix(const std::vector<Correlation>& pairs,
                                                           const std::vector<ExposureTable>& risks) {
  std::vector matrix(risks.size(), std::vector<double>(risks.size()));
  std::set<std::pair<std::size_t, std::size_t>> seen;
  for (std::size_t risk = 0; risk < risks.size(); ++risk) matrix[risk][risk] = 1;
  for (const auto& [first, second, value] : pairs) {
    const std::size_t a = find_named(risks, first, "risk");
    const std::size_t b = find_named(risks, second, "risk");
    if (a == b || !seen.insert(std::minmax(a, b)).second || !(std::abs(value) <= 1)) {
      fail("the correlation of {} and {} ({}) must be from -1 to 1, between two risks, and given once", first, second,
           value);
    }
    matrix[a][b] = matrix[b][a] = value;
  }
  return matrix;
}

/// Names a set of risks that is impossible, and would not be without any one of them.
[[noreturn]] inline void refuse_correlations(const RiskTables& tables, std::vector<std::size_t> risks) {
  for (std::size_t place = risks.size(); place-- > 0;) {
    std::vector<std::size_t> fewer = risks;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(place));
    if (mixing_of(tables.correlations, fewer).size() < fewer.size()) risks = fewer;
  }
  std::vector<std::string> names(risks.size());
  std::ranges::transform(risks, names.begin(), [&](std::size_t risk) { return tables.factors[risk].name; });
  fail("no population can have those correlations among {}; a pair that is not given has 0", join(names));
}

/// All but the changes, which need the models.
inline RiskTables compile_exposures(const Options& options, Sampler& sampler) {
  RiskTables tables;
  tables.factors = exposure_tables(options.risks, sampler);
  tables.correlations = correlation_matrix(options.correlations, tables.factors);
  std::vector<std::size_t> all(tables.factors.size());
  std::iota(all.begin(), all.end(), 0);
  tables.mixing = mixing_of(tables.correlations, all);
  if (tables.mixing.size() < all.size()) refuse_correlations(tables, all);
  tables.baseline_factors = options.baseline_risks ? exposure_tables(*options.baseline_risks, sampler) : tables.factors;
  const auto same_risk = [](const ExposureTable& a, const ExposureTable& b) {
    return a.name == b.name && a.categories == b.categories;
  };
  if (!std::ranges::equal(tables.factors, tables.baseline_factors, same_risk)) {
    fail("a scenario must have its baseline's risks and categories, since people keep their ranks");
  }
  return tables;
}

}  // namespace causeway::detail
