// A program written against version 1.1, which uses what that added to models, causes, engines and analyses. It must
// build and pass with every later release, so it is never edited. Its data is made up.
#include <causeway/analysis/consistency.hpp>
#include <causeway/analysis/expect.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/analysis/standardise.hpp>
#include <causeway/causes/any_cause.hpp>
#include <causeway/causes/shapes.hpp>
#include <causeway/causeway.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/io/diagram.hpp>
#include <causeway/io/write_csv.hpp>
#include <causeway/model/by_time.hpp>
#include <causeway/model/link.hpp>
#include <causeway/model/schedule.hpp>
#include <causeway/model/value.hpp>
#include <causeway/results/discount.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

namespace version_1_1 {

namespace cw = causeway;
using namespace cw::literals;

int failures = 0;

void check(bool holds, int line) {
  if (!holds) std::fprintf(stderr, "line %d does not hold\n", line);
  failures += holds ? 0 : 1;
}

#define HOLDS(...) check(static_cast<bool>(__VA_ARGS__), __LINE__)

bool near(double value, double wanted, double share = 1e-9) {
  return std::abs(value - wanted) <= share * std::abs(wanted);
}

double at_forty(const cw::Rate& rate) { return rate(cw::Sex::female, 40, 2020); }

cw::Demography people(double mortality) {
  return {.mortality = mortality,
          .population = cw::Table("population", {{.ages{40, 45}, .value = 500}}),
          .baseline_causes{}};
}

enum class Tumour : std::uint8_t { well, hidden, surgery, recovering, spread };

cw::Cause tumour() {
  using enum Tumour;
  const cw::Model model{
      "tumour",
      cw::state<well>("well"),
      cw::state<hidden>("hidden").prevalence(0.1).birth_prevalence(0.01),
      cw::state<surgery>("surgery").death_cost(50, "funeral").death_qaly_loss(0.1),
      cw::state<recovering>("recovering").cost(100).cost(10, "drugs").utility(0.8),
      cw::state<spread>("spread").excess_mortality(cw::since_entry::table({{0, 2}, {1, 0.5}})),
      cw::at_rate<well, hidden>(0.02),
      cw::at_rate<hidden, spread>(cw::since_entry::weibull({.shape = 1.5, .scale = 5_years}) * 2).qaly_loss(0.2),
      cw::scheduled<hidden, surgery>(cw::every(1_years, 41, 44), 0.7).cost(20, "screening").same_people("keen"),
      cw::at_once<surgery, recovering, cw::death>(0.9, 0.1),
      cw::after<recovering, well>(28_days).cost(5),
      cw::incidence<spread>(0.01).also(surgery).through(hidden)};
  return {.facts{.name = "tumour"}, .mortality = 0.01, .models{model}, .notes{}, .prevalence = 0.1};
}

void models() {
  const cw::Model model = tumour().models[0];
  HOLDS(at_forty(*model.states[1].birth_prevalence) == 0.01 && !model.states[4].mortality_by_time->name.empty());
  HOLDS(model.transitions[1].by_time && !model.transitions[1].balancing && !model.transitions[1].fatal());
  HOLDS(model.transitions[3].fatal() && model.transitions[3].to == cw::death &&
        model.transitions[3].stay->is_instant() && !cw::Stay(1_days).is_instant());
  HOLDS(model.incidence->also == std::vector<std::size_t>{2} &&
        model.incidence->through == std::vector<std::size_t>{1});
  HOLDS(model.values.size() == 8 && cw::state<Tumour::well>("well").utility(1).values.size() == 1);

  const cw::Schedule& screening = model.schedules.front();
  HOLDS(screening.when.times == cw::at_ages({41, 42, 43, 44}).times && screening.when.by_age &&
        !screening.when.name.empty() && !cw::on_dates({2025.5}).by_age);
  HOLDS(at_forty(screening.probability) == 0.7 && screening.same_people_key == "keen" && screening.transition.to);
  const cw::Schedule spelt_out{.transition = screening.transition,
                               .when = cw::Timetable{.times{50}, .by_age = true, .name = "at 50"},
                               .probability = 1,
                               .same_people_key = ""};
  HOLDS(spelt_out.same_people("all").same_people_key == "all");

  const cw::Target dying = cw::transition(Tumour::spread, cw::death);
  const cw::Value fee = cw::cost(dying, 3, "fees");
  HOLDS(fee.kind == cw::Value::Kind::cost && at_forty(fee.amount) == 3 && !fee.state && !fee.event->to &&
        fee.category == "fees");
  HOLDS(cw::utility(Tumour::well, 1).kind == cw::Value::Kind::utility && !cw::baseline_utility(1).state &&
        cw::qaly_loss(dying, 1).kind == cw::Value::Kind::qaly_loss && cw::cost(Tumour::well, 1).state);
  const cw::Scale scale = cw::scaled(cw::background_mortality(), 0.5);
  HOLDS(scale.factor == 1 && at_forty(*scale.varying) == 0.5);

  cw::Inputs inputs;
  inputs.set("number", 2);
  inputs.set("drawn", {cw::Bin{}}, {{1}, {3}}, "a guess");
  HOLDS(inputs.number("number") == 2 && inputs.at("drawn").source() == "a guess" &&
        cw::Table("table", {cw::Bin{}}, "a book").source() == "a book");
  inputs.erase("number");
  HOLDS(!inputs.contains("number") &&
        cw::Note{.kind = cw::Note::Kind::remark, .text = "", .left_out = "a"}.left_out == "a");
}

/// The share of a cohort that has left its first state after two years.
double share_leaving(const cw::RateByTime& rate) {
  using enum Tumour;
  const cw::Model model{"exit", cw::state<well>("well"), cw::state<hidden>("hidden"), cw::at_rate<well, hidden>(rate)};
  const cw::Options cohort{.simulants = 1, .ages = cw::Interval{40, 40}, .fresh = true, .sex = cw::Sex::female};
  return cw::expect(cohort, {.mortality = 0}, {{.facts{.name = "exit"}, .models{model}}}, 2_years)
      .total(cw::Measure::transitions);
}

void rates_by_time() {
  namespace since = cw::since_entry;
  const cw::RateByTime doubled = 2 * since::table({{0, 0.25}});
  HOLDS(at_forty(*doubled.factor) == 2 && !cw::TimeCurve(doubled.curve).name.empty());
  for (const cw::RateByTime& rate : {doubled, since::weibull(since::Weibull{.shape = 2, .scale = 2_years}),
                                     since::weibull_ph(since::WeibullPH{.shape = 2, .hazard_by_one_year = 0.25}),
                                     since::gompertz(since::Gompertz{.at_entry = 1 / std::expm1(2), .growth = 1}),
                                     since::hazard("rising", [](double years) { return years / 2; })})
    HOLDS(near(share_leaving(rate), 1 - std::exp(-1), 0.005));
  for (const cw::RateByTime& rate : {since::log_logistic(since::LogLogistic{.shape = 2, .median = 2_years}),
                                     since::lognormal(since::Lognormal{.median = 2_years, .sigma = 1})})
    HOLDS(near(share_leaving(rate), 0.5, 0.005));
}

enum class Gout : std::uint8_t { susceptible, with_condition };

cw::Cause gout() {
  return cw::lifelong_illness<Gout>({.name = "gout"},
                                    {.susceptible_incidence = 0.01, .prevalence = 0.2, .excess_mortality = 0.05});
}

void causes() {
  const cw::IllnessData data{.susceptible_incidence = 0.01,
                             .prevalence = 0.1,
                             .excess_mortality = 0.1,
                             .weight = 0.2,
                             .birth_prevalence = 0,
                             .mortality = 0.01};
  const std::vector<cw::Cause> shapes{
      cw::lifelong_illness({.name = "a"}, data),
      cw::illness_with_remission({.name = "b"}, data, 0.5),
      cw::illness_with_immunity({.name = "c"}, data, cw::Immunity{.recovery = 1, .prevalence = 0.3}),
      cw::acute_then_chronic({.name = "d"}, data, cw::AcuteStay{.length = 7_days, .case_fatality = 0.1, .weight = 0.5}),
      cw::deaths_only({.name = "e"}, 0.001),
      cw::disability_only({.name = "f"}, data, 0.5)};
  HOLDS(cw::expect({.simulants = 1}, people(0.1), shapes, 1_years).total(cw::Measure::deaths, {.cause = "e"}) > 0);
  HOLDS(shapes[2].models[0].states[static_cast<std::size_t>(cw::IllnessState::recovered)].name == "recovered" &&
        shapes[3].models[0].states[static_cast<std::size_t>(cw::AcuteIllnessState::chronic)].name == "chronic");

  HOLDS(cw::gbd::cause_ids().front() == 294 && cw::gbd::cause_name(cw::gbd::cause_id("Asthma")) == "asthma");
  HOLDS(cw::gbd::cause_facts(515).name == "asthma" && cw::gbd::cause_facts("asthma").id == 515 &&
        cw::gbd::causes_overlap(294, 515));
  cw::Inputs inputs = cw::example_inputs();
  inputs.set("incidence_c515", 0.01);
  inputs.set("prevalence_c515", 0.05);
  inputs.set("csmr_c515", 0.00001);
  cw::check_cause_names({"asthma", "larynx_cancer"});
  HOLDS(cw::generic_cause(inputs, "asthma").models[0].states[1].name == "with_condition");
  HOLDS(cw::gbd_causes(inputs).size() == 5 && cw::gbd_causes(inputs, {"asthma"}).size() == 1 &&
        cw::example_cause("asthma").facts.id == 515);
  HOLDS(!cw::describe_causes().empty() && cw::describe_causes(inputs).find("asthma") != std::string::npos);
}

void engines() {
  const cw::Link link{.state = Gout::with_condition,
                      .target = cw::transition(Tumour::well, Tumour::hidden),
                      .relative_risk = 2,
                      .corrected = true};
  const cw::Options options{
      .simulants = 20'000,
      .seed = 5,
      .scales{cw::scaled(cw::background_mortality(), 0.5)},
      .record_events = true,
      .fresh = true,
      .sex = cw::Sex::female,
      .links{link},
      .schedules{cw::scheduled(cw::transition(Gout::with_condition, Gout::susceptible), cw::on_dates({2021}), 0.5)},
      .values{cw::cost(Gout::with_condition, 30, "pills"), cw::baseline_utility(0.9)},
      .discount = cw::Discount{.costs = 0.05, .health = 0.03},
      .baseline_links = std::vector{link}};
  const std::vector<cw::Cause> both{tumour(), gout()};
  cw::Simulation sim(options, people(0.05), both);
  sim.step(2_years);
  HOLDS(std::any_of(sim.events().begin(), sim.events().end(),
                    [](const cw::Event& event) { return event.states.size() == 2; }));
  const cw::Results results = sim.results();
  HOLDS(cw::check_agreement(results, cw::expect(options, people(0.05), both, 2_years)));
  HOLDS(results.discount() == options.discount && cw::Discount{0.03}.health == 0.03);
  HOLDS(near(results.total(cw::Measure::costs, {.category = "pills"}),
             30 * results.total(cw::Measure::person_time, {.cause = "gout", .state = "with_condition"}), 1e-5));
  HOLDS(results.discounted().total(cw::Measure::qalys) < results.total(cw::Measure::qalys));
  HOLDS(std::any_of(results.series().begin(), results.series().end(),
                    [](const cw::Series& series) { return series.category == "screening"; }));
  HOLDS(cw::to_mermaid(both, options).find("gout") != std::string::npos && !cw::to_dot(both, options).empty());

  cw::Simulation joined({.simulants = 1}, people(0.05), both);
  joined.set_multiplier(link.target, "each", Eigen::ArrayXd::Ones(1), cw::ForNewcomers{.value = 2});
  joined.add({.ids = cw::Ids::Constant(1, 7),
              .sexes = Eigen::ArrayXi::Ones(1),
              .ages = Eigen::ArrayXd::Constant(1, 41),
              .states{{"tumour", Eigen::ArrayXi::Ones(1)}},
              .time_in_state{{"tumour", Eigen::ArrayXd::Constant(1, 2)}}});
  HOLDS(joined.time_in_state("tumour")(joined.row_of(7)) == 2);
}

void analyses() {
  const cw::Options options{.simulants = 100'000'000};
  const cw::Demography demography = people(0.05);
  const std::vector<cw::Consistency> rows = cw::check_consistency(options, demography, {gout()});
  HOLDS(rows.front().cause == "gout" && near(rows.front().implied_deaths, rows.front().input_deaths, 1e-6) &&
        !cw::consistency_summary(rows).empty());

  cw::Cause too_many_cases = gout();
  too_many_cases.models[0].transitions[0].rate = 0.05;
  const cw::Reconciliation done = cw::reconcile(options, demography, {too_many_cases}, 2_years);
  HOLDS(done.unmet.empty() && done.factors.contains("emr_factor_gout") && !cw::to_csv(done).empty());
  const cw::Results results = cw::expect(options, demography, done.causes, 2_years);
  HOLDS(near(results.total(cw::Measure::person_time, {.cause = "gout", .state = "with_condition"}),
             0.2 * results.total(cw::Measure::person_time), 0.02));
  const cw::Results again = cw::expect(options, demography, cw::adjusted({too_many_cases}, done.factors), 2_years);
  HOLDS(near(again.total(cw::Measure::deaths), results.total(cw::Measure::deaths)));
  HOLDS(done.adjustments.front().cause == "gout" && !done.adjustments.front().sex);
  const cw::Adjustment price{.cause = "gout",
                             .sex = cw::Sex::male,
                             .ages{},
                             .cases = 4,
                             .input_cases = 2,
                             .deaths = 3,
                             .input_deaths = 1,
                             .balancing = 1};
  HOLDS(price.incidence_ratio() == 2 && price.emr_ratio() == 3 && price.balancing_per_case() == 0.25);

  const cw::Results plain = cw::expect(options, demography, {}, 1_years);
  const cw::Table standard("standard", {{.ages{40, 45}, .value = 1}, {.ages{45, 125}, .value = 1}});
  HOLDS(near(cw::age_standardised_rate(plain, standard, cw::Measure::deaths, {.sex = cw::Sex::male}), 0.05, 1e-4));

  const cw::Validation validation = cw::validate(results, demography, {gout()}, 0.1);
  const cw::Verdict verdict = validation.verdict("gout", cw::Quantity::prevalence);
  HOLDS(verdict.cause == "gout" && verdict.kind == cw::Verdict::Kind::passes && verdict.reasons.empty() &&
        verdict.passing.size() == 1 && verdict.with_too_few_events.empty() && verdict.simulants_needed == 0);
  HOLDS(validation.simulants == 1e8 && validation.verdicts().size() == 2 &&
        validation.comparisons.front().size_factor_needed <= 1);
  for (const cw::Identity& identity : validation.identities)
    HOLDS(identity.holds && !identity.cause.empty() && !identity.text.empty());
  HOLDS(cw::to_string(cw::Verdict::Kind::too_few_events) != cw::to_string(cw::Verdict::Kind::drifts) &&
        cw::to_string(cw::Quantity::ylls) == "ylls");
}

}  // namespace version_1_1

int main() {
  version_1_1::models();
  version_1_1::rates_by_time();
  version_1_1::causes();
  version_1_1::engines();
  version_1_1::analyses();
  return version_1_1::failures == 0 ? 0 : 1;
}
