// Lives are lived piece by piece. In each piece every exit draws a wait afresh, and the shortest wins.
#include <reference/risk_laws.hpp>
#include <reference/simulator.hpp>
#include <utility>

namespace reference {

std::size_t slot(const Quantity& quantity, std::size_t part) {
  const auto& [model, from, to] = quantity.place;
  std::size_t index = static_cast<std::size_t>(quantity.count) * (most_models + 1) + std::min(model, most_models);
  index = (index * most_states + from) * (most_states + 1) + std::min(to, most_states);
  return index * parts + part;
}

namespace {

/// Birth dates are binary fractions, so that a stay which ends on a birthday does so exactly.
double rounded(double time) { return std::ceil(time * 0x1p30) * 0x1p-30; }

class Simulator {
 public:
  Simulator(const World& world, std::uint64_t seed) : world_(world), dice_(seed) {}

  void add_family() {
    waiting_.push_back(founder());
    while (!waiting_.empty()) {
      Person person = waiting_.back();
      waiting_.pop_back();
      start(person);
      while (!person.dead && person.now < world_.length && !person.has_reached(world_.exit_age)) live_a_piece(person);
    }
    for (const std::size_t index : touched_) {
      const double value = std::exchange(family_[index], 0);
      sums[index].values += value;
      sums[index].sizes += std::abs(value);
      sums[index].squares += value * value;
    }
    touched_.clear();
  }

  std::vector<Sums> sums = std::vector<Sums>(slot({Count::qalys, {none, most_states - 1}}, parts));

 private:
  Person founder() {
    double people = 0;
    Group chosen;
    for (const Group& group : world_.groups) {
      people += group.people;
      if (dice_.chance(group.people / people)) chosen = group;
    }
    return {.male = chosen.male, .born = -rounded(dice_.between(chosen.youngest, chosen.oldest))};
  }

  void start(Person& person) {
    const bool newborn = person.born == person.now;
    person.reluctance = {dice_.uniform(), dice_.uniform()};
    if (world_.risks) risks_.start(person, dice_);
    for (std::size_t model = 0; model < world_.models.size(); ++model) {
      const Model& states = world_.models[model];
      std::size_t state = states.size() - 1;
      double left = dice_.uniform();
      if (const double prevalence = 1 - share_in(states, 0, &State::prevalence, person);
          world_.risks && !newborn && prevalence > 0)
        left *= prevalence / risks_.means(person).chance_ill(model, person);
      for (; state > 0; --state) {
        left -= share_in(states, state, newborn ? &State::birth_prevalence : &State::prevalence, person);
        if (left < 0) break;
      }
      enter(person, model, state);
      if (!newborn && !world_.fresh) burn_in(person, model);
    }
  }

  /// Sends in entrants at random times over a long past, until one is still there at the start.
  void burn_in(Person& person, std::size_t model) {
    const State& state = world_.models[model][person.state[model]];
    double past = longest(state.stay);
    for (const Flow& flow : state.flows) {
      if (flow.curve.kind != Curve::Kind::level) past = std::min(past, -person.born);
    }
    if (past == never || past == 0) return;
    for (const Flow& flow : state.flows) {
      while (person.read(flow.rate) * cumulative(flow.curve, past * 0.7) > 16) past *= 0.7;
    }
    for (bool there = false; !there;) {
      const double spent = dice_.between(0, past);
      person.entered[model] = -spent;
      person.stay_ends[model] = draw_length(state.stay, dice_) - spent;
      there = person.stay_ends[model] > 0;
      for (const Flow& flow : state.flows) {
        there = there && person.read(flow.rate) * cumulative(flow.curve, spent) < -std::log(dice_.uniform());
      }
    }
  }

  void enter(Person& person, std::size_t model, std::size_t state) {
    person.state[model] = state;
    person.entered[model] = person.now;
    person.stay_ends[model] = person.now + draw_length(world_.models[model][state].stay, dice_);
  }

