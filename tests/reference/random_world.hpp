// Makes up a world from a seed. Each has a few of the features, so that they are met alone and together.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <reference/world.hpp>

namespace reference {

/// Every transition and way to die in a world, or only those that have a rate.
inline std::vector<Arrow> arrows_of(const World& world, bool only_rates) {
  std::vector<Arrow> arrows{{}};
  const auto add = [&](const Arrow& arrow) {
    if (std::find(arrows.begin(), arrows.end(), arrow) == arrows.end()) arrows.push_back(arrow);
  };
  for (std::size_t model = 0; model < world.models.size(); ++model) {
    for (std::size_t from = 0; from < world.models[model].size(); ++from) {
      const State& state = world.models[model][from];
      const auto add_fork = [&](const Fork& fork) {
        add({model, from, fork.to});
        if (fork.other) add({model, from, *fork.other});
      };
      for (const Flow& flow : state.flows) add_fork(flow.fork);
      if (state.stay && !only_rates) add_fork(state.stay->fork);
    }
  }
  for (const Schedule& schedule : world.schedules) {
    if (!only_rates) add(schedule.arrow);
  }
  return arrows;
}

/// What a world has more of than most, so that rules which need several features at once are met often.
enum class Theme : std::uint8_t {
  plain,
  dates,          ///< Rates and values that change within a year, by tables and by callables.
  first_moments,  ///< Occasions just as people enter states that are left quickly at first.
  priced_visits,  ///< Schedules with costs, in the models and outside them.
  risks,          ///< Two correlated risks, with effects, lags, changes and costs.
};

class WorldMaker {
 public:
  WorldMaker(std::uint64_t seed, int most_timed, Theme theme) : dice_(seed), timed_left_(most_timed), theme_(theme) {}

  World make() {
    add_people();
    const bool linked = dice_.chance(0.5) && theme_ != Theme::risks;
    const std::size_t models = linked ? pick({2U, 2U, 2U, 3U}) : pick({1U, 1U, 2U});
    while (world_.models.size() < models) add_model();
    for (std::size_t count = linked ? 1 + dice_.below(4) : 0; count > 0; --count) add_link();
    for (std::size_t count = pick({0U, 0U, 1U, 3U}); count > 0; --count) add_scale();
    if (dice_.chance(0.5) || theme_ == Theme::dates || theme_ == Theme::priced_visits) add_worths();
    if (theme_ == Theme::risks) add_risks();
    return world_;
  }

 private:
  enum class Pace : std::uint8_t { slow, fast, instant };

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[dice_.below(choices.size())];
  }

  template <class T>
  T pick(const std::vector<T>& choices) {
    return choices[dice_.below(choices.size())];
  }

  double spread(double low, double high) { return low * std::pow(high / low, dice_.uniform()); }

  /// A number that is at most `base`.
  Number varied(double base) {
    Number number{base};
    if (!varying_) return number;
    const auto factor = [&] { return dice_.chance(0.1) ? 0 : dice_.between(0.2, 0.8); };
    if (dice_.chance(0.3)) number.male = factor();
    if (dice_.chance(0.4)) number = {base, number.male, pick(world_.age_steps), factor()};
    if (dice_.chance(theme_ == Theme::dates ? 0.7 : 0.3))
      number = {base, number.male, number.from_age, number.older, pick(world_.time_steps), factor()};
    number.by_callable = theme_ == Theme::dates && number.from_time < never && dice_.chance(0.4);
    return number;
  }

  /// The same as `varied`, but half of them rise with age.
  Number varied_rate(double base) {
    Number number = varied(base);
    if (number.older > 0 && dice_.chance(0.5)) {
      number.base *= number.older;
      number.older = 1 / number.older;
    }
    return number;
  }

  void add_people() {
    if (dice_.chance(0.3)) {
      const double age = youngest_ + pick({0.0, 1.0, 1.5});
      world_.groups = {{false, age, age}};
      if (dice_.chance(0.5)) world_.groups.push_back({true, age, age});
    } else {
      for (const bool male : {false, true}) {
        world_.groups.push_back({male, youngest_, youngest_ + 2, dice_.between(100, 900)});
        world_.groups.push_back({male, youngest_ + 2, youngest_ + 5, dice_.between(100, 900)});
      }
    }
    world_.fresh = dice_.chance(0.3) || steep_;
    world_.length = pick({2.5, 3.0, 4.0});
    world_.old_age = youngest_ + 3;
    if (varying_) world_.age_steps = {youngest_ + pick({0.5, 1.0, 2.0}), youngest_ + pick({2.7, 3.0, 4.0})};
    if (varying_) world_.time_steps = {pick({1.0, 1.5, 2.0})};
    if (theme_ == Theme::dates)
      world_.time_steps = {pick({0.25, 0.5, 1.75}), dice_.between(0, 1), dice_.between(0, 2.5)};
    if (dice_.chance(0.2)) world_.exit_age = youngest_ + 5.3;
    if (dice_.chance(0.8)) world_.mortality = varied_rate(spread(0.02, 0.4));
    if (dice_.chance(0.3)) world_.birth_rate = varied_rate(spread(0.1, 0.5));
    if (theme_ == Theme::dates && dice_.chance(0.4)) {
      world_.mortality.base *= 3;
      world_.mortality_decline = dice_.between(0.5, 1.5);
    }
    world_.male_births = dice_.between(0.3, 0.7);
    world_.cost_discount = pick({0.0, 0.03, 0.4});
    world_.health_discount = pick({0.0, 0.05, 0.25});
  }

