#include <causeway/rates/inputs.hpp>
#include <support/models.hpp>

namespace table_test {

using namespace support;
using enum cw::Sex;

TEST_CASE("An age or year on an edge is looked up in the upper bin") {
  const cw::Table ages = by_age({0, 5, 10}, {1, 2});
  CHECK(ages(female, 4.999999, 2020) == 1);
  CHECK(ages(female, 5, 2020) == 2);
  const cw::Table years = by_year({1, 2});
  CHECK(years(male, 30, 2020 + 364.99 / 365.25) == 1);
  CHECK(years(male, 30, 2021) == 2);
}

TEST_CASE("Years outside a table use its nearest and ages past it use its last group") {
  CHECK(by_year({1, 2})(male, 30, 1990) == 1);
  CHECK(by_year({1, 2})(male, 30, 2050) == 2);
  CHECK(by_age({0, 5, 10}, {1, 2})(male, 130, 2020) == 2);
}

TEST_CASE("A gap in a table names the variable and the cell") {
  const cw::Table table("onset", {{female, {10, 20}, {}, 1}, {female, {30, 40}, {}, 2}});
  check_refused([&] { table(female, 25, 2020); }, {"onset has a gap", "female, ages 20 to 30"});
  check_refused([&] { table(female, 5, 2020); }, {"onset has a gap", "ages 0 to 10"});
  check_refused([&] { table(male, 15, 2020); }, {"onset has a gap", "male, ages 10 to 20"});
  CHECK(!table.find(female, 25, 2020));
}

TEST_CASE("A table refuses bad bins") {
  const auto make = [](const std::vector<cw::Bin>& bins) { return [=] { cw::Table("onset", bins); }; };
  check_refused(make({}), {"onset has no values"});
  check_refused(make({{.ages{5, 5}}}), {"onset", "does not end after it starts"});
  check_refused(make({{.ages{-1, 5}}}), {"onset", "negative age"});
  check_refused(make({{.ages{0, 5}, .value = -1}}), {"onset is -1", "ages 0 to 5"});
  check_refused(make({{.value = std::nan("")}}), {"onset is nan"});
  check_refused(make({{.value = HUGE_VAL}}), {"onset is inf"});
  check_refused(make({{.ages{0, 10}}, {male, {5, 15}}}), {"overlap", "ages 0 to 10", "male, ages 5 to 15"});
  std::vector<cw::Bin> diagonal(5000);
  double edge = 0;
  for (cw::Bin& bin : diagonal) {
    bin = {.ages{edge / 50, (edge + 1) / 50}, .years{edge, edge + 1}};
    ++edge;
  }
  check_refused(make(diagonal), {"onset", "a grid of more than"});
}

TEST_CASE("Inputs give the mean of their draws or any one") {
  cw::Inputs inputs;
  inputs.set(by_age({0, 125}, {7}, "fixed"));
  inputs.set("drawn", {cw::Bin{}}, {{1}, {2}, {6}});
  CHECK(inputs.draw_count() == 3);
  CHECK(inputs.at("drawn")(male, 1, 2020) == 3);
  CHECK(inputs.draw(2).at("drawn")(male, 1, 2020) == 6);
  CHECK(inputs.draw(2).at("fixed")(male, 1, 2020) == 7);

  check_refused([&] { (void)inputs.draw(3); }, {"no draw 3", "3 draws"});
  check_refused([&] { (void)inputs.at("other"); }, {"missing variable: other"});
  check_refused([&] { inputs.set("other", {cw::Bin{}}, {}); }, {"other has no draws"});
  check_refused([&] { inputs.set("other", {cw::Bin{}}, {{1}}); }, {"other has 1 draws", "drawn has 3"});
  check_refused([&] { inputs.set("other", {cw::Bin{}}, {{1}, {1, 2}, {1}}); }, {"draw 1 of other has 2 values"});
  check_refused([&] { inputs.set("population", {cw::Bin{}}, {{1}, {-1}, {1}}); }, {"draw 1 of population is -1"});
  CHECK(inputs.names() == std::vector<std::string>{"drawn", "fixed"});
}

}  // namespace table_test
