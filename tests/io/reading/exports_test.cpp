// The columns and labels of GBD exports, and those that are refused. All numbers here are made up.
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <support/catch.hpp>
#include <support/files.hpp>

#include <string>

namespace exports_test {

using Parts = std::initializer_list<std::string_view>;

const std::string names = "measure,location,sex,age,cause,metric,year,val\n";
const std::string ids = "measure_id,location_id,sex_id,age_id,cause_id,metric_id,year,val\n";
const std::string usable = "Deaths,Nowhere,Male,60-64 years,Ischemic stroke,Rate,2019,250\n";

void check_reads_as_usable(const std::string& text, const cw::ReadOptions& options = {}) {
  INFO(text);
  const auto inputs = cw::parse_inputs(text, options);
  CHECK(cw::to_csv(inputs) ==
        "variable,sex,age_start,age_end,year_start,year_end,value\ncsmr_c495,male,60,65,2019,2020,0.0025\n");
  CHECK(inputs.notes().empty());
}

void check_text_refused(const std::string& text, Parts parts, const cw::ReadOptions& options = {}) {
  support::check_refused([&] { cw::parse_inputs(text, options); }, parts);
}

cw::Interval ages_in(const std::string& text) { return cw::parse_inputs(text).at("csmr_c294").bins().at(0).ages; }

TEST_CASE("An export reads the same with names or ids in any order and case") {
  check_reads_as_usable(names + usable);
  check_reads_as_usable(ids + "1,900,1,17,495,3,2019,250\n");
  check_reads_as_usable(ids + "1.0,900.0,1.0,17.0,495.0,3.0,2019.0,250\n");
  check_reads_as_usable(names + "1,900,1,17,495,3,2019,250\n");
  check_reads_as_usable(
      "\"\",VAL,Year,Metric_Name,note,Cause,Age,Sex,Measure\n\"1\",250,2019,RATE,x,ISCHAEMIC STROKE,60 to "
      "64,m,deaths\n");
  check_reads_as_usable("age_start,age_end," + names + "60,64," + usable);
  check_reads_as_usable(
      "measure_id,sex_id,age_group_id,age_group_name,cause_id,metric_id,year_id,val\n1,1,17,60 to 64,495,3,2019,250\n");
}

TEST_CASE("The ids of an export win over its names") {
  check_reads_as_usable(
      "measure_id,measure_name,sex_id,sex_name,age_id,age_name,cause_id,cause_name,metric_id,metric_name,year,val\n"
      "1,\u00D3bitos,1,Masculino,17,Oct-14,495,Larynx cancer,3,Taxa,2019,250\n");
}

TEST_CASE("Rows of an export that are not needed are skipped in silence") {
  check_reads_as_usable(names + usable +
                        "Deaths,Nowhere,Male,60-64 years,Ischemic stroke,Percent,2019,\n"
                        "DALYs (Disability-Adjusted Life Years),Nowhere,Male,60-64 years,Ischemic stroke,Rate,2019,7\n"
                        "YLLs (Years of Life Lost),Nowhere,Male,60-64 years,Ischemic stroke,Rate,2019,7\n"
                        "Prevalence,Nowhere,Male,60-64 years,All causes,Rate,2019,100001\n"
                        "Deaths,Nowhere,Male,All Ages,Ischemic stroke,Rate,2019,30\n"
                        "Deaths,Nowhere,Male,Age-standardized,Ischemic stroke,Rate,2019,40\n");
  check_reads_as_usable("population_group_id," + names + "1," + usable +
                        "2,Deaths,Nowhere,Male,60-64,All causes,Rate,2019,1");
}

TEST_CASE("A mistyped name in an export gets a warning") {
  const auto notes = cw::parse_inputs(names + usable +
                                      "Deaths.,Nowhere,Male,65-69 years,Ischemic stroke,Rate,2019,1\n"
                                      "Deaths,Nowhere,Male,65-69 years,Ischemic strok,Rate,2019,1\n"
                                      "Deaths,Nowhere,Male,65-69 years,Ischemic stroke,Taxa,2019,1\n")
                         .notes();
  CHECK(support::count_notes(notes, "line 3: \"Deaths.\" is not a known name") == 1);
  CHECK(support::count_notes(notes, "line 4: \"Ischemic strok\"") == 1);
  CHECK(support::count_notes(notes, "line 5: \"Taxa\"") == 1);
}

TEST_CASE("Age groups of every round are read by label and by id") {
  constexpr double week = 0.01917808;
  constexpr double month = 0.07671233;
  const struct {
    int id;
    Parts labels;
    cw::Interval ages;
  } groups[] = {{2, {"Early Neonatal", "0-6 days"}, {0, week}},
                {3, {"Late Neonatal", "7-27 days"}, {week, month}},
                {4, {"Post Neonatal", "28-364 days"}, {month, 1}},
                {388, {"1-5 months"}, {month, 0.5}},
                {389, {"6-11 months"}, {0.5, 1}},
                {28, {"<1 year"}, {0, 1}},
                {238, {"12-23 months", "12 to 23 months"}, {1, 2}},
                {34, {"2-4 years"}, {2, 5}},
                {5, {"1 to 4", "1-4 years"}, {1, 5}},
                {1, {"Under 5", "<5 years"}, {0, 5}},
                {6, {"5-9 years", "5\u20139 Years"}, {5, 10}},
                {20, {"75 to 79"}, {75, 80}},
                {30, {"80-84"}, {80, 85}},
                {32, {"90-94 years"}, {90, 95}},
                {235, {"95 plus", "95+ years"}, {95, 125}},
                {21, {"80 plus"}, {80, 125}},
                {160, {"85+ years"}, {85, 125}},
                {23, {"5-14 years"}, {5, 15}},
                {24, {"15-49 years"}, {15, 50}},
                {25, {"50-69 years"}, {50, 70}},
                {26, {"70+ years"}, {70, 125}},
                {39, {"0-14 years"}, {0, 15}},
                {158, {"<20 years"}, {0, 20}}};
  for (const auto& group : groups) {
    INFO(group.id);
    CHECK(ages_in(ids + fmt::format("1,900,1,{},294,3,2019,1\n", group.id)) == group.ages);
    for (const std::string_view label : group.labels) {
      CHECK(ages_in(names + fmt::format("Deaths,Nowhere,Male,{},All causes,Rate,2019,1\n", label)) == group.ages);
    }
  }
  CHECK(ages_in(names + "Deaths,Nowhere,Male,<28 days,All causes,Rate,2019,1\n") == cw::Interval{0, month});
  CHECK(ages_in("age_name," + ids + "37,1,900,1,85,294,3,2019,1\n") == cw::Interval{37, 38});
}

TEST_CASE("An age id that is not known is skipped with a note") {
  const std::string unknown = "1,900,1,9999,495,3,2019,1\n";
  const auto inputs = cw::parse_inputs(ids + unknown + "1,900,1,17,495,3,2019,250\n");
  CHECK(inputs.at("csmr_c495").bins().size() == 1);
  CHECK(support::count_notes(inputs.notes(), "ids 9999 are not known") == 1);
  check_text_refused(ids + unknown, {"aggregates with ids 9999", "five-year"});
}

TEST_CASE("A bad row of an export is refused with its line") {
  const auto row = [](std::string_view sex, std::string_view age, std::string_view year, std::string_view value) {
    return names + fmt::format("Prevalence,Nowhere,{},{},Larynx cancer,Rate,{},{}\n", sex, age, year, value);
  };
  check_text_refused(row("Boy", "20-24", "2019", "1"), {"line 2", "the sex \"Boy\""});
  check_text_refused(row("", "20-24", "2019", "1"), {"line 2", "the row has no sex"});
  check_text_refused(row("Male", "Oct-14", "2019", "1"), {"\"Oct-14\"", "turned into a date"});
  check_text_refused(row("Male", "5/9/2024", "2019", "1"), {"turned into a date"});
  check_text_refused(row("Male", "17", "2019", "1"), {"id or a year of age"});
  check_text_refused(row("Male", "Adults", "2019", "1"), {"not an age group"});
  check_text_refused(row("Male", "24-20", "2019", "1"), {"not an age group"});
  check_text_refused(row("Male", "20-24", "1990-2019", "1"), {"not a single year"});
  check_text_refused(row("Male", "20-24", "2019", "-1"), {"line 2", "Prevalence of Larynx cancer", "ages 20 to 25"});
  check_text_refused(row("Male", "20-24", "2019", "100001"), {"from 0 to 100000"});
  check_text_refused(ids + "1,900,1,17,stroke,3,2019,250\n", {"cause_id is \"stroke\""});
  check_text_refused(names + usable + "Deaths,Nowhere,Male,60 to 64,Ischemic stroke,Rate,2019,260\n",
                     {"Deaths of Ischemic stroke has two values", "line 2", "line 3"});
  check_text_refused("measure,sex,age,cause,metric,year,val,upper,lower\nDeaths,Male,20-24,All causes,Rate,2019,12",
                     {"cut off"});
}

TEST_CASE("An export without a column that it needs is refused") {
  for (const std::string column : {"measure", "sex", "age", "cause", "metric", "year"}) {
    std::string header = names;
    header.replace(header.find(column), column.size(), "other");
    check_text_refused(header + usable, {"line 1", "no " + column + " column"});
  }
}

TEST_CASE("Downloads of other kinds are refused with what to select") {
  check_text_refused(
      "measure,sex,age,cause,metric,year_start,year_end,val\nDeaths,Male,20-24,All causes,Rate,1990,2019,-0.5",
      {"percent change", "Rate of change"});
  check_text_refused("rei," + names + "Smoking," + usable, {"risk factor", "\"Smoking\"", "Cause of death or injury"});
  check_text_refused("rei_id," + names + "99," + usable, {"risk factor"});
  check_text_refused("sequela_name," + names + "Mild," + usable, {"of a sequela", "\"Mild\""});
  check_text_refused("Location,Year,Age,Sex,Cause of death or injury,Measure,Value\nA,2019,All ages,Both,B,Deaths,1\n",
                     {"GBD Compare", "GBD Results tool"});
}

TEST_CASE("An export with nothing of use says what it has and what to select") {
  check_text_refused(names + "Deaths,Nowhere,Male,All ages,All causes,Rate,2019,1\n", {"no age detail", "five-year"});
  check_text_refused(names + "Deaths,Nowhere,Male,20-24,Dragon pox,Rate,2019,1\n",
                     {"only \"Dragon pox\"", "Larynx cancer"});
  check_text_refused(names + "YLLs,Nowhere,Male,20-24,All causes,Rate,2019,1\n", {"measures \"YLLs\"", "Incidence"});
  check_text_refused(names + "Deaths,Nowhere,Male,20-24,All causes,Percent,2019,1\n",
                     {"\"Percent\"", "Number and Rate"});
  check_text_refused(names + "Muertes,Nowhere,Hombres,20-24,Todas,Tasa,2019,1\n", {"other languages", "ids"});
  check_text_refused("population_group_name," + names + "Urban," + usable, {"\"Urban\"", "All Population"});
  check_text_refused(
      names + "YLLs,Nowhere,Male,20-24,All causes,Rate,2019,1\nDeaths,Nowhere,Male,20-24,All causes,Percent,2019,1\n",
      {"no row with a needed"});
  check_text_refused(names + "Incidence,Nowhere,Male,20-24,All causes,Rate,2019,1\n", {"no variable", "select Deaths"});
}

TEST_CASE("One useless part of a download is only a warning") {
  const support::Scratch folder;
  const auto inputs =
      cw::read_inputs({folder.write("1.csv", names + "Deaths,Nowhere,Male,20-24,Dragon pox,Rate,2019,1\n"),
                       folder.write("2.csv", names + usable)});
  CHECK(inputs.contains("csmr_c495"));
  CHECK(support::count_notes(inputs.notes(), "1.csv is a GBD export with none of the causes") == 1);
}

TEST_CASE("One location of an export is chosen by name or id") {
  const std::string text = "location_name," + ids +
                           "C\u00F4te d'Ivoire,1,900,1,17,495,3,2019,250\n"
                           "Georgia,1,901,1,17,495,3,2019,250\n"
                           "Georgia,1,902,1,17,495,3,2019,7\n";
  check_reads_as_usable(text, {"c\u00F4te d\u2019ivoire"});
  check_reads_as_usable(text, {"901"});
  check_text_refused(text, {"3 locations", "\"Georgia\" (id 902)", "--location"});
  check_text_refused(text, {"2 locations of that name", "by id"}, {"Georgia"});
  check_text_refused(text, {"no location \"Gorgia\"", "nearest is \"Georgia\""}, {"Gorgia"});
}

TEST_CASE("Files that name a location differently are matched through its id") {
  const support::Scratch folder;
  const auto named = folder.write("a.csv", names + usable);
  const auto numbered = folder.write("b.csv", ids + "1,900,1,17,294,3,2019,900\n");
  const auto both = folder.write("c.csv", "location_name," + ids + "Nowhere,1,900,1,17,493,3,2019,300\n");
  CHECK(cw::read_inputs({named, numbered, both}).names().size() == 3);
  support::check_refused([&] { cw::read_inputs({named, numbered}); }, {"2 locations", "id 900"});
  CHECK(support::count_notes(cw::read_inputs({named, numbered}, {"Nowhere"}).notes(), "b.csv has no rows") == 1);
}

TEST_CASE("An export with too many age groups is refused") {
  std::string text = names;
  for (int day = 0; day <= 500; ++day) text += fmt::format("Deaths,A,Male,{} days,All causes,Rate,2019,1\n", day);
  check_text_refused(text, {"line 502", "limit of 500"});
}

}  // namespace exports_test
