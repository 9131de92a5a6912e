// Real GBD downloads. They cannot be redistributed, so these tests skip without them and quote none of their figures.
#include <causeway/causes/catalogue.hpp>
#include <causeway/gbd/approximate.hpp>
#include <causeway/reading/zip.hpp>
#include <causeway/reporting/write_inputs.hpp>
#include <causeway/solver/expect.hpp>

#include <support/catch.hpp>
#include <support/files.hpp>

#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace real_files_test {

using cw::Measure;
using Parts = std::initializer_list<std::string_view>;

/// A test asks this first and once. CTest reports a test that printed the word for a skip as skipped, even if it
/// failed.
bool has_data() { return support::external_file("gbd").has_value(); }

/// A file that is missing from a folder that is there is a failure.
cw::Inputs read(Parts names, const cw::ReadOptions& options = {}) {
  const std::filesystem::path folder = support::external_file("gbd").value_or("").parent_path();
  std::vector<std::filesystem::path> files;
  for (const std::string_view name : names) files.push_back(folder / name);
  return cw::read_downloads(files, options);
}

cw::Inputs read_saudi() { return read({"gbd/saudi_2009_2019.csv", "gbd/saudi_2019_ylds.csv"}); }

cw::Results first_year(const cw::Inputs& inputs) {
  return cw::expect({.simulants = 1'000'000, .start_year = 2019}, cw::demography(inputs), cw::select_causes(inputs),
                    cw::years(1));
}

/// The product of some variables, applied to the run's person-time. A cause has no rows before it starts.
double applied(const cw::Results& results, const cw::Inputs& inputs, const std::vector<std::string>& names) {
  double total = 0;
  for (const cw::Row& row : results.rows()) {
    if (row.series.measure != Measure::person_time || row.series.cause != "all_causes") continue;
    double part = row.value;
    for (const std::string& name : names)
      part *= inputs.at(name).find(row.sex, row.ages.start + 0.01, 2019.5).value_or(0);
    total += part;
  }
  return total;
}

/// A cause's new cases and its years lived with the disease. GBD's incidence of heart disease is infarction alone.
std::pair<double, double> cases_of(const cw::Results& results, const std::string& cause) {
  std::pair<double, double> cases;
  for (const cw::Row& row : results.rows()) {
    const cw::Series& series = row.series;
    if (series.cause != cause) continue;
    if (series.measure == Measure::person_time && series.state != "susceptible") cases.second += row.value;
    if (series.measure == Measure::transitions && series.to_state == "acute") {
      cases.first += row.value;
    }
  }
  return cases;
}

TEST_CASE("The approximated Saudi exports keep their first-year totals within 5 percent") {
  if (!has_data()) return;
  const auto inputs = read_saudi();
  support::check_refused([&] { cw::select_causes(inputs); }, {"--approximate"});
  const cw::Results results = first_year(cw::approximate(inputs));
  for (const std::string id : {"_c495", "_c493"}) {
    const std::string cause = id == "_c495" ? "ischemic_stroke" : "ischemic_heart_disease";
    INFO(cause);
    const auto check = [&](double value, const std::vector<std::string>& names) {
      CHECK_THAT(value / applied(results, inputs, names), support::within(1, 0.05));
    };
    check(cases_of(results, cause).first, {"incidence" + id});
    check(cases_of(results, cause).second, {"prevalence" + id});
    check(results.total(Measure::deaths, {.cause = cause}), {"csmr" + id});
    check(results.total(Measure::ylds, {.cause = cause}), {"prevalence" + id, "disability_weight" + id});
  }
}

TEST_CASE("India runs all five causes once approximated") {
  if (!has_data()) return;
  const auto inputs = read({"gbd/india_2019.csv"});
  CHECK(cw::select_causes(inputs).size() == 3);
  const cw::Results results = first_year(cw::approximate(inputs));
  for (const std::string& cause : cw::built_in_causes()) CHECK(results.total(Measure::deaths, {.cause = cause}) > 0);
}

