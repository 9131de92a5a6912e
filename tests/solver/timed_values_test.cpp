#include <causeway/rates/formulas.hpp>
#include <causeway/results/merge.hpp>
#include <support/both_engines.hpp>

// Values by time, the cost of dying and tests that keep the time in a state: both engines against plain integrals.
namespace timed_values_test {

using namespace support;
using namespace cw::literals;
using enum cw::Measure;
namespace person = cw::person;

const cw::Options aged_60{.simulants = 40'000,
                          .ages = cw::Interval{60, 60},
                          .fresh = true,
                          .discount = cw::Discount{.costs = 0.2, .health = 0.1}};
const cw::StateName ill{"illness", "ill"};
const cw::Rate first_year = person::time_in_state < 1;

/// By midpoints, a thousand to the year.
template <class Function>
double integral(double end, const Function& function) {
  const int count = static_cast<int>(std::ceil(end * 1000 - 1e-6));
  double sum = 0;
  for (int step = 0; step < count; ++step) sum += function((step + 0.5) * end / count) * end / count;
  return sum;
}

/// With onset at 0.5 and then deaths at 0.3, the share who at `time` have been ill for less than `limit` years, each
/// weighed by `exp(-fading * time in the state)`.
double ill_at(double time, double limit = 99, double fading = 0) {
  const double rate = fading - 0.2;
  return 0.5 * std::exp(-0.5 * time) * -std::expm1(-rate * std::min(time, limit)) / rate;
}

TEST_CASE("Costs and utilities follow the time in a state and the time since the start") {
  cw::Options options = aged_60;
  options.simulants = 10'000;
  options.values = {cw::cost(ill, cw::choose(person::time_in_state < 1, 9000, 2000), "steps"),
                    cw::cost(ill, 100 + 5000 * cw::exp(-2 * person::time_in_state), "smooth"),
                    cw::cost(ill, cw::choose(first_year, 10 * person::age, -50) * (1 + (person::time < 2.5)), "mixed"),
                    cw::cost(ill, cw::choose(person::time < 0.5, 900, 0), "early"),
                    cw::cost(ill, 100 * person::time, "rising"),
                    cw::utility(ill, cw::choose(person::time_in_state < 0.25, 0.2, 0.8)),
                    cw::baseline_utility(cw::choose(person::time < 1.5, 0.9, 0.7))};
  const BothEngines runs(options, {}, {illness(0.5, 0.3)}, 4_years);
  for (const bool discounted : {false, true}) {
    const auto check = [&](cw::Measure measure, const char* category, double deviation, const auto& flow) {
      const double growth = !discounted ? 1 : measure == costs ? 1.2 : 1.1;
      const double mean = integral(4, [&](double time) { return flow(time) * std::pow(growth, -time); });
      runs.check(measure, {.category = category}, mean, deviation, discounted);
    };
    check(costs, "steps", 7500, [](double t) { return 2000 * ill_at(t) + 7000 * ill_at(t, 1); });
    check(costs, "smooth", 1500, [](double t) { return 100 * ill_at(t) + 5000 * ill_at(t, 99, 2); });
    check(costs, "mixed", 700,
          [](double t) { return ((650 + 10 * t) * ill_at(t, 1) - 50 * ill_at(t)) * (t < 2.5 ? 2 : 1); });
    check(costs, "early", 225, [](double t) { return t < 0.5 ? 900 * ill_at(t) : 0; });
    check(costs, "rising", 400, [](double t) { return 100 * t * ill_at(t); });
    check(qalys, "", 1.6, [](double t) {
      return (t < 1.5 ? 0.9 : 0.7) * (std::exp(-0.5 * t) + 0.8 * ill_at(t) - 0.6 * ill_at(t, 0.25));
    });
  }
  for (const cw::Results& results : {runs.solved, runs.stepped}) {
    double parts = 0;
    for (const char* category : {"steps", "smooth", "mixed", "early", "rising"})
      parts += results.discounted().total(costs, {.category = category});
    CHECK_THAT(results.discounted().total(costs), near(parts, 1e-9));
  }
}

TEST_CASE("Utilities by the time in a state multiply across models that are linked or not") {
  cw::Options options = aged_60;
  const cw::StateName other{"other", "ill"};
  options.values = {cw::utility(ill, cw::choose(first_year, 0.2, 0.9)),
                    cw::utility(other, cw::choose(first_year, 0.5, 1))};
  if (GENERATE(false, true)) options.links = {{other, cw::parse_target("illness:well:ill"), 1}};
  const BothEngines runs(options, {}, {illness(0.5, 0.3), illness(0.5, 0.3, 0.0, 0.0, "other")}, 3_years);
  const auto both = [](double t) {
    const double well = std::exp(-0.5 * t);
    return (well + 0.9 * ill_at(t) - 0.7 * ill_at(t, 1)) * (well + ill_at(t) - 0.5 * ill_at(t, 1));
  };
  runs.check(qalys, {}, integral(3, both), 1.5);
}

TEST_CASE("Those who start ill are in their first year as often as a steady stream would leave them") {
  const cw::Options options{.simulants = 40'000, .ages = cw::Interval{10, 10}, .values = {cw::cost(ill, first_year)}};
  // With no way out, their times are even over their ten years.
  BothEngines(options, {}, {illness(0.0, 0.0, 1.0)}, 2_years).check(costs, {}, 0.05, 0.2);
  const double left =
      integral(1, [](double spent) { return std::exp(-0.3 * spent) * -std::expm1(-0.3 * (1 - spent)); });
  BothEngines(options, {}, {illness(0.0, 0.3, 1.0)}, 2_years).check(costs, {}, left / -std::expm1(-3), 0.3);
}

TEST_CASE("A value by the time in a state moves no event and adds up exactly over shards") {
  cw::Options options{.simulants = 2000, .discount = cw::Discount{0.03}};
  const std::vector causes{illness(0.5, 0.3, 0.2)};
  const double plain = simulate(options, cohort(0.02), causes, 3_years).total(deaths);
  options.values = {cw::cost(ill, 100 * first_year), cw::utility(ill, 1 - 0.5 * first_year)};
  const cw::Results whole = simulate(options, cohort(0.02), causes, 3_years);
  CHECK(whole.total(deaths) == plain);
  std::vector<cw::Results> parts;
  for (const int index : {0, 1}) {
    options.shard = {index, 2};
    parts.push_back(simulate(options, cohort(0.02), causes, 3_years, 1_years));
  }
  CHECK(cw::merge(parts).discounted().rows() == whole.discounted().rows());
}

TEST_CASE("The time in a state is refused where it cannot be followed") {
  const auto refused = [](const cw::Value& value, std::string_view part) {
    cw::Options options = aged_60;
    options.values = {value};
    check_refused([&] { cw::expect(options, {}, {illness(0.5, 0.3)}, 1_years); }, {part});
  };
  refused(cw::cost(ill, person::time_in_state < person::age - 59), "only with a number");
  refused(cw::cost(cw::excess_mortality(ill), first_year), "time in a state");
  refused(cw::baseline_utility(first_year), "time in a state");
  refused(cw::utility(ill, 0.5 + first_year), "must be");
}

TEST_CASE("A cost of dying in a state is for deaths of every cause") {
  cw::Options options = aged_60;
  options.values = {cw::cost_of_dying(ill, 1000, "care"), cw::cost(cw::excess_mortality(ill), 1000, "own")};
  const bool linked = GENERATE(false, true);
  if (linked) {
    options.links = {{ill, cw::background_mortality(), 2, false}, {ill, cw::parse_target("other:ill:death"), 3, false}};
  }
  // Everyone has the other illness. Deaths while well are at 0.1 + 0.05.
  const BothEngines runs(options, {.mortality = 0.1}, {illness(0.5, 0.3), illness(0.0, 0.05, 1.0, 0.0, "other")},
                         4_years);
  const double dying = 0.3 + (linked ? 0.35 : 0.15);
  const auto share = [&](double t) {
    return 0.5 * integral(t, [&](double onset) { return std::exp(-0.65 * onset - dying * (t - onset)); });
  };
  runs.check(costs, {.category = "care"}, 1000 * dying * integral(4, share), 500);
  runs.check(costs, {.category = "own"}, 300 * integral(4, share), 500);
  runs.check(costs, {.category = "care"},
             1000 * dying * integral(4, [&](double t) { return share(t) * std::pow(1.2, -t); }), 500, true);
  runs.check(transitions, {.model = "illness"}, 0.5 * -std::expm1(-2.6) / 0.65, 0.5);
}

enum class Tumour : std::uint8_t { undetected, tested, confirmed, treated, clinical };

TEST_CASE("A test that finds nothing can keep the time in a state") {
  using enum Tumour;
  const auto model = [&](const auto& course) {
    return cw::Model{
        "tumour",
        cw::state<undetected>("undetected").cost(cw::choose(person::time_in_state < 1.5, 100, 0), "early"),
        cw::state<tested>("tested"),
        cw::state<confirmed>("confirmed"),
        cw::state<treated>("treated"),
        cw::state<clinical>("clinical"),
        course,
        cw::scheduled<undetected, tested>(cw::at_ages({61, 62}), 0.8).keep_time_in_state().cost(40, "tests"),
        cw::at_once<tested, confirmed, undetected>(0.5, 0.5),
        cw::at_once<confirmed, treated, undetected>(0.5, 0.5),
    };
  };
  // Each occasion takes a fifth away.
  const auto check = [&](const auto& course, const auto& lasting) {
    const BothEngines runs(aged_60, {}, {cause_of(model(course))}, 3_years);
    const auto there = [&](double t) { return lasting(t) * std::pow(0.8, std::floor(t)); };
    const double tests = 0.8 * (lasting(1) + 0.8 * lasting(2));
    runs.check(person_time, {.state = "undetected"}, integral(3, there), 1.5);
    runs.check(costs, {.category = "early"}, 100 * integral(1.5, there), 75);
    runs.check(costs, {.category = "tests"}, 40 * tests, 40);
    runs.check(transitions, {.to_state = "treated"}, tests / 4, 0.5);
    runs.check(transitions, {.to_state = "undetected"}, 0.75 * tests, 1);
    CHECK(count_notes(runs.solved.notes(), "return at once") == 0);
  };
  check(cw::after<undetected, clinical>(cw::years(2.5)), [](double t) { return t < 2.5 ? 1.0 : 0.0; });
  check(cw::after<undetected, clinical>(cw::Stay::uniform(0_years, 4_years)), [](double t) { return 1 - t / 4; });
  check(cw::at_rate<undetected, clinical>(cw::since_entry::weibull({.shape = 2, .scale = 2_years})),
        [](double t) { return std::exp(-t * t / 4); });
}

TEST_CASE("A schedule that sends no one back cannot keep their time") {
  cw::Options options = aged_60;
  options.schedules = {cw::scheduled(cw::parse_target("illness:ill:well"), cw::at_ages({61})).keep_time_in_state()};
  check_refused([&] { cw::expect(options, {}, {illness(0.5)}, 1_years); }, {"no instant state sends anyone back"});
}

}  // namespace timed_values_test