  /// A time on a grid of quarter years, where stays, birthdays and occasions coincide. Whether a death in one model
  /// comes before another model's event of the same minute is left open, so with fatal shares each has its own grid.
  [[nodiscard]] double on_grid(double time) const {
    constexpr std::array<double, most_models> offsets{0, 127 / 4096.0, 179 / 4096.0};
    return time + (fatal_shares_ ? offsets[world_.models.size()] : 0);
  }

  Curve curve() {
    using enum Curve::Kind;
    if (steep_) return {pick({weibull, weibull_ph, log_logistic}), spread(0.15, 0.3), spread(0.5, 2)};
    if (!by_time_ || dice_.chance(0.6)) return {};
    const Curve::Kind kind = pick({steps, weibull, weibull_ph, gompertz, log_logistic, lognormal, fading});
    if (kind == steps) return {kind, pick({0.0, 1.0, 5.0}), pick({0.1, 0.5, 1.0})};
    if (kind == gompertz) return {kind, pick({-2.0, -0.3, 0.2, 1.0}), spread(0.2, 2)};
    return {kind, spread(0.35, kind == lognormal ? 1.5 : 4), spread(0.2, 3)};
  }

  Stay stay() {
    using enum Stay::Kind;
    const Stay::Kind kind = pick({fixed, fixed, uniform, weibull, lognormal});
    if (steep_ && kind == weibull) return {kind, spread(0.25, 0.4), spread(0.1, 1)};
    if (kind == fixed) return {kind, on_grid(pick({28 / 365.25, 0.25, 0.5, 1.0, 1.0, 5.0}))};
    if (kind == uniform) return {kind, spread(0.02, 0.5), spread(0.6, 4)};
    return {kind, kind == weibull ? spread(0.7, 5) : spread(0.2, 0.8), spread(0.1, 3)};
  }

  /// Takes one or two of the states that are still `open`.
  Fork fork(std::vector<std::size_t>& open) {
    const auto take = [&] {
      const std::size_t state = pick(open);
      std::erase(open, state);
      return state;
    };
    const std::size_t to = take();
    if (open.empty() || dice_.chance(0.5)) return {to};
    return {to, take(), varied(dice_.between(0.2, 0.9))};
  }

  State state(std::size_t index, const std::vector<Pace>& paces) {
    // No loop is made of brief states alone.
    std::vector<std::size_t> open;
    for (std::size_t to = 0; to < paces.size(); ++to) {
      if (to > index || (to < index && (paces[index] == Pace::slow || paces[to] == Pace::slow))) open.push_back(to);
    }
    State made;
    const bool timed =
        paces[index] != Pace::instant && timed_left_ > 0 && (steep_ || dice_.chance(0.3 * timed_left_ + 0.2));
    if (paces[index] == Pace::instant || (timed && stays_ && dice_.chance(0.5))) {
      made.stay = paces[index] == Pace::instant ? Stay{} : stay();
      made.stay->fork = fork(open);
      if (fatal_shares_ && dice_.chance(0.6))
        made.stay->fork = {made.stay->fork.to, none, varied(dice_.between(0.6, 1))};
    }
    if (paces[index] == Pace::instant) return made;
    if (dice_.chance(0.6)) made.disability = varied(dice_.between(0.05, 0.9));
    const double speed = paces[index] == Pace::fast ? pick({300.0, 1e4, 1e6, 1e9}) : 1;
    const auto flow = [&](const Fork& where, double low) -> Flow {
      if (speed > 1) return {where, {speed * (dice_.chance(0.5) ? 1 : spread(low, 1))}};
      return {where, varied_rate(dice_.chance(0.1) ? pick({1e-9, 12.0}) : spread(low, 20 * low)),
              timed ? curve() : Curve{}};
    };
    while (!open.empty() && dice_.chance(made.flows.empty() && !made.stay ? 0.95 : 0.5)) {
      made.flows.push_back(flow(fork(open), 0.1));
    }
    if (dice_.chance(0.4)) made.flows.push_back(flow({}, 0.03));
    const auto by_time = [](const Flow& one) { return one.curve.kind != Curve::Kind::level; };
    if (made.stay || std::any_of(made.flows.begin(), made.flows.end(), by_time)) --timed_left_;
    return made;
  }

