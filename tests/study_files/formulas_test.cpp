#include <causeway/study_files/detail/formula_parser.hpp>
#include <support/catch.hpp>

#include <cmath>

namespace formulas_test {

using namespace support;
namespace stated = cw::detail::stated;

cw::Rate parsed(const std::string& text) {
  std::size_t depth = 0;
  const auto age = [](const std::string& /*name*/) { return stated::Term{cw::person::age}; };
  return stated::FormulaParser(text, age, depth).parse().rate;
}

double at_age_three(const std::string& text) { return parsed(text)(cw::Sex::male, 3, 2020); }

TEST_CASE("Formulas bind as in arithmetic") {
  const std::vector<std::pair<std::string, double>> cases{{"1 + 2 * age", 7},
                                                          {"(1 + 2) * age", 9},
                                                          {"10 - 4 - age", 3},
                                                          {"36 / 6 / age", 2},
                                                          {"-age ^ 2", -9},
                                                          {"-2 ^ 2", -4},
                                                          {"(-2) ^ 2", 4},
                                                          {"2 ^ age ^ 2", 512},
                                                          {"2 ^ -1", 0.5},
                                                          {"2 * -age", -6},
                                                          {"1 - -+age", 4},
                                                          {"1e-1 * .5E1", 0.5},
                                                          {"\t1 +\n age ", 4},
                                                          {"0 / 0", 0},
                                                          {"min(5, age, 4) + max(1, 2)", 5},
                                                          {"sqrt(abs(-age * 3))", 3},
                                                          {"log(exp(age))", 3},
                                                          {"1 + 2 < age + 1", 1},
                                                          {"age < 3", 0},
                                                          {"age <= 3", 1},
                                                          {"age > 3", 0},
                                                          {"age >= 3", 1},
                                                          {"age == 3", 1},
                                                          {"age != 3", 0},
                                                          {"1 or 1 and 0", 1},
                                                          {"2 and age", 1},
                                                          {"0 or age", 1},
                                                          {"not age < 2", 1},
                                                          {"not 0 and 0", 0},
                                                          {"not(age)", 0},
                                                          {"if(age > 2, 5, log(-1))", 5},
                                                          {"age < 2 and log(-1) > 0", 0},
                                                          {"notable + order", 6}};
  for (const auto& [text, value] : cases) {
    INFO(text);
    CHECK_THAT(at_age_three(text), near(value));
  }
}

TEST_CASE("A formula that is not well formed is refused, and the message says what is needed") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "a number, a name or ("},
      {"1 +", "at its end"},
      {"2 age", "an operator at \"age\""},
      {"(1", "or )"},
      {"1)", "an operator"},
      {"5%", "an operator at \"%\""},
      {"1,5", "an operator"},
      {"min(9, 1,000)", "leading 0"},
      {"2 ** 3", "written with ^"},
      {"age = 3", "written with =="},
      {"1 < age < 4", "join them with and"},
      {"ln(2)", "the nearest is log"},
      {"if(1, 2)", "three arguments"},
      {"exp(1, 2)", "one argument"},
      {"min(1)", "two arguments"},
      {"1e999", "in range"},
      {"and", "a number, a name"},
      {std::string(60, '(') + "1" + std::string(60, ')'), "nested more than 50"},
      {std::string(1000, '-') + "1", "nested more than 50"},
      {std::string(2001, '1'), "longer than 2000"}};
  for (const auto& mistake : cases) check_refused([&] { parsed(mistake.first); }, {mistake.second});
}

}  // namespace formulas_test
