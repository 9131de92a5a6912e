// Tables as people keep them: wide, with labels or ids, under other names and in other units. All numbers are made up.
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <support/catch.hpp>
#include <support/files.hpp>

#include <algorithm>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace kept_tables_test {

using cw::Sex;
using support::count_notes;
using Columns = std::vector<std::pair<std::string, std::string>>;
using Parts = std::initializer_list<std::string_view>;

cw::Inputs read(const std::string& text, const Columns& columns = {}) {
  return cw::parse_inputs(text, {.columns = columns});
}

/// The rows as the library writes them.
std::string rows_of(const std::string& text, const Columns& columns = {}) {
  const std::string csv = cw::to_csv(read(text, columns));
  return csv.substr(csv.find('\n') + 1);
}

void check_text_refused(const std::string& text, Parts parts, const Columns& columns = {}) {
  support::check_refused([&] { read(text, columns); }, parts);
}

TEST_CASE("A wide table has a column for each variable") {
  const std::string text =
      "Population, 2019\nSex,Age,Year,Population,prev_c589,Life "
      "expectancy\nF,15-19,2019,100,,70\nF,80+,2019,20,0.25,8\n";
  CHECK(rows_of(text) ==
        "life_expectancy,female,15,20,2019,2020,70\nlife_expectancy,female,80,125,2019,2020,8\n"
        "population,female,15,20,2019,2020,100\npopulation,female,80,125,2019,2020,20\n"
        "prevalence_c589,female,80,125,2019,2020,0.25\n");
  CHECK(read(text).notes().empty());
  CHECK(rows_of("age,csmr_c294,csmr_c423\n<80,0.5,0.25\n80+,,\n") == "csmr_c294,,0,80,,,0.5\ncsmr_c423,,0,80,,,0.25\n");
  CHECK(count_notes(read("sex,population,prevalance_c515\nF,1,0.5\n").notes(),
                    "nearest known name is prevalence_c515") == 1);
}

TEST_CASE("A table may have a column for each sex") {
  CHECK(rows_of("variable,age,Men,Women,Total\npopulation,0-4,3,4,7\n") ==
        "population,female,0,5,,,4\npopulation,male,0,5,,,3\n");
  CHECK(rows_of("age,boys,girls\n0-4,3,4\n", {{"boys", "population@male"}, {"girls", "population@F*10"}}) ==
        "population,female,0,5,,,40\npopulation,male,0,5,,,3\n");
}

TEST_CASE("The id columns of IHME are read and their totals left out") {
  const std::string header = "age_group_id,location_id,year_id,sex_id,population\n";
  CHECK(rows_of(header + "28,9,2019,1,1\n5,9,2019,1,4\n1,9,2019,1,5\n22,9,2019,1,5\n27,9,2019,1,1\n53,9,2019,2,6\n") ==
        "population,female,5,6,2019,2020,6\npopulation,male,0,1,2019,2020,1\npopulation,male,1,5,2019,2020,4\n");
  const std::string sexes = header + "6,9,2019,1,400\n6,9,2019,2,500\n6,9,2019,3,";
  CHECK(read(sexes + "900").at("population").bins().size() == 2);
  CHECK(read(sexes + "900").notes().empty());
  CHECK(count_notes(read(sexes + "1900").notes(), "women and men add up to 900") == 1);
  check_text_refused(header + "9999,9,2019,1,1\n", {"line 2", "age_group_id \"9999\""});
  check_text_refused(header + "6,9,2019,0,1\n", {"sex_id \"0\""});
  check_text_refused(header + "27,9,2019,1,1\n", {"only age-standardised"});
  check_text_refused("sex,population\n1,5\n", {"--column sex=sex_id"});
}

