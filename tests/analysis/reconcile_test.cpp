// Reconciliation of made-up inputs, against rates worked out by hand and against its own promise.
#include <causeway/analysis/burden.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/analysis/testing.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

#include <random>

namespace reconcile_test {

using namespace support;
using namespace cw::literals;
using enum cw::Quantity;

const cw::Options one_group{.simulants = 10'000'000, .age_groups = {0}};

cw::Options five_year_groups() {
  cw::Options options{.simulants = 10'000'000};
  for (int age = 0; age < 100; age += 5) options.age_groups.push_back(age);
  return options;
}

std::vector<cw::Cause> with_deaths(cw::Cause cause, const cw::Rate& mortality) {
  cause.mortality = mortality;
  return {cause};
}

double factor(const cw::Reconciliation& made, const std::string& name, double age = 47, double year = 2022) {
  return made.factors.at(name)(cw::Sex::female, age, year);
}

/// Reconciles, and checks every cell's prevalence and deaths in the run that follows to within 2%.
cw::Reconciliation held(const cw::Options& options, const cw::Demography& people, const std::vector<cw::Cause>& causes,
                        cw::Duration length) {
  cw::Reconciliation made = cw::reconcile(options, people, causes, length);
  const cw::Results results = cw::expect(options, people, made.causes, length);
  double worst = -1;
  std::string where;
  for (const cw::Comparison& one : cw::validate(results, people, causes, 0.02).comparisons) {
    if ((one.subject.quantity != prevalence && one.subject.quantity != cause_mortality) || one.input == 0) continue;
    if (const double miss = std::abs(one.simulated / one.input - 1); miss > worst) {
      worst = miss;
      where = fmt::format("{} {} from age {} in {}", to_string(one.subject.quantity), one.subject.state, one.ages.start,
                          one.year.value_or(0));
    }
  }
  INFO(where);
  CHECK(worst >= 0);
  CHECK(worst < 0.02);
  CHECK(made.unmet.empty());
  return made;
}

// A prevalence p is steady when (1 - p) * onset = p * ((1 - p) * EMR + remission).
TEST_CASE("Too few cases raise the onset, and the EMR meets the deaths") {
  const cw::Reconciliation made = held(one_group, cohort(0.05), with_deaths(illness(0.005, 0.05, 0.1), 0.01), 5_years);
  CHECK_THAT(factor(made, "emr_factor_illness"), near(2, 0.003));
  CHECK_THAT(factor(made, "onset_factor_illness_well_ill"), near(2, 0.01));
  const cw::Adjustment& pooled = made.adjustments.at(0);
  CHECK(!pooled.sex);
  CHECK_THAT(pooled.incidence_ratio().value(), near(2, 0.01));
  CHECK_THAT(pooled.emr_ratio().value(), near(2, 0.003));
  CHECK(pooled.balancing == 0);
  CHECK(made.causes[0].models[0].transitions.size() == 1);
  CHECK(count_notes(made.causes[0].notes, "takes incidence 2.00 times the input and EMRs 2.00 times") == 1);
}

TEST_CASE("Too many cases get a balancing flow, which is no case and no cure") {
  const std::vector causes = with_deaths(illness(0.03, 0.1, 0.1), 0.01);
  const cw::Reconciliation made = held(one_group, cohort(0.05), causes, 5_years);
  CHECK_THAT(factor(made, "balancing_rate_illness_ill_well"), near(0.18, 0.01));
  CHECK_THAT(made.adjustments.at(0).balancing_per_case().value(), near(2 / 3.0, 0.01));
  CHECK_THAT(made.adjustments.at(0).incidence_ratio().value(), near(1, 1e-3));

  const cw::Options few{.simulants = 50'000, .age_groups = {0}};
  const cw::Results expected = cw::expect(few, cohort(0.05), made.causes, 5_years);
  CHECK_THAT(expected.total(cw::Measure::transitions, {.cause = "illness"}), near(cw::burden(expected).cases));
  CHECK(cw::check_agreement(simulate(few, cohort(0.05), made.causes, 5_years), expected));
  CHECK(cw::expect(few, cohort(0.05), cw::adjusted(causes, made.factors), 5_years).rows() == expected.rows());
  check_refused([&] { cw::reconcile(few, cohort(0.05), made.causes, 5_years); }, {"balancing flows already"});
}

TEST_CASE("With no onset to raise, a balancing flow brings people in") {
  const cw::Reconciliation made = held(one_group, cohort(0.05), with_deaths(illness(0.0, 0.1, 0.1), 0.01), 4_years);
  CHECK_THAT(factor(made, "balancing_rate_illness_well_ill"), near(0.01, 0.01));
  CHECK(count_notes(made.causes[0].notes, "balancing moves in place of new cases") == 1);
}

TEST_CASE("Consistent inputs, and what an intervention averts on them, are left as they are") {
  std::vector causes = with_deaths(illness(0.01, 0.1, 0.1, 0.3), 0.01);
  causes.push_back(illness(0.05, 0.0, 0.1, 0.1, "drifting"));
  cw::Options options = five_year_groups();
  options.scales = {{cw::transition({"illness", "well"}, {"illness", "ill"}), 0.5}};
  const cw::Reconciliation made = cw::reconcile(options, cohort(0.05), causes, 8_years);
  CHECK(made.factors.names() == std::vector<std::string>{"balancing_rate_drifting_ill_well"});
  CHECK(count_notes(made.causes[0].notes, "are consistent") == 1);
  const auto averted = [&](const cw::Cause& cause) {
    return cw::averted(cw::expect(five_year_groups(), cohort(0.05), {cause}, 8_years),
                       cw::expect(options, cohort(0.05), {cause}, 8_years))
        .dalys.value();
  };
  CHECK(averted(causes[0]) > 0);
  CHECK(averted(made.causes[0]) == averted(causes[0]));
}

TEST_CASE("A smooth steady state given as means by age group is consistent") {
  // With no deaths, a prevalence of 1e-5 * (age - 20)^2 from age 20 takes new cases at its slope.
  std::vector<double> edges{0, 20};
  std::vector<double> prevalences{0};
  std::vector<double> onsets{0};
  for (int step = 0; step < 21; ++step) {
    const double middle = 5 * step + 2.5;
    edges.push_back(25 + 5 * step);
    prevalences.push_back(1e-5 * (middle * middle + 25 / 12.0));
    onsets.push_back(2e-5 * middle / (1 - prevalences.back()));
  }
  const auto factors = [&](double more_onset, cw::Duration length) {
    const std::vector causes{illness(cw::Rate(by_age(edges, onsets)) * more_onset, 0.0, by_age(edges, prevalences))};
    return cw::reconcile(five_year_groups(), cohort(0.0, {0, 85}), causes, length).factors.names();
  };
  CHECK(factors(1, 10_years).empty());
  CHECK(factors(1, 35_years).empty());
  CHECK(!factors(1.1, 10_years).empty());
}

TEST_CASE("Adjustments do not swing from year to year") {
  // The prevalence rises by 0.002 a year, so that is what the onset must bring. Exact yearly means would take 0.000,
  // 0.004, 0.000 and so on.
  std::vector<double> rising(12, 0.05);
  for (std::size_t year = 1; year < rising.size(); ++year) rising[year] = rising[year - 1] + 0.002;
  const cw::Reconciliation made = held(one_group, cohort(), {illness(0.0005, 0.0, by_year(rising))}, 10_years);
  for (std::size_t year = 2; year < 10; ++year) {
    const double onset = 0.0005 * factor(made, "onset_factor_illness_well_ill", 47, 2020.0 + static_cast<double>(year));
    CHECK_THAT(onset * (1 - rising[year]), near(0.002, 0.04));
  }
}

TEST_CASE("A jump in prevalence does not set the older age groups swinging") {
  // Exact means from steady rates would take 0.008 a year in and out by turns, in every group from 20 on.
  const cw::Options options = five_year_groups();
  const cw::Reconciliation made =
      held(options, cohort(0.0, {0, 80}), {illness(1e-4, 0.0, by_age({0, 20, 125}, {0.01, 0.02}))}, 15_years);
  const auto gross = [&](double age) {
    const auto own = [&](const cw::Adjustment& row) { return row.ages.start == age; };
    const cw::Adjustment& row = *std::find_if(made.adjustments.begin(), made.adjustments.end(), own);
    return (row.cases + row.balancing) / row.input_cases;
  };
  CHECK(gross(20) > 20);
  for (const double age : {50, 55, 60}) CHECK(gross(age) < gross(20) / 10);
}

TEST_CASE("Age groups finer than the inputs are held together") {
  cw::Options options{.simulants = 1'000'000};
  for (int age = 0; age < 70; ++age) options.age_groups.push_back(age);
  const std::vector causes{illness(1e-3, 0.0, by_age({0, 45, 125}, {0.01, 0.02}))};
  const cw::Reconciliation made = cw::reconcile(options, cohort(0.0, {30, 60}), causes, 3_years);
  CHECK(made.adjustments.at(1).ages == cw::Interval{30, 35});
  CHECK(count_notes(made.causes[0].notes, "reconciled together") == 1);
}

TEST_CASE("Stays, births and links are reconciled together") {
  cw::Cause recurring = attacks(0.01, 2.0, by_age({0, 40, 125}, {0.0005, 0.001}));
  recurring.models[0].states[2].prevalence = by_age({0, 5, 40, 125}, {0.01, 0.05, 0.2});
  recurring.mortality = 0.003;
  const std::vector causes{recurring, with_deaths(illness(0.001, 0.02, 0.1), 0.001)[0]};
  cw::Options options{.simulants = 1'000'000, .age_groups = {0, 5, 20, 40}, .birth_rate = 0.03};
  options.links = {{Illness::ill, cw::transition(Attack::well, Attack::acute), 3, false},
                   {Attack::post, cw::excess_mortality(Illness::ill), 2}};
  held(options, cohort(0.02, {0, 60}), causes, cw::years(4.5));
}

TEST_CASE("Age groups of days are held, with births and without, and so is a cohort of one age") {
  const std::vector<double> edges{0, 7 / 365.0, 28 / 365.0, 1, 5, 125};
  std::vector causes = with_deaths(illness(0.001, 0.05, by_age(edges, {0.03, 0.02, 0.012, 0.01, 0.008})),
                                   by_age(edges, {0.05, 0.02, 0.003, 0.001, 0.0002}));
  causes[0].models[0].states[1].birth_prevalence = 0.02;
  const cw::Demography people = cohort(by_age(edges, {1, 0.1, 0.02, 0.01, 0.01}), {0, 20});
  cw::Options options{.simulants = 1'000'000, .age_groups = {edges.begin(), edges.end() - 1}};
  held(options, people, causes, 3_years);
  options.birth_rate = 0.03;
  held(options, people, causes, 3_years);
  held({.simulants = 1000, .ages = cw::Interval{2, 2}, .fresh = true}, people, causes, 2_years);
}

enum class Course : std::uint8_t { well, event, mild, severe };

TEST_CASE("Instant states, fatal shares, rates by time and schedules are reconciled", "[long]") {
  using enum Course;
  const cw::Model model{
      "course",
      cw::state<well>("well"),
      cw::state<event>("event"),
      cw::state<mild>("mild").prevalence(0.03),
      cw::state<severe>("severe").prevalence(0.02).excess_mortality(cw::since_entry::table({{0, 0.5}, {1, 0.1}})),
      cw::at_rate<well, event>(0.002),
      cw::at_once<event, mild, severe, cw::death>(0.6, 0.3, 0.1),
      cw::at_rate<mild, well>(cw::since_entry::weibull({.shape = 1.5, .scale = 4_years})),
      cw::scheduled<severe, well>(cw::every(1_years, 40, 60), 0.1),
      cw::incidence<mild>(0.003).also(severe),
  };
  held(five_year_groups(), cohort(0.02), {{{"course"}, 0.002, {model}}}, 4_years);
}

TEST_CASE("An acute disease keeps its incidence") {
  using enum Illness;
  const cw::Model model{"acute",
                        cw::state<well>("well"),
                        cw::state<ill>("ill").prevalence(0.02),
                        cw::at_rate<well, ill>(0.5),
                        cw::at_rate<ill, well>(30),
                        cw::incidence<ill>(1.0)};
  const cw::Reconciliation made = held(five_year_groups(), cohort(), {{{"acute"}, 0.0, {model}}}, 3_years);
  CHECK_THAT(factor(made, "incidence_factor_acute"), near(1 / 0.98 / 0.5, 0.005));
  CHECK_THAT(factor(made, "balancing_rate_acute_ill_well"), near(1 / 0.02 - 30, 0.01));
}

TEST_CASE("Deaths with no prevalence to carry them are listed, and are not counted twice") {
  const cw::Demography people = cohort(0.05);
  const std::vector causes = with_deaths(illness(0.005, 0.05, by_age({0, 45, 125}, {0.1, 0})), 0.01);
  const cw::Reconciliation made = cw::reconcile(five_year_groups(), people, causes, 3_years);
  REQUIRE(!made.unmet.empty());
  for (const cw::Unmet& cell : made.unmet) {
    CHECK(cell.subject.quantity == cause_mortality);
    CHECK(cell.ages.start >= 45);
  }
  CHECK(count_notes(made.causes[0].notes, "Reconciliation cannot meet") == 1);
  const cw::Results results = cw::expect(five_year_groups(), people, made.causes, 3_years);
  CHECK_THAT(results.total(cw::Measure::deaths) / results.total(cw::Measure::person_time), near(0.05, 0.002));
  CHECK(results.total(cw::Measure::person_time, {.state = "ill", .ages{45, 125}}) <
        0.005 * results.total(cw::Measure::person_time, {.ages{45, 125}}));
}

TEST_CASE("A trace of cases past the last age of a disease is no drift, and a vanishing prevalence is no target") {
  using enum Illness;
  const cw::Model model{"brief", cw::state<well>("well"),
                        cw::state<ill>("ill")
                            .prevalence(by_age({0, 1, 5, 10, 15, 125}, {0.02, 1e-4, 1e-30, 0.01, 0}))
                            .excess_mortality(0.1),
                        cw::at_rate<well, ill>(by_age({0, 1, 10, 15, 125}, {0.2, 0, 0.1, 0})),
                        cw::at_rate<ill, well>(30)};
  const std::vector<cw::Cause> causes{{{"brief"}, 0.0, {model}}};
  const cw::Options options{.simulants = 100'000'000, .age_groups = {0, 1, 5, 10, 15}, .birth_rate = 0.02};
  const cw::Demography people = cohort(0.01, {0, 30});
  const cw::Reconciliation made = cw::reconcile(options, people, causes, 3_years);
  const cw::Validation validation =
      cw::validate(cw::expect(options, people, made.causes, 3_years), people, causes, 0.02);
  for (const cw::Comparison& one : validation.comparisons) {
    if (one.subject.quantity == prevalence && one.ages.start != 5) CHECK(!one.drifts);
  }
}

TEST_CASE("Validation shows the drift that a risk brings, and reconciling and calibrating remove it") {
  const cw::Risk sbp{"sbp", cw::exposure::normal(130, 15)};
  cw::Options options = one_group;
  options.risks = {sbp};
  options.effects = {{{cw::transition(Illness::well, Illness::ill)}, cw::exp(0.08 * (sbp - 130))}};
  // Without the risk these are steady.
  std::vector causes = with_deaths(illness(0.02, 0.2, 0.1), 0.02);
  causes[0].models[0].incidence = cw::Incidence{1, 0.018};
  const cw::Demography people = cohort(0.05, {0, 60});
  const auto validated = [&](const std::vector<cw::Cause>& used) {
    return cw::validate(cw::expect(options, people, used, 10_years), people, causes, 0.02);
  };
  CHECK(!validated(causes).passed("illness", incidence));
  CHECK(validated(cw::calibrate(options, people, causes, 10_years).causes).passed("illness", incidence));
  held(options, people, causes, 10_years);
}

TEST_CASE("A rate that names a risk is not validated, and the rest are") {
  const cw::Risk sbp{"sbp", cw::exposure::normal(130, 15)};
  cw::Options options = one_group;
  options.risks = {sbp};
  const std::vector causes = with_deaths(illness(0.02 * (sbp > 140), 0.001 * sbp, 0.1), 0.01);
  const cw::Reconciliation made = held(options, cohort(0.05), causes, 2_years);
  const cw::Results results = cw::expect(options, cohort(0.05), made.causes, 2_years);
  for (const cw::Comparison& one : cw::validate(results, cohort(0.05), made.causes, 0.02).comparisons)
    CHECK((one.subject.quantity != incidence && one.subject.quantity != excess_mortality));
}

TEST_CASE("Factors that would share a name are refused") {
  std::vector causes{illness(0.001, 0.0, 0.1, 0.0, "a_b"), illness(0.001, 0.0, 0.1, 0.0, "a")};
  causes[1].models[0].states[1].name = "b_ill";
  check_refused([&] { cw::reconcile(one_group, cohort(), causes, 5_years); }, {"balancing_rate_a_b_ill_well"});
}

TEST_CASE("Random models are held to random inputs", "[long]") {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    std::mt19937_64 engine(seed);
    const auto around = [&](double size, double spread) {
      return size * std::pow(spread, static_cast<double>(engine() >> 11) * 0x1p-52 - 1);
    };
    const auto table = [&](double size, double spread) {
      const double own = around(size, spread);
      return by_age({0, 40, 45, 50, 125}, {around(own, 1.4), around(own, 1.4), around(own, 1.4), around(own, 1.4)});
    };
    cw::Cause cause = illness(0.0);
    cw::Model& model = cause.models[0];
    model.transitions.clear();
    model.states.resize(1);
    const std::size_t count = 2 + seed % 3;
    for (std::size_t state = 1; state < count; ++state) {
      model.states.push_back({"s" + std::to_string(state), table(0.02, 5), table(0.05, 5)});
      if (state > 1 && engine() % 2 == 0) {
        model.transitions.push_back({.from = state - 1, .to = state, .stay = cw::Stay(cw::years(around(1, 10)))});
      } else {
        model.transitions.push_back({state - 1, state, table(state == 1 ? 0.01 : 0.2, 10)});
      }
      if (engine() % 2 == 0) model.transitions.push_back({state, 0, table(0.5, 30)});
    }
    cause.mortality = table(0.002, 3);
    INFO("seed " << seed);
    held(five_year_groups(), cohort(0.03, {33, 52}), {cause}, 5_years);
  }
}

}  // namespace reconcile_test
