// What the benchmarks simulate. All of the data is made up.
#pragma once

#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/simulation/simulation.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace bench {

namespace cw = causeway;

/// What is simulated, and for how long.
struct Workload {
  cw::Options options;
  cw::Demography demography;
  std::vector<cw::Cause> causes;
  cw::Duration length = cw::years(20);
  cw::Duration step = cw::days(28);
};

/// The example inputs in GBD's age groups, with more disease, so that a simulant has about one event in 20 years.
inline cw::Inputs heavy_inputs() {
  const cw::Inputs example = cw::example_inputs();
  const std::vector<cw::Bin> groups = example.at("population").bins();
  cw::Inputs heavy = example;
  for (const std::string& name : example.names()) {
    if (name == "population") continue;
    const double factor = name.starts_with("incidence_")    ? 3
                          : name.starts_with("prevalence_") ? 2
                          : name.starts_with("deaths_")     ? 1.4
                                                            : 1;
    std::vector<cw::Bin> bins;
    // Each group takes the value of its third year of age.
    for (const cw::Bin& bin : example.at(name).bins()) {
      for (const cw::Bin& group : groups) {
        if (bin.sex.value_or(*group.sex) == group.sex &&
            bin.ages.contains(group.ages.start < 1 ? 0 : group.ages.start + 2))
          bins.push_back({group.sex, group.ages, {}, factor * bin.value});
      }
    }
    heavy.set(cw::Table(name, bins));
  }
  return heavy;
}

/// The inputs of their first year, held for ever or with a made-up fall of 0.5% in each of 20 years.
inline cw::Inputs with_years(const cw::Inputs& inputs, bool changing) {
  cw::Inputs result;
  for (const std::string& name : inputs.names()) {
    const cw::Table& table = inputs.at(name);
    std::vector<cw::Bin> bins;
    const bool varies = changing && name != "population";
    for (const cw::Bin& bin : table.bins()) {
      if (bin.years.start != table.year_edges().front()) continue;
      for (int year = 0; year < (varies ? 20 : 1); ++year) {
        bins.push_back({bin.sex, bin.ages, varies ? cw::Interval{2020.0 + year, 2021.0 + year} : cw::Interval{},
                        bin.value * std::pow(0.995, year)});
      }
    }
    result.set(cw::Table(name, bins));
  }
  return result;
}

inline Workload five_causes(const cw::Inputs& inputs, bool changing = false) {
  const cw::Inputs dated = with_years(inputs, changing);
  return {{.simulants = 1'000'000, .threads = 1}, cw::demography(dated), cw::select_causes(dated)};
}

/// The five causes with kidney disease raising stroke, and infarction raising heart failure.
inline Workload with_links(Workload work) {
  work.options.links = {
      {{"chronic_kidney_disease", "with_condition"}, cw::transition(cw::Stroke::susceptible, cw::Stroke::acute), 2},
      {cw::Infarction::post, cw::transition({"heart_failure", "susceptible"}, {"heart_failure", "with_condition"}), 3}};
  return work;
}

/// A cost and a utility on every state but the first, and two discount rates.
inline Workload with_values(Workload work) {
  for (const cw::Cause& cause : work.causes) {
    for (const cw::Model& model : cause.models) {
      for (std::size_t state = 1; state < model.states.size(); ++state) {
        const cw::StateName name{model.name, model.states[state].name};
        work.options.values.push_back(cw::cost(name, 1000));
        work.options.values.push_back(cw::utility(name, 0.8));
      }
    }
  }
  work.options.discount = {.costs = 0.04, .health = 0.015};
  return work;
}

/// In the five-year age group that starts at `age`.
inline double rate_by_age(double at_50, int age) { return at_50 * std::exp(0.05 * (age - 50)); }

inline cw::Rate in_age_groups(double at_50) {
  std::vector<cw::Bin> bins;
  for (int age = 0; age < 125; age += 5)
    bins.push_back({.ages{age + 0.0, age + 5.0}, .value = rate_by_age(at_50, age)});
  return cw::Table("rate", bins);
}

