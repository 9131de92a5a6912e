// Holds both engines to the reference simulator on random worlds. For a wider search, run "[wide]".
#include <reference/compare.hpp>
#include <support/catch.hpp>

namespace reference {

constexpr int founders = 40'000;
constexpr std::uint64_t reference_seed = 1'000'000;

void check(const Gap& gap, const char* engine, std::uint64_t seed) {
  INFO("the " << engine << " in world " << seed << ": " << gap.text);
  CHECK(gap.tolerances <= 1);
}

void check_both_engines(std::uint64_t seed, bool for_long = false) {
  const World world = for_long ? prolonged(random_world(seed, 1)) : random_world(seed, 1);
  const std::vector<Sums> sums = simulate(world, founders, reference_seed + seed);
  check(widest_gap(world, sums, founders, solve(world, founders), false), "solver", seed);
  check(widest_gap(world, sums, founders, step_through(world, founders, seed), true), "stepper", seed);
}

void check_stepper(std::uint64_t seed) {
  const World world = random_world(seed, most_models * most_states);
  const std::vector<Sums> sums = simulate(world, founders, reference_seed + seed);
  check(widest_gap(world, sums, founders, step_through(world, founders, seed), true), "stepper", seed);
}

TEST_CASE("Both engines agree with the reference simulator", "[long]") {
  // These take the solver a second or more each, and are left to the wider search.
  constexpr std::array<std::uint64_t, 5> slow{119, 120, 122, 134, 136};
  for (std::uint64_t seed = 102; seed < 140; ++seed) {
    if (std::find(slow.begin(), slow.end(), seed) == slow.end()) check_both_engines(seed);
  }
}

TEST_CASE("Both engines agree with the reference simulator where rules that few worlds meet matter", "[long]") {
  for (const std::uint64_t thinned_stay : {29U, 98U}) check_both_engines(thinned_stay);
  for (const std::uint64_t no_longer_than_life : {25U, 72U}) check_both_engines(no_longer_than_life);
  for (const std::uint64_t same_attenders : {14U, 68U}) check_both_engines(same_attenders);
}

TEST_CASE("Both engines agree with the reference simulator over 25 years", "[long]") {
  for (std::uint64_t seed = 24; seed < 30; ++seed) check_both_engines(seed, true);
}

TEST_CASE("The stepper agrees with the reference simulator where many states are timed", "[long]") {
  for (std::uint64_t seed = 15; seed < 26; ++seed) check_stepper(seed);
}

TEST_CASE("Both engines agree with the reference simulator in many more worlds", "[.wide]") {
  for (std::uint64_t seed = 1; seed <= 400; ++seed) {
    check_both_engines(seed);
    // In world 273 a link holds a rate of 1e6 at 0, and the stepper's cost follows the events that it turns down.
    if (seed != 273) check_stepper(seed);
    if (seed <= 80) check_both_engines(seed, true);
  }
}

}  // namespace reference
