// What a diagram shows, in any language: states, labelled arrows, links between models, and risks.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/detail/find_state.hpp>
#include <causeway/results/series.hpp>
#include <causeway/study/detail/describe.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

struct SketchArrow {
  enum class Kind : std::uint8_t { plain, scheduled, balancing, death, birth };

  Kind kind;
  std::size_t from;  ///< For a birth, the same as `to`.
  std::size_t to;    ///< For a death, the same as `from`.
  std::string label;
  bool is_rate = false;  ///< So that scales and links can act on it.
};

inline std::string rate_label(const Rate& rate, const std::optional<TimeCurve>& curve) {
  if (!curve) return rate.name();
  std::string by_time = curve->name + " since entry";
  if (rate.name() == "1") return by_time;
  return by_time + " * " + (formula_of(rate).binding == Binding::sum ? '(' + rate.name() + ')' : rate.name());
}

inline std::string label_of(const Transition& arrow) {
  std::string when = arrow.balancing ? "balancing flow" : "at once";
  if (arrow.rate && !arrow.balancing) when = rate_label(*arrow.rate, arrow.by_time);
  if (arrow.stay && !arrow.stay->is_instant()) when = "after " + arrow.stay->name();
  return arrow.share ? fmt::format("{}, proportion {}", when, arrow.share->name()) : when;
}

inline std::string label_of(const Schedule& schedule) {
  return fmt::format("{}{}{}", schedule.when.name,
                     schedule.probability.name() == "1" ? "" : ", probability " + schedule.probability.name(),
                     schedule.same_people_key.empty() ? "" : ", the same people");
}

struct ModelSketch {
  const Model* model;
  std::string cause;
  std::vector<SketchArrow> arrows{};

  [[nodiscard]] bool is_instant(std::size_t state) const {
    return std::ranges::any_of(model->transitions, [&](const Transition& arrow) {
      return arrow.from == state && arrow.stay && arrow.stay->is_instant();
    });
  }

  /// Such as "well to ill".
  [[nodiscard]] std::string route(const SketchArrow& arrow) const {
    const std::string& from = model->states.at(arrow.from).name;
    if (arrow.kind == SketchArrow::Kind::birth) return "born in " + from;
    return arrow.kind == SketchArrow::Kind::death ? "death from " + from
                                                  : from + " to " + model->states.at(arrow.to).name;
  }
};

struct SketchPlace {
  std::size_t model;
  std::size_t index;  ///< Of a state or of an arrow.
};

struct SketchLink {
  SketchPlace state;
  std::optional<SketchPlace> arrow;  ///< Empty for background mortality.
  std::string risk;                  ///< Such as "relative risk 2".
  std::string scope;                 ///< Such as " in screening"; empty if it always acts.
};

/// What one effect of risks does to one rate.
struct SketchEffect {
  std::set<std::string> risks;       ///< Those that its formula reads.
  std::optional<SketchPlace> arrow;  ///< Empty for background mortality.
  std::string size;                  ///< Such as "relative risk sbp / 130".
};

struct SketchChange {
  std::string risk;
  std::optional<SketchPlace> state;  ///< The one that it holds in, if any.
  std::string label;
};

/// It refers to the causes, which must outlive it.
class Sketch {
 public:
  explicit Sketch(std::span<const Cause> causes) {
    for (const Cause& cause : causes) {
      for (const Model& model : cause.models) add_model(model, cause.facts.name);
    }
  }

  /// Adds what acts from outside, always or in one scenario.
  /// Throws `Error` for a state or rate that is not there.
  void add(const std::vector<Link>& more, const std::vector<Schedule>& schedules, const std::vector<Scale>& scales,
           const std::string& scenario = {}) {
    const std::string scope = scenario.empty() ? "" : " in " + scenario;
    for (const Schedule& schedule : schedules)
      add_schedule(models[find_state(schedule.transition.from).model], schedule, scope);
    for (const Link& link : more) {
      links.push_back(
          {find_state(link.state), find_arrow(link.target),
           fmt::format("relative risk {}{}", link.relative_risk.name(), link.corrected ? "" : ", uncorrected"), scope});
    }
    for (const Scale& scale : scales) {
      const std::optional<SketchPlace> arrow = find_arrow(scale.target);
      if (!arrow) continue;
      std::string& label = models[arrow->model].arrows[arrow->index].label;
      if (scale.factor != 1 || !scale.varying) label += fmt::format(", times {:g}", scale.factor);
      if (scale.varying) label.append(", times ").append(scale.varying->name());
      label += scope;
    }
  }