/// Four correlated risks on first and later infarctions and strokes, and on the onset of kidney disease. Their means
/// rise with age by groups, or smoothly.
inline Workload with_risks(Workload work, bool smooth = false) {
  using namespace cw::exposure;
  const cw::Rate ageing = smooth ? cw::exp(0.003 * (cw::person::age - 50)) : cw::pow(in_age_groups(1), 0.06);
  const cw::Risk sbp{"sbp", normal(128 * ageing, 16)};
  const cw::Risk ldl{"ldl", lognormal(3 * ageing, 0.8), {}, 0, 10};
  const cw::Risk bmi{"bmi", gamma(26, 4)};
  const cw::Risk smoking{"smoking", categories({{"never"}, {"former", 0.15}, {"current", 0.2}})};
  const std::vector vascular{cw::transition(cw::Infarction::susceptible, cw::Infarction::acute),
                             cw::transition(cw::Infarction::post, cw::Infarction::acute),
                             cw::transition(cw::Stroke::susceptible, cw::Stroke::acute),
                             cw::transition(cw::Stroke::post, cw::Stroke::acute)};
  const cw::Target kidneys = cw::parse_target("chronic_kidney_disease:susceptible:with_condition");
  work.options.risks = {sbp, ldl, bmi, smoking};
  work.options.correlations = {{"sbp", "bmi", 0.3}, {"ldl", "bmi", 0.2}, {"sbp", "ldl", 0.1}, {"smoking", "bmi", -0.1}};
  work.options.effects = {{vascular, cw::pow(1.3, (cw::max)(sbp - 115, 0) / 10)},
                          {vascular, cw::pow(1.4, ldl - 3)},
                          {vascular, smoking.by_category({{"former", 1.3}, {"current", 2.2}})},
                          {vascular, cw::pow(1.15, (cw::max)(bmi - 23, 0) / 5)},
                          {{kidneys}, cw::pow(1.2, (sbp - 130) / 10) * cw::pow(1.3, (bmi - 26) / 5)}};
  return work;
}

enum class Health : std::uint8_t { healthy, sick };

inline constexpr double onset_at_50 = 0.01;
inline constexpr double mortality_at_50 = 0.05;

/// Healthy, sick and dead, from ages 30 to 80, for 120 months.
template <class Mortality>
Workload three_states(const Mortality& of_the_sick) {
  using enum Health;
  const cw::Model model{"illness", cw::state<healthy>("healthy"), cw::state<sick>("sick").excess_mortality(of_the_sick),
                        cw::at_rate<healthy, sick>(in_age_groups(onset_at_50))};
  return {{.simulants = 1'000'000, .ages = cw::Interval{30, 80}, .threads = 1},
          {},
          {{{"illness"}, 0, {model}}},
          cw::years(10),
          cw::years(1) / 12};
}

/// Causes that each have cases, remissions, deaths and a weight. Ten bring about one event a simulant.
inline Workload many_causes(int count) {
  using enum Health;
  Workload work{{.simulants = 1'000'000, .ages = cw::Interval{0, 80}, .threads = 1}, {in_age_groups(0.005)}, {}};
  for (int cause = 0; cause < count; ++cause) {
    const std::string name = std::to_string(cause);
    const cw::Model model{
        name, cw::state<healthy>("healthy"),
        cw::state<sick>("sick").prevalence(0.02).excess_mortality(in_age_groups(0.001)).disability(0.05),
        cw::at_rate<healthy, sick>(in_age_groups(0.002)), cw::at_rate<sick, healthy>(0.1)};
    work.causes.push_back({{name}, 0, {model}});
  }
  return work;
}

/// The workload's simulants as a host would hold them: in no order, with ids of its own.
inline cw::Newcomers shuffled_people(const Workload& work) {
  const cw::Simulation drawn(work.options, work.demography, {});
  cw::Ids order = drawn.ids();
  std::shuffle(order.begin(), order.end(), std::mt19937_64(1));
  return {order * 7 + 1000, drawn.sexes().eval()(order), drawn.ages().eval()(order)};
}

}  // namespace bench
