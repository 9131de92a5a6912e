// Against expected results that were computed independently of this library.
#include <causeway/reading/read_inputs.hpp>
#include <causeway/reporting/write_csv.hpp>
#include <causeway/study/run_study.hpp>
#include <support/files.hpp>

#include <map>

namespace reference_test {

using namespace support;

using Key = std::vector<std::string>;  // the first nine columns of results.csv
using Values = std::map<Key, double>;

Values values_of(const std::string& csv) {
  Values values;
  for (const auto& row : csv_rows(csv)) values[{row.begin(), row.begin() + 9}] = std::stod(row[9]);
  return values;
}

/// Sums over sex, age and year.
Values totals_of(const Values& values) {
  Values totals;
  for (const auto& [key, value] : values) totals[{key.begin(), key.begin() + 5}] += value;
  return totals;
}

struct Pair {
  Values ours;
  Values expected;
};

std::optional<Pair> run_reference(bool solve) {
  const auto inputs = external_file("reference/inputs.csv");
  const auto expected = external_file("reference/expected.csv");
  if (!inputs || !expected) return std::nullopt;
  const cw::StudyPlan plan{
      .options = {.simulants = 1'000'000, .ages = cw::Interval{1, 125}}, .length = cw::years(5), .expected = solve};
  return Pair{values_of(cw::to_csv(cw::run_study(cw::read_inputs(*inputs), plan).runs.at(0).results)),
              values_of(contents(*expected))};
}

TEST_CASE("The solver's totals are within 0.1 percent of the reference") {
  const auto run = run_reference(true);
  if (!run) return;
  Values ours = totals_of(run->ours);
  const Values expected = totals_of(run->expected);
  CHECK(ours.size() == expected.size());
  for (const auto& [key, value] : expected) {
    INFO(cw::detail::join(key));
    CHECK_THAT(ours[key], near(value, 1e-3));
  }
}

/// How many values lie beyond sampling error. A simulant adds about `grain` at most to a value, so in those units its
/// tails are within a Poisson count's, and a correct run passes all the tests together 999 times in 1,000.
int outliers(Values ours, Values expected, double years) {
  for (const auto& [key, value] : ours) expected.try_emplace(key, 1e-6);
  const double limit = std::log(2000.0 * static_cast<double>(expected.size()));
  int count = 0;
  for (const auto& [key, value] : expected) {
    Key deaths = key;
    deaths[0] = "deaths";
    const double grain =
        key[0] == "ylls" ? 1.5 * value / expected[deaths] : (key[0] == "person_time" || key[0] == "ylds" ? years : 1);
    const double seen = ours[key] / grain;
    const double mean = value / grain;
    if ((seen > 0 ? seen * std::log(seen / mean) : 0) - seen + mean <= limit) continue;
    UNSCOPED_INFO(cw::detail::join(key) << " is " << ours[key] << " and not " << value);
    ++count;
  }
  return count;
}

TEST_CASE("The stepper agrees with the reference in every cell and total") {
  const auto run = run_reference(false);
  if (!run) return;
  CHECK(run->expected.size() > 10'000);
  CHECK(outliers(run->ours, run->expected, 1) == 0);
  CHECK(outliers(totals_of(run->ours), totals_of(run->expected), 5) == 0);

  Values shifted = totals_of(run->expected);
  shifted.at({"deaths", "other_causes", "", "", ""}) *= 1.03;
  CHECK(outliers(totals_of(run->ours), shifted, 5) == 1);
}

}  // namespace reference_test
