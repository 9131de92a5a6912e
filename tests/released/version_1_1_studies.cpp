// A program written against version 1.1, which uses what that added to studies, decisions and files. It must build and
// pass with every later release, so it is never edited. Its data is made up. CAUSEWAY_WITH_HDF5 adds the artifacts.
#include <causeway/analysis/decision.hpp>
#include <causeway/causes/shapes.hpp>
#include <causeway/io/read_inputs.hpp>
#include <causeway/io/read_options.hpp>
#include <causeway/io/read_shards.hpp>
#include <causeway/io/report.hpp>
#include <causeway/io/summary.hpp>
#include <causeway/io/write_csv.hpp>
#include <causeway/io/write_study.hpp>
#include <causeway/io/zip.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/distribution.hpp>
#include <causeway/study/merge.hpp>
#include <causeway/study/run_study.hpp>
#ifdef CAUSEWAY_WITH_HDF5
#include <causeway/io/artifact.hpp>
#endif

#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace version_1_1_studies {

namespace cw = causeway;
using namespace cw::literals;

int failures = 0;

void check(bool holds, int line) {
  if (!holds) std::fprintf(stderr, "line %d does not hold\n", line);
  failures += holds ? 0 : 1;
}

#define HOLDS(...) check(static_cast<bool>(__VA_ARGS__), __LINE__)

bool near(double value, double wanted, double share = 1e-9) {
  return std::abs(value - wanted) <= share * std::abs(wanted);
}

void distributions() {
  namespace uncertain = cw::uncertain;
  using Family = cw::Distribution::Family;
  const cw::Distribution flat{.family = Family::beta, .names{"flat"}, .parameters{1, 1}};
  HOLDS(flat.mean() == 0.5 && near(flat.quantile(0.3), 0.3) &&
        flat.draw(2, 1) == uncertain::beta("flat", 1, 1).draw(2, 1));
  HOLDS(uncertain::gamma("a", uncertain::Gamma{.shape = 4, .rate = 2}).mean() == 2 &&
        uncertain::gamma("a", {.shape = 4, .scale = 2}).mean() == 8);
  HOLDS(near(uncertain::lognormal("a", uncertain::Lognormal{.meanlog = 1, .sdlog = 2}).quantile(0.5), std::exp(1)) &&
        uncertain::lognormal("a", {1, 0.5, 2}).family == Family::lognormal);
  HOLDS(near(uncertain::normal("a", 0, 1).quantile(0.975), 1.959963985));
  const cw::Estimate belief{.mean = 0.5, .lower = 0.4, .upper = 0.6};
  for (const cw::Distribution& fitted :
       {uncertain::beta("a", belief), uncertain::gamma("a", belief), uncertain::lognormal("a", belief),
        uncertain::gamma("a", {.mean = 0.5, .lower = 0.4, .upper = 0.6}), uncertain::normal("a", {0.5, 0.4, 0.6}),
        uncertain::dirichlet({{"a", belief}, {"b", belief}})})
    HOLDS(near(fitted.mean(), 0.5) && near(fitted.quantile(0.975) - fitted.quantile(0.025), 0.2, 1e-6));
  const cw::Distribution shares = uncertain::dirichlet({{"a", 1}, {"b", 3}});
  HOLDS(shares.family == Family::dirichlet && shares.mean(1) == 0.75 && shares.quantile(0.5, 1) > 0.75 &&
        shares.draw(0).size() == 2);
  HOLDS(uncertain::gamma("a", belief).family == Family::gamma && cw::Distribution{}.family == Family::normal);
}

void decisions() {
  using Status = cw::Appraisal::Status;
  const cw::Outcome nothing{.cost = 0, .effect = 0};
  const cw::Decision decision{
      .strategies{cw::Strategy{.name = "none", .draws{nothing, nothing}, .batches{}, .central = nothing},
                  {.name = "pill", .draws{{100, 1}, {100, 3}}, .central = cw::Outcome{100, 2}}},
      .swings{cw::Swing{.parameter = "price", .low{nothing, {50, 2}}, .high{nothing, {150, 2}}}},
      .threshold = 60,
      .effect_name = "QALYs"};
  const cw::Appraisal pill = decision.ranking().back();
  HOLDS(pill.name == "pill" && pill.cost.mean == 100 && pill.effect.mean == 2 && pill.status == Status::frontier &&
        pill.comparator == "none" && pill.increment->icer == 50);
  const cw::Increment extra = decision.increment("pill", "none");
  HOLDS(extra.cost.mean == 100 && extra.effect.mean == 2 && !extra.cost_error && !extra.effect_error &&
        !extra.icer_error);
  HOLDS(decision.net_benefits(60)[1].mean == 20 && decision.best(60) == "pill" &&
        decision.acceptability(60)[1] == 0.5 && decision.evpi(60) == 20);
  const cw::TornadoBar bar = decision.tornado("pill", "none", 60).front();
  HOLDS(bar.parameter == "price" && bar.low == 70 && bar.central == 20 && bar.high == -30);
  for (const Status status : {Status::dominated, Status::extendedly_dominated, Status::equivalent})
    HOLDS(cw::to_string(status) != cw::to_string(Status::frontier));
  HOLDS(nothing == cw::Outcome{} && !cw::summary(decision).empty() && !cw::to_csv(decision).empty());
}

