// Compiles scales and links into the factors on each rate.
#pragma once

#include <causeway/compile/detail/early_years.hpp>
#include <causeway/compile/detail/resolve.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway::detail {

/// A corrected link from a model multiplies a rate by `1 + gain * (chance - prevalence)` on average, for someone with
/// that chance of being out of the model's first state. So it varies with exposures, if that chance does.
struct HeldLink {
  ExitIndex target;
  std::size_t model;
  Grid gain;
};

/// Adds the effects of a run's options to its exits.
class EffectCompiler {
 public:
  EffectCompiler(Sampler& sampler, Compiled& compiled) : sampler_(sampler), compiled_(compiled) {}

  void add_scale(const Scale& scale) {
    const ExitIndex target = find_exit(compiled_, scale.target);
    check_multiplier(compiled_, target, scale.factor, largest_multiplier(rate_at(compiled_, target)));
    Grid factor{{0}, {static_cast<double>(compiled_.start_year)}, {scale.factor, scale.factor}};
    if (scale.varying) {
      const std::string what = "the factor on " + describe_exit(compiled_, target);
      const Grid varying = sample(*scale.varying, what, domain_at(compiled_, target));
      warn_of_early_years(*scale.varying, what, varying, compiled_.start_year, 1, compiled_);
      factor = product_of(factor, varying, compiled_.start_year);
    }
    add(target, {none, {factor}});
  }

  /// Links from one model to one rate make one effect. The input rates already hold the links in `held`, at the
  /// prevalences of `baseline`, whether or not the run still has them.
  void add_links(const std::vector<Link>& links, const std::vector<Link>& held, const Compiled& baseline) {
    std::vector<ExitIndex> targets;
    std::vector<std::size_t> models;
    for (const auto* some : {&links, &held}) {
      for (const Link& link : *some) {
        const ExitIndex target = find_exit(compiled_, link.target);
        const std::size_t model = find_state(compiled_.models, link.state).model;
        bool done = false;
        for (std::size_t at = 0; at < models.size(); ++at) done |= models[at] == model && targets[at] == target;
        if (done) continue;
        targets.push_back(target);
        models.push_back(model);
        const Grid correction = correction_for(by_state(held, model, target), model, target, baseline);
        Effect effect{model, risks_of(by_state(links, model, target), model, target)};
        for (Grid& risk : effect.by_state) risk = product_of(risk, correction, compiled_.start_year);
        add(target, std::move(effect));
      }
    }
  }

  void add(ExitIndex target, Effect effect) {
    auto& effects = target == background_exit
                        ? compiled_.background_effects
                        : compiled_.models[target.model].states[target.state].exits[target.exit].effects;
    effects.push_back(std::move(effect));
    // In order of the source's name, so that the order in which causes and links are given moves no event.
    const auto name = [&](std::size_t place) {
      return effects[place].model == none ? "" : compiled_.models[effects[place].model].name;
    };
    for (std::size_t place = effects.size() - 1; place > 0 && name(place) < name(place - 1); --place)
      std::swap(effects[place], effects[place - 1]);
    double product = 1;
    for (const Effect& one : effects) product *= one.highest();
    check_multiplier(compiled_, target, product, largest_multiplier(rate_at(compiled_, target)));
  }

  std::vector<HeldLink> held_links;

 private:
  [[nodiscard]] std::string describe(StateIndex source, ExitIndex target) const {
    const CompiledModel& model = compiled_.models[source.model];
    return fmt::format("the link from {}:{} to {}", model.name, model.states[source.state].name,
                       describe_exit(compiled_, target));
  }

  void check_link(StateIndex source, ExitIndex target, bool repeated) const {
    if (repeated) fail("{} is given twice", describe(source, target));
    if (source.model == target.model)
      fail("{} stays within one model; give the state a rate of its own", describe(source, target));
    if (compiled_.models[source.model].states[source.state].is_instant()) {
      fail("{} could never act, since that state is left at once", describe(source, target));
    }
  }

