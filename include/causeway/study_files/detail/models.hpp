// Builds a study's models and causes, row by row.
#pragma once

#include <causeway/model/cause.hpp>
#include <causeway/model/detail/check_structure.hpp>
#include <causeway/study_files/detail/scope.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail::stated {

inline constexpr Bounds utility_bounds{-1, 1};

/// Calls `add(amount, category)` for the one cost under `key`, or for each of a table of them.
template <class Add>
void for_each_cost(const StudyValue& row, std::string_view key, Scope& scope, const Add& add) {
  const StudyValue* cost = row.find(key);
  if (cost == nullptr) return;
  if (cost->kind != Kind::table) add(scope.rate(*cost), "");
  for (const StudyValue& part : cost->items) add(scope.rate(part), part.key);
}

inline RateByTime plain_curve(const StudyValue& family, Scope& scope) {
  const auto number = [&](const char* key) { return scope.number_at(family, key); };
  const auto length = [&](const char* key) { return scope.duration_at(family, key); };
  if (family.key == "table") return since_entry::table(scope.points(family));
  if (family.key == "weibull") return since_entry::weibull({number("shape"), length("scale")});
  if (family.key == "weibull_ph") return since_entry::weibull_ph({number("shape"), number("hazard_by_one_year")});
  if (family.key == "gompertz") return since_entry::gompertz({number("at_entry"), number("growth")});
  if (family.key == "log_logistic") return since_entry::log_logistic({number("shape"), length("median")});
  return since_entry::lognormal({length("median"), number("sigma")});
}

/// Calls `use` with a `Rate`, or with the `RateByTime` that a table states.
template <class Use>
auto with_rate(const StudyValue& value, Scope& scope, const Use& use) {
  if (value.kind != Kind::table) return use(scope.rate(value, not_negative));
  const StudyValue& family =
      one_of_keys(value, {"table", "weibull", "weibull_ph", "gompertz", "log_logistic", "lognormal"});
  const RateByTime curve = blaming(family, [&] { return plain_curve(family, scope); });
  const std::optional<Rate> factor = scope.rate_at(value, "factor", not_negative);
  return use(factor ? curve * *factor : curve);
}

inline Stay stay_of(const StudyValue& value, Scope& scope) {
  if (value.kind != Kind::table) return scope.duration(value);
  const StudyValue& family = one_of_keys(value, {"uniform", "weibull", "lognormal"});
  const auto length = [&](const char* key) { return scope.duration_at(family, key); };
  if (family.key == "uniform") return Stay::uniform(length("shortest"), length("longest"));
  if (family.key == "weibull") return Stay::weibull(scope.number_at(family, "shape"), length("scale"));
  return Stay::lognormal(length("median"), scope.number_at(family, "sigma"));
}

inline Timetable timetable_of(const StudyValue& row, Scope& scope) {
  const StudyValue& when = one_of_keys(row, {"at_ages", "on_dates", "every"});
  if (when.key == "every")
    return every(scope.duration(when), scope.number_at(row, "first_age"), scope.number_at(row, "last_age"));
  refuse_beside(row, {"first_age", "last_age"}, when.key);
  std::vector<double> times;
  for (const StudyValue& time : list_at(row, when.key))
    times.push_back(when.key == "at_ages" ? scope.number(time) : scope.date(time));
  return when.key == "at_ages" ? at_ages(times) : on_dates(times);
}

/// For a `Schedule`, or a model's row of one.
template <class Scheduled>
Scheduled with_attenders(Scheduled schedule, const StudyValue& row) {
  if (const StudyValue* key = row.find("same_people")) schedule = schedule.same_people(key->text);
  return flag_at(row, "keep_time_in_state") ? schedule.keep_time_in_state() : schedule;
}

inline Sex sex_of(const StudyValue& value) {
  if (value.text != "female" && value.text != "male") refuse_name(value, "sex", value.text, {"female", "male"});
  return value.text == "male" ? Sex::male : Sex::female;
}

/// Results, flags and inputs put colons between names, and have words of their own.
inline const std::string& name_in(const StudyValue& row, std::initializer_list<std::string_view> taken) {
  const StudyValue& name = required(row, "name");
  if (name.text.empty() || has_text(name.text, ":") || contains(taken, name.text))
    refuse(name, "{} cannot be the name here: it needs one with no colon, and not {}", in_quotes(name.text),
           join(taken, " or "));
  return name.text;
}

class ModelReader {
 public:
  /// Those who start in each state are the same in every scenario, so `at_start` is the baseline's scope.
  ModelReader(const StudyValue& row, Scope& scope, Scope& at_start)
      : row_(row),
        scope_(scope),
        at_start_(at_start),
        model_(Model::named(name_in(row, {"all_causes", "other_causes"}))) {}

