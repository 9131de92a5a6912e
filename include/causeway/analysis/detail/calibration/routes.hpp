// Which of a model's arrows its new cases come by, and so which may be scaled without turning up protection.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/detail/stay_table.hpp>
#include <causeway/model/model.hpp>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace causeway::detail {

using StateSet = std::set<std::size_t>;

/// Arrows, by their places in `Model::transitions`.
using ArrowList = std::vector<std::size_t>;

/// Whether a state's stay ends so soon that more entries give more endings within the year.
inline bool is_brief(const Model& model, std::size_t state) {
  return std::ranges::any_of(model.transitions, [&](const Transition& arrow) {
    return arrow.from == state && arrow.stay && table_of(*arrow.stay).new_length(0.5) <= 0.25;
  });
}

/// What to scale to move a model's incidence.
struct IncidenceRoute {
  ArrowList scaled{};       ///< The last rates on the way to a new case.
  ArrowList supply{};       ///< The rates into the earliest stage, if `scaled` would otherwise drain it.
  StateSet waiting{};       ///< The states between `scaled` and a new case, if they take long to pass through.
  std::string ambiguity{};  ///< Why nothing can be scaled, if the model leaves it open.
};

/// Works out the route of a model that has an incidence row. A state is a stage of the disease only if every new case
/// passes through it, or the row says so: any other may be one that protects.
class RouteFinder {
 public:
  RouteFinder(const Model& model, const Incidence& row)
      : model_(model), row_(row), cases_(row.also.begin(), row.also.end()) {
    cases_.insert(row.into);
    for (std::size_t index = 0; index < model.transitions.size(); ++index) {
      const Transition& arrow = model.transitions[index];
      if (!arrow.balancing && !arrow.fatal() && !cases_.contains(arrow.from)) arrows_.push_back(index);
    }
  }

  IncidenceRoute find() {
    if (row_.among) return {from_among(*row_.among)};
    if (!row_.through.empty()) {
      for (const std::size_t stage : row_.through) {
        if (stage == 0 || cases_.contains(stage) || !leads_to_case(stage))
          return {.ambiguity = fmt::format("its incidence cannot come through {}", model_.states[stage].name)};
      }
      keep_those_through(StateSet(row_.through.begin(), row_.through.end()));
    }
    if (!leads_to_case(0)) return {rates_into(cases_, false)};
    std::vector<StateSet> chain = unavoidable_stages();
    chain.push_back(cases_);
    if (!any_arrow([&](const Transition& arrow) { return arrow.from == 0 && chain.front().contains(arrow.to); })) {
      const StateSet heads = first_steps();
      if (row_.through.empty() || any_arrow([&](const Transition& arrow) {
            return heads.contains(arrow.to) && !contains(row_.through, arrow.to);
          })) {
        return {.ambiguity = describe_ambiguity(heads)};
      }
      chain.insert(chain.begin(), heads);
    }
    std::size_t last = chain.size() - 1;
    while (last > 0 && rates_into(chain[last], true).empty()) --last;
    IncidenceRoute route{rates_into(chain[last], false)};
    if (last > 0) route.supply = rates_into(chain.front(), true);
    if (last + 1 < chain.size()) route.waiting = slow_passage(chain[last]);
    return route;
  }

 private:
  template <class Test>
  [[nodiscard]] bool any_arrow(const Test& test) const {
    return std::ranges::any_of(arrows_, [&](std::size_t index) { return test(model_.transitions[index]); });
  }

  template <class Test>
  [[nodiscard]] ArrowList arrows_where(const Test& test) const {
    ArrowList found = arrows_;
    std::erase_if(found, [&](std::size_t index) { return !test(model_.transitions[index]); });
    return found;
  }

  /// The states that can be reached without going back to the first or entering one to `avoid`.
  [[nodiscard]] StateSet reach(StateSet found, const StateSet& avoid = {}) const {
    while (any_arrow([&](const Transition& arrow) {
      return found.contains(arrow.from) && arrow.to != 0 && !avoid.contains(arrow.to) && found.insert(arrow.to).second;
    })) {
    }
    return found;
  }

  [[nodiscard]] bool leads_to(std::size_t from, const StateSet& goals, const StateSet& avoid = {}) const {
    const StateSet found = reach({from}, avoid);
    return any_arrow([&](const Transition& arrow) {
      return found.contains(arrow.from) && goals.contains(arrow.to) && !avoid.contains(arrow.to);
    });
  }

  [[nodiscard]] bool leads_to_case(std::size_t from, const StateSet& avoid = {}) const {
    return leads_to(from, cases_, avoid);
  }

