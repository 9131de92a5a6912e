// Turns one set of inputs into the options, demography and causes of every scenario.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/gbd/approximate.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/detail/input_values.hpp>
#include <causeway/study/detail/stand_ins.hpp>
#include <causeway/study/detail/state_names.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// One scenario, ready to run.
struct Setup {
  std::string name;
  Options options;
  Demography demography;
  std::vector<Cause> causes;
  bool rebuilt = false;  ///< Its causes are made from other inputs than the baseline's.
};

/// The options that say who is simulated and how finely, with nothing that acts on them.
inline Options people_of(const Options& all) {
  return {.simulants = all.simulants,
          .start_year = all.start_year,
          .ages = all.ages,
          .resolution = all.resolution,
          .fresh = all.fresh,
          .sex = all.sex};
}

/// Does `work`, and has any error say which scenario it came from.
template <class Work>
void in_scenario(const std::string& name, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    if (name == "baseline") throw;
    fail("in the scenario {}: {}", name, error.what());
  }
}

/// Takes out each link that one of `later` stands in for, being from the same state to the same rate.
inline void drop_replaced_links(std::vector<Link>& links, const std::vector<Link>& later,
                                const std::vector<Cause>& causes) {
  const auto place_of = [&](Link link) {
    name_states(link, causes);
    const Target& rate = link.target;
    return std::vector{link.state.model, link.state.state, rate.from.model, rate.from.state,
                       rate.to ? rate.to->state : ""};
  };
  for (const Link& link : later) {
    const std::vector<std::string> place = place_of(link);
    std::erase_if(links, [&](const Link& earlier) { return place_of(earlier) == place; });
  }
}

/// A value on a scheduled transition is for the scenarios that have it.
inline void drop_unscheduled_values(std::vector<Setup>& setups) {
  const auto schedules = [](const Setup& setup, const Target& move) {
    return std::ranges::any_of(setup.options.schedules, [&](const Schedule& schedule) {
      Target arrow = schedule.transition;
      name_states(arrow, setup.causes);
      return arrow.to && arrow.from.model == move.from.model && arrow.from.state == move.from.state &&
             arrow.to->state == move.to->state;
    });
  };
  for (Setup& setup : setups) {
    std::erase_if(setup.options.values, [&](const Value& value) {
      if (!value.event || !value.event->to) return false;
      Target move = *value.event;
      name_states(move, setup.causes);
      const auto has_it = [&](const Setup& other) { return schedules(other, move); };
      if (has_it(setup) || !std::ranges::any_of(setups, has_it)) return false;
      return !declares_move(models_of(setup.causes), move);
    });
  }
}

/// If any scenario has costs, or QALYs, all count them, so that they can be compared.
inline void share_measures(std::vector<Setup>& setups) {
  const auto has = [](const Setup& setup, bool costs) {
    const auto any = [&](const std::vector<Value>& values) {
      return std::ranges::any_of(values,
                                 [&](const Value& value) { return (value.kind == Value::Kind::cost) == costs; });
    };
    const auto priced = [](const ExposureChange& change) { return change.cost.has_value(); };
    if (costs && std::ranges::any_of(setup.options.changes, priced)) return true;
    return any(setup.options.values) || std::ranges::any_of(setup.causes, [&](const Cause& cause) {
             return std::ranges::any_of(cause.models, [&](const Model& model) { return any(model.values); });
           });
  };
  for (const bool costs : {true, false}) {
    if (!std::ranges::any_of(setups, [&](const Setup& setup) { return has(setup, costs); })) continue;
    for (Setup& setup : setups) {
      if (!has(setup, costs))
        setup.options.values.push_back(costs ? cost(background_mortality(), 0) : baseline_utility(1));
    }
  }
}

inline std::map<std::pair<std::string, std::string>, double> nonzero_correlations(const Options& options) {
  std::map<std::pair<std::string, std::string>, double> pairs;
  for (const Correlation& pair : options.correlations) {
    if (pair.value != 0) pairs[std::minmax(pair.first, pair.second)] = pair.value;
  }
  return pairs;
}

struct SetupMaker {
  const StudyPlan& plan;
  const Designer& designer;
  bool user_designed;

  /// Stand-ins come after this, so that a scenario keeps what was derived for the baseline.
  [[nodiscard]] Inputs completed(Inputs inputs) const {
    if (plan.approximate) return approximate(std::move(inputs));
    return inputs;
  }

  [[nodiscard]] Setup baseline(const Inputs& inputs) const { return setup_of("baseline", design_of(inputs), inputs); }

