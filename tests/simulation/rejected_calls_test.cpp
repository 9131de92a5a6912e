#include <support/runs.hpp>

namespace rejected_calls_test {

using namespace support;
using namespace cw::literals;

cw::Simulation make() {
  cw::Cause restricted = illness(0.1, 0.1, 0.2);
  restricted.facts.restrictions = {.yld_ages{15, 125}};
  cw::Simulation simulation(
      {.simulants = 500, .groups = {"a", "b"}, .birth_rate = 0.01, .exit_age = 100, .record_events = true},
      cohort(0.02), {restricted, attacks(0.3, 1.0)});
  simulation.add(women(1, 5, 9000));
  simulation.remove(ids({3}));
  simulation.set_multiplier(cw::transition(Illness::well, Illness::ill), "first", 10);
  return simulation;
}

void reject_newcomers(cw::Simulation& simulation) {
  const auto adding = [&](void (*change)(cw::Newcomers&)) {
    cw::Newcomers people = women(3, 30, 600);
    change(people);
    return [&simulation, people] { simulation.add(people); };
  };
  using N = cw::Newcomers&;
  check_refused(adding([](N people) { people.ids[2] = 600; }), {"id 600 is repeated"});
  check_refused(adding([](N people) { people.ids[2] = 10; }), {"id 10", "already in the run"});
  check_refused(adding([](N people) { people.ids[2] = 9000; }), {"id 9000", "already in the run"});
  check_refused(adding([](N people) { people.ids[2] = -1; }), {"ids[2] is -1", "newborns"});
  check_refused(adding([](N people) { people.ages.resize(2); }), {"ages has 2 values for 3"});
  check_refused(adding([](N people) { people.ages[1] = std::nan(""); }), {"ages[1] is nan"});
  check_refused(adding([](N people) { people.ages[1] = 100; }), {"exit age"});
  check_refused(adding([](N people) { people.sexes[1] = 2; }), {"sexes[1] is 2"});
  check_refused(adding([](N people) { people.groups = Eigen::Array3i(0, 0, 2); }), {"groups[2] is 2"});
  check_refused(adding([](N people) { people.states["ilness"] = Eigen::Array3i(0, 0, 0); }), {"no model \"ilness\""});
  check_refused(adding([](N people) { people.states["illness"] = Eigen::Array3i(0, 0, -1); }), {"illness[2] is -1"});
  check_refused([&] { simulation.add(women_in("illness", 1, 1, 5)); }, {"restrictions rule it out"});
}

void reject_edits(cw::Simulation& simulation) {
  check_refused([&] { simulation.remove(ids({1, 600})); }, {"no simulant with id 600"});
  check_refused([&] { simulation.remove(ids({1, 2, 1})); }, {"id 1 is repeated"});
  check_refused([&] { simulation.move(ids({1, 3}), Attack::acute); }, {"simulant 3 has died or left"});
  check_refused([&] { simulation.move(ids({1, 9000}), Illness::ill); }, {"simulant 9000", "restrictions"});
  check_refused([&] { simulation.move(ids({1}), {"attacks", "cute"}); }, {"no state \"cute\"", "well, acute, post"});
  check_refused([&] { simulation.move(ids({1}), cw::Sex::male); },
                {"no model of this run", "its models are: ", "attacks"});
  check_refused([&] { simulation.move(ids({1}), static_cast<Attack>(9)); }, {"no state numbered 9"});
  check_refused([&] { simulation.set_groups(ids({1, 2}), Eigen::Array2i(1, 2)); }, {"groups[1] is 2"});
}

void reject_multipliers(cw::Simulation& simulation) {
  const cw::Target onset = cw::transition(Illness::well, Illness::ill);
  for (const double bad : {-0.1, std::nan(""), HUGE_VAL, 5e8}) {
    Eigen::ArrayXd values = Eigen::ArrayXd::Constant(simulation.size(), 3);
    values[400] = bad;
    check_refused([&] { simulation.set_multiplier(onset, "x", bad); }, {"multiplier of illness:well:ill"});
    check_refused([&] { simulation.set_multiplier(onset, "x", values); }, {"multiplier of illness:well:ill"});
    check_refused([&] { simulation.set_multiplier(onset, "x", ids({1, 2}), Eigen::Array2d(3, bad)); }, {"multiplier"});
  }
  check_refused([&] { simulation.set_multiplier(onset, "x", Eigen::Array2d(3, 3)); }, {"2 values for 501"});
  check_refused([&] { simulation.set_multiplier(onset, "x", ids({1}), Eigen::Array2d(3, 3)); }, {"2 values for 1"});
  check_refused([&] { simulation.set_multiplier(onset, "x", ids({1, 1}), Eigen::Array2d(3, 3)); }, {"repeated"});
  const auto aiming = [&](const cw::Target& target) {
    return [&simulation, target] { simulation.set_multiplier(target, "x", 2); };
  };
  check_refused(aiming(cw::transition(Attack::acute, Attack::post)), {"after a stay"});
  check_refused(aiming(cw::transition(Attack::well, Attack::post)), {"no transition from well to post"});
  check_refused(aiming(cw::transition(Attack::well, Illness::ill)), {"from attacks to illness"});
  check_refused(aiming(cw::excess_mortality(Attack::post)), {"post has no excess mortality"});
}

TEST_CASE("A call that is rejected changes no one's history") {
  cw::Simulation tried = make();
  reject_newcomers(tried);
  reject_edits(tried);
  reject_multipliers(tried);
  check_refused([&] { tried.step(4000_years); }, {"clock's range"});

  cw::Simulation untouched = make();
  for (cw::Simulation* simulation : {&tried, &untouched}) simulation->add(women(3, 30, 600));
  CHECK((histories_to(tried, 10_years) == histories_to(untouched, 10_years)));
  CHECK((tried.results().rows() == untouched.results().rows()));
}

TEST_CASE("Calls that the run was not set up for are rejected") {
  cw::Simulation simulation({.simulants = 1}, cohort(), {illness(0.1), illness(0.1, 0.0, 0.0, 0.0, "twin")});
  check_refused([&] { (void)simulation.count(Illness::ill); }, {"illness and twin use the same enum"});
  check_refused([&] { simulation.set_groups(ids({0}), Eigen::ArrayXi::Zero(1)); }, {"no groups"});
}

}  // namespace rejected_calls_test
