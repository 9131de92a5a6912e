#include <causeway/results/merge.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace results_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;

TEST_CASE("Person-time is split by sex and age group and year") {
  cw::Simulation simulation({.age_groups = {0, 41}}, {}, {});
  simulation.add(women(2, 40.25));
  const cw::Series everyone{person_time, "all_causes"};
  CHECK(run_to(simulation, 1.5_years).rows() == std::vector<cw::Row>{
                                                    {everyone, "", cw::Sex::female, {0, 41}, 2020, 1.5},
                                                    {everyone, "", cw::Sex::female, {41, 125}, 2020, 0.5},
                                                    {everyone, "", cw::Sex::female, {41, 125}, 2021, 1},
                                                });
}

TEST_CASE("A filter that matches no part of the run is an error and not zero") {
  const cw::Results results = simulate({.simulants = 10}, cohort(), {illness(0.1), attacks(0.1)}, 2_years);
  const auto total = [&](const cw::Filter& filter) {
    return [&results, filter] { (void)results.total(person_time, filter); };
  };
  check_refused(total({.cause = "ilness"}), {"no person_time", "ilness"});
  check_refused(total({.state = "well"}), {"count people twice"});
  check_refused(total({.group = "urban"}), {"no group \"urban\""});
  check_refused(total({.year = 2022}), {"no year 2022"});
  check_refused(total({.ages{130, 140}}), {"no ages from 130"});
  check_refused(total({.ages{40, 45}}), {"45 cuts the age group from 40 to 50"});
}

cw::Results shard(cw::Shard part, std::uint64_t seed = 0, double onset = 0.1, cw::Duration length = 3.5_years) {
  return simulate({.simulants = 5000, .seed = seed, .birth_rate = 0.05, .shard = part}, cohort(0.05, {0, 90}),
                  {illness(onset, 0.1, 0.2, 0.3), attacks(0.2, 1.0)}, length);
}

TEST_CASE("Shards merge to exactly the single run") {
  CHECK((cw::merge({shard({2, 3}), shard({0, 3}), shard({1, 3})}).rows() == shard({}).rows()));
}

TEST_CASE("Shards get like mixes of ages") {
  for (int index = 0; index < 4; ++index) {
    const cw::Simulation part({.simulants = 4000, .shard{index, 4}}, cohort(0.0, {0, 100}), {});
    CHECK_THAT(part.ages().mean(), sum_of(1, 50, 100 / std::sqrt(12 * 1000)));
  }
}

TEST_CASE("Missing or repeated or mismatched shards are refused") {
  const cw::Results first = shard({0, 2});
  const auto with = [&](const cw::Results& other) { return [=] { cw::merge({first, other}); }; };
  check_refused([] { cw::merge(std::vector<cw::Results>{}); }, {"no shards"});
  check_refused([&] { cw::merge({first}); }, {"missing: 1/2"});
  check_refused(with(first), {"0/2 is repeated"});
  check_refused(with(shard({1, 3})), {"mismatched"});
  check_refused(with(shard({1, 2}, 7)), {"mismatched"});
  check_refused(with(shard({1, 2}, 0, 0.11)), {"mismatched"});
  check_refused(with(shard({1, 2}, 0, 0.1, 3.6_years)), {"mismatched"});
  check_refused(with(cw::expect({.simulants = 1}, cohort(), {}, 1_years)), {"only a simulation's shards"});
}

TEST_CASE("A shard says that it is one and must share the multipliers of the others") {
  CHECK(count_notes(shard({0, 2}).notes(), "one of 2 shards") == 1);
  CHECK(count_notes(cw::merge({shard({0, 2}), shard({1, 2})}).notes(), "shards") == 0);
  const auto part = [](int index, double multiplier) {
    cw::Simulation simulation({.simulants = 10, .shard{index, 2}}, cohort(), {illness(0.1)});
    simulation.set_multiplier(cw::transition(Illness::well, Illness::ill), "x", multiplier);
    return run_to(simulation, 1_years);
  };
  CHECK(cw::merge({part(0, 0.5), part(1, 0.5)}).total(person_time) == 10);
  check_refused([&] { cw::merge({part(0, 1), part(1, 0.5)}); }, {"mismatched"});
}

}  // namespace results_test
