// The error for absent variables, which says how to come by them.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/facts.hpp>
#include <causeway/rates/inputs.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway::detail {

/// Variables that are absent, as opposed to wrong: a cause can be left out for these.
class Missing : public Error {
 public:
  using Error::Error;
};

/// Lists a cause's missing variables, and says how to come by them.
inline std::string explain_missing(const CauseFacts& facts, std::vector<std::string> missing, const Inputs& inputs) {
  std::vector<std::string> measures;
  bool approximable = false;
  bool needs_population = false;
  const std::string suffix = fmt::format("_c{}", facts.id);
  for (const std::string& name : missing) {
    if (name == "deaths" + suffix) {
      measures.push_back("Deaths");
    } else if (name == "incidence" + suffix) {
      measures.push_back("Incidence");
    } else if (name == "prevalence" + suffix) {
      measures.push_back("Prevalence");
    } else if (name == "population") {
      needs_population = true;
    } else {
      approximable = facts.id == 493 || facts.id == 495;
    }
  }
  // The approximation needs the cause's totals, even where its models do not.
  for (const auto& [variable, measure] : {std::pair{"incidence", "Incidence"}, std::pair{"prevalence", "Prevalence"}}) {
    const std::string total = variable + suffix;
    if (!approximable || inputs.contains(total) || contains(missing, total)) continue;
    missing.insert(missing.begin(), total);
    measures.emplace_back(measure);
  }
  std::string title = facts.name;
  std::replace(title.begin(), title.end(), '_', ' ');
  std::string text = fmt::format("{} is missing {}.", facts.name, join(missing));
  if (!measures.empty() && facts.id != 0) {
    text += fmt::format(" In the GBD Results tool, download {} for the cause \"{}\".", join(measures, " and "), title);
  }
  if (needs_population) text += " For the population, download both Number and Rate, or add a population export.";
  if (approximable) {
    text +=
        " GBD does not publish its model-level variables: --approximate, or approximate() in the library, derives "
        "them from the cause's Incidence, Prevalence and Deaths.";
  }
  for (const Note& note : notes_on(inputs, facts.id)) text += fmt::format(" {}", note.text);
  return text;
}

}  // namespace causeway::detail
