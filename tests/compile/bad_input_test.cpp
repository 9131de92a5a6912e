#include <causeway/causes/cervical_cancer.hpp>
#include <support/runs.hpp>

namespace bad_input_test {

using namespace support;
using namespace cw::literals;
using Parts = std::initializer_list<std::string_view>;

void check_causes(const std::vector<cw::Cause>& causes, Parts parts, const cw::Demography& demography = cohort(0.01)) {
  check_refused([&] { cw::Simulation({.simulants = 10}, demography, causes); }, parts);
}

void check_options(const cw::Options& options, Parts parts, const cw::Demography& demography = cohort()) {
  check_refused([&] { cw::Simulation(options, demography, {attacks(0.1)}); }, parts);
}

TEST_CASE("Prevalences past 1 give the cause and the cell and the values") {
  cw::Cause cause = attacks(0.0, 0.0, by_age({0, 60, 125}, {0.1, 0.7}, "acute_share"));
  cause.models[0].states[2].prevalence = by_year({0.2, 0.4}, "post_share");
  check_causes({cause}, {"attacks", "sum to 1.1", "female, ages 60 to 125, years from 2021", "(acute_share) is 0.7",
                         "(post_share) is 0.4"});
  check_causes({illness(0.0, 0.0, 1.5)}, {"illness: the prevalence of ill", "is 1.5", "from 0 to 1"});
}

TEST_CASE("A negative background gives the cause and the cell and the values") {
  cw::Cause cause = illness(0.0, 0.1, 0.1);
  cause.mortality = cw::Table("csmr", {{cw::Sex::female, {}, {}, 0}, {cw::Sex::male, {}, {}, 0.03}});
  check_causes({cause}, {"background", "-0.02", "male, ages 0 to 125, years from 2020", "0.01", "illness 0.03"});
}

TEST_CASE("A rate that is negative or not finite gives the formula and the cell") {
  const cw::Table prevalence = by_age({0, 70, 125}, {0.5, 1}, "prevalence");
  check_causes({illness(0.1 / (1 - cw::Rate(prevalence)))},
               {"the rate from well to ill", "0.1 / (1 - prevalence)", "inf", "ages 70 to 125"});
  check_causes({illness([](double age) { return 50 - age; })}, {"from well to ill", "ages 50 to 50.25"});
  check_causes({illness(0.0, std::nan(""))}, {"excess mortality of ill", "nan"});
  check_causes({illness(0.0, 0.0, 0.0, 1.2)}, {"disability weight of ill", "1.2"});
}

TEST_CASE("A gap is an error only if someone can reach it") {
  const cw::Cause cause = illness(cw::Table("onset", {{.ages{0, 10}}, {.ages{20, 125}}}));
  check_causes({cause}, {"onset has a gap", "ages 10 to 20"}, cohort(0.0, {0, 5}));
  cw::Simulation adults({.simulants = 10}, cohort(), {cause});
  check_refused([&] { adults.add(women(1, 15, 100)); }, {"onset has a gap"});
  check_refused([&] { cw::Simulation({.birth_rate = 0.1}, {}, {cause}); }, {"onset has a gap"});
  CHECK(cw::Simulation({.simulants = 10, .exit_age = 10}, cohort(0.0, {0, 5}), {cause}).living() == 10);
}

TEST_CASE("A population that cannot supply the simulants is refused") {
  const auto people = [](const std::vector<cw::Bin>& bins) {
    return cw::Demography{.population = cw::Table("population", bins)};
  };
  check_causes({}, {"no population"}, {});
  check_causes({}, {"population has a gap", "ages 10 to 20"}, people({{{}, {0, 10}, {}, 1}, {{}, {20, 30}, {}, 1}}));
  check_causes({}, {"population has a gap", "male, all ages, year 2020"},
               people({{cw::Sex::female, {}, {2020, 2022}, 1}, {cw::Sex::male, {}, {2021, 2022}, 1}}));
  check_options({.simulants = 1, .ages = cw::Interval{60, 70}}, {"no one of ages 60 to 70"});
  const cw::Simulation only_women({.simulants = 10}, people({{cw::Sex::female, {0, 50}, {}, 1}}), {});
  CHECK(count_notes(only_women.results().notes(), "no male rows") == 1);
}

TEST_CASE("Proportions that do not sum to 1 are refused") {
  using enum Attack;
  const cw::Model model{"split", cw::state<well>("well"), cw::state<acute>("acute"), cw::state<post>("post"),
                        cw::at_rate<well, acute, post>(1, 0.5, 0.4)};
  check_causes({{{"split"}, 0.0, {model}}}, {"proportions out of well", "sum to 0.9"});
}

TEST_CASE("Models and causes that are malformed are refused") {
  const auto changed = [](void (*change)(cw::Cause&, cw::Model&)) {
    cw::Cause cause = attacks(0.1);
    change(cause, cause.models[0]);
    return std::vector{cause};
  };
  using C = cw::Cause&;
  using M = cw::Model&;
  check_causes({attacks(0.1), attacks(0.1)}, {"a name of its own", "attacks"});
  check_causes(std::vector(1001, attacks(0.1)), {"at most 1000 causes"});
  check_causes(changed([](C cause, M) { cause.facts.name = "all_causes"; }), {"cannot be named"});
  check_causes(changed([](C cause, M) { cause.models.clear(); }), {"has no models"});
  check_causes(changed([](C cause, M) { cause.facts.restrictions.yld_ages = {9, 1}; }), {"run upwards"});
  check_causes(changed([](C, M model) { model.states.clear(); }), {"1 to 64 states"});
  check_causes(changed([](C, M model) { model.states[2].name = "well"; }), {"each state needs a name"});
  check_causes(changed([](C, M model) { model.states[0].prevalence = 0.5; }), {"well is the first state"});
  check_causes(changed([](C, M model) { model.transitions[0].to = 7; }), {"state 7, which it does not have"});
  check_causes(changed([](C, M model) { model.incidence = cw::Incidence{7}; }), {"its incidence names"});
  check_causes(changed([](C cause, M model) {
                 cause.facts.restrictions.sex = cw::Sex::male;
                 model.transitions[0] = {.from = 0, .to = 1, .stay = cw::Stay(1_years)};
               }),
               {"would break the cause's restrictions"});
}

TEST_CASE("Incidence that nothing can produce is warned of") {
  const cw::Cause cause = cw::cervical_cancer(cw::CervicalCancerData<double>{0.001, 0, 0});
  CHECK(count_notes(cw::Simulation({}, {}, {cause}).results().notes(), "no new cases there") == 1);
}

TEST_CASE("Bad options are refused") {
  check_options({.simulants = -1}, {"simulants", "-1"});
  check_options({.start_year = 20'200}, {"start_year", "20200"});
  check_options({.ages = cw::Interval{50, 40}}, {"ages must run upwards"});
  check_options({.threads = -2}, {"threads", "-2"});
  check_options({.age_groups = {0, 10, 5}}, {"age_groups", "5"});
  check_options({.groups = {"a", "a"}}, {"groups", "repeated"});
  check_options({.birth_rate = 18}, {"birth rate per person-year", "is 18"});
  check_options({.male_birth_share = 2}, {"male_birth_share"});
  check_options({.exit_age = 0}, {"exit_age"});
  check_options({.resolution{.age = 0_days}}, {"resolution"});
  check_options({.resolution{.horizon = 0_days}}, {"horizon"});
  check_options({.shard{3, 3}}, {"no shard 3 of 3"});
  check_options({.scales = {{cw::transition(Attack::well, Attack::acute), -1}}}, {"attacks:well:acute is -1"});
}

TEST_CASE("A run too big for memory says so at once and suggests shards") {
  check_options({.simulants = 1'000'000'000'000}, {"GB", "shards"});
  const cw::Demography smooth = cohort([](cw::Sex, double, double) { return 0.0; });
  check_options({.resolution{.age = 1_days, .year = 1_days}}, {"coarser resolution"}, smooth);
  cw::Options many;
  for (int group = 0; group < 10'000; ++group) many.groups.push_back(std::to_string(group));
  check_options(many, {"fewer groups"}, cohort([](double) { return 0.0; }));
}

TEST_CASE("A step must be positive and stay within the clock's range") {
  cw::Simulation simulation({.simulants = 10}, cohort(), {});
  check_refused([&] { simulation.step(0_days); }, {"longer than zero"});
  check_refused([&] { simulation.step(cw::days(-1)); }, {"longer than zero", "-1"});
  check_refused([&] { simulation.step(cw::days(std::nan(""))); }, {"longer than zero"});
  check_refused([&] { simulation.step(3801_years); }, {"clock's range"});
  CHECK(simulation.elapsed() == 0_days);
  CHECK(run_to(simulation, 3800_years, 1000_years).total(cw::Measure::person_time) == 38'000);

  cw::Simulation smooth({.resolution{.horizon = 5_years}}, {[](cw::Sex, double, double) { return 0.0; }}, {});
  check_refused([&] { smooth.step(6_years); }, {"raise resolution.horizon"});
}

}  // namespace bad_input_test
