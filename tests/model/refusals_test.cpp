// What a user is told about a mistake in an instant state, a schedule, a link, a scale, a value or a cohort.
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace refusals_test {

using namespace support;
using namespace cw::literals;
using Parts = std::initializer_list<std::string_view>;

enum class Care : std::uint8_t { home, surgery, ward };
using enum Care;

const cw::Target onset = cw::transition(Illness::well, Illness::ill);

/// Three states, and whatever else is given.
template <class... Rows>
cw::Cause care_with(const Rows&... rows) {
  const cw::Model model{"care", cw::state<home>("home"), cw::state<surgery>("surgery"), cw::state<ward>("ward"),
                        rows...};
  return {{"care"}, 0.0, {model}};
}

cw::Cause care() {
  return care_with(cw::at_rate<home, surgery>(0.1), cw::at_once<surgery, ward, cw::death>(0.9, 0.1),
                   cw::after<ward, home>(7_days));
}

/// Both engines must refuse.
void check_run(cw::Options options, Parts parts, const cw::Cause& cause = care(),
               const cw::Demography& demography = cohort()) {
  options.simulants = 10;
  const std::vector causes{illness(0.1, 0.1, 0.2), cause};
  check_refused([&] { cw::Simulation(options, demography, causes); }, parts);
  check_refused([&] { cw::expect(options, demography, causes, 1_years); }, parts);
}

std::vector<cw::Note> notes_of(cw::Options options, const cw::Cause& cause = care(),
                               const cw::Demography& demography = cohort()) {
  options.simulants = 10;
  return cw::Simulation(options, demography, {illness(0.1, 0.1, 0.2), cause}).results().notes();
}

cw::Cause changed(void (*change)(cw::Cause&, cw::Model&)) {
  cw::Cause cause = care();
  change(cause, cause.models[0]);
  return cause;
}

TEST_CASE("Mistakes in instant states are refused") {
  check_run({}, {"care", "round in a circle"},
            care_with(cw::at_once<surgery, ward>(), cw::at_once<ward, surgery, home>(0.5, 0.5)));
  check_run({}, {"proportions out of surgery", "sum to 0.95"},
            care_with(cw::at_once<surgery, ward, cw::death>(0.9, 0.05)));
  check_run({}, {"surgery is left at once", "a share may go to death"},
            changed([](cw::Cause&, cw::Model& model) { model.states[1].excess_mortality = 0.1; }));
  check_run({}, {"surgery is left at once", "disability weight"},
            changed([](cw::Cause&, cw::Model& model) { model.states[1].disability_weight = 0.1; }));
  check_run({}, {"surgery leads to death", "restrictions allow none"},
            changed([](cw::Cause& cause, cw::Model&) { cause.facts.restrictions.yld_only = true; }));
}

TEST_CASE("Mistakes in birth prevalences and changed fields are refused") {
  using C = cw::Cause&;
  using M = cw::Model&;
  check_run({}, {"home is the first state"}, changed([](C, M model) { model.states[0].birth_prevalence = 0.1; }));
  check_run({}, {"the birth prevalence of ward", "is 2"},
            changed([](C, M model) { model.states[2].birth_prevalence = 2; }));
  check_run({}, {"birth prevalences sum to 1.2"},
            changed([](C, M model) { model.states[1].birth_prevalence = model.states[2].birth_prevalence = 0.6; }));
  check_run({}, {"from home to death", "excess mortality"},
            changed([](C, M model) { model.transitions[0].to = cw::death; }));
  check_run({}, {"from state 0", "either a rate or a stay"},
            changed([](C, M model) { model.transitions[0].by_time = cw::TimeCurve{}; }));
  check_run({}, {"its incidence names"}, changed([](C, M model) { model.incidence = cw::Incidence{.also{3}}; }));
  check_run({}, {"its incidence names"}, changed([](C, M model) { model.incidence = cw::Incidence{.through{3}}; }));
}

TEST_CASE("Mistakes in schedules are refused") {
  const cw::Target admission = cw::transition(home, ward);
  const auto check = [](const cw::Schedule& schedule, Parts parts) { check_run({.schedules{schedule}}, parts); };
  check_refused([] { cw::every(0_days, 25, 65); }, {"an interval of a day or more"});
  check_refused([] { cw::every(5_years, 65, 25); }, {"from 65 to 25"});
  check_refused([] { cw::every(5_years, 2020, 2030); }, {"within 0 to 125"});
  check(cw::scheduled(admission, cw::at_ages({})), {"care: the schedule from home to ward", "no occasions"});
  check(cw::scheduled(admission, cw::at_ages({50, 40})), {"an occasion at 40", "must ascend"});
  check(cw::scheduled(admission, cw::at_ages({2025})), {"an occasion at 2025", "from 0 to 125"});
  check(cw::scheduled(admission, cw::on_dates({std::nan("")})), {"an occasion at nan"});
  check(cw::scheduled(admission, cw::at_ages({45}), 70), {"the probability", "is 70", "from 0 to 1"});
  check(cw::scheduled(cw::excess_mortality(ward), cw::at_ages({45})), {"must lead to a state"});
  check(cw::scheduled(cw::transition(home, home), cw::at_ages({45})), {"must lead to another state"});
  check(cw::scheduled(cw::transition(surgery, home), cw::at_ages({45})), {"would find no one"});
  check(cw::scheduled(cw::transition(home, Illness::ill), cw::at_ages({45})), {"cannot lead from care to illness"});
  check_run({.schedules{cw::scheduled(admission, cw::at_ages({45}), 0.5)}}, {"at age 45 is given twice"},
            care_with(cw::scheduled<home, ward>(cw::at_ages({45}))));
}

TEST_CASE("A schedule that is over before the run starts is warned of") {
  const auto warnings = [](double date) {
    const cw::Schedule schedule = cw::scheduled(cw::transition(home, ward), cw::on_dates({date}));
    return count_notes(notes_of({.schedules{schedule}}), "no occasion after the start");
  };
  CHECK(warnings(45) == 1);
  CHECK(warnings(2020) == 0);
}

TEST_CASE("Mistakes in links are refused") {
  const auto check = [](const std::vector<cw::Link>& links, Parts parts) { check_run({.links = links}, parts); };
  check({{ward, onset, 2}, {ward, onset, 3}}, {"the link from care:ward to illness:well:ill is given twice"});
  check({{Illness::ill, onset, 2}}, {"stays within one model"});
  check({{surgery, onset, 2}}, {"could never act"});
  check({{ward, onset, -1}}, {"the relative risk of the link from care:ward", "is -1"});
  check({{home, onset, 0}}, {"the links from care to illness:well:ill leave no one at risk"});
  check({{Illness::ill, cw::transition(ward, home), 2}}, {"after a stay, so there is no rate to multiply"});
  check({{Illness::ill, cw::excess_mortality(surgery), 2}}, {"leads to death at once"});
  check({{Illness::ill, cw::excess_mortality(ward), 2}}, {"ward has no excess mortality"});
  check({{{"care", "wards"}, onset, 2}}, {"no state \"wards\"", "home, surgery, ward"});
  check_run({.scales{{onset, 1e6}}, .links{{ward, onset, 1e6}}}, {"illness:well:ill", "their product"});
}

TEST_CASE("A link from a state with no prevalence says that it corrects nothing") {
  CHECK(count_notes(notes_of({.links{{ward, onset, 2}}}), "not corrected") == 1);
  CHECK(count_notes(notes_of({.links{{ward, onset, 2, false}}}), "not corrected") == 0);
  CHECK(count_notes(notes_of({.links{{Illness::ill, cw::background_mortality(), 2}}}), "not corrected") == 0);
}

TEST_CASE("The same people need a name") {
  check_refused([] { (void)cw::scheduled<home, ward>(cw::at_ages({45})).same_people(""); }, {"needs a name"});
  check_refused([] { (void)cw::scheduled(onset, cw::at_ages({45})).same_people(""); }, {"needs a name"});
}

TEST_CASE("Mistakes in scales that vary are refused") {
  check_run({.scales{cw::scaled(onset, [](double age) { return 60 - age; })}},
            {"the factor on illness:well:ill", "ages 60 to 60.25"});
  check_run({.scales{cw::scaled(cw::transition(home, ward), 0.5)}}, {"by a schedule, so there is no rate"},
            care_with(cw::scheduled<home, ward>(cw::at_ages({45}))));
}

TEST_CASE("Mistakes in values are refused") {
  const auto check = [](const std::vector<cw::Value>& values, Parts parts) { check_run({.values = values}, parts); };
  check({cw::cost(cw::excess_mortality(ward), 1)}, {"care: ward brings no deaths"});
  check({cw::qaly_loss(cw::transition(home, ward), 1)}, {"no transition from home to ward"});
  check({cw::cost(surgery, 1)}, {"surgery is left at once", "put it on its transitions"});
  check({cw::Value{cw::Value::Kind::cost, 1}}, {"a cost needs a state or an event"});
  check({cw::utility(ward, 80)}, {"the utility of care:ward", "is 80", "from -1 to 1"});
  check({cw::cost(cw::transition(ward, home), 1e13)}, {"the cost of care:ward:home", "to 1e+12"});
  check({cw::qaly_loss(cw::excess_mortality(surgery), 101)}, {"the loss of QALYs of care:surgery:death", "to 100"});
  check({cw::utility(ward, -0.1), cw::utility(Illness::ill, -0.1)}, {"illness and care", "negative utility"});
}

TEST_CASE("A value that a model declares twice is refused") {
  const auto check = [](const auto& state, const auto& arrow, Parts parts) {
    check_run({}, parts, {{"care"}, 0.0, {cw::Model{"care", state, cw::state<surgery>("surgery"), arrow}}});
  };
  const auto state = cw::state<home>("home");
  const auto arrow = cw::at_rate<home, surgery>(0.1);
  check(state.cost(100).cost(50), arrow, {"the cost of care:home is declared twice", "a category of its own"});
  check(state.cost(100, "rent").cost(50, "rent"), arrow, {"care:home in the category rent is declared twice"});
  check(state.utility(0.9).utility(0.8), arrow, {"the utility of care:home is declared twice"});
  check(state, arrow.cost(100).cost(50), {"the cost of care:home:surgery is declared twice"});
  check(state, arrow.qaly_loss(1).qaly_loss(2), {"the loss of QALYs of care:home:surgery is declared twice"});
  const auto fatal = cw::after<home, cw::death>(1_years).cost(50);
  check(state.death_cost(100), fatal, {"the cost of care:home:death is declared twice"});
  check(state.excess_mortality(0.1).death_cost(100), fatal, {"the cost of care:home:death is declared twice"});
}

TEST_CASE("A cohort that cannot be drawn is refused") {
  check_run({.ages = cw::Interval{60, 60}}, {"population has no one of age 60"});
  check_run({.ages = cw::Interval{45, 45}, .exit_age = 45}, {"cannot start at age 45", "exit age"});
  check_run({.ages = cw::Interval{40, 200}}, {"no population", "within 0 to 125"}, care(), {});
}

TEST_CASE("A wide age group is warned of only if rates vary inside it") {
  const std::string warning = "from age 40 (spread evenly up to 50)";
  CHECK(count_notes(notes_of({}, care(), cohort(by_age({0, 45, 125}, {0.01, 0.02}))), warning) == 1);
  CHECK(count_notes(notes_of({}, care(), cohort(by_age({0, 50, 125}, {0.01, 0.02}))), warning) == 0);
}

TEST_CASE("A callable that its pieces cannot follow is noted") {
  const auto notes_with = [](const cw::Rate& rate) { return notes_of({}, care_with(cw::at_rate<home, ward>(rate))); };
  CHECK(count_notes(notes_with([](double age) { return 0.5 / std::sqrt(age); }), "is steep for") == 1);
  CHECK(count_notes(notes_with([](double age) { return 1 + std::sin(1e7 * age); }), "changes too fast") == 1);
  const std::vector<cw::Note> gentle = notes_with(cw::gompertz(1e-4, 0.08));
  CHECK(count_notes(gentle, "is steep for") + count_notes(gentle, "changes too fast") == 0);
}

}  // namespace refusals_test