TEST_CASE("A number alone is a year of age or the middle of a group or else is refused") {
  CHECK(rows_of("age,csmr_c294\n40,0.1\n41,0.2\n") == "csmr_c294,,40,41,,,0.1\ncsmr_c294,,41,42,,,0.2\n");
  CHECK(rows_of("age,csmr_c294\n0,0.1\n1-4,0.2\n") == "csmr_c294,,0,1,,,0.1\ncsmr_c294,,1,5,,,0.2\n");
  for (const char* middles : {"age,csmr_c294\n2,0.1\n7,0.2\n", "age,csmr_c294\n2.5,0.1\n7.5,0.2\n"}) {
    CHECK(rows_of(middles) == "csmr_c294,,0,5,,,0.1\ncsmr_c294,,5,10,,,0.2\n");
    CHECK(count_notes(read(middles).notes(), "middles of 5-year groups") == 1);
  }
  const std::string starts = "age,csmr_c294\n0,0.1\n5,0.3\n1,0.2\n";
  check_text_refused(starts, {"--column age=age_start"});
  CHECK(rows_of(starts, {{"age", "age_start"}}) ==
        "csmr_c294,,0,1,,,0.1\ncsmr_c294,,1,5,,,0.2\ncsmr_c294,,5,125,,,0.3\n");
  check_text_refused("age,csmr_c294\n0,0.1\n200,0.1\n", {"ages end at 125"});
  check_text_refused("age,csmr_c294\n09-May,0.1\n", {"turned into a date"});
  check_text_refused("age,csmr_c294\nadults,0.1\n", {"not an age group"});
}

TEST_CASE("Draws may be rows in any order") {
  std::vector<std::string> rows;
  for (const char* sex : {"F", "M"}) {
    for (int draw = 0; draw < 12; ++draw)
      rows.push_back(fmt::format("emr_m9310,{},{},{}\n", sex, draw, draw + (*sex == 'M' ? 100 : 0)));
  }
  std::shuffle(rows.begin(), rows.end(), std::mt19937(1));
  const std::string text = "variable,sex,draw,value\n" + cw::detail::join(rows, "");
  CHECK(read(text).draw(10).at("emr_m9310")(Sex::male, 0, 0) == 110);
  CHECK(read(text).at("emr_m9310")(Sex::female, 0, 0) == 5.5);
  CHECK(read("variable,draw,value\nemr_m9310,7,2\n").draw_count() == 0);
  check_text_refused(text + "emr_m9310,F,12,1\n", {"draws", "are not the"});
  check_text_refused(text + "emr_m9310,F,3,1\n", {"draw 3 of emr_m9310 has two values"});
}

TEST_CASE("What spreadsheets add to a wide table is left out with a note") {
  const std::string text = "# population,sex,age\nrow,sex,population,csmr_c294\n1,F,5,\n2,M,6,\nTotal,,11,\n";
  CHECK(rows_of(text) == "population,female,,,,,5\npopulation,male,,,,,6\n");
  CHECK(count_notes(read(text).notes(), "row of totals") == 1);
  CHECK(count_notes(read(text).notes(), "no values of csmr_c294") == 1);
  CHECK(count_notes(read("sex_id,population\n3,5\n").notes(), "line 2: population is for both sexes") == 1);
}

TEST_CASE("A location is the same however its accents are written") {
  const std::string text =
      "location,sex,population\nC\u00F4te \u00C7\u00E9\u00F1\u00FC\u00E5,F,5\nCo\u0302te "
      "C\u0327e\u0301n\u0303u\u0308a\u030A,M,6\n";
  CHECK(read(text).at("population").bins().size() == 2);
}

TEST_CASE("A refusal says which columns were recognised and which are wanted") {
  const std::string text = "Country,sex,Band,year,People\nA,F,0-4,2019,5\nA,F,5-9,2019,6\n";
  check_text_refused(text, {"Recognised: \"sex\", \"year\"", "Not recognised: \"Country\", \"Band\", \"People\"",
                            "Wanted: value", "--column"});
  check_text_refused(text, {"two values", "band", "--column"}, {{"people", "population"}});
  check_text_refused("AgeBand,sex,population\n0-4,F,5\n",
                     {"\"ageband\" is not understood", "Recognised: \"sex\", \"population\""});
  check_text_refused("Time,sex,population\n2019,F,5\n", {"\"time\" is not understood"});
  CHECK(rows_of(text, {{"people", "population"}, {"Band", "age"}}) ==
        "population,female,0,5,2019,2020,5\npopulation,female,5,10,2019,2020,6\n");
}

TEST_CASE("A renaming that cannot be followed is refused or gets a warning") {
  const std::string text = "variable,value\nbcc_duration,8\n";
  check_text_refused(text, {"number above 0"}, {{"value", "value*ten"}});
  check_text_refused(text, {"number above 0"}, {{"value", "value/0"}});
  check_text_refused(text, {"female or male"}, {{"value", "value@both"}});
  check_text_refused(text, {"two names"}, {{"value", "a"}, {"Value", "b"}});
  CHECK(count_notes(read(text, {{"valeu", "value"}}).notes(), "No file has a column or a variable \"valeu\"") == 1);
  CHECK(rows_of("variable,value,mean\nbcc_duration,8,9\n", {{"value", ""}, {"mean", "value"}}) ==
        "bcc_duration,,,,,,9\n");
}

