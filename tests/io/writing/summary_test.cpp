#include <causeway/analysis/standardise.hpp>
#include <causeway/causeway.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_study.hpp>
#include <io/writing/made_up_study.hpp>
#include <support/files.hpp>
#include <support/models.hpp>

namespace summary_test {

using namespace support;
using namespace cw::literals;

/// With each run of spaces as one, so that tables can be quoted whatever their widths.
std::string squeezed(std::string text) {
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  return text;
}

cw::Study three_scenarios() {
  return {.runs = {{made_up::results()},
                   {made_up::results(0.5, 2), "vaccine"},
                   {made_up::results(0.75, 3, "drugs"), "pills"}}};
}

cw::Decision choice() {
  return {{{"usual", {{100, 1}, {100, 1}}, {{90, 1}, {110, 1}}},
           {"good", {{300, 2}, {300, 4}}, {{280, 2.9}, {320, 3.1}}},
           {"poor", {{400, 2}, {400, 2}}, {{400, 2}, {400, 2}}}},
          {{"price", {{100, 1}, {250, 3}, {400, 2}}, {{100, 1}, {450, 3}, {400, 2}}}},
          150};
}

TEST_CASE("The summary gives each scenario on every scale") {
  cw::Study study = three_scenarios();
  study.averted_errors = {{}, {0.5, 0.25}, {}};
  study.source.inputs.set(by_age({0, 50, 125}, {1, 3}, "standard_population"));
  const std::string text = squeezed(cw::summary(study));
  check_mentions(text,
                 {"\n flu 10 9 ", "\n vaccine 4 2 0 0 0\n SE 0.5 SE 0.25 SE 0\n pills 2 1 ",
                  "Discounted at 1.5% a year New cases Deaths YLLs YLDs DALYs\n flu 5 4.5 ",
                  "population of 1,000 New cases Deaths YLLs YLDs DALYs\n flu 100 90 ", "averted by vaccine 40 20 ",
                  "person-years New cases Deaths YLLs YLDs DALYs\n flu 10,000 20,000 ",
                  "Discounted QALYs\n baseline 4 0.8 2 0.4\n vaccine 7 0.8 3.5 0.4\n",
                  "discounted at 6% a year, and health at 1.5%",
                  "care No category drugs\n baseline 1.5 0.5 0\n vaccine 3 0.5 0\n pills 0 0.5 4.5\n",
                  "\n baseline 4,000 800 2,000 400\n"});
  CHECK(text.find("77") == std::string::npos);  // the balancing moves
  check_mentions(cw::to_html(study),
                 {"Averted by pills, by cause", "Age-standardised", "<td>4,000</td>", "<small>SE 0.25</small>"});

  study.source.inputs.set(by_age({0, 40, 125}, {1, 3}, "standard_population"));
  check_mentions(cw::summary(study), {"There are no such rates", "share no edge"});
}

TEST_CASE("Age-standardised rates follow hand arithmetic") {
  // Deaths are 4 in 80 years under 50, and 6 in 20 years over it.
  const auto rate = [](const cw::Table& standard, const cw::Filter& filter = {}) {
    return cw::age_standardised_rate(made_up::results(), standard, cw::Measure::deaths, filter);
  };
  const cw::Table standard = by_age({0, 50, 125}, {1, 3});
  CHECK_THAT(rate(standard), near(0.25 * 0.05 + 0.75 * 0.3));
  CHECK_THAT(rate(standard, {.cause = "flu", .sex = cw::Sex::female, .year = 2020}), near(0.25 * 0.05 + 0.75 * 0.25));
  CHECK_THAT(rate(standard, {.ages{50, 125}}), near(0.3));
  CHECK_THAT(rate(by_age({0, 10, 50, 60, 70}, {500, 500, 1000, 2000})), near(rate(standard)));
  CHECK_THAT(rate(by_age({0, 50, 125}, {80, 20})), near(0.1));
  CHECK_THAT(rate(by_age({0, 50}, {1})), near(0.05));
  CHECK_THAT(
      rate({"by sex",
            {{cw::Sex::female, {0, 50}, {}, 1}, {cw::Sex::female, {50, 125}, {}, 1}, {cw::Sex::male, {0, 50}, {}, 9}}}),
      near(0.175));
  CHECK_THAT(rate({"by year",
                   {{{}, {0, 50}, {1990, 1991}, 9}, {{}, {0, 50}, {2000, 2001}, 1}, {{}, {50, 125}, {2000, 2001}, 3}}}),
             near(rate(standard)));
  check_refused([&] { rate(standard, {.sex = cw::Sex::male}); }, {"has no one at the ages that were lived"});
  check_refused([&] { rate(standard, {.ages{0, 30}}); }, {"cuts the age group"});
  check_refused([&] { rate(by_age({0, 40, 125}, {1, 3})); }, {"share no edge", "age_groups"});
}

TEST_CASE("Results files gain the columns that their runs need") {
  check_mentions(
      cw::to_csv(made_up::results()),
      {"year,value,category,discounted\n", "\ntransitions,flu,flu,ill,well,female,0,50,2020,77,balancing,38.5\n",
       "\ncosts,flu,flu,ill,,female,0,50,2020,300,care,150\n", "\nqalys,all_causes,,,,female,50,125,2020,10,,5\n"});
  check_mentions(cw::to_csv(made_up::results().discounted()), {"year,value,category\n"});
  const Scratch folder;
  cw::Study study = three_scenarios();
  cw::write_study(study, folder.path());
  check_mentions(contents(folder.path() / "results.csv"),
                 {"value,scenario,draw,category,discounted\n", ",2020,900,pills,,drugs,450\n"});
  study.runs[1].results = made_up::results().discounted();
  check_refused([&] { cw::write_study(study, folder.path()); }, {"are discounted, or none"});
}

TEST_CASE("A decision is in the summary and the report and its files") {
  check_mentions(
      squeezed(cw::summary(choice())),
      {"\n good 300 3 usual 200 2 100\n", "\n SE 10 SE 0.1 SE 0\n", "\n poor 400 2 good 100 -1 dominated\n",
       "\n good 200 2 100 50.0%\n", "At 150 for each QALY, the best is good. Perfect information is worth 25 per",
       "Net benefit of good over usual, at 150", "\n price 150 100 -50\n"});
  cw::Decision noisy = choice();
  noisy.strategies[1].batches = {{300, 1}, {300, 5}};
  check_mentions(cw::summary(noisy), {"The extra effect of good, poor is within Monte Carlo error"});

  cw::Study study = three_scenarios();
  study.decision = choice();
  const Scratch folder;
  cw::write_study(study, folder.path());
  check_mentions(
      contents(folder.path() / "decision.csv"),
      {"\nusual,frontier,QALYs,100,100,100,1,1,1,,,,,,,,,,0,0,0,0,0,0,0,0,,,150,0\n",
       "\ngood,frontier,QALYs,300,300,300,3,2.05,3.95,usual,200,200,200,10,2,", "\npoor,dominated,", ",,,150,-150\n"});
  check_mentions(contents(folder.path() / "decision_thresholds.csv"),
                 {"\ngood,150,100,", ",0.5,25,true\n", "\nusual,0,0,0,0,1,0,true\n"});
  check_mentions(contents(folder.path() / "decision_outcomes.csv"),
                 {"\ngood,1,,,300,4\n", "\ngood,,price,high,450,3\n"});
  for (const char* name : {"decision.csv", "decision_thresholds.csv", "decision_outcomes.csv"}) {
    const std::string text = contents(folder.path() / name);
    const auto columns =
        static_cast<std::size_t>(std::count(text.begin(), std::find(text.begin(), text.end(), '\n'), ',')) + 1;
    for (const auto& row : csv_rows(text)) REQUIRE(row.size() == columns);
  }
  check_mentions(contents(folder.path() / "report.html"),
                 {"cost-effectiveness plane", "Acceptability curves", "One-way sensitivity"});
  cw::write_study(three_scenarios(), folder.path());
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 6);
}

