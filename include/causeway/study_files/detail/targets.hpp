// Reads the observations that a study's parameters are fitted to.
#pragma once

#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/study/fit.hpp>
#include <causeway/study_files/detail/models.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail::stated {

inline Interval ages_of(const StudyValue& given, Scope& constants) {
  if (given.kind == Kind::list) return {constants.number(given.items[0]), constants.number(given.items[1])};
  const std::string_view text = given.text;
  const std::size_t colon = text.find(':');
  const auto start = parse_plain_number(text.substr(0, colon));
  const auto end = parse_plain_number(text.substr(colon + 1));
  if (colon == std::string_view::npos || !start || !end) refuse(given, "{} is not of the form LO:HI", in_quotes(text));
  return {*start, *end};
}

/// The parts of a text between any of some letters.
inline std::vector<std::string> parts_between(std::string_view text, std::string_view letters) {
  std::vector<std::string> parts;
  for (std::size_t at = 0; at != std::string_view::npos;
       text.remove_prefix(at == std::string_view::npos ? 0 : at + 1)) {
    at = text.find_first_of(letters);
    parts.emplace_back(text.substr(0, at));
  }
  return parts;
}

/// Checks the names in what a target measures, while their line is known. `fit` checks the rest.
inline void check_subject(const StudyValue& what, const std::vector<Cause>& causes) {
  const std::vector<std::string> parts = parts_between(what.text, ":");
  const std::vector<std::string> kinds{"survival", "prevalence", "incidence", "deaths"};
  if (!contains(kinds, parts[0])) refuse_name(what, "kind of target", parts[0], kinds);
  if (parts.size() < 2) return;
  if (parts[0] == "deaths") {
    std::vector<std::string> names{"all_causes", "other_causes"};
    for (const Cause& cause : causes) names.push_back(cause.facts.name);
    if (!contains(names, parts[1])) refuse_name(what, "cause", parts[1], names);
    return;
  }
  const std::vector<const Model*> models = models_of(causes);
  const Model& model = *models[place_among(models, parts[1], "model", what)];
  for (std::size_t at = 2; at < parts.size(); ++at) {
    if (parts[at] == "death" || contains(names_of(model.states), parts[at])) continue;
    for (const std::string& state : parts_between(parts[at], "+/")) place_among(model.states, state, "state", what);
  }
}

inline std::vector<FitTarget> targets_of(const StudyValue& tree) {
  Scope constants;
  std::vector<FitTarget> targets;
  for (const StudyValue& row : list_at(tree, "target")) {
    FitTarget target{text_at(row, "what"), constants.number(required(row, "time"), not_negative),
                     constants.number_at(row, "value"), constants.number_at(row, "se")};
    if (target.se <= 0) refuse(required(row, "se"), "se must be above 0");
    if (const StudyValue* sex = row.find("sex")) target.sex = sex_of(*sex);
    if (const StudyValue* ages = row.find("ages")) target.ages = ages_of(*ages, constants);
    targets.push_back(target);
  }
  return targets;
}

}  // namespace causeway::detail::stated
