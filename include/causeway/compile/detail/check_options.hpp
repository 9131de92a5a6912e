// Checks the options of a run.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/error.hpp>
#include <causeway/rates/detail/edges.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>

namespace causeway::detail {

/// The longest run, in years: with the oldest simulant's age, its minutes still fit 32 bits.
inline constexpr double longest_run = 3800;
inline constexpr std::size_t most_groups = 10'000;

inline void check_resolution(const Resolution& resolution) {
  for (const Duration width : {resolution.age, resolution.year}) {
    if (!(width >= days(0.01) && width <= years(oldest_age))) {
      fail("a resolution must be from 0.01 days to 125 years, not {:g} days", width.in_days());
    }
  }
  if (!(resolution.horizon > Duration() && resolution.horizon <= years(longest_run))) {
    fail("the horizon must be above 0 and at most {} years, not {:g}", longest_run, resolution.horizon.in_years());
  }
}

inline void check_options(const Options& options) {
  if (options.simulants < 0) fail("simulants must not be negative, but is {}", options.simulants);
  if (options.threads < 0 || options.threads > 4096) fail("threads must be from 0 to 4096, not {}", options.threads);
  if (const int year = options.start_year.value_or(0); year < -10'000 || year > 10'000) {
    fail("start_year must be from -10000 to 10000, not {}", year);
  }
  if (const auto& ages = options.ages;
      ages && (!(ages->start < ages->end || (ages->start == ages->end && ages->end >= 0 && ages->end < oldest_age)) ||
               (ages->start < 0 && std::isfinite(ages->start)))) {
    fail("ages must run upwards from 0 or more, not from {} to {}", ages->start, ages->end);
  }
  double previous = -1;
  for (const double age : options.age_groups) {
    if (!(age >= 0 && age > previous && age <= oldest_age)) {
      fail("age_groups must ascend from 0 to at most 125, but one is {}", age);
    }
    previous = age;
  }
  const std::set<std::string> groups(options.groups.begin(), options.groups.end());
  if (groups.size() > most_groups || groups.contains("") || groups.size() < options.groups.size()) {
    fail("groups must be at most {} names, none empty or repeated", most_groups);
  }
  if (!(options.male_birth_share >= 0 && options.male_birth_share <= 1)) {
    fail("male_birth_share must be from 0 to 1, not {}", options.male_birth_share);
  }
  if (options.exit_age && !(*options.exit_age > 0 && *options.exit_age <= longest_run)) {
    fail("exit_age must be above 0 and at most {}, not {}", longest_run, *options.exit_age);
  }
  if (options.shard.index < 0 || options.shard.index >= options.shard.count) {
    fail("there is no shard {} of {}; shards count from 0", options.shard.index, options.shard.count);
  }
  if (const auto& discount = options.discount) {
    for (const double rate : {discount->costs, discount->health}) {
      if (!(rate >= 0 && rate < 1)) fail("a discount rate must be from 0 up to 1 (0.03 is 3%), not {}", rate);
    }
  }
  check_resolution(options.resolution);
}

inline void check_tolerance(double tolerance) {
  if (!(tolerance >= 0 && tolerance < 1)) fail("the tolerance must be from 0 up to 1 (0.1 is 10%), not {}", tolerance);
}

/// Throws unless a run can go from `elapsed` on by `length`, given the years for which its rates are known.
inline void check_run_length(Duration elapsed, Duration length, double horizon) {
  if (!(length > Duration())) fail("a step or a run must be longer than zero, not {:g} days", length.in_days());
  const double end = (elapsed + length).in_years();
  if (end > longest_run) fail("the run would last {:g} years, past the clock's range of {} years", end, longest_run);
  if (end > horizon + edge_tolerance) {
    fail("the run would last {:g} years, but its smooth rates are sampled for {:g}; raise resolution.horizon", end,
         horizon);
  }
}

}  // namespace causeway::detail