  void add_model() {
    std::vector<Pace> paces(2 + dice_.below(most_states - 1), Pace::slow);
    for (Pace& pace : paces) {
      if (fast_ && dice_.chance(0.35)) pace = Pace::fast;
      if (instant_ && dice_.chance(0.35)) pace = Pace::instant;
    }
    // The stepper cannot tell a wait of under a minute from none, so no one starts one just as something else is due.
    const auto can_start = [&](Pace pace) {
      if (pace == Pace::fast) return !scheduled_ && !instant_;
      return pace == Pace::slow || world_.models.empty();
    };
    if (!can_start(paces[0]) || dice_.chance(0.6)) paces[0] = Pace::slow;
    if (paces[0] != Pace::slow) paces[1] = Pace::slow;
    Model model;
    for (std::size_t index = 0; index < paces.size(); ++index) {
      model.push_back(state(index, paces));
      if (index == 0 || !can_start(paces[index])) continue;
      if (dice_.chance(0.7)) model.back().prevalence = varied_rate(dice_.between(0.1, 0.3));
      if (dice_.chance(0.4)) model.back().birth_prevalence = varied(dice_.between(0.1, 0.3));
    }
    for (std::size_t count = scheduled_ ? dice_.below(4) + (theme_ == Theme::plain ? 0 : 1) : 0; count > 0; --count)
      add_schedule(paces);
    world_.models.push_back(model);
  }

  void add_schedule(const std::vector<Pace>& paces) {
    const std::size_t from = dice_.chance(0.4) ? 0 : dice_.below(paces.size());
    const std::size_t to = (from + 1 + dice_.below(paces.size() - 1)) % paces.size();
    Schedule schedule{{world_.models.size(), from, to}, dice_.chance(0.6)};
    if (steep_) schedule.by_age = false;
    schedule.in_model = theme_ == Theme::priced_visits && dice_.chance(0.7);
    const double first = (schedule.by_age ? youngest_ : 0) + (steep_ ? 0 : pick({0.0, 0.5, 1.0, 2.0}));
    const double interval = pick({0.5, 1.0, 1.0});
    for (int round = pick({0, 2, 4}); round >= 0; --round) {
      schedule.times.insert(schedule.times.begin(), on_grid(first + round * interval));
    }
    schedule.probability = varied_rate(dice_.chance(0.2) ? 1 : dice_.between(0.2, 0.9));
    schedule.probability.base *= schedule.probability.older > 1 ? 0.99 : 1;
    if (dice_.chance(0.4)) schedule.attenders = pick({0U, 0U, 1U});
    const bool repeated = std::any_of(world_.schedules.begin(), world_.schedules.end(), [&](const Schedule& other) {
      return other.arrow == schedule.arrow && other.times == schedule.times;
    });
    if (!repeated && paces[from] == Pace::slow) world_.schedules.push_back(schedule);
  }

  [[nodiscard]] bool is_instant(std::size_t model, std::size_t state) const {
    const std::optional<Stay>& stay = world_.models[model][state].stay;
    return stay && stay->kind == Stay::Kind::instant;
  }

  void add_link() {
    const std::size_t model = dice_.below(world_.models.size());
    std::vector<Arrow> targets = arrows_of(world_, true);
    std::erase_if(targets, [&](const Arrow& arrow) { return arrow.model == model; });
    Link link{model, dice_.below(world_.models[model].size()), pick(targets)};
    if (!world_.links.empty() && world_.links.back().target.model != model && dice_.chance(0.4)) {
      link.target = world_.links.back().target;
    }
    link.relative_risk = varied_rate(pick({0.0, 0.3, 2.0, 4.0, 10.0}));
    // The first state may hold everyone, and a risk of 0 for everyone cannot be corrected.
    const Number& risk = link.relative_risk;
    link.corrected = dice_.chance(0.7) && (link.state > 0 || risk.base * risk.male * risk.older * risk.later > 0);
    const bool repeated = std::any_of(world_.links.begin(), world_.links.end(), [&](const Link& other) {
      return other.model == model && other.state == link.state && other.target == link.target;
    });
    if (!repeated && !is_instant(model, link.state)) world_.links.push_back(link);
  }

