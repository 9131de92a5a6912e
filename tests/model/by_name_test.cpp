// Models that are built from names or filled through their fields, and the one set of rules for them all.
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace by_name_test {

using namespace support;
using namespace cw::literals;

enum class Care : std::uint8_t { home, surgery, ward };
using enum Care;

cw::Model by_rows() {
  return cw::Model("care", cw::state<home>("home"), cw::state<surgery>("surgery"),
                   cw::state<ward>("ward").prevalence(0.1).excess_mortality(0.5).cost(300).death_cost(7),
                   cw::at_rate<home, surgery>(0.1).cost(1000), cw::at_once<surgery, ward, cw::death>(0.9, 0.1),
                   cw::after<ward, home>(70_days), cw::scheduled<home, ward>(cw::at_ages({45}), 0.3).cost(20));
}

cw::Model by_names() {
  cw::Model model = cw::Model::named("draft");
  model.add(cw::state("home")).add(cw::state("surgery"));
  model.add(cw::state("ward").prevalence(0.1).excess_mortality(0.5).cost(300).death_cost(7));
  model.add(cw::at_rate("home", "surgery", 0.1).cost(1000));
  model.add(cw::at_once("surgery", {{"ward", "death"}, {0.9, 0.1}}));
  model.add(cw::after("ward", "home", 70_days));
  model.add(cw::scheduled("home", "ward", cw::at_ages({45}), 0.3).cost(20));
  model.name = "care";
  return model;
}

std::vector<cw::Cause> causes_of(const cw::Model& model) { return {{{"care"}, 0.0, {model}}}; }

TEST_CASE("A model from names has the events and costs of the same rows") {
  const cw::Options options{.simulants = 2000};
  CHECK(histories_of(options, cohort(0.01), causes_of(by_names()), 10_years) ==
        histories_of(options, cohort(0.01), causes_of(by_rows()), 10_years));
  const auto costs = [&](const cw::Model& model) {
    return cw::expect(options, cohort(0.01), causes_of(model), 10_years).total(cw::Measure::costs);
  };
  CHECK(costs(by_names()) == costs(by_rows()));
  CHECK(costs(by_names()) > 1e6);
}

TEST_CASE("Two models from names keep their own values and schedules") {
  cw::Model second = by_names();
  second.name = "more_care";
  const cw::Results results = cw::expect({.simulants = 1}, cohort(), {{{"care"}, 0.0, {by_names(), second}}}, 10_years);
  CHECK_THAT(results.total(cw::Measure::costs, {.model = "more_care"}),
             near(results.total(cw::Measure::costs) / 2, 1e-4));
}

TEST_CASE("A row that names an unknown state adds nothing") {
  cw::Model model = by_names();
  check_refused(
      [&] {
        model.add(cw::at_rate("ward", {{"home", "hom"}, {0.5, 0.5}}, 1));
      },
      {"\"hom\"", "home, surgery, ward"});
  check_refused([&] { model.add(cw::at_rate("ward", {{"home", "surgery"}, {1}}, 1)); }, {"one proportion for each"});
  check_refused([&] { model.add(cw::at_rate<Illness::well, Illness::ill>(1)); }, {"one enum"});
  CHECK(model.transitions.size() == 4);
}

TEST_CASE("A model filled through its fields is held to the rules of rows") {
  const auto refused = [](const auto& change, std::initializer_list<std::string_view> parts) {
    cw::Model model = by_rows();
    change(model.transitions);
    check_refused([&] { cw::expect({.simulants = 1}, cohort(), causes_of(model), 1_years); }, parts);
    check_refused([&] { cw::Simulation({.simulants = 1}, cohort(), causes_of(model)); }, parts);
  };
  const auto with = [](const cw::Transition& arrow) { return [=](auto& arrows) { arrows.push_back(arrow); }; };
  refused(with({.from = 2, .to = 1, .stay = 5_days}), {"ward can have only one stay"});
  refused(with({.from = 2, .to = 1, .stay = 70_days}), {"ward can have only one stay"});
  refused(with({.from = 1, .to = 0, .rate = 1}), {"surgery is left at once", "no other way out"});
  refused(with({.from = 0, .to = 1, .rate = 1}), {"from home is declared twice"});
  refused(with({.from = 2, .to = 2, .rate = 1}), {"from ward to itself"});
  refused(with({.from = 2, .to = cw::death, .rate = 1}), {"excess mortality"});
  refused(with({.from = 0, .to = 3, .rate = 1}), {"state 3", "does not have"});
  refused(with({.from = 0, .to = 99, .rate = 1}), {"state 99", "does not have"});
  refused(with({.from = 0, .to = 2}), {"either a rate or a stay"});
  refused([](auto& arrows) { arrows[1].share = 0.5; }, {"proportions out of surgery", "sum to 0.6"});
  refused([](auto& arrows) { arrows[3].share = 0.5; }, {"proportions out of ward", "sum to 0.5"});
}

TEST_CASE("A rate can be a formula of the time in the state") {
  using namespace cw::person;
  const auto left_in_two_years = [](const cw::Rate& rate, bool by_death) {
    cw::Model model =
        cw::Model::named("m").add(cw::state("a").excess_mortality(by_death ? rate : 0)).add(cw::state("b"));
    model.add(cw::at_rate("a", "b", by_death ? 0 : rate));
    const cw::Results results = cw::expect({.simulants = 1, .ages = {{40, 40}}, .fresh = true, .sex = cw::Sex::male},
                                           {}, causes_of(model), 2_years);
    return results.total(by_death ? cw::Measure::deaths : cw::Measure::transitions);
  };
  for (const bool by_death : {false, true}) {
    CHECK_THAT(left_in_two_years(cw::choose(time_in_state < 0.3, 1, 0.1) * (1 + male), by_death),
               near(-std::expm1(-0.94), 1e-3));
    CHECK_THAT(left_in_two_years(male / (2 / time_in_state) * (time_in_state > 0.5), by_death),
               near(-std::expm1(-3.75 / 4), 1e-3));
  }
  check_refused([&] { left_in_two_years(age + time_in_state, false); }, {"age + time_in_state", "must be a product"});
  check_refused([&] { left_in_two_years(1 - time_in_state, false); }, {"must be 0 or more"});
}

TEST_CASE("A target is read from its text") {
  const cw::Target move = cw::parse_target("care:home:ward");
  CHECK(std::vector{move.from.model, move.from.state, move.to.value().model, move.to.value().state} ==
        std::vector<std::string>{"care", "home", "care", "ward"});
  CHECK_FALSE(cw::parse_target("care:ward:death").to);
  CHECK(cw::detail::is_background(cw::parse_target("other_causes")));
  for (const char* text : {"", "care:home", "care:home:ward:home"})
    check_refused([&] { cw::parse_target(text); }, {"MODEL:FROM:TO"});
}

}  // namespace by_name_test
