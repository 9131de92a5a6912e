// Runs ischemic stroke from R and returns a data frame.
#include <causeway/causes/example_inputs.hpp>
#include <causeway/causes/ischemic_stroke.hpp>
#include <causeway/simulation/simulation.hpp>

#include <Rcpp.h>

namespace cw = causeway;

// [[Rcpp::export]]
Rcpp::DataFrame simulate_stroke(int simulants, double years, unsigned seed) {
  const cw::Inputs data = cw::example_inputs();  // made up
  cw::Simulation sim({.simulants = simulants, .seed = seed}, cw::demography(data), {cw::ischemic_stroke(data)});
  sim.step(cw::years(years));

  std::map<std::string, std::vector<std::string>> text;
  std::map<std::string, std::vector<double>> numbers;
  for (const cw::Row& row : sim.results().rows()) {
    text["measure"].emplace_back(to_string(row.series.measure));
    text["cause"].push_back(row.series.cause);
    text["state"].push_back(row.series.state);
    text["to_state"].push_back(row.series.to_state);
    text["sex"].emplace_back(to_string(row.sex));
    numbers["age_start"].push_back(row.ages.start);
    numbers["age_end"].push_back(row.ages.end);
    numbers["year"].push_back(row.year);
    numbers["value"].push_back(row.value);
  }
  Rcpp::List columns;
  for (const auto& [name, values] : text) columns.push_back(values, name);
  for (const auto& [name, values] : numbers) columns.push_back(values, name);
  return {columns};
}
