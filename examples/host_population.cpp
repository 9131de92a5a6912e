// A host program with its own people and its own loop. All data is made up.
#include <causeway/causeway.hpp>

namespace cw = causeway;
using namespace cw::literals;

cw::Newcomers villagers(Eigen::Index count, std::int64_t first_id) {
  cw::Newcomers people{cw::Ids(count), Eigen::ArrayXi(count), Eigen::ArrayXd::LinSpaced(count, 40, 90)};
  for (Eigen::Index row = 0; row < count; ++row) {
    people.ids[row] = first_id + 10 * row;
    people.sexes[row] = static_cast<int>(row % 2);
  }
  return people;
}

int main() {
  const cw::Inputs data = cw::example_inputs();
  cw::Simulation sim({.groups = {"north", "south"}, .record_events = true}, cw::demography(data),
                     {cw::ischemic_stroke(data)});
  sim.add(villagers(500, 7000));

  cw::Newcomers migrants = villagers(100, 90'000);
  migrants.groups = Eigen::ArrayXi::Ones(100);
  for (int month = 0; month < 36; ++month) {
    if (month == 12) sim.add(migrants);
    if (month == 24) sim.remove(migrants.ids.head(50));
    sim.step(1_years / 12);
    for (const cw::Event& event : sim.events()) {
      if (event.to != "acute") continue;
      fmt::print("day {:.2f}: villager {} has a stroke, aged {:.0f}\n", event.time.in_days(), event.id,
                 sim.ages()(sim.row_of(event.id)));
    }
  }
  fmt::print("{} of {} are alive and here; {:.1f} years were lived in the south\n", sim.alive().count(), sim.size(),
             sim.results().total(cw::Measure::person_time, {.group = "south"}));
}