  void live_a_piece(Person& person) {
    if (world_.risks) risks_.begin_piece(person);
    if (end_a_stay(person) || hold_occasion(person)) return;
    const double end = next_change(person);
    double wait = end - person.now;
    std::optional<Arrow> winner;
    const auto race = [&](const Arrow& arrow, const Curve& curve, double rate, double spent) {
      if (world_.risks) rate *= risks_.factor(arrow, person);
      const double drawn = draw_wait(curve, rate * factor_on(arrow, world_, person), spent, wait, dice_);
      if (drawn < wait) winner = arrow;
      wait = std::min(wait, drawn);
    };
    race({}, {}, person.read(world_.mortality), 0);
    for (std::size_t model = 0; model < world_.models.size(); ++model) {
      const std::size_t from = person.state[model];
      const double spent = person.now - person.entered[model];
      for (const auto& [fork, rate, curve] : world_.models[model][from].flows) {
        const double share = fork.other ? person.read(fork.share) : 1;
        race({model, from, fork.to}, curve, person.read(rate) * share, spent);
        if (fork.other) race({model, from, *fork.other}, curve, person.read(rate) * (1 - share), spent);
      }
    }
    give_birth(person, wait);
    accrue(person, wait);
    const bool happens = winner && !is_spared(person, *winner, person.now + wait);
    person.now = winner ? person.now + wait : end;
    if (happens) take(person, *winner);
  }

  /// Rates that move within a piece race at their highest, and then only a share of their wins count.
  bool is_spared(const Person& person, const Arrow& arrow, double time) {
    double share = arrow == Arrow{} ? std::exp(-world_.mortality_decline * time) : 1;
    if (world_.risks) share *= risks_.factor(arrow, person, time) / risks_.factor(arrow, person);
    return share < 1 && !dice_.chance(share);
  }

  /// The next moment at which a number, a part of the results or anything but a rate may change things.
  [[nodiscard]] double next_change(const Person& person) const {
    double next = std::min(world_.length, std::floor(person.now) + 1);
    const auto consider = [&](double time) { next = time > person.now ? std::min(next, time) : next; };
    for (const double age : {world_.old_age, world_.exit_age}) consider(person.born + age);
    for (const double age : world_.age_steps) consider(person.born + age);
    for (const double time : world_.time_steps) consider(time);
    for (const double time : person.stay_ends) consider(time);
    for (const Schedule& schedule : world_.schedules) {
      for (const double time : schedule.times) consider(schedule.by_age ? person.born + time : time);
    }
    return next;
  }

  bool end_a_stay(Person& person) {
    for (std::size_t model = 0; model < world_.models.size(); ++model) {
      if (person.stay_ends[model] > person.now) continue;
      const Fork& fork = world_.models[model][person.state[model]].stay->fork;
      const bool first = !fork.other || dice_.chance(person.read(fork.share));
      take(person, {model, person.state[model], first ? fork.to : *fork.other});
      return true;
    }
    return false;
  }

  bool hold_occasion(Person& person) {
    if (std::exchange(person.last_occasion, person.now) == person.now) return false;
    std::array<bool, most_models> moved{};
    for (std::size_t to = 0; to < most_states; ++to) {
      for (const auto& [arrow, by_age, times, probability, attenders, in_model] : world_.schedules) {
        if (arrow.to != to || moved[arrow.model] || person.state[arrow.model] != arrow.from) continue;
        const double origin = by_age ? person.born : 0;
        if (std::none_of(times.begin(), times.end(), [&](double time) { return origin + time == person.now; }))
          continue;
        moved[arrow.model] = (attenders ? person.reluctance[*attenders] : dice_.uniform()) < person.read(probability);
        if (moved[arrow.model]) take(person, arrow);
      }
    }
    return moved != std::array<bool, most_models>{};
  }

  void give_birth(const Person& parent, double span) {
    const double rate = parent.read(world_.birth_rate);
    double after = draw_wait({}, rate, 0, span, dice_);
    while (after < span) {
      const double time = rounded(parent.now + after);
      waiting_.push_back({.male = dice_.chance(world_.male_births), .born = time, .now = time});
      after += draw_wait({}, rate, 0, span, dice_);
    }
  }

