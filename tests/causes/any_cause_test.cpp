// Generic causes and their selection. All numbers here are made up.
#include <causeway/causes/any_cause.hpp>
#include <causeway/solver/expect.hpp>
#include <support/inputs.hpp>
#include <support/runs.hpp>

#include <random>

namespace any_cause_test {

using namespace support;
using enum cw::Measure;

cw::Inputs with(cw::Inputs inputs, std::initializer_list<cw::Table> tables) {
  for (const cw::Table& table : tables) inputs.set(table);
  return inputs;
}

double onset_of(const cw::Cause& cause, double age = 52) { return value_of(cause.models[0].transitions[0].rate, age); }
double remission_of(const cw::Cause& cause, double age = 52) {
  return value_of(cause.models[0].transitions[1].rate, age);
}
const cw::State& cases_of(const cw::Cause& cause) { return cause.models[0].states.at(1); }

/// The first year's rates per person-year, among people of 40 to 50.
struct FirstYear {
  double deaths;
  double incidence;
  double prevalence;
};

FirstYear first_year_of(const cw::Cause& cause) {
  const cw::Results results = cw::expect({.simulants = 1000}, cohort(0.5), {cause}, cw::years(1));
  const std::string& name = cause.facts.name;
  const double years = results.total(person_time, {.cause = name});
  if (cause.models[0].states.size() == 1) return {results.total(deaths, {.cause = name}) / years, 0, 0};
  return {results.total(deaths, {.cause = name}) / years,
          results.total(transitions, {.to_state = "with_condition"}) / years,
          results.total(person_time, {.state = "with_condition"}) / years};
}

std::vector<std::string> names_of(const std::vector<cw::Cause>& causes) {
  std::vector<std::string> names;
  names.reserve(causes.size());
  for (const cw::Cause& cause : causes) names.push_back(cause.facts.name);
  return names;
}

using Names = std::vector<std::string>;

cw::Inputs asthma() {
  return constants(
      {{"incidence_c515", 0.02}, {"prevalence_c515", 0.2}, {"csmr_c515", 0.005}, {"disability_weight_c515", 0.04}});
}

TEST_CASE("A generic cause reads its variables and has the remission that sustains it") {
  const cw::Cause cause = cw::generic_cause(asthma(), "asthma");
  CHECK(cause.models.at(0).name == "asthma");
  CHECK(cases_of(cause).name == "with_condition");
  CHECK(value_of(cases_of(cause).disability_weight) == 0.04);
  CHECK_THAT(value_of(cases_of(cause).excess_mortality), near(0.025));
  CHECK_FALSE(cause.models[0].states[0].excess_mortality);
  CHECK_THAT(onset_of(cause), near(0.025));
  CHECK(count_notes(cause.notes, "sustains the prevalence over age for asthma") == 1);

  // Between the middles of its neighbours, prevalence rises by 0.01 a year at 52, and by 0.025 at 62.
  const cw::Cause rising = cw::generic_cause(
      with(asthma(), {by_age({0, 40, 50, 60, 70, 80, 125}, {0.1, 0.1, 0.2, 0.3, 0.7, 0.7}, "prevalence_c515")}),
      "asthma");
  CHECK_THAT(remission_of(rising), near((0.02 - 0.01 - 0.005 * 0.8) / 0.2));
  CHECK(remission_of(rising, 62) == 0);

  const cw::Cause given = cw::generic_cause(with(asthma(), {by_age({0, 125}, {0.3}, "remission_c515")}), "asthma");
  CHECK(remission_of(given) == 0.3);
  CHECK(count_notes(given.notes, "publishes no remission") == 0);
}

TEST_CASE("The remission of inputs made from a known one is found again") {
  // Without deaths, p = 0.2 * (1 - exp(-0.1 * age)) solves the model with an onset of 0.02 and a remission of 0.08.
  std::vector<cw::Bin> prevalence;
  std::vector<cw::Bin> incidence;
  for (int age = 0; age < 125; ++age) {
    const double share = 0.2 * (1 - 10 * std::exp(-0.1 * age) * -std::expm1(-0.1));
    prevalence.push_back({.ages{age + 0.0, age + 1.0}, .value = share});
    incidence.push_back({.ages = prevalence.back().ages, .value = 0.02 * (1 - share)});
  }
  const cw::Cause cause =
      cw::generic_cause(with({}, {{"prevalence_c658", prevalence}, {"incidence_c658", incidence}}), "scabies");
  for (const double age : {5.5, 20.5, 70.5}) CHECK_THAT(remission_of(cause, age), near(0.08, 0.005));
  CHECK(value_of(cases_of(cause).birth_prevalence, 0) < 0.001);
}

TEST_CASE("The first year of a generic cause keeps its inputs for cases of any length and fatality") {
  std::mt19937 random(15);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random()) / std::mt19937::max());
  };
  for (int trial = 0; trial < 25; ++trial) {
    const double incidence = between(1e-5, 0.02);
    const double prevalence = incidence * between(0.002, 30);
    const double mortality = incidence * between(1e-3, 10);
    CAPTURE(incidence, prevalence, mortality);
    const FirstYear year = first_year_of(cw::generic_cause(
        constants({{"incidence_c698", incidence}, {"prevalence_c698", prevalence}, {"csmr_c698", mortality}}),
        "drowning"));
    CHECK_THAT(year.deaths, near(mortality, 0.05));
    CHECK_THAT(year.incidence, near(incidence, 0.05));
    CHECK_THAT(year.prevalence, near(prevalence, 0.05));
  }
}