  /// 1 outside the domain, where no data is needed.
  Grid sample(const Rate& factor, const std::string& what, const Domain& domain) {
    const Grid given = sampler_.sample(factor, what, domain, 1e9);
    return compact(tabulate_over({&given}, compiled_.start_year, [&](const Cell& cell) {
      return domain.contains(cell) && !std::isnan(given.at(cell)) ? given.at(cell) : 1;
    }));
  }

  static double prevalence_at(const CompiledModel& model, std::size_t state, const Cell& cell) {
    if (state != 0) return model.states[state].prevalence ? model.states[state].prevalence->at(cell) : 0;
    double rest = 1;
    for (std::size_t other = 1; other < model.states.size(); ++other) rest -= prevalence_at(model, other, cell);
    return rest;
  }

  /// The link to `target` from each of a model's states, or null.
  [[nodiscard]] std::vector<const Link*> by_state(const std::vector<Link>& links, std::size_t model,
                                                  ExitIndex target) const {
    std::vector<const Link*> found(compiled_.models[model].states.size());
    for (const Link& link : links) {
      const StateIndex source = find_state(compiled_.models, link.state);
      if (source.model != model || find_exit(compiled_, link.target) != target) continue;
      check_link(source, target, found[source.state] != nullptr);
      found[source.state] = &link;
    }
    return found;
  }

  std::vector<Grid> risks_of(const std::vector<const Link*>& links, std::size_t model, ExitIndex target) {
    std::vector<Grid> risks(links.size(), Grid{{0}, {0}, {1, 1}});
    for (std::size_t state = 0; state < links.size(); ++state) {
      if (links[state] == nullptr) continue;
      risks[state] = sample(links[state]->relative_risk, "the relative risk of " + describe({model, state}, target),
                            domain_at(compiled_, target).within(compiled_.models[model].states[state].possible));
    }
    return risks;
  }

  /// One over the mean relative risk of the corrected links.
  Grid correction_for(std::vector<const Link*> links, std::size_t index, ExitIndex target, const Compiled& baseline) {
    const std::string& name = compiled_.models[index].name;
    bool any = false;
    for (const Link*& link : links) {
      if (link != nullptr && !link->corrected) link = nullptr;
      any |= link != nullptr;
    }
    if (!any) return {{0}, {0}, {1, 1}};
    const CompiledModel& model = baseline.models[find_named(baseline.models, name, "baseline model")];
    const std::vector<Grid> risks = risks_of(links, index, target);
    std::vector<const Grid*> grids;
    for (const CompiledState& state : model.states) {
      if (state.prevalence) grids.push_back(&*state.prevalence);
    }
    std::vector<std::size_t> before(links.size());  // each linked state's place in the baseline's model
    for (std::size_t state = 0; state < links.size(); ++state) {
      if (links[state] == nullptr) continue;
      before[state] = find_named(model.states, compiled_.models[index].states[state].name, "baseline state");
      grids.push_back(&risks[state]);
      if (before[state] == 0 || model.states[before[state]].prevalence) continue;
      add_once(compiled_.notes,
               {Note::Kind::remark,
                fmt::format("The rate is not corrected for {}, since that state has no input prevalence.",
                            describe({index, state}, target))});
    }
    Grid correction = tabulate_over(grids, compiled_.start_year, [&](const Cell& cell) {
      double mean = 1;
      for (std::size_t state = 0; state < links.size(); ++state) {
        if (links[state] != nullptr) mean += prevalence_at(model, before[state], cell) * (risks[state].at(cell) - 1);
      }
      if (mean < 1e-9) {
        fail("the links from {} to {} leave no one at risk for {}, so the input rate cannot be kept", name,
             describe_exit(compiled_, target), cell.describe());
      }
      return 1 / mean;
    });
    held_links.push_back({target, index, tabulate_over({&correction}, compiled_.start_year, [&](const Cell& cell) {
                            const double others = 1 - prevalence_at(model, 0, cell);
                            const double in_first = links[0] == nullptr ? 1 : risks[0].at(cell);
                            return others > 0 ? (1 - in_first * correction.at(cell)) / others : 0;
                          })});
    return correction;
  }

  Sampler& sampler_;
  Compiled& compiled_;
};

}  // namespace causeway::detail
