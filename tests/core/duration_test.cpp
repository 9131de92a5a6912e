#include <causeway/core/duration.hpp>
#include <support/catch.hpp>

namespace duration_test {

using namespace cw::literals;

TEST_CASE("A year is 365.25 days") {
  CHECK((1_years).in_days() == 365.25);
  CHECK((730.5_days).in_years() == 2);
  static_assert(4_years == 1461_days);
}

TEST_CASE("Standard durations convert and their years are ours") {
  CHECK(cw::Duration(std::chrono::hours(36)) == 1.5_days);
  CHECK(cw::Duration(std::chrono::weeks(4)) == 28_days);
  CHECK(cw::Duration(std::chrono::years(20)) == 20_years);
  CHECK(cw::Duration(std::chrono::months(6)) == 0.5_years);
  static_assert(!std::is_convertible_v<double, cw::Duration>, "a bare number has no unit");
}

TEST_CASE("Durations do arithmetic") {
  CHECK(28_days + 2_days == 30_days);
  CHECK(28_days - 2_days == 26_days);
  CHECK(2 * 7_days * 2 == 28_days);
  CHECK(28_days / 4 == 7_days);
  CHECK(28_days / 7_days == 4);
}

}  // namespace duration_test