  /// The baseline comes first.
  std::vector<Setup> operator()(const Inputs& inputs) const {
    const std::vector<std::string> variables = inputs.names();
    const Design common = design_of(inputs);
    std::vector<Setup> setups;
    for (const std::string& name : scenario_names(common, variables)) {
      in_scenario(name, [&] {
        std::optional<Inputs> replaced = setups.empty() ? std::nullopt : with_stand_ins(inputs, variables, name);
        if (!replaced && contains(designer.by_scenario().restated, name)) replaced = inputs;
        setups.push_back(replaced ? rebuilt(name, *replaced, inputs, setups.front()) : setup_of(name, common, inputs));
      });
    }
    const Options& first = setups.front().options;
    for (std::size_t at = 1; at < setups.size(); ++at) {
      setups[at].options.baseline_links = first.baseline_links.value_or(first.links);
      if (!setups[at].rebuilt) continue;
      setups[at].options.baseline_risks = first.baseline_risks.value_or(first.risks);
      setups[at].options.baseline_effects = first.baseline_effects.value_or(first.effects);
    }
    if ((plan.calibrate || plan.reconcile || plan.hold_all_causes || plan.compare_baselines) &&
        !setups.front().options.scales.empty())
      fail("the baseline cannot have scales in a study that calibrates or reconciles it, or holds all causes");
    drop_unscheduled_values(setups);
    share_measures(setups);
    return setups;
  }

 private:
  [[nodiscard]] Design design_of(const Inputs& inputs) const { return with_people(designer(inputs), inputs); }

  [[nodiscard]] static Design with_people(Design design, const Inputs& inputs) {
    if (!design.demography) {
      design.demography = demography(inputs);
    } else {
      add_each_once(design.demography->notes, inputs.notes());
    }
    return design;
  }

  [[nodiscard]] std::vector<std::string> scenario_names(const Design& design,
                                                        const std::vector<std::string>& variables) const {
    std::vector<std::string> names;
    const auto named = [&](const std::string& name) { return contains(names, name); };
    for (const auto* scenarios : {&plan.scenarios, &design.scenarios}) {
      for (const Scenario& scenario : *scenarios) {
        const std::string& name = scenario.name;
        if (name.empty() || name.find(':') != std::string::npos || is_value_name(name + ':'))
          fail("a scenario cannot be named \"{}\": it needs a name with no colon, and not cost, utility or qaly_loss",
               name);
        if (named(name)) fail("two scenarios are named {}", name);
        names.push_back(name);
      }
    }
    const auto stands_in = [](const std::string& name) { return name.starts_with("intervention:"); };
    if (!named("intervention") && (!plan.options.scales.empty() || std::ranges::any_of(variables, stands_in)))
      names.insert(names.begin(), "intervention");
    std::erase(names, "baseline");
    names.insert(names.begin(), "baseline");
    return names;
  }

  [[nodiscard]] Setup setup_of(const std::string& name, const Design& design, const Inputs& inputs) const {
    Setup setup{name, plan.options, design.demography.value(), design.causes};
    Options& options = setup.options;
    if (plan.shard_by_draws) options.shard = {};
    if (name != "intervention") options.scales.clear();
    const auto add = [&](const auto& changes) {
      for_each_common_list(options, changes, [](std::string_view /*name*/, auto& list, const auto& more) {
        list.insert(list.end(), more.begin(), more.end());
      });
    };
    add(design);
    add_input_values(inputs, setup.causes, options.values);
    for (const auto* scenarios : {&plan.scenarios, &design.scenarios}) {
      for (const Scenario& scenario : *scenarios) {
        if (scenario.name != name) continue;
        drop_replaced_links(options.links, scenario.links, setup.causes);
        add(scenario);
      }
    }
    for_each_part<Rate>(options, [&](Rate& rate) { look_up(rate, inputs); });
    return setup;
  }

  [[nodiscard]] Setup rebuilt(const std::string& name, const Inputs& inputs, const Inputs& baseline_inputs,
                              const Setup& baseline) const {
    if (const auto& births = plan.options.birth_rate; births && inputs.contains(name + ':' + births->name()))
      fail("{}:{} cannot be used: all scenarios have the same birth rate", name, births->name());
    const DesignByScenario& designs = designer.by_scenario();
    Setup setup = setup_of(name, with_people(designs.design(inputs, baseline_inputs, name), inputs), inputs);
    const auto same_cause = [](const Cause& a, const Cause& b) { return a.facts.name == b.facts.name; };
    if (!std::ranges::equal(setup.causes, baseline.causes, same_cause))
      fail("its inputs give other causes than the baseline's; name the causes, or give the baseline those inputs too");
    if (nonzero_correlations(setup.options) != nonzero_correlations(baseline.options))
      fail(
          "its inputs give other correlations of the risks than the baseline's, but all scenarios follow the same "
          "people");
    if (const std::optional<Inputs> for_rates = with_baseline_prevalences(inputs, baseline_inputs, name))
      setup.causes = with_prevalences(designs.design(*for_rates, baseline_inputs, name).causes, setup.causes);
    for (std::size_t at = 0; (!user_designed || designs.keeps_gbd_causes) && at < setup.causes.size(); ++at)
      keep_derived_rates(setup.causes[at], baseline.causes[at], inputs, name);
    setup.demography.baseline_causes = baseline.causes;
    setup.rebuilt = true;
    return setup;
  }
};

}  // namespace causeway::detail
