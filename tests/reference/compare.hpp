// Holds an engine's results against the reference simulator's sums.
#pragma once

#include <reference/engines.hpp>
#include <reference/random_world.hpp>
#include <reference/simulator.hpp>
#include <utility>

namespace reference {

/// A correct figure lies further out than this many standard errors under once in a million tries.
inline constexpr double standard_errors = 5;

/// A quantity, how to ask the library for it, and about the most that one person adds to it.
struct Question {
  Quantity quantity;
  cw::Measure measure;
  cw::Filter filter;
  double size;
};

inline std::vector<Question> questions_about(const World& world) {
  using enum cw::Measure;
  std::vector<Question> questions{{{Count::ylls}, ylls, {}, years_left(0)}, {{Count::ylds}, ylds, {}, 1}};
  for (std::size_t model = 0; model < world.models.size(); ++model) {
    const auto disables = [](const State& state) { return state.disability.base > 0; };
    if (std::any_of(world.models[model].begin(), world.models[model].end(), disables))
      questions.push_back({{Count::ylds, {model}}, ylds, {.cause = model_name(model)}, 1});
    for (std::size_t state = 0; state < world.models[model].size(); ++state) {
      const cw::Filter filter{.model = model_name(model), .state = state_name(state)};
      questions.push_back({{Count::person_time, {model, state}}, person_time, filter, 1});
    }
  }
  for (const Arrow& arrow : arrows_of(world, false)) {
    cw::Filter filter{.model = model_name(arrow.model), .state = state_name(arrow.from)};
    if (arrow.model == none) filter = {.cause = "other_causes"};
    if (arrow.to != none) filter.to_state = state_name(arrow.to);
    const bool fatal = arrow.to == none;
    questions.push_back({{fatal ? Count::deaths : Count::moves, arrow}, fatal ? deaths : transitions, filter, 1});
  }
  std::array<bool, 3> asked{};  // Each category of costs, and QALYs.
  if (world.risks) {
    questions.push_back({{Count::exposure, {none, 0}}, exposure, {.cause = "habit", .category = "yes"}, 1});
    questions.push_back({{Count::exposure, {none, 1}}, exposure, {.cause = "level"}, 4});
    asked[0] = std::ranges::any_of(world.risks->changes, [](const Change& change) { return change.cost != 0; });
    if (asked[0]) questions.push_back({{Count::costs, {none, 0}}, costs, {.category = category_name(0)}, 1000});
  }
  for (const Worth& worth : world.worths) {
    const bool cost = worth.kind == Worth::Kind::state_cost || worth.kind == Worth::Kind::event_cost;
    if (std::exchange(asked[cost ? worth.category : 2], true)) continue;
    const cw::Filter category{.category = category_name(worth.category)};
    questions.push_back(cost ? Question{{Count::costs, {none, worth.category}}, costs, category, 1000}
                             : Question{{Count::qalys}, qalys, {}, 1});
  }
  return questions;
}

inline cw::Filter narrowed(cw::Filter filter, std::size_t part, const World& world) {
  if (part == females || part == males) filter.sex = part == males ? cw::Sex::male : cw::Sex::female;
  if (part == young) filter.ages.end = world.old_age;
  if (part == old) filter.ages.start = world.old_age;
  if (part >= first_year) filter.year = start_year + static_cast<int>(part - first_year);
  return filter;
}

/// The figure that is furthest out.
struct Gap {
  double tolerances = 0;  ///< Above 1 is a disagreement.
  std::string text{};
};

/// `results` are for as many founders as `sums`. The solver's are not `sampled`, and are allowed the 0.1% it promises.
inline Gap widest_gap(const World& world, const std::vector<Sums>& sums, int founders, const cw::Results& results,
                      bool sampled) {
  constexpr std::array<const char*, later_years> names{"all", "discounted", "females", "males",  "young",
                                                       "old", "year 1",     "year 2",  "year 3", "year 4"};
  const cw::Results present_values = results.discounted();
  Gap widest;
  for (const auto& [quantity, measure, filter, size] : questions_about(world)) {
    for (std::size_t part = 0; part < first_year + static_cast<std::size_t>(std::ceil(std::min(world.length, 4.0)));
         ++part) {
      const auto [expected, sizes, squares] = sums[slot(quantity, part)];
      const double found =
          (part == discounted ? present_values : results).total(measure, narrowed(filter, part, world));
      const double variance = std::max(0.0, squares - expected * expected / founders) * (sampled ? 2 : 1);
      // A sum of few events is skewed, and the reference may have seen none: allow for some more of the usual size.
      const double usual = (squares + size * size) / (sizes + size);
      const double tolerance =
          standard_errors * std::sqrt(variance + std::pow(standard_errors * usual, 2)) + (sampled ? 0 : 1e-3 * sizes);
      const double tolerances = std::isfinite(found) ? std::abs(found - expected) / tolerance : never;
      if (tolerances <= widest.tolerances) continue;
      widest = {tolerances, fmt::format("{} {}{}{} {} {} ({}): {:.6g}, where the reference has {:.6g} +- {:.3g}",
                                        to_string(measure), filter.cause, filter.model, filter.category, filter.state,
                                        filter.to_state, names[part], found, expected, tolerance)};
    }
  }
  return widest;
}

}  // namespace reference