  void add_scale() {
    Scale scale{pick(arrows_of(world_, true)), varied_rate(pick({0.0, 0.3, 0.6, 3.0, 7.0})), dice_.chance(0.5)};
    if (scale.by_host) scale.factor.older = 1;
    if (scale.by_host && world_.birth_rate.base > 0) scale.factor.male = 1;
    world_.scales.push_back(scale);
  }

  void add_worths() {
    using enum Worth::Kind;
    const auto maybe = [&](Worth::Kind kind, const Arrow& place, double low, double high) {
      if (dice_.chance(0.4)) world_.worths.push_back({kind, place, varied(dice_.between(low, high)), dice_.below(2)});
    };
    maybe(utility, {}, 0.5, 1);
    for (std::size_t model = 0; model < world_.models.size(); ++model) {
      for (std::size_t from = 0; from < world_.models[model].size(); ++from) {
        if (is_instant(model, from)) continue;
        maybe(state_cost, {model, from}, -200, 1000);
        maybe(utility, {model, from}, model == 0 ? -0.3 : 0, 1);
      }
    }
    for (const Arrow& arrow : arrows_of(world_, false)) {
      maybe(event_cost, arrow, -200, 1000);
      maybe(qaly_loss, arrow, -0.2, 1);
    }
  }

  void add_risks() {
    Risks risks{pick({0.0, 0.5, 1.125}), {4}, dice_.between(0.5, 1), dice_.chance(0.4), pick({0.0, 0.6, -0.4})};
    if (varying_) risks.median = {4, 1.1, pick(world_.age_steps), 1.2, pick(world_.time_steps), 0.8};
    const std::vector<Arrow> arrows = arrows_of(world_, true);
    while (risks.effects.size() < most_effects) {
      // Half are on the first two arrows after the background, which are mostly onsets.
      const std::size_t target = dice_.chance(0.5) ? (1 + dice_.below(2)) % arrows.size() : dice_.below(arrows.size());
      risks.effects.push_back({arrows[target], varied(dice_.between(0.2, 0.5)), pick({0.0, 2.0, -1.0}),
                               pick({0.0, 0.6, 0.6}), pick({0.0, 4.0}), pick({0.0, 0.0, 0.7, 5.0}),
                               dice_.chance(0.85)});
    }
    for (std::size_t count = dice_.below(most_changes + 1); count > 0; --count) {
      Change change{pick({0U, 1U, 1U}), pick({0.0, -1.0, 0.5}), pick({4.0, 9.0}), varied(pick({0.5, 1.0}))};
      if (varying_ && dice_.chance(0.4)) change.from = pick(world_.time_steps);
      const std::size_t model = dice_.below(world_.models.size());
      const std::size_t state = dice_.below(world_.models[model].size());
      if (dice_.chance(0.6) && !is_instant(model, state)) change.while_in = {model, state};
      change.cost = pick({0.0, 300.0});
      risks.changes.push_back(change);
    }
    // Whether an event's cost sees another model's event of the same moment is left open.
    for (Worth& worth : world_.worths) {
      const bool in_order = worth.kind == Worth::Kind::event_cost && world_.models.size() == 1;
      worth.by_level = (worth.kind == Worth::Kind::state_cost || in_order) && dice_.chance(0.5);
    }
    world_.risks = risks;
  }

  Dice dice_;
  int timed_left_;
  Theme theme_;
  bool steep_ = theme_ == Theme::first_moments;
  World world_;
  double youngest_ = pick({0.0, 40.0});
  bool varying_ = dice_.chance(0.7) || theme_ == Theme::dates;
  bool stays_ = dice_.chance(0.6);
  bool by_time_ = dice_.chance(0.5);
  bool fast_ = dice_.chance(0.35) && theme_ != Theme::risks;
  bool instant_ = dice_.chance(0.35);
  bool fatal_shares_ = dice_.chance(0.4);
  bool scheduled_ = dice_.chance(0.45) || steep_ || theme_ == Theme::priced_visits;
};

/// At most `most_timed` of its states have a stay or a rate by time, which are what the solver's time goes on.
inline World random_world(std::uint64_t seed, int most_timed, Theme theme = Theme::plain) {
  return WorldMaker(seed, most_timed, theme).make();
}

/// The same world over 25 years, with fewer births and deaths, and with most exits slower so that old entrants remain.
inline World prolonged(World world) {
  world.length = 25;
  world.exit_age += 18;
  world.mortality.base /= 10;
  world.birth_rate.base /= 10;
  for (Model& model : world.models) {
    for (State& state : model) {
      for (Flow& flow : state.flows) flow.rate.base /= 8;
    }
  }
  return world;
}

}  // namespace reference