TEST_CASE("Deaths that no case can carry count under the cause with a warning that names the cells") {
  const cw::Cause cause = cw::generic_cause(
      with(asthma(), {by_age({0, 30, 45, 65, 95, 125}, {0.2, 0, 0, 0.2, 0}, "prevalence_c515")}), "asthma");
  CHECK(count_notes(cause.notes, "prevalence of 0 for asthma (both sexes, ages 30 to 65, ages 95 to 125)") == 1);
  const FirstYear year = first_year_of(cause);
  CHECK_THAT(year.deaths, near(0.005, 1e-6));
  CHECK_THAT(year.incidence, near(0.02, 1e-3));
  CHECK_THAT(year.prevalence, near(0.02 / 365.25, 0.01));

  const cw::Cause caseless = cw::generic_cause(constants({{"prevalence_c515", 0}, {"csmr_c515", 0.005}}), "asthma");
  CHECK_THAT(first_year_of(caseless).deaths, near(0.005, 1e-6));
  CHECK(value_of(cases_of(caseless).disability_weight) == 0);

  const cw::Cause deadly = cw::generic_cause(
      constants({{"incidence_c698", 0.001}, {"prevalence_c698", 0.001}, {"csmr_c698", 0.004}}), "drowning");
  CHECK_THAT(value_of(deadly.models[0].states[0].excess_mortality), near(0.003, 0.002));
  CHECK(count_notes(deadly.notes, "more deaths than incidence and prevalence can supply for drowning (both") == 1);
}

TEST_CASE("A generic cause runs on whichever measures there are") {
  const auto without = [](std::initializer_list<const char*> measures) {
    cw::Inputs inputs = asthma();
    for (const char* measure : measures) inputs.erase(fmt::format("{}_c515", measure));
    return cw::generic_cause(inputs, "asthma");
  };
  const cw::Cause fatal = without({"incidence", "prevalence"});
  CHECK_THAT(first_year_of(fatal).deaths, near(0.005, 1e-6));
  CHECK(fatal.models[0].states[0].disability_unknown);

  const cw::Cause harmless = without({"csmr"});
  CHECK(first_year_of(harmless).deaths == 0);
  CHECK(count_notes(harmless.notes, "no deaths for asthma") == 1);

  const cw::Cause standing = without({"incidence"});
  CHECK(count_notes(standing.notes, "no incidence for asthma") == 1);
  CHECK_THAT(first_year_of(standing).prevalence, near(0.2, 0.02));

  const cw::Cause passing = without({"prevalence"});
  CHECK(count_notes(passing.notes, "incidence but no prevalence for asthma") == 1);
  CHECK_THAT(first_year_of(passing).deaths, near(0.005, 1e-6));
  CHECK(cases_of(passing).disability_unknown);

  CHECK(cases_of(without({"disability_weight"})).disability_unknown);
  check_refused([&] { without({"csmr", "prevalence"}); }, {"asthma is missing prevalence_c515, deaths_c515"});
}

TEST_CASE("A measure that GBD does not have for a cause is not missed") {
  const cw::Cause aneurysm = cw::generic_cause(constants({{"csmr_c501", 0.001}}), "aortic_aneurysm");
  CHECK(aneurysm.notes.size() == 1);
  CHECK(count_notes(aneurysm.notes, "no GBD round allows") == 1);  // of the children, and not of a missing measure
  CHECK(cw::expect({.simulants = 1}, cohort(0.01), {aneurysm}, cw::years(1)).total(ylds) == 0);
  const cw::Cause gout = cw::generic_cause(constants({{"incidence_c632", 0.01}, {"prevalence_c632", 0.1}}), "gout");
  CHECK(count_notes(gout.notes, "no deaths") == 0);
  check_refused([] { cw::generic_cause({}, "gout"); }, {"gout is missing incidence_c632, prevalence_c632."});
}