TEST_CASE("A file of the World Population Prospects is read as it comes") {
  const std::string text =
      "LocID,Notes,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
      "1,,Here,2,Medium,2019,2019.5,95-99,95,5,1.5,2.25,3.75\n"
      "1,,Here,2,Medium,2019,2019.5,100+,100,-1,0.125,0.5,0.625\n"
      "2,,There,2,Medium,2019,2019.5,100+,100,-1,7,7,14\n";
  for (const Columns& columns : {Columns(), Columns{{"PopTotal", "population"}, {"Time", "year"}}}) {
    const auto inputs = cw::parse_inputs(text, {.location = "here", .columns = columns});
    CHECK(inputs.at("population")(Sex::female, 97, 2019) == 2250);
    CHECK(inputs.at("population")(Sex::male, 100, 2019) == 125);
    REQUIRE(inputs.notes().size() == 1);
    support::check_mentions(inputs.notes()[0].text, {"in thousands"});
  }
}

TEST_CASE("An export with a column for each measure is read as the export") {
  const std::string keys = "cause_name,sex_name,age_name,year,";
  const std::string rows = "All causes,Male,60-64,2019,1500,30,\nLarynx cancer,Male,60-64,2019,50,,200\n";
  const std::string text = keys + "deaths_rate,Number deaths,prevalence_rate\n" + rows;
  CHECK(rows_of(text) ==
        "csmr_c294,male,60,65,2019,2020,0.015\ncsmr_c423,male,60,65,2019,2020,0.0005\npopulation,male,60,65,2019,2020,"
        "2000\nprevalence_c423,male,60,65,2019,2020,0.002\n");
  CHECK(count_notes(read(text).notes(), "read as per 100,000") == 1);
  CHECK(read(keys + "deaths_rate\nAll causes,Male,60-64,2019,0.015\n").notes().at(0).kind == cw::Note::Kind::warning);
  check_text_refused(keys + "Deaths\nAll causes,Male,60-64,2019,30\n",
                     {"--column 'Deaths=deaths_rate'", "deaths_number"});
  check_text_refused(keys + "deaths_rate,bcc_duration\nAll causes,Male,60-64,2019,30,8\n", {"a separate file"});
}

TEST_CASE("Rates per 100000 do not pass unnoticed") {
  const std::string rate = "age,incidence_c423\n60-64,2.5\n";
  CHECK(count_notes(read(rate).notes(), "'incidence_c423=incidence_c423/100000'") == 1);
  CHECK(rows_of(rate, {{"incidence_c423", "incidence_c423/100000"}}) == "incidence_c423,,60,65,,,2.5e-05\n");
  CHECK(rows_of("variable,value\nincidence_c423,2.5\n", {{"incidence_c423", "incidence_c423/100000"}}) ==
        "incidence_c423,,,,,,2.5e-05\n");
  CHECK(read("age,csmr_c294\nEarly Neonatal,4\n").notes().empty());
  check_text_refused("age,prevalence_c423\n60-64,25\n", {"from 0 to 1", "'prevalence_c423=prevalence_c423/100000'"});

  const std::string heading = "age,Cases per 100k\n60-64,0.5\n";
  CHECK(count_notes(read(heading, {{"cases per 100k", "incidence_c423"}}).notes(), "says \"Cases per 100k\"") == 1);
  CHECK(read(heading, {{"cases per 100k", "incidence_c423/100000"}}).notes().empty());
}

TEST_CASE("People in thousands do not pass unnoticed") {
  CHECK(count_notes(read("sex,population\nF,37.202\nM,36.1\n").notes(), "'population=population*1000'") == 1);
  CHECK(count_notes(read("People (thousands)\nsex,population\nF,37\n").notes(), "'population=population*1000'") == 1);
  for (const char* people : {"F,37202\nM,36100", "F,0.49\nM,0.51", "F,37.20218\nM,36.1", "F,3720200.125\nM,1"}) {
    CHECK(read(std::string("sex,population\n") + people).notes().empty());
  }
}

