// Builds the design that a tree states, for one scenario and one draw: the people, the risks and what acts on models.
#pragma once

#include <causeway/causes/any_cause.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study_files/detail/models.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail::stated {

inline Demography demography_of(const StudyValue& tree, Scope& scope) {
  const StudyValue& given = table_at(tree, "people");
  const Inputs& inputs = scope.inputs();
  std::optional<Rate> mortality = scope.rate_at(given, "mortality", not_negative);
  if (!mortality && !inputs.contains("csmr_c294") && !inputs.contains("deaths_c294")) {
    const auto has_all_deaths = [](const StudyValue& model) { return model.find("cycle") != nullptr; };
    if (std::ranges::none_of(list_at(tree, "model"), has_all_deaths))
      refuse({.file = tree.file}, "give a mortality under [people], which may be 0, or the input csmr_c294");
    mortality = 0;
  }
  gbd::Variables variables(inputs, {.name = "all_causes", .id = 294});
  const std::optional<Rate> years_left = scope.rate_at(given, "life_expectancy", not_negative);
  Demography people{.mortality = mortality ? *mortality : variables.mortality()};
  people.life_expectancy = years_left ? *years_left : variables.or_default("life_expectancy", people.life_expectancy);
  if (inputs.contains("disability")) people.disability = inputs.at("disability");
  if (const auto ylds = scope.rate_at(given, "disability", zero_to_one)) people.disability = ylds;
  if (const StudyValue* name = given.find("population")) {
    if (!inputs.contains(name->text)) refuse_name(*name, "input", name->text, inputs.names());
    people.population = blaming(*name, [&] { return Table("population", inputs.at(name->text).bins()); });
  } else if (inputs.contains("population")) {
    people.population = inputs.at("population");
  }
  return variables.finish(std::move(people));
}

inline Exposure ensemble_of(const StudyValue& given, const Rate& mean, const Rate& sd, Scope& scope) {
  std::vector<std::pair<std::string, Rate>> weights;
  for (const StudyValue& weight : required(given, "weights").items)
    weights.emplace_back(weight.key, scope.rate(weight, not_negative));
  const StudyValue* ranks = given.find("ranks");
  if (ranks == nullptr) return exposure::ensemble(mean, sd, weights);
  return exposure::ensemble(mean, sd, weights, {scope.number(ranks->items[0]), scope.number(ranks->items[1])});
}

inline Exposure exposure_of(const StudyValue& row, Scope& scope) {
  const StudyValue& family =
      one_of_keys(row, {"categories", "normal", "lognormal", "gamma", "beta", "quantiles", "ensemble"});
  if (family.key == "categories") {
    std::vector<exposure::Category> ranked;
    for (const StudyValue& category : list_at(row, "categories"))
      ranked.push_back({text_at(category, "name"), scope.rate_at(category, "share", zero_to_one)});
    return exposure::categories(ranked);
  }
  if (family.key == "quantiles") {
    std::vector<std::pair<double, Rate>> points;
    points.reserve(family.items.size());
    for (const StudyValue& pair : family.items)
      points.emplace_back(scope.number(pair.items[0], zero_to_one), scope.rate(pair.items[1]));
    return exposure::quantiles(points);
  }
  const Rate mean = scope.rate(required(family, "mean"));
  const Rate sd = scope.rate(required(family, "sd"), not_negative);
  if (family.key == "normal") return exposure::normal(mean, sd);
  if (family.key == "lognormal") return exposure::lognormal(mean, sd);
  if (family.key == "gamma") return exposure::gamma(mean, sd);
  if (family.key == "ensemble") return ensemble_of(family, mean, sd, scope);
  return exposure::beta(mean, sd, scope.rate_at(family, "low").value_or(0), scope.rate_at(family, "high").value_or(1));
}

inline Risk risk_of(const StudyValue& row, Scope& scope) {
  Risk risk{text_at(row, "name"), blaming(row, [&] { return exposure_of(row, scope); })};
  if (const StudyValue* lowest = row.find("lowest")) risk.lowest = scope.exposure(*lowest, risk);
  if (const StudyValue* least = row.find("min")) risk.min = scope.number(*least);
  if (const StudyValue* most = row.find("max")) risk.max = scope.number(*most, {.least = risk.min});
  return risk;
}