void reading(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "inputs.csv";
  std::ofstream(file) << "variable,value\nprice,2\n";
  const cw::ReadOptions options{.location = std::nullopt,
                                .own_variables{"fee"},
                                .columns{{"price", "fee*1000"}},
                                .keys{},
                                .formats{cw::FileFormat(cw::zip_format)}};
  HOLDS(cw::read_inputs(file, options).number("fee") == 2000);
#ifdef CAUSEWAY_WITH_HDF5
  HOLDS(cw::read_artifacts({file}, options).number("fee") == 2000 &&
        cw::read_inputs(file, {.formats{cw::artifact_format}}).contains("price"));
#endif
}

cw::Design design(const cw::Inputs& inputs) {
  using enum cw::IllnessState;
  const cw::Cause gout = cw::lifelong_illness(
      {.name = "gout"},
      {.susceptible_incidence = inputs.at("onset"), .prevalence = 0.2, .excess_mortality = 0.05, .weight = 0.1});
  const cw::Link harm{with_condition, cw::background_mortality(), 2};
  const cw::Schedule cure = cw::scheduled(cw::transition(with_condition, susceptible), cw::at_ages({42}), 0.5);
  return {.causes{gout},
          .demography = cw::Demography{.mortality = 0.05},
          .scenarios{cw::Scenario{.name = "clinic",
                                  .scales{},
                                  .values{cw::cost(with_condition, cw::from_input("fee"), "clinic")},
                                  .schedules{cure},
                                  .links{harm}}},
          .values{cw::cost(with_condition, 100), cw::utility(with_condition, 0.7)},
          .schedules{},
          .links{harm}};
}

void studies(const std::filesystem::path& folder) {
  using enum cw::IllnessState;
  cw::Inputs inputs;
  inputs.set("fee", 500);
  const cw::Designer designer = design;
  cw::StudyPlan plan{.options{.simulants = 2000, .ages = cw::Interval{40, 45}, .discount = cw::Discount{0.03}},
                     .length = 2_years,
                     .draws = 2,
                     .reconcile = false,
                     .scenarios{{.name = "diet", .scales{{cw::transition(susceptible, with_condition), 0.5}}}},
                     .uncertain{cw::uncertain::gamma("onset", {.shape = 20, .rate = 1000})},
                     .totals_only = true,
                     .one_way = true,
                     .decide_by_dalys = false,
                     .threshold = 20'000,
                     .batches = 4,
                     .renamings{"--column a=b"}};
  const cw::Study whole = cw::run_study(inputs, designer, plan, [](double) {});
  HOLDS(whole.scenarios.size() == 3 && whole.scenarios[1].name == "diet" && whole.runs.size() == 3 &&
        whole.averted_errors.size() == 3 && !whole.reconciliation && whole.consistency.size() <= 1);
  HOLDS(whole.decision->strategies[2].draws.size() == 2 && whole.decision->strategies[2].batches.size() == 4 &&
        whole.decision->swings.size() == 1 && whole.decision->increment("clinic", "baseline").cost.mean > 0);
  HOLDS(!cw::summary(whole).empty() && !cw::to_html(whole).empty());

  for (const int index : {0, 1}) {
    plan.options.shard = {index, 2};
    cw::write_study(cw::run_study(inputs, designer, plan), folder / "shards");
  }
  const cw::Study merged = cw::merge(cw::read_shards({folder / "shards"}), designer);
  HOLDS(merged.causes.size() == 1 && cw::to_csv(*merged.decision) == cw::to_csv(*whole.decision));
  cw::write_study(merged, folder / "whole");
  HOLDS(std::filesystem::exists(folder / "whole" / "decision.csv"));

  inputs.set("onset", 0.02);
  const cw::Designer causes_only = [](const cw::Inputs& given) { return design(given).causes; };
  HOLDS(causes_only(inputs).causes.size() == 1 && !causes_only(inputs).demography);
}

}  // namespace version_1_1_studies

/// The argument is a folder to make, use and remove.
int main(int count, char** arguments) {
  if (count != 2 || !std::filesystem::create_directories(arguments[1])) return 2;
  version_1_1_studies::distributions();
  version_1_1_studies::decisions();
  version_1_1_studies::reading(arguments[1]);
  version_1_1_studies::studies(arguments[1]);
  std::filesystem::remove_all(arguments[1]);
  return version_1_1_studies::failures == 0 ? 0 : 1;
}
