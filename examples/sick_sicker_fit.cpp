// The calibration of the Sick-Sicker model in darthpack, by Alarid-Escudero, Krijkamp, Pechlivanoglou, Jalal and others
// (DARTH), written from its published parameters and targets.
#include <causeway/reporting/write_fit.hpp>

#include <cmath>

namespace cw = causeway;

enum class Stage : std::uint8_t { healthy, sick, sicker };

// Deaths per 100,000 at ages 25 to 54, in the life table of the United States for 2015.
cw::Table life_table() {
  std::vector<cw::Bin> bins;
  for (const double deaths :
       {101.4, 99.9,  107.0, 108.7, 116.2, 116.7, 121.3, 128.9, 133.1, 137.5, 142.0, 149.0, 155.0, 161.6, 165.7,
        174.7, 190.2, 205.2, 217.3, 239.5, 255.9, 280.7, 302.3, 334.9, 371.2, 408.5, 449.0, 490.5, 536.4, 580.6}) {
    const double age = 25 + static_cast<double>(bins.size());
    bins.push_back({.ages{age, age < 54 ? age + 1 : 125}, .value = deaths / 1e5});
  }
  return {"mortality", bins};
}

// Those who survive a year move once, just before it ends.
cw::Design sick_sicker(const cw::Inputs& in) {
  using enum Stage;
  static const cw::Rate mortality = life_table();
  const cw::Model model{
      "illness",
      cw::state<healthy>("healthy"),
      cw::state<sick>("sick").excess_mortality(mortality * (in.number("hr_sick") - 1)),
      cw::state<sicker>("sicker").excess_mortality(mortality * (in.number("hr_sicker") - 1)),
  };
  const cw::Timetable yearly = cw::every(cw::years(1), 25.99999, 55);
  return {.causes = {{.facts = {.name = "illness"}, .models = {model}}},
          .demography = cw::Demography{.mortality = mortality},
          .schedules = {cw::scheduled(cw::transition(healthy, sick), yearly, 0.15),
                        cw::scheduled(cw::transition(sick, healthy), yearly, 0.5),
                        cw::scheduled(cw::transition(sick, sicker), yearly, in.number("p_sicker") / (1 - 0.5))}};
}

// Of 500 people, after 10, 20 and 30 years.
std::vector<cw::FitTarget> targets() {
  std::vector<cw::FitTarget> all;
  const auto add = [&](const char* what, double time, double count, double among) {
    const double share = count / among;
    all.push_back({.what = what, .time = time, .value = share, .se = std::sqrt(share * (1 - share) / among)});
  };
  for (const auto& [time, alive, ill, sicker] :
       {std::array<double, 4>{10, 489, 162, 75}, {20, 467, 231, 147}, {30, 380, 193, 147}}) {
    add("survival", time, alive, 500);
    add("prevalence:illness:sick+sicker", time, ill, alive);
    add("prevalence:illness:sicker/sick+sicker", time, sicker, ill);
  }
  return all;
}

cw::Fit fitted() {
  const cw::StudyPlan plan{
      .options = {.ages = cw::Interval{25, 25}},
      .draws = 1000,
      .uncertain = {cw::uncertain::uniform("p_sicker", 0.01, 0.5), cw::uncertain::uniform("hr_sick", 1, 4.5),
                    cw::uncertain::uniform("hr_sicker", 5, 15)}};
  return cw::fit({}, sick_sicker, plan, targets());
}

int main() {
  fmt::print("{}", cw::summary(fitted()));
  return 0;
}