inline Correlation correlation_of(const StudyValue& row, Scope& scope) {
  const std::span<const StudyValue> risks = list_at(row, "risks");
  if (risks.size() != 2) refuse(row, "a correlation is between two risks");
  return {scope.risk(risks[0]).name, scope.risk(risks[1]).name, scope.number(required(row, "value"), {-1, 1})};
}

/// Reads the rows that name the states and rates of the run's models.
class ActionReader {
 public:
  /// Both must outlive it.
  ActionReader(const std::vector<Cause>& causes, Scope& scope) : models_(models_of(causes)), scope_(scope) {}

  ExposureEffect effect(const StudyValue& row) {
    ExposureEffect effect{{}, relative_risk(row), {}, flag_at(row, "corrected", true)};
    for (const StudyValue& rate : list_at(row, "on")) effect.on.push_back(target(rate.text, rate));
    if (const StudyValue* lag = row.find("lag")) effect.lag = scope_.duration(*lag);
    return effect;
  }

  /// Adds to the lists of a design, or of a scenario, whose keys are in the plural.
  template <class Lists>
  void add_lists(const StudyValue& table, const std::string& plural, Lists& lists) {
    for (const StudyValue& row : list_at(table, "change" + plural)) lists.changes.push_back(change(row));
    for (const StudyValue& row : list_at(table, "link" + plural)) add_links(row, lists.links);
    for (const StudyValue& row : list_at(table, "schedule" + plural))
      lists.schedules.push_back(blaming(row, [&] { return schedule(row); }));
    for (const StudyValue& row : list_at(table, "value" + plural)) add_values(row, lists.values);
  }

  Scale scale(const StudyValue& given) {
    const std::string_view text = given.text;
    const std::size_t sign = text.find('=');
    if (sign == std::string_view::npos) refuse(given, "{} is not of the form TARGET=FACTOR", in_quotes(text));
    const Target rate = target(without_blanks(text.substr(0, sign)), given);
    const Rate factor = scope_.rate(text.substr(sign + 1), given, not_negative);
    const Formula& node = formula_of(factor);
    return node.operation == Operation::number && !node.renamed ? Scale{rate, node.number} : scaled(rate, factor);
  }

 private:
  [[nodiscard]] StateName checked(StateName name, const StudyValue& place) const {
    place_among(models_[place_among(models_, name.model, "model", place)]->states, name.state, "state", place);
    return name;
  }

  [[nodiscard]] StateName state_name(const StudyValue& given) const {
    return checked(blaming(given, [&] { return parse_state(given.text); }), given);
  }

  [[nodiscard]] Target target(std::string_view text, const StudyValue& place) const {
    Target found = blaming(place, [&] { return parse_target(text); });
    if (!is_background(found)) found.from = checked(found.from, place);
    if (found.to) found.to = checked(*found.to, place);
    return found;
  }

  Rate relative_risk(const StudyValue& row) {
    const StudyValue& given = required(row, "relative_risk");
    if (given.kind != Kind::table) {
      refuse_beside(row, {"by"}, "a relative_risk that is not a table of categories");
      return scope_.rate(given, not_negative);
    }
    const Risk& risk = scope_.risk(required(row, "by"));
    std::vector<std::pair<std::string, Rate>> ratios;
    ratios.reserve(given.items.size());
    for (const StudyValue& ratio : given.items) {
      const std::vector<std::string>& names = risk.distribution.names;
      if (!contains(names, ratio.key)) refuse_name(ratio, "category", ratio.key, names);
      ratios.emplace_back(ratio.key, scope_.rate(ratio, not_negative));
    }
    return risk.by_category(ratios);
  }

  ExposureChange change(const StudyValue& row) {
    const Risk& risk = scope_.risk(required(row, "risk"));
    ExposureChange change{.risk = risk.name,
                          .to = scope_.exposure(required(row, "to"), risk),
                          .coverage = scope_.rate_at(row, "coverage", zero_to_one).value_or(1),
                          .cost = scope_.rate_at(row, "cost"),
                          .category = text_at(row, "category"),
                          .same_people = text_at(row, "same_people")};
    if (const StudyValue* from = row.find("from")) change.from = scope_.date(*from);
    if (const StudyValue* until = row.find("until")) change.until = scope_.date(*until);
    if (const StudyValue* state = row.find("while")) change.while_in = state_name(*state);
    return change;
  }

