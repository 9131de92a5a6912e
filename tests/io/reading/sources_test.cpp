// Several sources of one quantity, gaps, locations, and causes beyond the five. All numbers here are made up.
#include <causeway/gbd/causes.hpp>
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <support/catch.hpp>
#include <support/files.hpp>

#include <random>
#include <string>
#include <vector>

namespace sources_test {

using cw::Sex;
using support::count_notes;
using support::near;
using Parts = std::initializer_list<std::string_view>;

const std::string header = "cause,measure,metric,sex,age,year,val\n";
const std::string table_header = "variable,sex,age_start,age_end,year_start,year_end,value\n";

/// A Number and a Rate of deaths that imply these people.
std::string implying(std::string_view cell, double people, std::string_view cause = "All causes") {
  return fmt::format("{0},Deaths,Number,{1},{2}\n{0},Deaths,Rate,{1},10000\n", cause, cell, people / 10);
}

const std::string old_men = implying("Male,75-79,2019", 9000) + implying("Male,80-84,2019", 6000) +
                            implying("Male,85-89,2019", 3000) + implying("Male,90+,2019", 1000);

cw::Inputs read(const std::string& exported, const std::string& table = "") {
  const support::Scratch folder;
  std::vector<std::filesystem::path> files;
  if (!exported.empty()) files.push_back(folder.write("gbd.csv", header + exported));
  if (!table.empty()) files.push_back(folder.write("table.csv", table_header + table));
  return cw::read_inputs(files);
}

TEST_CASE("An open age group is spread by the finer ages that an export implies") {
  for (const auto& inputs :
       {read(old_men, "population,male,75,80,2019,2020,9000\npopulation,male,80,125,2019,2020,11000\n"),
        read(old_men, "population,male,80,,2020,2021,11000\n"),
        read(old_men + ",Population,Number,Male,80+,2019,11000\n")}) {
    CHECK_THAT(inputs.at("population")(Sex::male, 82, 2019), near(6600));
    CHECK_THAT(inputs.at("population")(Sex::male, 100, 2019), near(1100));
    REQUIRE(inputs.notes().size() == 1);
    support::check_mentions(inputs.notes()[0].text, {"80", "is spread over the finer ages", "gbd.csv"});
  }
}

TEST_CASE("Deaths and their rate imply finer ages too") {
  const auto inputs = read("",
                           "population,male,60,80,,,3000\ndeaths_c294,male,60,70,,,20\ndeaths_c294,male,70,80,,,"
                           "40\ncsmr_c294,male,60,70,,,0.01\ncsmr_c294,male,70,80,,,0.04\n");
  CHECK_THAT(inputs.at("population")(Sex::male, 75, 2019), near(1000));
}

TEST_CASE("A group is left whole unless every sex and year can be cut alike") {
  const auto inputs = read(
      old_men, "population,male,80,125,,,10000\npopulation,female,80,125,,,10000\npopulation,male,70,80,,,20000\n");
  CHECK(inputs.at("population").bins().size() == 3);
}

TEST_CASE("Spreading keeps each group's people in every draw") {
  std::mt19937 random(7);
  const auto people = [&] { return static_cast<double>(1 + random() % 9999); };
  for (int trial = 0; trial < 10; ++trial) {
    std::string exported = header;
    for (int age = 0; age < 95; age += 5) exported += implying(fmt::format("Both,{}-{},2019", age, age + 4), people());
    exported += implying("Both,95+,2019", people());
    const auto edge = static_cast<double>(11 + random() % 75);
    const support::Scratch folder;
    const auto table = folder.write(
        "population.csv", fmt::format("age_start,age_end,draw_0,draw_1\n0,{0},100,200\n{0},110,30,50\n", edge));
    const cw::Inputs draw = cw::read_inputs({folder.write("gbd.csv", exported), table}).draw(1);
    double young = 0;
    double old = 0;
    for (const cw::Bin& bin : draw.at("population").bins()) (bin.ages.start < edge ? young : old) += bin.value;
    CHECK(draw.at("population").bins().size() >= 40);
    CHECK_THAT(young, near(400));
    CHECK_THAT(old, near(100));
  }
}

TEST_CASE("A population far from the implied one gets a warning") {
  const auto notes = [](double factor, int year = 2019) {
    return read(old_men, fmt::format("population,male,75,80,{0},{1},{2}\n", year, year + 1, 9000 * factor)).notes();
  };
  CHECK(notes(1.15).empty());
  CHECK(notes(0.5, 1990).empty());
  CHECK(count_notes(notes(0.75), "implies 9000") == 1);
  CHECK(count_notes(notes(0.001, 1990), "population*1000") == 1);
  REQUIRE(notes(0.001).size() == 1);
  support::check_mentions(notes(0.001)[0].text, {"table.csv is 9 for male", "gbd.csv", "population*1000"});
  CHECK(count_notes(read(old_men + ",Population,Number,Male,75-79,2019,90000\n").notes(), "is 90000") == 1);
  const auto shifted = read(old_men, "population,male,75,80,2019,2020,3000\npopulation,male,80,85,2019,2020,12000\n");
  CHECK(count_notes(shifted.notes(), "ages 75 to 80") == 1);
}

TEST_CASE("Other quantities with two sources get a warning when they disagree") {
  const std::string people = "population,male,,,,,1000\ndeaths_c423,male,,,,,20\n";
  CHECK(read("", people + "csmr_c423,male,,,,,0.021\n").notes().empty());
  CHECK(count_notes(read("", people + "csmr_c423,male,,,,,0.04\n").notes(), "deaths_c423 over csmr_c423") == 1);
  CHECK(
      count_notes(read("", "prevalence_s378,,,,,,0.1\nprevalence_s379,,,,,,0.1\nprevalence_m24694,,,,,,0.3\n").notes(),
                  "the sum of its sequelae is 0.2") == 1);
  CHECK(count_notes(read(old_men + implying("Male,80+,2019", 20000)).notes(), "finer ages add up to 1000") == 1);
  CHECK(count_notes(
            read(implying("Male,80+,2019", 1000) + implying("Female,80+,2019", 1000) + implying("Both,80+,2019", 3000))
                .notes(),
            "sexes add up to 200") == 1);
}

TEST_CASE("A gap names its file and the flag that avoids it") {
  const auto check = [](const std::string& rows, Sex sex, double age, double year, Parts parts,
                        std::string_view absent) {
    try {
      read("", rows).at("csmr_c294")(sex, age, year);
      FAIL_CHECK("there is no gap");
    } catch (const cw::Error& error) {
      support::check_mentions(error.what(), {"table.csv: csmr_c294 has a gap"});
      support::check_mentions(error.what(), parts);
      CHECK(std::string_view(error.what()).find(absent) == std::string_view::npos);
    }
  };
  check("csmr_c294,,30,125,,,0.1\n", Sex::male, 5, 2020, {"ages 0 to 30", "--ages 30:125"}, "--start");
  check("csmr_c294,female,30,125,,,0.1\ncsmr_c294,male,20,25,,,0.1\ncsmr_c294,male,40,125,,,0.1\n", Sex::female, 5,
        2020, {"--ages 40:125"}, "--start");
  check("csmr_c294,,15,125,1990,1991,0.1\ncsmr_c294,,15,125,2005,2006,0.1\ncsmr_c294,,15,125,2021,2022,0.1\n",
        Sex::male, 20, 1995, {"--start 2021"}, "--ages");
  check("csmr_c294,female,,,,,0.1\n", Sex::male, 20, 2020, {"male", "--sex female"}, "--ages");
  check("csmr_c294,female,0,125,,,0.1\ncsmr_c294,male,0,80,,,0.1\n", Sex::male, 90, 2020, {"ages 80 to 125"}, "--ages");
}

TEST_CASE("YLDs from a later age leave a gap in the weight alone") {
  const auto inputs = read(
      "Larynx cancer,Prevalence,Rate,Male,35-39,2019,10\nLarynx cancer,Prevalence,Rate,Male,40+,2019,10\nLarynx "
      "cancer,YLDs,Rate,Male,40+,2019,1\n");
  CHECK(inputs.at("prevalence_c423").find(Sex::male, 36, 2019));
  support::check_refused([&] { inputs.at("disability_weight_c423")(Sex::male, 36, 2019); },
                         {"gbd.csv", "ages 0 to 40"});
}

TEST_CASE("A location without the causes is told from one that is not there") {
  const std::string text =
      "location," + header +
      "North,All causes,Deaths,Rate,Male,60-64,2019,100\nSouth,Asthma,Deaths,Rate,Male,60-64,2019,1\nWest,All "
      "causes,Deaths,Percent,Male,60-64,2019,1\n";
  const auto chosen = cw::parse_inputs(text);
  CHECK(chosen.names() == std::vector<std::string>{"csmr_c294"});
  CHECK(count_notes(chosen.notes(), "those of \"North\". The files also hold \"South\", \"West\"") == 1);
  CHECK(cw::parse_inputs(text, {"North"}).notes().empty());
  CHECK(count_notes(cw::detail::notes_on(cw::parse_inputs(text, {"South"}), 294),
                    "\"South\" is in the files, but with none of the five") == 1);
  support::check_refused([&] { cw::parse_inputs(text, {"West"}); }, {"\"West\" is in the files"});
  support::check_refused([&] { cw::parse_inputs(text, {"Suoth"}); }, {"no location", "nearest is \"South\""});
}

TEST_CASE("An export of any cause is read by name or id") {
  const auto inputs = read(
      "Alzheimer\u2019s disease and other dementias,Incidence,Rate,Male,80+,2019,2000\nDiarrhoeal "
      "diseases,Deaths,Rate,Male,80+,2019,50\n"
      "\"Tracheal, bronchus, and lung "
      "cancer\",Prevalence,Rate,Male,80+,2019,400\n426,YLDs,Rate,Male,80+,2019,100\n1022,Deaths,Rate,Male,80+,2019,1\n"
      "Dragon pox,Deaths,Rate,Male,80+,2019,1\n");
  CHECK(inputs.names() == std::vector<std::string>{"csmr_c302", "csmr_c489", "disability_weight_c426", "incidence_c543",
                                                   "prevalence_c426"});
  CHECK(inputs.number("incidence_c543") == 0.02);
  CHECK(inputs.number("disability_weight_c426") == 0.25);
  REQUIRE(inputs.notes().size() == 1);
  support::check_mentions(inputs.notes()[0].text, {"not known", "Dragon pox"});
}

TEST_CASE("A cause of one sex takes all the cases of Both") {
  const std::string prostate =
      "Prostate cancer,Prevalence,Rate,Both,80+,2019,1000\nProstate cancer,YLDs,Rate,Both,80+,2019,100\n";
  const auto halves = read(prostate);
  CHECK_THAT(halves.at("prevalence_c438")(Sex::male, 80, 2019), near(0.02));
  CHECK_THAT(halves.number("disability_weight_c438"), near(0.1));
  CHECK_FALSE(halves.at("prevalence_c438").find(Sex::female, 80, 2019));
  CHECK(count_notes(cw::detail::notes_on(halves, 438), "all its cases are given to that sex") == 1);
  CHECK_THAT(read(prostate, "population,male,80,125,,,100\npopulation,female,80,125,,,300\n").number("prevalence_c438"),
             near(0.04));
}

TEST_CASE("YLDs beyond the cases of another cause are cut with a warning") {
  const auto inputs = read(
      "Gout,Prevalence,Rate,Male,80-84,2019,0\nGout,Prevalence,Rate,Male,85+,2019,1\nGout,YLDs,Rate,Male,80-84,2019,"
      "2\nGout,YLDs,Rate,Male,85+,2019,2\n");
  CHECK(inputs.at("disability_weight_c632")(Sex::male, 80, 2019) == 0);
  CHECK(inputs.at("disability_weight_c632")(Sex::male, 90, 2019) == 1);
  CHECK(count_notes(cw::detail::notes_on(inputs, 632), "more YLDs than cases") == 1);
}

TEST_CASE("A flaw in another cause changes nothing that a default run reads") {
  const std::string sound = "Asthma,Deaths,Rate,Male,80+,2019,5\n";
  const std::pair<std::string, std::string_view> flaws[] = {
      {"Asthma,Incidence,Rate,Male,80+,2019,-1\n", "not negative"},
      {"Asthma,Incidence,Rate,Male,80+,2019,\n", "no value"},
      {"Asthma,Incidence,Rate,Boy,80+,2019,1\n", "the sex"},
      {"Asthma,Incidence,Rate,Male,Oct-14,2019,1\n", "date"},
      {"Asthma,Incidence,Rate,Male,80+,soon,1\n", "the year"},
      {"Asthma,Incidence,Rate,Male,80+,2019,\"1,234\"\n", "ambiguous"},
      {"Asthma,Deaths,Rate,Male,80+,2019,6\n", "two values"},
      {"Asthma,Incidence,Number,Male,20-24,2019,6\n", "Number only"},
      {"Asthma,Prevalence,Number,Male,90+,2019,5000\n", "times the population"}};
  for (const auto& [row, reason] : flaws) {
    INFO(row);
    const auto inputs = read(fmt::format("{}{}{}", sound, old_men, row));
    CHECK(cw::to_csv(inputs) == cw::to_csv(read(old_men)));
    REQUIRE(inputs.notes().size() == 1);
    CHECK(inputs.notes()[0].kind == cw::Note::Kind::remark);
    CHECK(count_notes(cw::detail::notes_on(inputs, 515), reason) == 1);
  }
  support::check_refused([] { read("Asthma,Incidence,Rate,Boy,80+,2019,1\n"); }, {"no variable", "line 2", "the sex"});
}

TEST_CASE("Other causes leave the population and the user's variables as they are") {
  const auto inputs =
      read(old_men + implying("Male,75-79,2019", 90000, "Asthma") + implying("Male,75-79,1990", 500, "Asthma"),
           "csmr_c515,,,,,,0.001\n");
  CHECK(inputs.at("population").bins().size() == 4);
  CHECK_THAT(inputs.at("population")(Sex::male, 75, 2019), near(9000));
  CHECK(inputs.number("csmr_c515") == 0.001);
  CHECK(inputs.notes().empty());
  CHECK(count_notes(cw::detail::notes_on(inputs, 515), "two populations") == 1);
  CHECK(count_notes(cw::detail::notes_on(inputs, 515), "is taken from") == 1);
  CHECK_THAT(read(implying("Male,75-79,2019", 500, "Asthma")).number("population"), near(500));
}

TEST_CASE("An export of every cause has few notes") {
  std::string rows;
  for (const int id : cw::gbd::cause_ids())
    rows += fmt::format("{},Deaths,Rate,Both,15-49,2019,1\n", cw::gbd::cause_name(id));
  const auto inputs = read(rows);
  CHECK(inputs.names().size() == 394);  // cervical cancer needs female rows
  CHECK(inputs.notes().size() == 3);
  CHECK(cw::detail::notes_on(inputs, 515) == cw::detail::notes_on(inputs, 632));
}

}  // namespace sources_test