TEST_CASE("Odd decisions plot without a bad number or a live name") {
  cw::Study study{.runs = {{made_up::results()}}};
  for (const cw::Outcome other : {cw::Outcome{0, 0}, {5, 0}, {0, 5}, {-5, -5}, {1e90, 1e-90}, {1e-90, 1e9}}) {
    for (const auto threshold : {std::optional<double>{}, {0}, {1e12}}) {
      study.decision = {{{"<b>", {{0, 0}}}, {"<b>&", {other}}}, {{"<b>", {{}, other}, {{}, other}}}, threshold};
      const std::string html = cw::to_html(study);
      for (const char* bad : {"<b>", "nan ", "nan\"", "inf ", "inf\""}) CHECK(html.find(bad) == std::string::npos);
    }
  }
}

TEST_CASE("The price of reconciling and the agreement of the inputs are shown") {
  cw::Study study{.runs = {{made_up::results()}}};
  study.consistency = {{"flu", 30, 20}, {"rare", 1, 0}};
  study.reconciliation = {
      .unmet = {{{cw::Quantity::prevalence, "flu", "flu", "ill"}, cw::Sex::male, {0, 50}, 2020, 0.5}},
      .adjustments = {{"flu", {}, {}, 10, 5, 9, 12, 4}, {"flu", cw::Sex::female, {0, 50}, 8, 4, 0, 0, 4}}};
  check_mentions(squeezed(cw::summary(study)), {"\n flu 30 20 1.50\n rare 1 0 -\n", "\n flu 2.00 0.75 0.40 1\n"});
  const Scratch folder;
  cw::write_study(study, folder.path());
  check_mentions(contents(folder.path() / "reconciliation.csv"),
                 {"\nflu,,,,2,0.75,0.4,10,5,9,12,4\nflu,female,0,50,2,,0.5,8,4,0,0,4\n"});
  check_mentions(contents(folder.path() / "reconciliation_unmet.csv"),
                 {"\nprevalence,flu,flu,ill,male,0,50,2020,0.5\n"});
  check_mentions(contents(folder.path() / "report.html"), {"Incidence over its input", "Balancing moves per new case"});
}