  void add_links(const StudyValue& row, std::vector<Link>& links) {
    const StateName state = state_name(required(row, "while"));
    const Rate ratio = scope_.rate(required(row, "relative_risk"), not_negative);
    for (const StudyValue& rate : list_at(row, "on"))
      links.push_back({state, target(rate.text, rate), ratio, flag_at(row, "corrected", true)});
  }

  Schedule schedule(const StudyValue& row) {
    const StudyValue& move = required(row, "on");
    const Schedule plain = scheduled(target(move.text, move), timetable_of(row, scope_),
                                     scope_.rate_at(row, "probability", zero_to_one).value_or(1));
    return with_attenders(plain, row);
  }

  void add_values(const StudyValue& row, std::vector<Value>& values) {
    if (row.items.size() == 1) refuse(row, "one of these keys is needed here: cost, utility, qaly_loss, cost_of_dying");
    for (const StudyValue& place : list_at(row, "on")) {
      const auto add_costs = [&](const auto& where) {
        for_each_cost(row, "cost", scope_, [&](const Rate& amount, const std::string& kind) {
          values.push_back(cost(where, amount, kind));
        });
      };
      if (std::ranges::count(place.text, ':') == 1) {
        refuse_beside(row, {"qaly_loss"}, "a state");
        const StateName state = state_name(place);
        add_costs(state);
        for_each_cost(row, "cost_of_dying", scope_, [&](const Rate& amount, const std::string& kind) {
          values.push_back(cost_of_dying(state, amount, kind));
        });
        if (const auto weight = scope_.rate_at(row, "utility", utility_bounds))
          values.push_back(utility(state, *weight));
      } else {
        const Target event = target(place.text, place);
        refuse_beside(row, {"utility", "cost_of_dying"}, "an event");
        add_costs(event);
        if (const auto loss = scope_.rate_at(row, "qaly_loss")) values.push_back(qaly_loss(event, *loss));
      }
    }
  }

  std::vector<const Model*> models_;
  Scope& scope_;
};

/// Whether a scenario is designed anew, by its own parameters or by inputs that stand in for others.
inline bool has_own_design(const StudyValue& scenario, const std::vector<std::string>& variables) {
  const std::string prefix = text_at(scenario, "name") + ':';
  return !table_at(scenario, "parameters").items.empty() ||
         std::ranges::any_of(variables, [&](const std::string& name) { return name.starts_with(prefix); });
}

/// The design as `scenario` sees it. Scenarios that see another have only their names in it.
inline Design design_of(const StudyValue& tree, const std::vector<std::string>& gbd_names, const std::string& scenario,
                        Scope& scope, Scope& baseline) {
  Design design;
  if (!gbd_names.empty()) design.causes = gbd_causes(scope.inputs(), gbd_names);
  add_causes(tree, scope, baseline, design.causes);
  design.demography = demography_of(tree, scope);
  if (const auto weight = scope.rate_at(table_at(tree, "people"), "utility", utility_bounds))
    design.values.push_back(baseline_utility(*weight));
  for (const StudyValue& row : list_at(tree, "risk")) design.risks.push_back(risk_of(row, scope));
  for (const StudyValue& row : list_at(tree, "correlation")) design.correlations.push_back(correlation_of(row, scope));
  ActionReader actions(design.causes, scope);
  for (const StudyValue& row : list_at(tree, "effect")) design.effects.push_back(actions.effect(row));
  actions.add_lists(tree, "", design);

  const std::vector<std::string> variables = scope.inputs().names();
  for (const StudyValue& row : list_at(tree, "scenario")) {
    Scenario& one = design.scenarios.emplace_back(Scenario{text_at(row, "name")});
    if (one.name != scenario && (scenario != "baseline" || has_own_design(row, variables))) continue;
    for (const StudyValue& scale : list_at(row, "scale")) one.scales.push_back(actions.scale(scale));
    actions.add_lists(row, "s", one);
  }
  return design;
}

}  // namespace causeway::detail::stated
