// Occupancy, years per person, life tables and held all-cause rates, on made-up rates with answers found by hand.
#include <causeway/analysis/hold_all_causes.hpp>
#include <causeway/analysis/life_table.hpp>
#include <causeway/shards/detail/shard_format.hpp>
#include <causeway/study/merge.hpp>
#include <causeway/study/run_study.hpp>
#include <support/models.hpp>

#include <cmath>

namespace life_table_test {

using namespace support;

cw::Results run(const cw::Options& options, const cw::Demography& people, const std::vector<cw::Cause>& causes,
                double length, bool expected) {
  if (expected) return cw::expect(options, people, causes, cw::years(length));
  cw::Simulation simulation(options, people, causes);
  simulation.step(cw::years(length));
  return simulation.results();
}

double each(const cw::Results& results, const std::string& measure, const std::string& cause = "all_causes") {
  for (const cw::PerPerson& row : cw::per_person(results)) {
    if (row.measure == measure && row.cause == cause) return row.value;
  }
  return std::nan("");
}

TEST_CASE("Occupancy has its closed form in both engines") {
  const bool expected = GENERATE(true, false);
  constexpr double people = 40'000;
  const cw::Results results = run({.simulants = 40'000}, cohort(0.05), {illness(0.1, 0.3, 0.25)}, 3.5, expected);
  const std::vector<cw::Occupancy> states = cw::occupancy(results);
  REQUIRE(states.size() == 3);
  CHECK(states[0].model + states[0].state == "alive");
  CHECK(states[2].model + ':' + states[2].state == "illness:ill");
  REQUIRE(states[0].counts.size() == 4);
  for (std::size_t year = 0; year < 4; ++year) {
    const auto t = static_cast<double>(year);
    const double well = 0.75 * std::exp(-0.15 * t);
    const double ill = 0.25 * std::exp(-0.35 * t) + 0.75 * 0.1 / 0.2 * (std::exp(-0.15 * t) - std::exp(-0.35 * t));
    const std::array<double, 3> shares{well + ill, well, ill};
    for (std::size_t state = 0; state < 3; ++state) {
      const double share = shares[state];
      const double margin = expected ? 1e-3 * people * share : 4 * std::sqrt(people * share * (1 - share)) + 1e-9;
      CHECK_THAT(states[state].counts[year], within(people * share, margin));
    }
  }
}

TEST_CASE("Both engines count a moment before its schedules and instant states") {
  using enum Attack;
  const cw::Model model{"steps", cw::state<well>("well"), cw::state<acute>("acute"), cw::state<post>("post"),
                        cw::at_once<well, acute>()};
  const cw::Options options{.simulants = 100,
                            .ages = cw::Interval{40, 40},
                            .schedules = {cw::scheduled(cw::transition(acute, post), cw::at_ages({41}))}};
  const auto states = cw::occupancy(run(options, {}, {{{"steps"}, 0.0, {model}}}, 2, GENERATE(true, false)));
  for (std::size_t year = 0; year < 3; ++year) {
    CHECK_THAT(states[0].counts[year], within(100, 1e-3));
    CHECK_THAT(states[1 + year].counts[year], within(100, 1e-3));
  }
}

TEST_CASE("Occupancy follows a risk in both engines, and holding all causes undoes its selection") {
  const bool expected = GENERATE(true, false);
  const cw::Risk smoking{"smoking", cw::exposure::categories({{"no"}, {"yes", 0.5}})};
  const cw::Options options{.simulants = 40'000,
                            .ages = cw::Interval{40, 40},
                            .risks = {smoking},
                            .effects = {{{cw::background_mortality()}, smoking.by_category({{"yes", 3}})}}};
  const auto survival = [&](const cw::Demography& people) {
    return cw::occupancy(run(options, people, {}, 10, expected))[0].counts[10] / 40'000;
  };
  const double margin = expected ? 1e-3 : 4 * 0.5 / std::sqrt(40'000);
  CHECK_THAT(survival({0.1}), within((std::exp(-0.5) + std::exp(-1.5)) / 2, margin));
  CHECK_THAT(survival(cw::hold_all_causes(options, {0.1}, {}, cw::years(10))), within(std::exp(-1.0), margin));
}

TEST_CASE("A period life table is that of the rates, where the run has every later age") {
  const bool expected = GENERATE(true, false);
  cw::Demography people{.mortality = by_age({0, 30, 60, 125}, {0.01, 0.03, 0.2}),
                        .population = by_age({0, 60, 90}, {2000, 1000}),
                        .disability = by_age({0, 60, 125}, {0.1, 0.3})};
  const cw::Options options{.simulants = 300'000, .age_groups = {0, 60}};
  const std::vector<cw::LifeExpectancy> rows = cw::life_table(run(options, people, {}, 2, expected));
  REQUIRE(rows.size() == 8);
  const double young = -std::expm1(-0.3) / 0.01 + std::exp(-0.3) * -std::expm1(-0.9) / 0.03;
  const double old = std::exp(-1.2) * 5;
  for (const cw::LifeExpectancy& row : rows) {
    // Each sex and year has about 500, 1500 and 8000 deaths in the three bands.
    const double margin = expected ? 1e-3 : 4 * 0.012;
    CHECK_THAT(row.years, near(row.age == 0 ? young + old : 5, margin));
    CHECK_THAT(row.healthy_years.value(), near(row.age == 0 ? 0.9 * young + 0.7 * old : 3.5, margin));
  }
  CHECK(cw::life_table(run({.simulants = 1000, .ages = cw::Interval{0, 50}}, people, {}, 2, expected)).empty());
  CHECK(cw::life_table(run({.simulants = 1000, .ages = cw::Interval{70, 70}}, {0.1}, {}, 2, expected)).empty());
  const cw::Options adults{.simulants = 10'000, .ages = cw::Interval{30, 90}, .age_groups = {0, 30, 60}};
  CHECK(cw::life_table(run(adults, people, {}, 1, expected)).front().age == 30);
}

cw::Design mortal(const cw::Inputs& in) {
  return {.causes = {illness(0.1, 0.3, 0.0, 0.5)},
          .demography = cw::Demography{.mortality = in.at("mortality"), .disability = 0.1},
          .scenarios = {{"prevention", {{cw::transition(Illness::well, Illness::ill), 0}}}}};
}

cw::Inputs with_mortality(double rate) {
  cw::Inputs inputs;
  inputs.set("mortality", rate);
  return inputs;
}

TEST_CASE("A lifetime lasts until the longest-lived scenario has died") {
  cw::StudyPlan plan{
      .options = {.simulants = 10'000, .ages = cw::Interval{50, 50}}, .expected = true, .lifetime = true};
  const cw::Study study = cw::run_study(with_mortality(0.05), mortal, plan);
  CHECK(study.plan.length == cw::years(std::ceil(std::log(1e6) / 0.05)));
  const cw::Results& baseline = study.runs[0].results;
  const double ill_years = 0.1 / 0.15 / 0.35;
  CHECK_THAT(each(baseline, "years_lived"), near(1 / 0.15 + ill_years, 1e-3));
  CHECK_THAT(each(baseline, "healthy_years"), near(0.9 * (1 / 0.15 + 0.5 * ill_years), 1e-3));
  CHECK_THAT(each(baseline, "cases", "illness"), near(0.1 / 0.15, 1e-3));
  CHECK_THAT(each(baseline, "deaths", "illness"), near(0.3 * ill_years, 1e-3));
  CHECK_THAT(each(study.runs[1].results, "years_lived"), near(20, 1e-3));

  plan.expected = false;
  CHECK(each(cw::run_study(with_mortality(0.05), mortal, plan).runs[1].results, "deaths") == 1);
  check_refused([&] { cw::run_study(with_mortality(0), mortal, plan); }, {"prevention", "no lifetime", "100%"});
  cw::Inputs drawn;
  drawn.set("mortality", {cw::Bin{}}, {{0.02}, {0.38}});
  plan.draws = 2;
  CHECK(count_notes(cw::run_study(drawn, mortal, plan).notes(), "of its people alive") == 1);
  plan.options.birth_rate = 0.01;
  check_refused([&] { cw::run_study(drawn, mortal, plan); }, {"births"});
}

TEST_CASE("Shards that were stored merge to the same occupancy and healthy years") {
  cw::StudyPlan plan{
      .options = {.simulants = 1000, .ages = cw::Interval{50, 50}}, .lifetime = true, .hold_all_causes = true};
  const cw::Study whole = cw::run_study(with_mortality(0.2), mortal, plan);
  std::vector<cw::Study> shards;
  for (int index = 0; index < 3; ++index) {
    plan.options.shard = {index, 3};
    shards.push_back(
        cw::detail::unpack(cw::detail::pack(cw::run_study(with_mortality(0.2), mortal, plan)), cw::Study{}));
  }
  const cw::Results merged = cw::merge(shards).runs[1].results;
  CHECK(cw::occupancy(merged)[0].counts.front() == 1000);
  CHECK(cw::occupancy(merged)[1].counts == cw::occupancy(whole.runs[1].results)[1].counts);
  CHECK(each(merged, "healthy_years") == each(whole.runs[1].results, "healthy_years"));
}

struct Disease {
  double onset;
  double fatality;
  double prevalence;
  double weight;
};

constexpr std::array<Disease, 2> diseases{{{0.02, 0.05, 0.05, 0.2}, {0.005, 0.3, 0.01, 0.4}}};

double all_cause_mortality(double age) { return 0.012 * std::exp(0.08 * (std::floor(age) - 60)); }
double all_cause_disability(double age) { return 0.15 + 0.004 * (std::floor(age) - 60); }

/// Forty years of a proportional multi-state life table from age 60, in short steps: each disease has its own table
/// with no other deaths, and only the changes that a scenario makes to it reach the all-cause rates.
std::pair<double, double> years_by_hand(double onset_scale) {
  constexpr int steps = 20'000;
  constexpr double step = 40.0 / steps;
  std::array<double, 2> before{diseases[0].prevalence, diseases[1].prevalence};
  std::array<double, 2> after = before;
  double alive = 1;
  std::pair<double, double> years;
  for (int at = 0; at < steps; ++at) {
    const double age = 60 + (at + 0.5) * step;
    double mortality = all_cause_mortality(age);
    double health = 1 - all_cause_disability(age);
    for (std::size_t one = 0; one < 2; ++one) {
      const auto [onset, fatality, prevalence, weight] = diseases[one];
      mortality += fatality * (after[one] - before[one]);
      health *= (1 - weight * after[one]) / (1 - weight * before[one]);
      before[one] += step * (1 - before[one]) * (onset - fatality * before[one]);
      after[one] += step * (1 - after[one]) * (onset_scale * onset - fatality * after[one]);
    }
    const double lived = alive * -std::expm1(-mortality * step) / mortality;
    years = {years.first + lived, years.second + lived * health};
    alive *= std::exp(-mortality * step);
  }
  return years;
}

cw::Design life_table_model(const cw::Inputs& /*inputs*/) {
  const auto by_single_age = [](double (*rate)(double)) {
    std::vector<cw::Bin> bins;
    for (int age = 60; age < 125; ++age) bins.push_back({.ages{age + 0.0, age + 1.0}, .value = rate(age)});
    return cw::Table("all", bins);
  };
  cw::Design design{.demography = cw::Demography{.mortality = by_single_age(all_cause_mortality),
                                                 .disability = by_single_age(all_cause_disability)},
                    .scenarios = {{"halved"}}};
  for (const auto& [onset, fatality, prevalence, weight] : diseases) {
    const std::string name = fmt::format("disease_{}", design.causes.size());
    design.causes.push_back(illness(onset, fatality, prevalence, weight, name));
    design.scenarios[0].scales.push_back({cw::transition({name, "well"}, {name, "ill"}), 0.5});
  }
  return design;
}

TEST_CASE("Holding all causes gives the proportional multi-state life table") {
  cw::StudyPlan plan{.options = {.simulants = 50'000, .ages = cw::Interval{60, 60}},
                     .length = cw::years(40),
                     .expected = true,
                     .hold_all_causes = true};
  const cw::Study study = cw::run_study({}, life_table_model, plan);
  const auto [years, healthy] = years_by_hand(1);
  const auto [longer, healthier] = years_by_hand(0.5);
  const auto gain = [&](const char* measure) {
    return each(study.runs[1].results, measure) - each(study.runs[0].results, measure);
  };
  CHECK_THAT(each(study.runs[0].results, "years_lived"), near(years, 1e-3));
  CHECK_THAT(each(study.runs[0].results, "healthy_years"), near(healthy, 1e-3));
  CHECK_THAT(gain("years_lived"), near(longer - years, 2e-3));
  CHECK_THAT(gain("healthy_years"), near(healthier - healthy, 2e-3));
  CHECK(study.validation->passed("all_causes"));
  CHECK(count_notes(study.notes(), "on top") + count_notes(study.notes(), "miss the input") == 0);

  plan.expected = false;
  const cw::Study stepped = cw::run_study({}, life_table_model, plan);
  // A life's length has a standard deviation under 12 years.
  CHECK_THAT(each(stepped.runs[1].results, "years_lived"), within(longer, 4 * 12 / std::sqrt(50'000)));
  CHECK_THAT(each(stepped.runs[1].results, "healthy_years"), within(healthier, 4 * 12 / std::sqrt(50'000)));
}

TEST_CASE("All causes are held with births and a link to the background, or a warning says where not") {
  const cw::Options options{
      .simulants = 1000, .birth_rate = 0.03, .links = {{Illness::ill, cw::background_mortality(), 3}}};
  const std::vector<cw::Cause> causes{illness(0.1, 0.05, 0.1, 0.5)};
  const cw::Demography held = cw::hold_all_causes(options, cohort(0.04), causes, cw::years(5));
  const cw::Results results = cw::expect(options, held, causes, cw::years(5));
  for (int year = 2020; year < 2025; ++year) {
    CHECK_THAT(results.total(cw::Measure::deaths, {.year = year}),
               near(0.04 * results.total(cw::Measure::person_time, {.year = year}), 1e-3));
  }
  cw::Demography hardy = cohort(0.01);
  hardy.disability = 0.1;
  const std::vector<cw::Note> notes = cw::hold_all_causes({}, hardy, causes, cw::years(5)).notes;
  CHECK(count_notes(notes, "deaths of all causes miss the input") == 1);
  CHECK(count_notes(notes, "YLDs of all causes miss the input") == 1);
}

TEST_CASE("Unless all causes are held, the background's disability leaves room for the input prevalence") {
  cw::Demography people = cohort();
  people.disability = 0.3;
  const std::vector<cw::Cause> causes{illness(0, 0, 0.2, 0.5)};
  CHECK_THAT(each(run({.simulants = 100}, people, causes, 1, true), "healthy_years"), near(0.7, 1e-6));
  people.disability = by_age({45, 125}, {0.3});
  const cw::Results gapped = run({.simulants = 100}, people, causes, 1, true);
  CHECK_THAT(each(gapped, "healthy_years"), near(0.9, 1e-6));
  CHECK(count_notes(gapped.notes(), "Healthy years count only the simulated causes") == 1);
}

}  // namespace life_table_test