TEST_CASE("The three files for both sexes run kidney disease for Finland") {
  if (!has_data()) return;
  const Parts files{"gbd/both_sexes_incidence.csv", "gbd/both_sexes_mortality.csv", "gbd/both_sexes_prevalence.csv"};
  const auto inputs = read(files, {"Finland"});
  support::check_refused([&] { read(files); }, {"6 locations", "Finland", "--location"});
  const cw::Results results = first_year(inputs);
  const double deaths = results.total(Measure::deaths, {.cause = "chronic_kidney_disease"});
  CHECK_THAT(deaths / applied(results, inputs, {"csmr_c589"}), support::within(1, 0.05));
  CHECK(support::count_notes(results.notes(), "\"Both\"") == 2);
}

TEST_CASE("The real population export and Vivarium tables are read") {
  if (!has_data()) return;
  const auto people = read({"gbd/population_2023.csv"});
  const auto tables = read({"reference/emr_m9310.csv", "reference/population.csv"});
  CHECK(people.at("population").bins().size() == std::size_t{2} * 17 * 34);
  CHECK(tables.names() == std::vector<std::string>{"emr_m9310", "population"});
  CHECK(tables.draw_count() == 3);
}

TEST_CASE("A real download of another cause is read") {
  if (!has_data()) return;
  CHECK(read({"gbd/download_2021.zip"}, {"Global"}).names() ==
        std::vector<std::string>{"incidence_c339", "population"});
}

TEST_CASE("A real population with an open group from 80 gives the deaths of its finer groups") {
  if (!has_data()) return;
  const cw::Inputs fine = read_saudi();
  std::string text = "variable,sex,age_start,age_end,year,value\n";
  std::array<double, 2> old{};
  for (const cw::Bin& bin : fine.at("population").bins()) {
    const cw::Sex sex = bin.sex.value_or(cw::Sex::female);
    if (bin.years.start != 2019) continue;
    if (bin.ages.start >= 80) old[static_cast<std::size_t>(sex)] += bin.value;
    if (bin.ages.start < 80)
      text += fmt::format("population,{},{},{},2019,{}\n", to_string(sex), bin.ages.start, bin.ages.end, bin.value);
  }
  const support::Scratch folder;
  const auto table = folder.write(
      "table.csv", text + fmt::format("population,F,80,,2019,{}\npopulation,M,80,,2019,{}\n", old[0], old[1]));
  const auto deaths = [](const cw::Inputs& inputs) {
    return first_year(cw::approximate(inputs)).total(Measure::deaths, {.cause = "all_causes"});
  };
  CHECK_THAT(deaths(read({"gbd/saudi_2009_2019.csv", table.string()})), support::near(deaths(fine), 1e-6));
}

TEST_CASE("The other real downloads are refused with the right explanation") {
  if (!has_data()) return;
  const std::pair<std::string_view, std::string_view> reasons[] = {
      {"gbd/ids_and_names.csv", "no age detail"},   {"gbd/portuguese_2023_head.csv", "no age detail"},
      {"gbd/percent_change.csv", "percent change"}, {"gbd/risk_attributable.csv", "risk factor"},
      {"gbd/gbd_compare.csv", "GBD Compare"},       {"gbd/saudi_2019_ylds.csv", "Number only"}};
  for (const auto& reason : reasons) {
    support::check_refused([&] { read({reason.first}); }, {reason.second, "GBD Results tool"});
  }
}

TEST_CASE("Real inputs written and read back give the same results") {
  if (!has_data()) return;
  const auto inputs = read_saudi();
  const auto rows = first_year(cw::approximate(inputs)).rows();
  CHECK((first_year(cw::approximate(cw::parse_inputs(cw::to_csv(inputs)))).rows() == rows));
  CHECK((first_year(cw::parse_inputs(cw::to_csv(cw::approximate(inputs)))).rows() == rows));
}

}  // namespace real_files_test