  void take(Person& person, const Arrow& arrow) {
    if (person.now >= world_.length) return;
    const double health = std::exp(-health_force_ * person.now);
    for (const auto& [kind, place, amount, category, by_level] : world_.worths) {
      if (place != arrow) continue;
      const double each = person.read(amount) * (by_level ? risks_.exposures[1] : 1);
      if (kind == Worth::Kind::qaly_loss) add(person, {Count::qalys}, -each, -each * health);
      if (kind != Worth::Kind::event_cost) continue;
      add(person, {Count::costs, {none, category}}, each, each * std::exp(-cost_force_ * person.now));
    }
    person.dead = arrow.to == none;
    add(person, {person.dead ? Count::deaths : Count::moves, arrow}, 1, health);
    if (!person.dead) return enter(person, arrow.model, arrow.to);
    const double lost = years_left(person.now - person.born);
    add(person, {Count::ylls}, lost, present_value(health_force_, person.now, lost));
  }

  void accrue(const Person& person, double span) {
    const double health = present_value(health_force_, person.now, span);
    double able = 1;
    for (std::size_t model = 0; model < world_.models.size(); ++model) {
      const double weight = person.read(world_.models[model][person.state[model]].disability);
      add(person, {Count::person_time, {model, person.state[model]}}, span, health);
      add(person, {Count::ylds, {model}}, weight * span, weight * health);
      able *= 1 - weight;
    }
    add(person, {Count::ylds}, (1 - able) * span, (1 - able) * health);
    double utility = 1;
    for (const auto& [kind, place, amount, category, by_level] : world_.worths) {
      if (place.model != none && person.state[place.model] != place.from) continue;
      const double each = person.read(amount) * (by_level ? risks_.exposures[1] : 1);
      if (kind == Worth::Kind::utility) utility *= each;
      if (kind != Worth::Kind::state_cost) continue;
      add(person, {Count::costs, {none, category}}, each * span, each * present_value(cost_force_, person.now, span));
    }
    add(person, {Count::qalys}, utility * span, utility * health);
    for (std::size_t risk = 0; risk < risk_count; ++risk)
      add(person, {Count::exposure, {none, risk}}, risks_.exposures[risk] * span, risks_.exposures[risk] * health);
    add(person, {Count::costs, {none, 0}}, risks_.cost * span,
        risks_.cost * present_value(cost_force_, person.now, span));
  }

  /// What `span` years from `time` on are worth at the start.
  static double present_value(double force, double time, double span) {
    return force == 0 ? span : -std::exp(-force * time) * std::expm1(-force * span) / force;
  }

  void add(const Person& person, const Quantity& quantity, double value, double discounted_value) {
    if (value == 0) return;
    const std::size_t first = slot(quantity, whole);
    const auto year = std::min(static_cast<Part>(first_year + static_cast<std::size_t>(person.now)), later_years);
    const Part age_group = person.has_reached(world_.old_age) ? old : young;
    for (const Part part : {whole, discounted, person.male ? males : females, age_group, year}) {
      if (family_[first + part] == 0) touched_.push_back(first + part);
      family_[first + part] += part == discounted ? discounted_value : value;
    }
  }

  const World& world_;
  Dice dice_;
  RiskHistory risks_{world_};
  double cost_force_ = std::log1p(world_.cost_discount);
  double health_force_ = std::log1p(world_.health_discount);
  std::vector<Person> waiting_;
  std::vector<double> family_ = std::vector<double>(sums.size());
  std::vector<std::size_t> touched_;
};

}  // namespace

std::vector<Sums> simulate(const World& world, int founders, std::uint64_t seed) {
  Simulator simulator(world, seed);
  for (int family = 0; family < founders; ++family) simulator.add_family();
  return simulator.sums;
}

}  // namespace reference