TEST_CASE("Ages left out at either end are 0 only where some round restricts them") {
  // Melanoma starts at birth in GBD 2019 and at 15 in the other rounds.
  const auto melanoma_from = [](double age) {
    return cw::generic_cause(with({}, {by_age({age, 125}, {0.001}, "csmr_c459")}), "malignant_skin_melanoma");
  };
  CHECK(value_of(melanoma_from(1).mortality, 3) == 0.001);
  CHECK(value_of(melanoma_from(15).mortality, 3) == 0);
  CHECK(count_notes(melanoma_from(15).notes, "taken to be 0 for malignant_skin_melanoma (both sexes, ages 0 to 15)") ==
        1);
  check_refused([&] { value_of(melanoma_from(20).mortality, 17); }, {"csmr_c459 has a gap"});

  const cw::Cause cyclists =
      cw::generic_cause(with({}, {by_age({1, 90}, {0.001}, "csmr_c691")}), "cyclist_road_injuries");
  CHECK(value_of(cyclists.mortality, 92) == 0);
  CHECK(count_notes(cyclists.notes, "ages 90 to 125") == 1);
  const cw::Inputs adults = with({}, {by_age({15, 125}, {0.001}, "csmr_c459"), by_age({15, 125}, {100}, "population")});
  CHECK(count_notes(cw::generic_cause(adults, "malignant_skin_melanoma").notes, "taken to be 0") == 0);
}

TEST_CASE("Restrictions take in the groups that touch them and hold beyond those") {
  // Measles kills from 28 days or 6 months, and up to 55 or 60.
  const cw::Cause measles =
      cw::generic_cause(with({}, {by_age({0, 1, 60, 65, 125}, {0.004, 0.003, 0.002, 0.001}, "csmr_c341")}), "measles");
  CHECK(measles.facts.restrictions.yll_ages == cw::Interval{0, 65});
  CHECK(value_of(measles.mortality, 70) == 0);
  CHECK(count_notes(measles.notes, "no GBD round allows the cause: measles (both sexes, ages 65 to 125)") == 1);
  const cw::Cause diabetes =
      cw::generic_cause(with({}, {cw::Table("csmr_c976", {{.value = 0.001}})}), "diabetes_mellitus_type_2");
  CHECK(value_of(diabetes.mortality, 5) == 0);
  CHECK(count_notes(diabetes.notes, "no GBD round allows the cause: diabetes_mellitus_type_2 (both sexes, ages 0 to") ==
        1);

  const cw::Table men("prevalence_c438", {{cw::Sex::male, {20, 125}, {}, 0.1}});
  const cw::Results results =
      cw::expect({.simulants = 1000}, cohort(), {cw::generic_cause(with({}, {men}), "prostate_cancer")}, cw::years(1));
  CHECK(results.total(person_time, {.state = "with_condition", .sex = cw::Sex::female}) == 0);
  CHECK(results.total(person_time, {.state = "with_condition", .sex = cw::Sex::male}) > 49);
}

TEST_CASE("Newborns have the given birth prevalence or else the one that the youngest ages imply") {
  cw::Inputs inputs = with({}, {by_age({0, 1, 2, 125}, {0.09, 0.04, 0.01}, "prevalence_c381")});
  const cw::Cause implied = cw::generic_cause(inputs, "neonatal_preterm_birth");
  CHECK_THAT(value_of(cases_of(implied).birth_prevalence, 0), near(0.12));  // it falls to 0.06 at age 1
  CHECK(count_notes(implied.notes, "birth_prevalence_cN replaces it") == 1);
  inputs.set("birth_prevalence_c381", 0.15);
  const cw::Cause given = cw::generic_cause(inputs, "neonatal_preterm_birth");
  CHECK(value_of(cases_of(given).birth_prevalence, 0) == 0.15);
  CHECK_THAT(remission_of(given, 0.5), near((0.15 - 0.06) / 0.09));
}

TEST_CASE("Kidney disease keeps its incidence among the susceptible as a generic cause") {
  const cw::Inputs inputs = constants({{"incidence_c589", 0.02}, {"prevalence_c589", 0.2}});
  CHECK_THAT(onset_of(cw::generic_cause(inputs, "chronic_kidney_disease")), near(0.02));
}

cw::Inputs several_causes() {
  cw::Inputs inputs = asthma();
  for (const char* name : {"csmr_c494", "csmr_c495", "csmr_c496", "csmr_c1029", "incidence_c339", "csmr_c423",
                           "incidence_c423", "prevalence_c423"}) {
    inputs.set(name, 0.001);
  }
  return inputs;
}