  void add_risks(const Options& options) {
    risks = options.risks;
    correlations = options.correlations;
    for (const ExposureEffect& effect : options.effects) {
      for (const Target& target : effect.on)
        effects.push_back(
            {risks_named_in(effect.relative_risk), find_arrow(target), "relative risk " + describe_size(effect)});
    }
    for (ExposureChange change : options.changes) {
      const std::optional<StateName> state = std::exchange(change.while_in, {});
      changes.push_back({change.risk, state ? std::optional(find_state(*state)) : std::nullopt, describe(change)});
    }
  }

  /// Such as "relative risk 2 on well to ill", with the model's name if `named`.
  [[nodiscard]] std::string label(const SketchLink& link, bool named) const {
    if (!link.arrow) return link.risk + (named ? " on deaths from other causes" : "") + link.scope;
    const ModelSketch& target = models[link.arrow->model];
    return fmt::format("{} on {}{}{}", link.risk, named ? target.model->name + ", " : "",
                       target.route(target.arrows[link.arrow->index]), link.scope);
  }

  std::vector<ModelSketch> models;
  std::vector<SketchLink> links;
  std::vector<Risk> risks;
  std::vector<Correlation> correlations;
  std::vector<SketchEffect> effects;
  std::vector<SketchChange> changes;

 private:
  using Kind = SketchArrow::Kind;

  void add_model(const Model& model, const std::string& cause) {
    ModelSketch& sketch = models.emplace_back(ModelSketch{&model, cause});
    for (const Transition& arrow : model.transitions) {
      if (arrow.fatal()) continue;
      sketch.arrows.push_back({arrow.balancing ? Kind::balancing : Kind::plain, arrow.from, arrow.to, label_of(arrow),
                               arrow.rate && !arrow.balancing});
    }
    for (const Schedule& schedule : model.schedules) add_schedule(sketch, schedule, "");
    for (const Transition& arrow : model.transitions) {
      if (arrow.fatal()) sketch.arrows.push_back({Kind::death, arrow.from, arrow.from, label_of(arrow)});
    }
    for (std::size_t index = 0; index < model.states.size(); ++index) {
      const State& state = model.states[index];
      if (state.excess_mortality)
        sketch.arrows.push_back(
            {Kind::death, index, index, rate_label(*state.excess_mortality, state.mortality_by_time), true});
      if (state.birth_prevalence)
        sketch.arrows.push_back({Kind::birth, index, index, "birth prevalence " + state.birth_prevalence->name()});
    }
  }

  static void add_schedule(ModelSketch& model, const Schedule& schedule, const std::string& scope) {
    const std::optional<std::size_t> from = state_in(*model.model, schedule.transition.from);
    const std::size_t to =
        schedule.transition.to ? state_in(*model.model, *schedule.transition.to).value_or(none) : none;
    if (from && schedule.each_cycle) {
      model.arrows.push_back({to == none ? Kind::death : Kind::plain, *from, to == none ? *from : to,
                              schedule.probability.name() + " each cycle", true});
      return;
    }
    if (!from || to == none)
      fail("the schedule \"{}\" is not between two states of {}", schedule.when.name, model.model->name);
    model.arrows.push_back({Kind::scheduled, *from, to, label_of(schedule) + (scope.empty() ? "" : ',' + scope)});
  }

  [[nodiscard]] SketchPlace find_state(const StateName& name) const {
    std::vector<const Model*> declared(models.size());
    std::ranges::transform(models, declared.begin(), &ModelSketch::model);
    const StateIndex found = detail::find_state(declared, name);
    return {found.model, found.state};
  }

  [[nodiscard]] std::optional<SketchPlace> find_arrow(const Target& target) const {
    if (is_background(target)) return std::nullopt;
    const SketchPlace from = find_state(target.from);
    const ModelSketch& model = models[from.model];
    for (std::size_t index = 0; index < model.arrows.size(); ++index) {
      const SketchArrow& arrow = model.arrows[index];
      if (arrow.is_rate && arrow.from == from.index &&
          (target.to ? arrow.kind == Kind::plain && state_in(*model.model, *target.to) == arrow.to
                     : arrow.kind == Kind::death))
        return SketchPlace{from.model, index};
    }
    fail("the diagram has no such rate out of {}:{}", model.model->name, model.model->states[from.index].name);
  }
};

}  // namespace causeway::detail