TEST_CASE("A table saved from an artifact can say that its incidence is among the susceptible") {
  const std::string text =
      "variable,sex,value\nprevalence_c423,F,0.25\nprevalence_c423,M,0.5\nsusceptible_incidence_c423,,0.5\nsusceptible_"
      "incidence_c589,,0.125\n"
      "intervention:susceptible_incidence_c423,F,0.25\n";
  CHECK(rows_of(text) ==
        "incidence_c423,female,,,,,0.375\nincidence_c423,male,,,,,0.25\nincidence_c589,,,,,,0.125\nintervention:"
        "incidence_c423,female,,,,,0.1875\nprevalence_c423,female,,,,,0.25\nprevalence_c423,male,,,,,0.5\n");
  const auto acute =
      read("variable,value\nprevalence_s378,0.125\nprevalence_s379,0.125\nsusceptible_incidence_m24694,0.5\n");
  CHECK(acute.number("incidence_m24694") == 0.375);
  check_text_refused("variable,value\nsusceptible_incidence_c423,0.5\n", {"no incidence_c423 without the prevalence"});
  CHECK(count_notes(read("variable,sex,value\nprevalence_c423,F,0.25\nexcess_mortality_c423,,0.5\n").notes(),
                    "no prevalence, as for male") == 1);

  const support::Scratch folder;
  CHECK(count_notes(cw::read_inputs(folder.write("incidence_rate_c423.csv", "sex,draw_0\nF,0.1\n")).notes(),
                    "name it susceptible_incidence_c423.csv") == 1);
}

TEST_CASE("The names of any cause and of costs and of the caller are known") {
  const std::string text =
      "variable,value\nremission_c515,1\nBirth_Prevalence_c642,0.1\ncase_fatality_c495,0.2\nstandard_population,1\n"
      "cost:My "
      "Model:b,-5\nutility,0.9\nutility:m:b,-0.1\nqaly_loss:m:a:b,1\nintervention:prev_c515,0.1\nintervention:cost:m:b,"
      "-1\nprev_Uptake,3\n";
  const auto inputs = cw::parse_inputs(text, {.own_variables = {"prev_Uptake"}});
  CHECK(inputs.notes().empty());
  CHECK(inputs.number("cost:My Model:b") == -5);
  CHECK(inputs.contains("intervention:prevalence_c515"));
  CHECK(inputs.contains("prev_Uptake"));
  CHECK(cw::to_csv(cw::parse_inputs(cw::to_csv(inputs))) == cw::to_csv(inputs));
  CHECK(count_notes(read("variable,value\nintervention:incidence_c516x,1\nremission_c2,1\ncots:m:b,1\n").notes(),
                    "nearest known name") == 3);
  check_text_refused("variable,value\nqaly_loss:m:a:b,-1\n", {"not negative"});
  check_text_refused("variable,value\nintervention:prevalence_c423,2\n", {"from 0 to 1"});
  check_text_refused("variable,value\ncase_fatality_c493,2\n", {"from 0 to 1"});
  check_text_refused("variable,value\ncost:m:b,-inf\n", {"must be finite"});
}

TEST_CASE("Costs and utilities may be negative wherever values are kept") {
  const auto inputs =
      read("variable;value;draw_0;draw_1\ncost:m:b;0;-1.234,5;1.234,5\ncost:m:c;-2,5;;\ncost:m:c;-2,5;;\n");
  CHECK(inputs.draw(0).number("cost:m:b") == -1234.5);
  CHECK(inputs.number("cost:m:c") == -2.5);
  CHECK(rows_of("variable,value\ncost:a,\u22122.5\ncost:b,(3)\n") == "cost:a,,,,,,-2.5\ncost:b,,,,,,-3\n");
  check_text_refused("variable,value\nbcc_duration,(3)\n", {"not negative"});
  check_text_refused("variable;value\ncost:m:b;-1.234\n", {"ambiguous"});
  support::check_refused([] { cw::Table("costs", {{.value = -1}}); }, {"not negative"});

  cw::Inputs set;
  set.set("slope", -0.5);
  CHECK(set.number("slope") == -0.5);
  set.erase("slope");
  CHECK(set.names().empty());
  support::check_refused([] { return read("sex,csmr_c294\nF,0.1\nM,0.2\n").number("csmr_c294"); }, {"varies"});
}

}  // namespace kept_tables_test