TEST_CASE("Verdicts come with what to do about them") {
  cw::Study study{.runs = {{made_up::results()}}};
  study.validation = {
      0.1,
      {{.subject{cw::Quantity::cause_mortality, "flu"}, .simulated = 2, .input = 1, .size_factor_needed = 30}},
      {},
      100};
  CHECK(cw::summary(study).find("--compare-baselines") == std::string::npos);
  check_mentions(cw::to_html(study), {">too few events<", "3,000 simulants"});
  check_mentions(cw::to_csv(*study.validation), {",passes,3000,too_few_events\n"});
  study.validation->comparisons[0].drifts = true;
  check_mentions(cw::summary(study), {"--compare-baselines"});
  check_mentions(cw::to_html(study), {"--compare-baselines"});
  check_mentions(cw::to_csv(*study.validation), {",drifts,,drifts\n"});
  study.reconciliation.emplace();
  CHECK(cw::summary(study).find("--compare-baselines") == std::string::npos);
  check_mentions(cw::summary(study), {"Reconciling did not hold"});
  study.validation->comparisons[0].subject.quantity = cw::Quantity::incidence;
  study.validation->comparisons.push_back({.subject{cw::Quantity::prevalence, "flu"}, .size_factor_needed = 2});
  check_mentions(cw::summary(study), {"part of its price", "but some have too few events"});
  study.validation->comparisons[1].size_factor_needed = 0.5;
  check_mentions(cw::summary(study), {"Prevalence and deaths pass for every cause."});
  check_mentions(cw::to_html(study), {"Prevalence and deaths pass for every cause."});
}

TEST_CASE("The summary takes what was left out from the notes' fields") {
  cw::detail::ResultData data = cw::detail::data_of(made_up::results());
  data.notes = {{cw::Note::Kind::remark, "Any words.", "gout"}, {cw::Note::Kind::remark, "Left out: nothing at all."}};
  check_mentions(cw::summary({.runs = {{cw::Results(data)}}}), {"Left out: gout, for lack of inputs.\n"});
}

TEST_CASE("A report of many causes folds them and puts the largest first") {
  std::vector<cw::Cause> causes;
  causes.reserve(30);
  for (int index = 10; index < 40; ++index)
    causes.push_back(illness(0.01, 0.001 * index, 0.1, 0.1, "cause" + std::to_string(index)));
  const cw::Results results = cw::expect({.simulants = 1'000'000}, cohort(), causes, 1_years);
  const cw::Study study{{}, causes, {{results}}, cw::validate(results, cohort(), causes, 0.1)};
  const std::string html = cw::to_html(study);
  check_mentions(html, {"18 more rows", "<details><summary>Cause10 "});
  CHECK(html.find("Cause39") < html.find("Cause38"));
  CHECK(html.size() < 300'000);
  check_mentions(cw::summary(study), {"cause10", "(18 more in the report)"});
}

}  // namespace summary_test
