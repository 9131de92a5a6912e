// Each formula of `approximate`, against answers worked out from its definition. All numbers here are made up.
#include <causeway/gbd/approximate.hpp>
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <support/catch.hpp>

#include <cmath>
#include <string>

namespace approximate_test {

using cw::Sex;
using support::near;

constexpr double stay = 28 / 365.25;
// The EMRs at which 20% and 80% die in 28 days: -ln(0.8) / stay and -ln(0.2) / stay.
constexpr double emr_of_20_percent = 2.9108279;
constexpr double emr_of_80_percent = 20.994543;

cw::Inputs approximated(const std::string& rows, const std::string& header = "variable,value\n") {
  return cw::approximate(cw::parse_inputs(header + rows));
}

const std::string by_age = "variable,age_start,age_end,value\n";

void check_value(const cw::Inputs& inputs, std::string_view name, double expected, double age = 60) {
  INFO(name << " at age " << age);
  CHECK_THAT(inputs.at(name)(Sex::female, age, 2020), near(expected, 1e-5));
}

const std::string stroke_cases = "incidence_c495,0.01\nprevalence_c495,0.05\n";
const std::string half_acute = "share_acute_deaths_c495,0.5\n";
const std::string stroke = stroke_cases + "csmr_c495,0.004\n";
const std::string heart = "incidence_c493,0.0065\nprevalence_c493,0.1\ncsmr_c493,0.0026\n";
// 0.0065 infarctions, of which 20% die: the 0.0013 deaths over the acute EMR.
constexpr double acute_prevalence = 0.0013 / emr_of_20_percent;

TEST_CASE("The acute share of approximated deaths falls with age and the rest give the post EMR") {
  const auto inputs = approximated(stroke + heart);
  for (const auto& [age, share] : {std::pair{0.0, 0.9}, {44.9, 0.9}, {45, 0.7}, {55, 0.3}, {65, 0.15}, {99, 0.15}}) {
    check_value(inputs, "emr_m9310", -std::log(1 - share * 0.4) / stay, age);
    check_value(inputs, "emr_m10837", (1 - share) * 0.004 / 0.05, age);
  }
  check_value(inputs, "emr_m24694", emr_of_20_percent, 79.9);
  check_value(inputs, "emr_m24694", -std::log(1 - 0.35 * 0.4) / stay, 80);
  CHECK(approximated(stroke).names().size() == 5);
}

TEST_CASE("No more than 80 percent of approximated acute cases die") {
  const auto inputs = approximated(stroke_cases + half_acute + "csmr_c495,0.02\n");
  check_value(inputs, "emr_m9310", emr_of_80_percent);
  check_value(inputs, "emr_m10837", (0.02 - 0.008) / 0.05);
  const auto infarctions = approximated("incidence_c493,0.01\nprevalence_c493,0.1\ncsmr_c493,0.02\n");
  check_value(infarctions, "emr_m24694", emr_of_80_percent);
  check_value(infarctions, "emr_m1817", 0.3 * (0.02 - 0.008) / 0.025);
}

TEST_CASE("A given case fatality decides the acute EMR and the other deaths are shared out") {
  const auto inputs = approximated(stroke + heart + half_acute + "case_fatality_c495,0.1\ncase_fatality_c493,0.3\n");
  check_value(inputs, "emr_m9310", -std::log(0.9) / stay);
  check_value(inputs, "emr_m10837", 0.003 / 0.05);
  check_value(inputs, "emr_m24694", -std::log(0.7) / stay, 90);
  check_value(inputs, "emr_m1817", 0.3 * (0.0026 - 0.3 * 0.0065) / 0.025);
  CHECK(support::count_notes(inputs.notes(), "is taken from case_fatality_c49") == 2);
  CHECK(support::count_notes(inputs.notes(), "share_acute_deaths_c495 is not used") == 1);

  const auto too_deadly = approximated(stroke + "case_fatality_c495,0.9\n");
  check_value(too_deadly, "emr_m9310", -std::log(0.1) / stay);
  CHECK(support::count_notes(too_deadly.notes(), "cannot keep the cause's deaths") == 1);
  support::check_refused([] { approximated(stroke + "case_fatality_c495,1\n"); },
                         {"case_fatality_c495 must be less than 1"});
}

TEST_CASE("The shares serve at ages that a case fatality does not cover") {
  const auto inputs = approximated(
      "incidence_c495,,,0.01\nprevalence_c495,,,0.05\ncsmr_c495,,,0.004\ncase_fatality_c495,35,125,0.2\n", by_age);
  check_value(inputs, "emr_m9310", -std::log(1 - 0.36) / stay, 30);
  check_value(inputs, "emr_m9310", emr_of_20_percent, 35);
  CHECK(support::count_notes(inputs.notes(), "case_fatality_c495 has no value, as for female, ages 0 to 35") == 1);
}

TEST_CASE("The approximation takes deaths over population where there is no CSMR") {
  check_value(approximated(stroke_cases + half_acute + "deaths_c495,4\npopulation,1000\n"), "emr_m10837", 0.04);
}

TEST_CASE("Heart disease totals are split by the assumed shares") {
  const auto inputs = approximated(heart);
  check_value(inputs, "incidence_m24694", 0.0065);
  check_value(inputs, "incidence_m1817", 0.025 * 0.975 * 0.0156);
  check_value(inputs, "emr_m24694", emr_of_20_percent);
  check_value(inputs, "prevalence_m24694", acute_prevalence);
  check_value(inputs, "prevalence_m15755", 0.065 - acute_prevalence);
  check_value(inputs, "prevalence_m1817", 0.025);
  check_value(inputs, "prevalence_hf_ihd", 0.01);
  check_value(inputs, "emr_m15755", 0.00052 / (0.065 - acute_prevalence));
  check_value(inputs, "emr_m1817", 0.00039 / 0.025);
  check_value(inputs, "emr_m2412", 0.00039 / 0.01);
  check_value(inputs, "incidence_m2412", 0.01 * 0.99 * 0.039);
  check_value(inputs, "proportion_hf_ihd", 1);
  CHECK_FALSE(inputs.at("emr_m1817").find(Sex::female, 14, 2020));
}

TEST_CASE("Angina and heart failure have the incidence that sustains them and never a negative one") {
  // Heart failure's prevalence is 0.01, 0.02, 0.05 and 0.001, at ages 65, 75, 85 and 92.5. It has 0.00039 deaths.
  const auto inputs = approximated(
      "incidence_c493,,,0.01\ncsmr_c493,,,0.0026\nprevalence_c493,60,70,0.1\nprevalence_c493,70,80,0.2\n"
      "prevalence_c493,80,90,0.5\nprevalence_c493,90,125,0.01\n",
      by_age);
  check_value(inputs, "incidence_m2412", 0.01 / 10 + 0.99 * 0.00039, 60);
  check_value(inputs, "incidence_m2412", 0.04 / 20 + 0.98 * 0.00039, 70);
  check_value(inputs, "incidence_m1817", 0.025 / 10 + 0.975 * 0.00039, 60);
  check_value(inputs, "incidence_m1817", 0.1 / 20 + 0.95 * 0.00039, 70);
  check_value(inputs, "incidence_m1817", 0, 90);
  check_value(inputs, "incidence_m2412", 0, 80);
  check_value(inputs, "incidence_m2412", 0, 90);
}

TEST_CASE("Every assumed share is recorded with the input that replaces it") {
  const auto notes = approximated(stroke + heart).notes();
  CHECK(support::count_notes(notes, "replaces it") == 8);
  CHECK(support::count_notes(notes, "assumed to be 0.5, then 0.35 from age 80; share_acute_deaths_c493") == 1);
  CHECK(support::count_notes(notes, "emr_m10837, emr_m9310 approximated") == 1);
  CHECK(support::count_notes(notes, "sustains its prevalence") == 2);
  CHECK(support::count_notes(notes, "all infarction") == 1);
  for (const cw::Note& note : notes) CHECK(note.kind == cw::Note::Kind::assumption);
}

TEST_CASE("Each assumed share can be replaced") {
  const auto inputs = approximated(stroke + heart +
                                   "share_acute_deaths_c495,0.25\nshare_fatal_at_most_c495,0.05\n"
                                   "share_acute_deaths_c493,0.25\nshare_fatal_at_most_c493,0.5\n"
                                   "share_angina_incidence_c493,0.5\n"
                                   "share_angina_prevalence_c493,0.4\nshare_heart_failure_prevalence_c493,0.2\n"
                                   "share_angina_deaths_c493,0.1\nshare_heart_failure_deaths_c493,0.6\n");
  check_value(inputs, "emr_m9310", -std::log(0.95) / stay);
  check_value(inputs, "emr_m10837", 0.0035 / 0.05);
  check_value(inputs, "incidence_m1817", 0.00325);
  check_value(inputs, "emr_m24694", -std::log(1 - 0.00065 / 0.00325) / stay);
  check_value(inputs, "emr_m1817", 0.1 * 0.00195 / 0.04);
  check_value(inputs, "emr_m2412", 0.6 * 0.00195 / 0.02);
  CHECK(support::count_notes(inputs.notes(), "is taken from share_") == 9);
}

TEST_CASE("A given stroke EMR is kept and the other takes the remaining deaths") {
  const auto acute_given = approximated(stroke + fmt::format("emr_m9310,{}\n", -std::log(0.9) / stay));
  check_value(acute_given, "emr_m9310", -std::log(0.9) / stay);
  check_value(acute_given, "emr_m10837", 0.003 / 0.05);
  CHECK(support::count_notes(acute_given.notes(), "share_") == 0);
  const auto post_given = approximated(stroke + "emr_m10837,0.06\n");
  check_value(post_given, "emr_m10837", 0.06);
  check_value(post_given, "emr_m9310", -std::log(0.9) / stay);
}

TEST_CASE("Given parts of heart disease come off its totals first") {
  const auto inputs =
      approximated(heart +
                   "incidence_m1817,0.002\nemr_m2412,0.05\nincidence_m2412,0.01\n"
                   "prevalence_s953,0.01\nprevalence_s380,0.01\nprevalence_s381,0.01\nprevalence_s382,0.01\n");
  check_value(inputs, "incidence_m24694", 0.0065);
  check_value(approximated(heart + "incidence_m1817,0.002\nshare_angina_incidence_c493,0.5\n"), "incidence_m24694",
              0.0045);
  CHECK_FALSE(inputs.contains("prevalence_m1817"));
  check_value(inputs, "prevalence_hf_ihd", 0.06 * 10 / 75);
  check_value(inputs, "emr_m1817", (0.0013 - 0.008 * 0.05) * 3 / 7 / 0.04);
  check_value(inputs, "incidence_m2412", 0.01);
  check_value(inputs, "proportion_hf_ihd", 0.008 * 0.992 * 0.05 / 0.01);
  check_value(approximated(heart + "proportion_hf_ihd,0.5\n"), "incidence_m2412", 2 * 0.01 * 0.99 * 0.039);
}

TEST_CASE("With the chronic EMRs given acute infarction takes the remaining deaths") {
  const auto inputs = approximated(
      heart + fmt::format("emr_m15755,{}\nemr_m1817,0.0156\nemr_m2412,0.039\n", 0.00052 / (0.065 - acute_prevalence)));
  check_value(inputs, "emr_m24694", emr_of_20_percent);
}

TEST_CASE("Approximating twice changes nothing") {
  const auto once = approximated(stroke + heart);
  CHECK(cw::to_csv(cw::approximate(once)) == cw::to_csv(once));
  CHECK(cw::approximate(once).notes() == once.notes());
}

TEST_CASE("Approximated zeros stay finite and a total that cannot be kept is a warning") {
  const auto zeros = approximated("incidence_c493,0\nprevalence_c493,0\ncsmr_c493,0\n");
  for (const std::string& name : zeros.names()) check_value(zeros, name, name == "proportion_hf_ihd" ? 1 : 0);
  CHECK(support::count_notes(zeros.notes(), "cannot keep") == 0);
  const auto no_cases = approximated("incidence_c495,0\nprevalence_c495,0\ncsmr_c495,0.004\n");
  CHECK(support::count_notes(no_cases.notes(), "cannot keep the cause's deaths") == 1);
  const auto too_many = approximated(heart + "incidence_m24694,0.02\nprevalence_m1817,0.2\n");
  CHECK(support::count_notes(too_many.notes(), "cannot keep the cause's incidence") == 1);
  CHECK(support::count_notes(too_many.notes(), "cannot keep the cause's prevalence") == 1);
}

TEST_CASE("Parts that miss their total only by rounding are no warning") {
  const auto warnings = [](const std::string& infarctions) {
    return support::count_notes(approximated(heart + "incidence_m24694," + infarctions).notes(), "cannot keep");
  };
  CHECK(warnings("0.00650001") == 0);
  CHECK(warnings("0.00651") == 0);
  CHECK(warnings("0.0066") == 1);
}

TEST_CASE("A cause without its totals is not approximated") {
  const auto inputs = approximated(stroke_cases);
  CHECK(inputs.names().size() == 2);
  REQUIRE(inputs.notes().size() == 1);
  support::check_mentions(inputs.notes()[0].text, {"ischemic_stroke", "without the cause's Deaths"});
}

TEST_CASE("The approximation follows each year and keeps gaps") {
  const auto inputs =
      approximated("incidence_c495,2019,0.01\nprevalence_c495,,0.05\ncsmr_c495,2018,0.002\ncsmr_c495,2020,0.004\n",
                   "variable,year,value\n");
  CHECK_THAT(inputs.at("emr_m10837")(Sex::male, 60, 2018), near(0.028));
  CHECK_FALSE(inputs.at("emr_m10837").find(Sex::male, 60, 2019));
  CHECK_THAT(inputs.at("emr_m10837")(Sex::male, 60, 2020), near(0.056));
}

TEST_CASE("A total or share that stops short of the oldest ages gets a warning") {
  const auto inputs = approximated(
      "incidence_c495,0,80,0.01\nprevalence_c495,,,0.05\ncsmr_c495,,,0.004\nshare_acute_deaths_c495,0,60,0.5\n",
      by_age);
  CHECK(support::count_notes(inputs.notes(), "older than 80 use the last age group of incidence_c495") == 1);
  CHECK(support::count_notes(inputs.notes(), "older than 60 use the last age group of share_acute") == 1);
}

TEST_CASE("Draws are approximated one by one") {
  const auto inputs = approximated(
      "incidence_c495,0.01,,\nprevalence_c495,0.05,,\nshare_acute_deaths_c495,0.5,,\ncsmr_c495,,0.004,0.02\n",
      "variable,value,draw_0,draw_1\n");
  check_value(inputs.draw(0), "emr_m9310", emr_of_20_percent);
  check_value(inputs.draw(1), "emr_m9310", emr_of_80_percent);
  check_value(inputs, "emr_m10837", (0.04 + 0.24) / 2);
}

TEST_CASE("Bad shares and totals that never meet cannot be approximated") {
  support::check_refused([] { approximated(heart + "share_angina_prevalence_c493,0.95\n"); },
                         {"share_angina_prevalence_c493 and share_heart_failure_prevalence_c493", "1.05"});
  support::check_refused([] { approximated(stroke_cases + "csmr_c495,0.04\nshare_fatal_at_most_c495,1\n"); },
                         {"share_fatal_at_most_c495 must be less than 1"});
  support::check_refused(
      [] { approximated("incidence_c495,F,0.01\nprevalence_c495,M,0.05\ncsmr_c495,,0.004\n", "variable,sex,value\n"); },
      {"no sex and age in common"});

  cw::Inputs inputs = cw::parse_inputs("variable,value\n" + stroke);
  inputs.set(cw::Table("share_acute_deaths_c495", {{.value = 50}}));
  support::check_refused([&] { cw::approximate(inputs); }, {"share_acute_deaths_c495 is 50", "from 0 to 1"});

  std::vector<cw::Bin> ages;
  std::vector<cw::Bin> years;
  for (int at = 0; at < 3200; ++at) {
    ages.push_back({.ages{at / 32.0, (at + 1) / 32.0}, .value = 0.01});
    years.push_back({.years{at + 0.0, at + 1.0}, .value = 0.01});
  }
  inputs.set(cw::Table("incidence_c495", ages));
  inputs.set(cw::Table("prevalence_c495", years));
  support::check_refused([&] { cw::approximate(inputs); }, {"grid of more than 20000000"});
}

}  // namespace approximate_test
