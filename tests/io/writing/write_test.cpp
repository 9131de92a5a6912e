#include <causeway/causes/example_inputs.hpp>
#include <causeway/reporting/diagram.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_study.hpp>
#include <support/files.hpp>
#include <support/runs.hpp>
#include <support/studies.hpp>

#include <set>

namespace write_test {

using namespace support;
using namespace cw::literals;

TEST_CASE("Results are written in their format") {
  cw::Simulation simulation({.age_groups = {0, 40}}, {}, {illness(0.0, 0.0, 1.0, 0.25)});
  simulation.add(women(3, 50));
  CHECK(cw::to_csv(run_to(simulation, 0.5_years)) ==
        "measure,cause,model,state,to_state,sex,age_start,age_end,year,value\n"
        "person_time,all_causes,,,,female,40,125,2020,1.5\n"
        "person_time,illness,illness,ill,,female,40,125,2020,1.5\n"
        "ylds,all_causes,,,,female,40,125,2020,0.375\n"
        "ylds,illness,illness,ill,,female,40,125,2020,0.375\n");
}

TEST_CASE("Numbers read back exactly") {
  const cw::Results results = simulate({.simulants = 500}, cohort(0.1), {attacks(0.3, 2.0)}, 3_years);
  const Scratch folder;
  cw::write_csv(results, folder.path() / "results.csv");
  std::vector<double> written;
  std::vector<double> held;
  for (const auto& row : csv_rows(contents(folder.path() / "results.csv"))) written.push_back(std::stod(row[9]));
  for (const cw::Row& row : results.rows()) held.push_back(row.value);
  CHECK(held.size() > 50);
  CHECK(written == held);
}

std::set<std::string> files_in(const std::filesystem::path& folder) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) names.insert(entry.path().filename().string());
  return names;
}

TEST_CASE("A study's folder records the run and holds nothing of an earlier one") {
  const Scratch folder;
  cw::StudyPlan plan = paired_plan();
  plan.calibrate = true;
  plan.input_files = {"made up.csv"};
  cw::write_study(cw::run_study(drawn_inputs(), plan), folder.path());
  CHECK(files_in(folder.path()) == std::set<std::string>{"results.csv", "run.json", "report.html", "occupancy.csv",
                                                         "per_person.csv", "life_table.csv", "validation.csv",
                                                         "calibration.csv", "calibration_unmet.csv"});
  check_mentions(contents(folder.path() / "results.csv"),
                 {"year,value,scenario,draw\n", ",baseline,0\n", ",intervention,2\n"});
  check_mentions(
      contents(folder.path() / "run.json"),
      {"\"version\"", "\"seed\": 0", "\"input_files\": [\"made up.csv\"]", "\"population_per_simulant\": 1.6",
       "larynx_cancer:susceptible:with_condition=0.5", "life_expectancy is not given", "are calibrated"});
  check_mentions(contents(folder.path() / "validation.csv"), {"\ncsmr,larynx_cancer,,,male,0,125,2021,", ",passes,"});

  cw::write_study(cw::run_study(drawn_inputs(), paired_plan()), folder.path());
  CHECK(files_in(folder.path()) == std::set<std::string>{"results.csv", "run.json", "report.html", "occupancy.csv",
                                                         "per_person.csv", "life_table.csv", "validation.csv"});
}

TEST_CASE("Files are written whole or not at all") {
  const Scratch folder;
  const cw::Study study = cw::run_study(drawn_inputs(), paired_plan());
  cw::write_study(study, folder.path());
  const auto earlier = folder.write("results.csv", "earlier");
  const std::set<std::string> before = files_in(folder.path());
  const cw::Run stray{study.runs[0].results, "stray"};  // only the report, which is written second, refuses it
  check_refused([&] { cw::write_study({.runs = {stray}}, folder.path()); }, {"stray"});
  CHECK(contents(earlier) == "earlier");
  CHECK(files_in(folder.path()) == before);
  check_refused([&] { cw::write_study(study, earlier / "out"); }, {"cannot make the folder"});
  check_refused([&] { cw::write_csv(study.runs[0].results, folder.path() / "no" / "x.csv"); },
                {"cannot write", "x.csv"});
}

TEST_CASE("The report is self-contained and has every part") {
  const std::string html = cw::to_html(cw::run_study(drawn_inputs(), paired_plan()));
  check_mentions(
      html, {"DALYs", "Averted by the intervention", "<svg", "susceptible", "Validation", "Options and assumptions"});
  for (const char* outside : {"<script", "src=", "http", "<link", "@import", "nan", "inf,"}) {
    INFO(outside);
    CHECK(html.find(outside) == std::string::npos);
  }
}

TEST_CASE("Names from users stay text in everything written") {
  const std::string name = "=<b>\"x\",&\\";
  const cw::Cause cause = illness(cw::Rate(0.1).named("</svg><b>"), 0.1, 0.1, 0.1, name);
  const cw::Results results = simulate({.simulants = 100, .groups = {"+g"}}, cohort(), {cause}, 1_years);
  const cw::Study study{{.location = "<b>"}, {cause}, {{results}}, cw::validate(results, cohort(), {cause}, 0.1)};
  const Scratch folder;
  cw::write_study(study, folder.path());
  check_mentions(contents(folder.path() / "results.csv"), {R"(,"'=<b>""x"",&\",)", "'+g"});
  check_mentions(contents(folder.path() / "validation.csv"), {R"(,"'=<b>""x"",&\",)"});
  check_mentions(contents(folder.path() / "run.json"), {R"(\"x\",&\\")"});
  CHECK(contents(folder.path() / "report.html").find("<b>") == std::string::npos);
  check_mentions(cw::to_mermaid(cause), {"=#60;b#62;#34;x#34;,#38;#92;"});
  check_mentions(cw::to_dot(cause), {R"(label="=<b>\"x\",&amp;\\")"});
}

TEST_CASE("Bytes that are not UTF-8 do not spoil the JSON") {
  cw::StudyPlan plan = paired_plan();
  plan.input_files = {"caf\xC3\xA9 caf\xE9\n"};
  const Scratch folder;
  cw::write_study(cw::run_study(drawn_inputs(), plan), folder.path());
  check_mentions(contents(folder.path() / "run.json"), {"\"caf\xC3\xA9 caf\xEF\xBF\xBD\\u000a\""});
}

TEST_CASE("A study put together wrongly is refused") {
  const cw::Results plain = simulate({.simulants = 1}, cohort(), {}, 1_years);
  const cw::Results grouped = simulate({.simulants = 1, .groups = {"a"}}, cohort(), {}, 1_years);
  const Scratch folder;
  check_refused([] { cw::summary(cw::Study{}); }, {"no runs"});
  check_refused([&] { cw::summary({.runs = {{plain, "other"}}}); }, {"\"other\" is not"});
  check_refused(
      [&] {
        cw::summary({.runs = {{plain}, {plain, "other"}, {plain, "other"}}});
      },
      {"\"other\" is not in its place"});
  check_refused([&] { cw::summary({.runs = {{plain, "baseline", 0}, {plain, "other", 1}}}); }, {"must be by draw"});
  const cw::Results larger = simulate({.simulants = 2}, cohort(), {}, 1_years);
  check_refused([&] { cw::summary({.runs = {{plain}, {larger, "other"}}}); }, {"simulants"});
  check_refused([&] { cw::write_study({.runs = {{plain}, {grouped}}}, folder.path()); }, {"groups, or none"});
  check_refused([] { cw::to_html(cw::run_study(drawn_inputs(), paired_plan({0, 2}))); }, {"merge the shards first"});
}

}  // namespace write_test