  Model read() && {
    if (row_.find("cycle") != nullptr || row_.find("count") != nullptr) set_cycles();
    for (const StudyValue& state : list_at(row_, "states")) blaming(state, [&] { add_state(state); });
    for (const StudyValue& arrow : list_at(row_, "transitions")) blaming(arrow, [&] { add_transition(arrow); });
    if (const StudyValue* incidence = row_.find("incidence")) set_incidence(*incidence);
    blaming(row_, [&] { check_structure(model_, model_.name); });
    return std::move(model_);
  }

 private:
  [[nodiscard]] std::size_t index_of_state(std::string_view name, const StudyValue& place) const {
    return place_among(model_.states, name, "state", place);
  }

  void set_cycles() {
    const std::vector<std::string> ways{"start", "end", "half"};
    const Duration length = scope_.duration_at(row_, "cycle");
    const StudyValue& count = required(row_, "count");
    if (!contains(ways, count.text)) refuse_name(count, "way to count", count.text, ways);
    model_.add(Cycles{length, static_cast<Counting>(index_of(ways, count.text))});
  }

  static bool is_death_rate(const StudyValue& arrow) {
    return text_at(arrow, "to") == "death" && arrow.find("rate") != nullptr;
  }

  void add_state(const StudyValue& given) {
    auto row = state(name_in(given, {"death"}));
    if (const auto share = at_start_.rate_at(given, "prevalence", zero_to_one)) row = row.prevalence(*share);
    if (const auto share = at_start_.rate_at(given, "birth_prevalence", zero_to_one))
      row = row.birth_prevalence(*share);
    if (const StudyValue* weight = given.find("disability"))
      row = row.disability(weight->text == "unknown" ? std::nullopt : std::optional(scope_.rate(*weight, zero_to_one)));
    if (const auto weight = scope_.rate_at(given, "utility", utility_bounds)) row = row.utility(*weight);
    for_each_cost(given, "cost", scope_,
                  [&](const Rate& cost, const std::string& kind) { row = row.cost(cost, kind); });
    for_each_cost(given, "cost_of_dying", scope_,
                  [&](const Rate& cost, const std::string& kind) { row = row.cost_of_dying(cost, kind); });

    const auto add_deaths = [&](const StudyValue& from, const char* rate_key, const char* cost_key,
                                const char* loss_key) {
      if (const StudyValue* deaths = from.find(rate_key)) {
        if (row.state.excess_mortality) refuse(*deaths, "{} already has a rate of death", row.state.name);
        row = with_rate(*deaths, scope_, [&](const auto& rate) { return row.excess_mortality(rate); });
      }
      for_each_cost(from, cost_key, scope_,
                    [&](const Rate& cost, const std::string& kind) { row = row.death_cost(cost, kind); });
      if (const auto loss = scope_.rate_at(from, loss_key)) row = row.death_qaly_loss(*loss);
    };
    add_deaths(given, "excess_mortality", "death_cost", "death_qaly_loss");
    for (const StudyValue& arrow : list_at(row_, "transitions")) {
      if (is_death_rate(arrow) && text_at(arrow, "from") == row.state.name)
        add_deaths(arrow, "rate", "cost", "qaly_loss");
    }
    model_.add(row);
  }

  Destinations destinations(const StudyValue& to) {
    const auto checked = [&](const std::string& name, const StudyValue& place) {
      if (name == "death" || std::ranges::count(model_.states, name, &State::name) > 0) return name;
      std::vector<std::string> names = names_of(model_.states);
      names.emplace_back("death");
      refuse_name(place, "state", name, names);
    };
    if (to.kind == Kind::text) return checked(to.text, to);
    Destinations split({}, {});
    for (const StudyValue& share : to.items) {
      split.states.push_back(checked(share.key, share));
      split.proportions.push_back(scope_.rate(share, zero_to_one));
    }
    return split;
  }

  void add_transition(const StudyValue& given) {
    const StudyValue& start = required(given, "from");
    const std::string from = model_.states[index_of_state(start.text, start)].name;
    const Destinations to = destinations(required(given, "to"));
    if (model_.cycles) return add_probability(given, from, to);
    if (given.find("probability") != nullptr &&
        any_of_keys(given, {"rate", "after", "at_once", "at_ages", "on_dates", "every"}) == nullptr)
      refuse(given, "a probability needs its occasions, or a cycle and a count for its model");
    const StudyValue& how = one_of_keys(given, {"rate", "after", "at_once", "at_ages", "on_dates", "every"});
    if (!is_one_of(how.key, {"rate", "after", "at_once"})) return add_schedule(given, from, to);
    refuse_beside(given, {"first_age", "last_age", "probability", "same_people", "keep_time_in_state"}, how.key);
    if (how.key == "after") {
      add_with_values(after(from, to, stay_of(how, scope_)), given);
    } else if (how.key == "at_once") {
      if (how.number == 0) refuse(how, "at_once can only be true");
      add_with_values(at_once(from, to), given);
    } else if (!is_death_rate(given)) {
      add_with_values(with_rate(how, scope_, [&](const auto& rate) { return at_rate(from, to, rate); }), given);
    }
  }