TEST_CASE("With no names a run keeps to the five and notes the others") {
  const auto causes = cw::gbd_causes(several_causes());
  CHECK(names_of(causes) == Names{"larynx_cancer"});
  CHECK(count_notes(causes[0].notes, "also hold pertussis, stroke, intracerebral_hemorrhage, asthma, total_cancers") ==
        1);
  check_refused([] { cw::gbd_causes(asthma()); }, {"larynx_cancer is missing", "also hold asthma"});
}

TEST_CASE("All means the most detailed causes that the inputs support") {
  const auto causes = cw::gbd_causes(several_causes(), {"all"});
  CHECK(names_of(causes) == Names{"ischemic_stroke", "larynx_cancer", "intracerebral_hemorrhage", "asthma"});
  CHECK(causes[1].models[0].enum_type == typeid(cw::LarynxCancer));
  for (const char* part : {"Left out: stroke.", "Left out: total_cancers.", "the built-in one of ischemic_stroke"}) {
    CHECK(count_notes(causes[0].notes, part) == 1);
  }
  CHECK(causes[0].notes.back().left_out == "pertussis");
  check_refused([] { cw::gbd_causes(constants({{"csmr_c1029", 0.1}}), {"all"}); }, {"no cause that", "total_cancers"});
}

TEST_CASE("A cause that could not be read is left out of all with the reason") {
  cw::Inputs inputs = asthma();
  cw::detail::add_note_on(inputs, 632, {cw::Note::Kind::warning, "Line 7 is flawed.", "gout"});
  CHECK(count_notes(cw::gbd_causes(inputs, {"all"})[0].notes, "gout. Line 7 is flawed.") == 1);
  CHECK(count_notes(cw::gbd_causes(inputs, {"asthma"})[0].notes, "Line 7") == 0);
  check_refused([&] { cw::gbd_causes(inputs, {"gout"}); }, {"gout is missing", "Line 7 is flawed."});
}

TEST_CASE("Named causes come in a fixed order and bad names are refused") {
  CHECK(names_of(cw::gbd_causes(several_causes(), {"total_cancers", "Asthma", "stroke", "asthma"})) ==
        Names{"stroke", "asthma", "total_cancers"});
  check_refused([] { cw::gbd_causes(several_causes(), {"ischemic_stroke"}); }, {"emr_m9310", "--approximate"});
  check_refused([] { cw::check_cause_names({"stroke", "ischemic_stroke"}); }, {"stroke and ischemic_stroke overlap"});
  check_refused([] { cw::check_cause_names({"all", "gout"}); }, {"with other names"});
  check_refused([] { cw::check_cause_names({"all_causes"}); }, {"did you mean all?"});
  check_refused([] { cw::check_cause_names({"gaut"}); }, {"nearest name is gout"});
}

TEST_CASE("Hundreds of causes give a few short notes") {
  cw::Inputs inputs;
  for (const int id : cw::gbd::cause_ids()) {
    for (const char* measure : {"incidence", "prevalence", "csmr"})
      inputs.set(fmt::format("{}_c{}", measure, id), 1e-4);
  }
  const auto causes = cw::gbd_causes(inputs, {"all"});
  CHECK(causes.size() > 280);
  std::vector<cw::Note> notes;
  for (const cw::Cause& cause : causes) cw::detail::add_each_once(notes, cause.notes);
  CHECK(notes.size() < 20);
  for (const cw::Note& note : notes) CHECK(note.text.size() < 700);
  CHECK_NOTHROW(cw::check_cause_names(names_of(causes)));
}

TEST_CASE("Causes are listed as a tree or as the inputs hold them") {
  check_mentions(cw::describe_causes(), {"Institute for Health Metrics",
                                         "\n 494        stroke\n 495          ischemic_stroke  (built-in model)\n",
                                         "prostate_cancer  (male)", "gout  (no deaths)"});
  check_mentions(cw::describe_causes(several_causes()),
                 {"Deaths, Incidence, Prevalence, YLDs  yes\n", "no: it needs Deaths or Prevalence",
                  "yes, with its built-in model", "yes, as a generic cause", "no: it cuts across"});
  CHECK(cw::describe_causes({}) == "The inputs hold no GBD cause.\n");
}

TEST_CASE("Any cause has an example for its diagram") {
  CHECK(cw::example_cause("ischemic_heart_disease").models.size() == 3);
  CHECK(cw::example_cause("asthma").models[0].transitions[0].rate->name() == "incidence_c515 / (1 - prevalence_c515)");
  CHECK(cw::example_cause("aortic_aneurysm").models[0].states.size() == 1);
}

}  // namespace any_cause_test
