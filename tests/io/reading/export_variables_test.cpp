// How the figures of GBD exports become variables. All numbers here are made up.
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <support/catch.hpp>
#include <support/files.hpp>

#include <string>

namespace export_variables_test {

using cw::Sex;
using support::near;

const std::string header = "cause,measure,metric,sex,age,year,val\n";

/// Rows that share their first fields.
std::string rows(std::string_view start, std::initializer_list<std::string_view> ends) {
  std::string text;
  for (const std::string_view end : ends) text.append(start).append(",").append(end).append("\n");
  return text;
}

std::string people(std::initializer_list<std::string_view> ends) { return rows(",Population,Number", ends); }

cw::Inputs read(const std::string& body) { return cw::parse_inputs(header + body); }

/// A variable in short: "F 15-20 2019 0.5; ...", to ten digits.
std::string cells(const cw::Inputs& inputs, std::string_view name) {
  std::string text;
  for (const cw::Bin& bin : inputs.at(name).bins()) {
    text += fmt::format("{}{} {:.3g}-{:.3g} {:g} {:.10g}", text.empty() ? "" : "; ", bin.sex == Sex::male ? 'M' : 'F',
                        bin.ages.start, bin.ages.end, bin.years.start, bin.value);
  }
  return text;
}

TEST_CASE("Exported rates are per 100000 and Number over Rate gives the population") {
  const auto inputs = read(rows("All causes,Deaths", {"Number,Male,60-64,2019,30", "Rate,Male,60-64,2019,1500"}) +
                           "Larynx cancer,Incidence,Rate,Male,60-64,2019,20\n"
                           "Larynx cancer,Prevalence,Number,Male,60-64,2019,4\n");
  CHECK(cells(inputs, "population") == "M 60-65 2019 2000");
  CHECK(cells(inputs, "csmr_c294") == "M 60-65 2019 0.015");
  CHECK(cells(inputs, "incidence_c423") == "M 60-65 2019 0.0002");
  CHECK(cells(inputs, "prevalence_c423") == "M 60-65 2019 0.002");
  CHECK(inputs.notes().empty());
}

TEST_CASE("The population comes from the least rounded Number and a mismatch is a warning") {
  const std::string all = rows("All causes,Deaths", {"Number,Male,60-64,2019,3000", "Rate,Male,60-64,2019,1500"});
  const auto rounded = read(all + rows("Larynx cancer,Deaths", {"Number,Male,60-64,2019,3", "Rate,Male,60-64,2019,2"}));
  CHECK(cells(rounded, "population") == "M 60-65 2019 200000");
  CHECK(rounded.notes().empty());
  const auto mixed =
      read(all + rows("Larynx cancer,Deaths", {"Number,Male,60-64,2019,220", "Rate,Male,60-64,2019,100"}));
  CHECK(support::count_notes(mixed.notes(), "different GBD rounds") == 1);
}

TEST_CASE("A population export wins but a Number keeps the population behind it") {
  const auto inputs = read(people({"Male,60-64,2019,2500"}) +
                           rows("All causes,Deaths", {"Number,Male,60-64,2019,30", "Rate,Male,60-64,2019,1500"}) +
                           "Larynx cancer,Deaths,Number,Male,60-64,2019,4\n");
  CHECK(cells(inputs, "population") == "M 60-65 2019 2500");
  CHECK(cells(inputs, "csmr_c423") == "M 60-65 2019 0.002");
}

TEST_CASE("Numbers and populations in different age groups are added up before dividing") {
  const auto inputs = read(people({"Male,<1 year,2019,100", "Male,1-4,2019,400", "Male,80+,2019,200"}) +
                           rows("All causes,Deaths,Number,Male", {"<5,2019,5", "80-84,2019,10", "85+,2019,20"}));
  CHECK(cells(inputs, "csmr_c294") == "M 0-5 2019 0.01; M 80-125 2019 0.15");
}

TEST_CASE("Exports mix with the input format in any order") {
  const support::Scratch folder;
  const auto table = folder.write("population.csv", "sex,age_start,age_end,value\nfemale,60,65,500\nmale,60,65,300\n");
  const auto exported = folder.write("gbd.csv", header + "All causes,Deaths,Number,Both,60-64,2019,8\n");
  CHECK(cells(cw::read_inputs({table, exported}), "csmr_c294") == "F 60-65 2019 0.01; M 60-65 2019 0.01");
  CHECK(cw::to_csv(cw::read_inputs({table, exported})) == cw::to_csv(cw::read_inputs({exported, table})));
}

TEST_CASE("A Number without a population is refused or else skipped for its whole year") {
  const std::string numbers = rows("Larynx cancer,Prevalence,Number,Male", {"15-19,2020,0", "20-24,2020,5"});
  support::check_refused([&] { read(numbers); }, {"Prevalence of Larynx cancer", "(male, 2020)", "Number and Rate"});
  const auto inputs = read(numbers + "Larynx cancer,Prevalence,Rate,Male,20-24,2019,10\n");
  CHECK(cells(inputs, "prevalence_c423") == "M 20-25 2019 0.0001");
  CHECK(support::count_notes(inputs.notes(), "Those rows are skipped") == 1);
}

TEST_CASE("More cases than people in an export are refused") {
  support::check_refused(
      [] { read(people({"Male,60-64,2019,10"}) + "Larynx cancer,Prevalence,Number,Male,60-64,2019,20"); },
      {"line 3", "2 times the population", "ages 60 to 65"});
}

TEST_CASE("Of overlapping age groups the finest that cover the ages are taken") {
  const auto inputs = read(people({"Male,<20,2019,100", "Male,<5,2019,30", "Male,<1 year,2019,7", "Male,2-4,2019,17",
                                   "Male,5-14,2019,50", "Male,5-9,2019,26", "Male,10-14,2019,24", "Male,15-19,2019,20",
                                   "Male,10-19,2019,44", "Male,All ages,2019,100"}));
  CHECK(cells(inputs, "population") == "M 0-5 2019 30; M 5-10 2019 26; M 10-15 2019 24; M 15-20 2019 20");
  CHECK(inputs.notes().empty());
}

TEST_CASE("An aggregate does not win by covering ages outside a cause") {
  const auto inputs = read(
      rows("Ischemic heart disease,Deaths,Rate,Male", {"<20,2019,1", "10-24,2019,3", "15-19,2019,4", "20-24,2019,5"}));
  CHECK(cells(inputs, "csmr_c493") == "M 15-20 2019 4e-05; M 20-25 2019 5e-05");
  CHECK(inputs.notes().empty());
}

TEST_CASE("Wide age groups get a warning") {
  const auto wide = read(people({"Male,65-69,2019,5", "Male,70-74,2019,4", "Male,70+,2019,9"}));
  CHECK(cells(wide, "population") == "M 65-70 2019 5; M 70-125 2019 9");
  CHECK(support::count_notes(wide.notes(), "No finer groups fill ages 70 to 125") == 1);
  CHECK(read(people({"Male,80+,2019,9"})).notes().empty());
  const auto diluted = read("Ischemic heart disease,Deaths,Rate,Male,10-19,2019,2\n");
  CHECK(support::count_notes(diluted.notes(), "starts at age 15") == 1);
}

TEST_CASE("A round that starts a cause later has zeros before then and keeps its fine groups") {
  const std::string larynx = rows("Larynx cancer,Deaths,Rate,Male", {"15-29,2021,1", "20-24,2021,1", "25-29,2021,2"});
  const auto later = read(people({"Male,15-19,2021,10"}) + larynx);
  CHECK(cells(later, "csmr_c423") == "M 15-20 2021 0; M 20-25 2021 1e-05; M 25-30 2021 2e-05");
  CHECK(support::count_notes(later.notes(), "Deaths of Larynx cancer has no rows for ages 15 to 20") == 1);

  const auto stroke = read(people({"Male,Early Neonatal,2016,10"}) +
                           "Ischemic stroke,Deaths,Rate,Male,Post Neonatal,2016,1\n"
                           "Ischemic stroke,Prevalence,Rate,Male,1 to 4,2016,2\n");
  CHECK(cells(stroke, "csmr_c495") == "M 0-0.0767 2016 0; M 0.0767-1 2016 1e-05");
  CHECK(cells(stroke, "prevalence_c495") == "M 0-1 2016 0; M 1-5 2016 2e-05");
}

TEST_CASE("Ages that were simply not downloaded are not filled with zeros") {
  const auto inputs = read(people({"Male,15-19,2021,10"}) +
                           "Larynx cancer,Deaths,Rate,Male,25-29,2021,1\n"
                           "Ischemic heart disease,Deaths,Rate,Male,20-24,2021,1\n"
                           "Ischemic stroke,Prevalence,Rate,Male,1-4,2021,1\n");
  CHECK(cells(inputs, "csmr_c423") == "M 25-30 2021 1e-05");
  CHECK(cells(inputs, "csmr_c493") == "M 20-25 2021 1e-05");
  CHECK(cells(inputs, "prevalence_c495") == "M 1-5 2021 1e-05");
}

TEST_CASE("Both is skipped when the sexes are there") {
  const auto inputs =
      read(people({"Both,60-64,2019,300", "Female,60-64,2019,100", "Male,60-64,2019,200"}) +
           rows("All causes,Deaths,Rate", {"Both,60-64,2019,300", "Female,60-64,2019,100", "Male,60-64,2019,400"}));
  CHECK(cells(inputs, "population") == "F 60-65 2019 100; M 60-65 2019 200");
  CHECK(cells(inputs, "csmr_c294") == "F 60-65 2019 0.001; M 60-65 2019 0.004");
  CHECK(inputs.notes().empty());
}

TEST_CASE("Both alone serves each sex but not cervical cancer") {
  const auto inputs = read(rows("All causes,Deaths", {"Number,Both,60-64,2019,30", "Rate,Both,60-64,2019,1500"}) +
                           "Cervical cancer,Deaths,Rate,Both,60-64,2019,10\n");
  CHECK(cells(inputs, "population") == "F 60-65 2019 1000; M 60-65 2019 1000");
  CHECK(cells(inputs, "csmr_c294") == "F 60-65 2019 0.015; M 60-65 2019 0.015");
  CHECK_FALSE(inputs.contains("csmr_c432"));
  CHECK(support::count_notes(inputs.notes(), "half is taken to be female") == 1);
  CHECK(support::count_notes(inputs.notes(), "not for each sex in All causes") == 1);
  CHECK(support::count_notes(inputs.notes(), "Cervical cancer is left out: it needs female rows") == 1);
}

TEST_CASE("With Both and one sex the other sex has the difference") {
  // 30 deaths among 2000 people, of which 5 are among 500 women.
  const std::string rates = rows("All causes,Deaths,Rate", {"Both,60-64,2019,1500", "Female,60-64,2019,1000"});
  const auto inputs = read(rates + rows("All causes,Deaths,Number", {"Both,60-64,2019,30", "Female,60-64,2019,5"}));
  CHECK(cells(inputs, "population") == "F 60-65 2019 500; M 60-65 2019 1500");
  CHECK_THAT(inputs.at("csmr_c294")(Sex::female, 60, 2019), near(0.01));
  CHECK_THAT(inputs.at("csmr_c294")(Sex::male, 60, 2019), near(25.0 / 1500));
  CHECK(support::count_notes(inputs.notes(), "the other sex has the difference") == 1);

  const auto rates_only = read(rates);
  CHECK(cells(rates_only, "csmr_c294") == "F 60-65 2019 0.01; M 60-65 2019 0.015");
  CHECK(support::count_notes(rates_only.notes(), "a sex without rows has the rates of both") == 1);
}

TEST_CASE("A cause by sex does not drop the children of a population for Both") {
  const auto inputs =
      read(rows("All causes,Deaths,Number,Both", {"10-14,2019,1", "15-19,2019,2"}) +
           rows("All causes,Deaths,Rate,Both", {"10-14,2019,100", "15-19,2019,100"}) +
           rows("Ischemic heart disease,Deaths,Number", {"Female,15-19,2019,0.08", "Male,15-19,2019,0.12"}) +
           rows("Ischemic heart disease,Deaths,Rate", {"Female,15-19,2019,10", "Male,15-19,2019,10"}));
  CHECK(cells(inputs, "population") == "F 10-15 2019 500; F 15-20 2019 800; M 10-15 2019 500; M 15-20 2019 1200");
}

TEST_CASE("Exported kidney incidence becomes the rate among the susceptible") {
  const std::string incidence = "Chronic kidney disease,Incidence,Rate,Male,80+,2019,600\n";
  const auto inputs =
      read(incidence + rows("Chronic kidney disease,Prevalence,Rate,Male", {"80-84,2019,25000", "85+,2019,40000"}));
  CHECK(cells(inputs, "incidence_c589") == "M 80-85 2019 0.008; M 85-125 2019 0.01");

  support::check_refused([&] { read(incidence); }, {"no variable", "without its Prevalence"});
  support::check_refused([&] { read(incidence + "Chronic kidney disease,Prevalence,Rate,Male,80+,2019,100000\n"); },
                         {"line 2", "no one to fall ill"});
  const auto partial = read(incidence + "Chronic kidney disease,Prevalence,Rate,Male,85+,2019,40000\n");
  CHECK(cells(partial, "incidence_c589") == "M 85-125 2019 0.01");
  CHECK(support::count_notes(partial.notes(), "no Prevalence, as for male, ages 80 to 85") == 1);
}

TEST_CASE("A disability weight is YLDs over prevalence in the years that have both") {
  const std::string prevalence =
      rows("Larynx cancer,Prevalence,Rate,Male", {"15-19,2019,0", "20-24,2018,80", "20-24,2019,50"});
  const auto inputs = read(prevalence + rows("Larynx cancer,YLDs (Years Lived with Disability),Rate,Male",
                                             {"15-19,2019,0", "20-24,2019,5", "20-24,2020,7"}));
  CHECK(cells(inputs, "disability_weight_c423") == "M 15-20 2019 0; M 20-25 2019 0.1");

  const std::string numbers = rows("Larynx cancer,YLDs,Number,Male", {"15-19,2019,0", "20-24,2019,1"});
  CHECK(cells(read(prevalence + numbers + people({"Male,20-24,2019,10000"})), "disability_weight_c423") ==
        "M 15-20 2019 0; M 20-25 2019 0.2");
  const auto unusable = read(prevalence + numbers);
  CHECK_FALSE(unusable.contains("disability_weight_c423"));
  CHECK(support::count_notes(unusable.notes(), "YLDs of Larynx cancer are not used") == 1);
}

TEST_CASE("A disability weight from two Numbers needs no population") {
  const auto inputs =
      read(rows("Larynx cancer", {"Prevalence,Rate,Male,20-24,2018,80", "Prevalence,Number,Male,20-24,2019,40",
                                  "YLDs,Number,Male,20-24,2019,10"}));
  CHECK(cells(inputs, "disability_weight_c423") == "M 20-25 2019 0.25");
}

TEST_CASE("More YLDs than cases are refused only within the ages of the cause") {
  const auto ylds_at = [](std::string_view age) {
    return read(
        fmt::format("Larynx cancer,Prevalence,Rate,Male,{0},2019,1\nLarynx cancer,YLDs,Rate,Male,{0},2019,2\n", age));
  };
  support::check_refused([&] { ylds_at("20-24"); }, {"line 2", "line 3", "more YLDs than cases"});
  CHECK_FALSE(ylds_at("5-9").contains("disability_weight_c423"));
}

}  // namespace export_variables_test