  void add_probability(const StudyValue& given, const std::string& from, const Destinations& to) {
    for (const StudyValue& item : given.items) {
      if (!is_one_of(item.key, {"from", "to", "probability", "cost", "qaly_loss"}))
        refuse(item, "a model in cycles has only probabilities, so it cannot have {}", item.key);
    }
    if (!to.proportions.empty() || to.states.empty())
      refuse(given, "in a model in cycles, give each state its own transition");
    add_with_values(each_cycle(from, to.states.front(), scope_.rate(required(given, "probability"), zero_to_one)),
                    given);
  }

  void add_schedule(const StudyValue& given, const std::string& from, const Destinations& to) {
    if (!to.proportions.empty() || to.states.empty() || to.states.front() == "death")
      refuse(given, "a scheduled transition leads to one state; to split it, lead to a state that is left at once");
    const Rate probability = scope_.rate_at(given, "probability", zero_to_one).value_or(1);
    add_with_values(with_attenders(scheduled(from, to.states.front(), timetable_of(given, scope_), probability), given),
                    given);
  }

  template <class Row>
  void add_with_values(Row row, const StudyValue& given) {
    for_each_cost(given, "cost", scope_,
                  [&](const Rate& cost, const std::string& kind) { row = row.cost(cost, kind); });
    if (const auto loss = scope_.rate_at(given, "qaly_loss")) row = row.qaly_loss(*loss);
    model_.add(row);
  }

  void set_incidence(const StudyValue& given) {
    const auto index = [&](const StudyValue& name) { return index_of_state(name.text, name); };
    Incidence incidence{index(required(given, "into")), scope_.rate(required(given, "rate"), not_negative)};
    if (const StudyValue* among = given.find("among")) incidence.among = index(*among);
    for (const StudyValue& name : list_at(given, "also")) incidence.also.push_back(index(name));
    for (const StudyValue& name : list_at(given, "through")) incidence.through.push_back(index(name));
    model_.incidence = incidence;
  }

  const StudyValue& row_;
  Scope& scope_;
  Scope& at_start_;
  Model model_;
};

/// A cause with no models yet.
inline Cause cause_of(const StudyValue& row, Scope& scope, Scope& at_start) {
  Cause cause{.facts = {.name = name_in(row, {"all_causes", "other_causes"})},
              .mortality = scope.rate_at(row, "mortality", not_negative).value_or(0),
              .prevalence = at_start.rate_at(row, "prevalence", not_negative)};
  Restrictions& only = cause.facts.restrictions;
  if (const StudyValue* sex = row.find("sex")) only.sex = sex_of(*sex);
  for (const auto& [key, ages] : {std::pair("yld_ages", &only.yld_ages), std::pair("yll_ages", &only.yll_ages)}) {
    const StudyValue* ends = row.find(key);
    if (ends == nullptr) continue;
    *ages = {scope.number(ends->items[0]), scope.number(ends->items[1])};
    if (ages->start >= ages->end) refuse(*ends, "the first of {} must be below the second", key);
  }
  only.yll_only = flag_at(row, "yll_only");
  only.yld_only = flag_at(row, "yld_only");
  return cause;
}

/// Adds the tree's causes to `causes`. A model that no cause claims is a cause of its own.
inline void add_causes(const StudyValue& tree, Scope& scope, Scope& at_start, std::vector<Cause>& causes) {
  const std::span<const StudyValue> rows = list_at(tree, "model");
  std::vector<Model> models;
  std::vector<std::string> taken;
  for (const Model* model : models_of(causes)) taken.push_back(model->name);
  for (const StudyValue& row : rows) {
    models.push_back(ModelReader(row, scope, at_start).read());
    if (contains(taken, models.back().name)) refuse(row, "two models are named {}", models.back().name);
    taken.push_back(models.back().name);
  }
  const auto add = [&](Cause cause, const StudyValue& row) {
    for (const Cause& other : causes) {
      if (other.facts.name == cause.facts.name) refuse(row, "two causes are named {}", cause.facts.name);
    }
    causes.push_back(std::move(cause));
  };
  std::vector<std::size_t> claimed;
  for (const StudyValue& row : list_at(tree, "cause")) {
    Cause cause = cause_of(row, scope, at_start);
    for (const StudyValue& name : list_at(row, row.find("models") != nullptr ? "models" : "name")) {
      const std::size_t index = place_among(models, name.text, "model", name);
      if (contains(claimed, index)) refuse(name, "the model {} is already part of a cause", name.text);
      claimed.push_back(index);
      cause.models.push_back(models[index]);
    }
    if (cause.models.empty()) refuse(row, "a cause needs a model");
    add(std::move(cause), row);
  }
  for (std::size_t index = 0; index < models.size(); ++index) {
    if (!contains(claimed, index)) add({.facts = {.name = models[index].name}, .models = {models[index]}}, rows[index]);
  }
}

}  // namespace causeway::detail::stated