  void keep_those_through(const StateSet& stages) {
    const StateSet after = reach(stages);
    arrows_ = arrows_where([&](const Transition& arrow) {
      return after.contains(arrow.from) || stages.contains(arrow.to) || (arrow.to != 0 && leads_to(arrow.to, stages));
    });
  }

  /// Earliest first.
  [[nodiscard]] std::vector<StateSet> unavoidable_stages() const {
    std::vector<StateSet> stages;
    for (std::size_t state = 1; state < model_.states.size(); ++state) {
      const StateSet stage{state};
      if (cases_.contains(state) || leads_to_case(0, stage)) continue;
      const auto is_later = [&](const StateSet& other) { return !leads_to(0, other, stage); };
      stages.insert(std::ranges::find_if(stages, is_later), stage);
    }
    return stages;
  }

  /// With `first_time`, only those that someone can take who has never been there.
  [[nodiscard]] ArrowList rates_into(const StateSet& states, bool first_time) const {
    const StateSet before = reach(StateSet{0}, states);
    return arrows_where([&](const Transition& arrow) {
      return arrow.rate && states.contains(arrow.to) && !states.contains(arrow.from) &&
             (!first_time || before.contains(arrow.from));
    });
  }

  [[nodiscard]] ArrowList from_among(std::size_t among) const {
    StateSet goals = cases_;
    while (any_arrow([&](const Transition& arrow) {
      return arrow.stay && arrow.stay->is_instant() && goals.contains(arrow.to) && goals.insert(arrow.from).second;
    })) {
    }
    ArrowList found = rates_into(goals, false);
    std::erase_if(found, [&](std::size_t index) { return model_.transitions[index].from != among; });
    return found;
  }

  /// The states, next after the first, that lead on to a case.
  [[nodiscard]] StateSet first_steps() const {
    StateSet heads;
    for (const std::size_t index : arrows_) {
      const Transition& arrow = model_.transitions[index];
      if (arrow.from == 0 && leads_to_case(arrow.to)) heads.insert(arrow.to);
    }
    return heads;
  }

  [[nodiscard]] StateSet slow_passage(const StateSet& start) const {
    const StateSet after = reach(start, cases_);
    StateSet passage;
    bool slow = false;
    for (std::size_t state = 1; state < model_.states.size(); ++state) {
      if (!after.contains(state) || !leads_to_case(state)) continue;
      passage.insert(state);
      slow = slow || !is_brief(model_, state);
    }
    return slow ? passage : StateSet{};
  }

  [[nodiscard]] std::string describe_ambiguity(const StateSet& heads) const {
    std::vector<std::string> names;
    names.reserve(heads.size());
    for (const std::size_t state : heads) names.push_back(model_.states[state].name);
    return fmt::format(
        "new cases of {} can come through {}, and raising the entry to a state that protects would be wrong; name the "
        "stages of the disease with incidence<...>(...).through(state)",
        model_.states[row_.into].name, join(names, " or "));
  }

  const Model& model_;
  const Incidence& row_;
  StateSet cases_;
  ArrowList arrows_;  ///< Those that new cases may come by.
};

/// Chooses, for each state whose prevalence is held, the rates to raise when it has too few people.
class OnsetFinder {
 public:
  OnsetFinder(const Model& model, StateSet held)
      : model_(model), held_(std::move(held)), depths_(model.states.size(), model.states.size()) {
    depths_.front() = 0;
    for (std::size_t pass = 1; pass < depths_.size(); ++pass) {
      for (const Transition& arrow : model.transitions) {
        if (!arrow.balancing && !arrow.fatal())
          depths_[arrow.to] = (std::min)(depths_[arrow.to], depths_[arrow.from] + 1);
      }
    }
  }

  /// How many arrows lead from the first state to this one, at the least.
  [[nodiscard]] std::size_t depth(std::size_t state) const { return depths_[state]; }

  /// The rates into it from earlier states, perhaps by way of a brief one. A state that nothing refills is no source,
  /// since it would run dry. A brief state serves only the first to ask.
  ArrowList claim(std::size_t state) {
    ArrowList found;
    for (std::size_t index = 0; index < model_.transitions.size(); ++index) {
      const Transition& arrow = model_.transitions[index];
      if (arrow.balancing || arrow.to != state || depths_[arrow.from] >= depths_[state]) continue;
      if (arrow.from == 0 || held_.contains(arrow.from)) {
        if (arrow.rate) found.push_back(index);
      } else if (is_brief(model_, arrow.from) && claimed_.insert(arrow.from).second) {
        const ArrowList earlier = claim(arrow.from);
        found.insert(found.end(), earlier.begin(), earlier.end());
      }
    }
    return found;
  }

 private:
  const Model& model_;
  StateSet held_;
  StateSet claimed_;
  std::vector<std::size_t> depths_;
};

}  // namespace causeway::detail
