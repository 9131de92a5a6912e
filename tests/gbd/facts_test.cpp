#include <causeway/gbd/facts.hpp>
#include <causeway/gbd/sequelae.hpp>
#include <causeway/model/demography.hpp>
#include <support/files.hpp>

namespace facts_test {

using namespace support;

TEST_CASE("The causes have their GBD ids and hierarchies") {
  CHECK(cw::gbd::ischemic_stroke().hierarchy == std::vector{294, 409, 491, 494, 495});
  CHECK(cw::gbd::chronic_kidney_disease().hierarchy == std::vector{294, 409, 974, 589});
  CHECK(cw::gbd::larynx_cancer().hierarchy == std::vector{294, 409, 410, 423});
  CHECK(cw::gbd::ischemic_heart_disease().hierarchy == std::vector{294, 409, 491, 493});
  CHECK(cw::gbd::cervical_cancer().hierarchy == std::vector{294, 409, 410, 432});
  check_refused([] { cw::gbd::sequela(1); }, {"disability_weight_s1"});
}

TEST_CASE("Sequelae have the published weights and intervals") {
  const auto path = external_file("facts/sequelae.csv");
  if (!path) return;
  const auto rows = csv_rows(contents(*path));
  CHECK(rows.size() == cw::gbd::sequelae.size());
  for (const auto& row : rows) {
    const cw::gbd::Sequela& ours = cw::gbd::sequela(std::stoi(row[1]));
    CHECK(ours.cause_id == std::stoi(row[0]));
    CHECK(std::vector{ours.weight, ours.lower, ours.upper} ==
          std::vector{std::stod(row[3]), std::stod(row[4]), std::stod(row[5])});
  }
}

TEST_CASE("The default life expectancy is the published life table") {
  const auto path = external_file("facts/life_table.csv");
  if (!path) return;
  for (const auto& row : csv_rows(contents(*path))) {
    CHECK_THAT(cw::reference_life_expectancy()(cw::Sex::male, std::stod(row[0]), 2020), near(std::stod(row[1])));
  }
}

}  // namespace facts_test
