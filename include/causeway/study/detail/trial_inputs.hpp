// The inputs of each trial: the central values, a draw, or one input at an end of its interval.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline void check_uncertain(const std::vector<Distribution>& uncertain, const Inputs& inputs) {
  std::vector<std::string> seen;
  for (const Distribution& distribution : uncertain) {
    check_distribution(distribution);
    for (const std::string& name : distribution.names) {
      if (contains(seen, name)) fail("{} has two distributions", name);
      seen.push_back(name);
      if (!inputs.contains(name)) continue;
      if (inputs.has_draws(name)) fail("{} has both draws in the inputs and a distribution", name);
      const std::vector<Bin>& bins = inputs.at(name).bins();
      if (std::ranges::any_of(bins, [&](const Bin& bin) { return bin.value != bins.front().value; }))
        fail("{} varies by sex, age or year, so one draw cannot replace it; multiply it by an uncertain factor", name);
    }
  }
}

/// The means of the draws in the inputs, and the means of distributions whose inputs are not given.
inline Inputs central_inputs(const Inputs& all, const StudyPlan& plan) {
  Inputs inputs = all;
  if (all.draw_count() > 0) {
    inputs.add_note(
        {Note::Kind::remark, fmt::format("The inputs have {} draws; their mean is used.", all.draw_count())});
    for (const std::string& name : all.names()) inputs.set(all.at(name));
  }
  for (const Distribution& distribution : plan.uncertain) {
    for (std::size_t part = 0; part < distribution.names.size(); ++part) {
      if (!all.contains(distribution.names[part])) inputs.set(distribution.names[part], distribution.mean(part));
    }
    if (distribution.names.size() == 1) continue;
    double sum = 0;
    for (const std::string& name : distribution.names) sum += inputs.number(name);
    if (std::abs(sum - 1) > 1e-6) {
      fail("the central values of the shares {} add to {:.8g}; give all of them in the inputs, adding to 1, or none",
           join(distribution.names), sum);
    }
  }
  return inputs;
}

inline Inputs inputs_of_draw(const Inputs& all, const StudyPlan& plan, std::size_t draw) {
  Inputs inputs = all.draw_count() > 0 ? all.draw(draw) : all;
  for (const Distribution& distribution : plan.uncertain) {
    const std::vector<double> values = distribution.draw(draw, plan.options.seed);
    for (std::size_t part = 0; part < values.size(); ++part) inputs.set(distribution.names[part], values[part]);
  }
  return inputs;
}

/// The variables to replace when one input is at the low end of its 95% interval, and those at the high end.
struct InputRange {
  std::string name;
  std::array<Inputs, 2> ends{};
};

/// A Dirichlet's other shares keep their proportions, so that all still add to 1.
inline InputRange range_of(const Distribution& distribution, std::size_t part, const Inputs& central) {
  InputRange range{distribution.names[part]};
  double others = 0;
  for (const std::string& name : distribution.names) others += name == range.name ? 0 : central.number(name);
  if (others == 0 && distribution.names.size() > 1) fail("{} cannot vary: the other shares are all 0", range.name);
  for (std::size_t end = 0; end < 2; ++end) {
    const double value = distribution.quantile(end == 0 ? 0.025 : 0.975, part);
    for (const std::string& name : distribution.names)
      range.ends[end].set(name, name == range.name ? value : central.number(name) / others * (1 - value));
  }
  return range;
}

/// Variables with draws in the inputs have every bin at its own percentile.
inline std::vector<InputRange> ranges_of(const std::vector<std::string>& names, const Inputs& all) {
  std::vector<std::vector<std::vector<double>>> values;
  values.reserve(names.size());
  for (const std::string& name : names) values.emplace_back(all.at(name).bins().size());
  for (std::size_t draw = 0; draw < all.draw_count(); ++draw) {
    const Inputs one = all.draw(draw);
    for (std::size_t at = 0; at < names.size(); ++at) {
      const std::vector<Bin>& bins = one.at(names[at]).bins();
      for (std::size_t bin = 0; bin < bins.size(); ++bin) values[at][bin].push_back(bins[bin].value);
    }
  }
  std::vector<InputRange> ranges;
  for (std::size_t at = 0; at < names.size(); ++at) {
    std::vector<Bin> low = all.at(names[at]).bins();
    std::vector<Bin> high = low;
    for (std::size_t bin = 0; bin < low.size(); ++bin) {
      const Estimate interval = estimate(std::move(values[at][bin]));
      low[bin].value = interval.lower;
      high[bin].value = interval.upper;
    }
    InputRange& range = ranges.emplace_back(InputRange{names[at]});
    range.ends[0].set(signed_table(names[at], std::move(low)));
    range.ends[1].set(signed_table(names[at], std::move(high)));
  }
  return ranges;
}

inline Inputs with_changes(Inputs inputs, const Inputs& changes) {
  for (const std::string& name : changes.names()) inputs.set(changes.at(name));
  return inputs;
}

}  // namespace causeway::detail
