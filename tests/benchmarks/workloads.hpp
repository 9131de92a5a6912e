#pragma once

#include <causeway/causes/catalogue.hpp>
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

enum class Health : std::uint8_t { susceptible, ill };

/// Susceptible, ill and dead, for 120 months. The rates are made up.
inline Workload three_states(const cw::Inputs& inputs, bool by_age) {
  using enum Health;
  const auto rate = [&](double at_50) -> cw::Rate {
    std::vector<cw::Bin> bins;
    for (int age = 0; age < 125; age += 5) {
      bins.push_back({.ages{age + 0.0, age + 5.0}, .value = at_50 * (by_age ? std::exp(0.05 * (age - 50)) : 1)});
    }
    return cw::Table("rate", bins);
  };
  const cw::Model model{"illness", cw::state<susceptible>("susceptible"),
                        cw::state<ill>("ill").excess_mortality(rate(0.05)), cw::at_rate<susceptible, ill>(rate(0.01))};
  return {{.simulants = 1'000'000, .threads = 1},
          {.population = inputs.at("population")},
          {{{"illness"}, 0, {model}}},
          cw::years(10),
          cw::years(1) / 12};
}

/// The workload's simulants as a host would hold them: in no order, with ids of its own.
inline cw::Newcomers shuffled_people(const Workload& work) {
  const cw::Simulation drawn(work.options, work.demography, {});
  cw::Ids order = drawn.ids();
  std::shuffle(order.begin(), order.end(), std::mt19937_64(1));
  return {order * 7 + 1000, drawn.sexes().eval()(order), drawn.ages().eval()(order)};
}

}  // namespace bench
