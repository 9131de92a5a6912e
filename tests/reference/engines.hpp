// Declares a world to the library, and runs it in each engine.
#pragma once

#include <causeway/simulation/simulation.hpp>
#include <causeway/solver/expect.hpp>
#include <causeway/study/run_study.hpp>
#include <reference/world.hpp>

namespace reference {

namespace cw = causeway;

inline constexpr int start_year = 2020;

inline std::string model_name(std::size_t model) { return fmt::format("model{}", model); }
inline std::string state_name(std::size_t state) { return fmt::format("state{}", state); }
inline std::string category_name(std::size_t category) { return fmt::format("category{}", category); }
inline cw::StateName name_of(std::size_t model, std::size_t state) { return {model_name(model), state_name(state)}; }

inline cw::Target target_of(const Arrow& arrow) {
  if (arrow.model == none) return cw::background_mortality();
  if (arrow.to == none) return cw::excess_mortality(name_of(arrow.model, arrow.from));
  return cw::transition(name_of(arrow.model, arrow.from), name_of(arrow.model, arrow.to));
}

inline cw::Rate rate_of(const Number& number) {
  cw::Rate rate = number.base;
  const auto step = [&](cw::Bin before, cw::Bin after, double factor) {
    before.value = 1;
    after.value = factor;
    if (factor != 1) rate = rate * cw::Table("step", {before, after});
  };
  const double year = start_year + number.from_time;
  step({.sex = cw::Sex::female}, {.sex = cw::Sex::male}, number.male);
  step({.ages{0, number.from_age}}, {.ages{number.from_age, 125}}, number.older);
  if (number.by_callable)
    return rate * cw::Rate([=](cw::Sex, double, double now) { return now < year ? 1 : number.later; });
  step({.years{start_year, year}}, {.years{year, start_year + 10}}, number.later);
  return rate;
}

inline std::optional<cw::TimeCurve> curve_of(const Curve& curve) {
  namespace since = cw::since_entry;
  const double a = curve.a;
  const double b = curve.b;
  switch (curve.kind) {
    case Curve::Kind::level:
      break;
    case Curve::Kind::steps:
      return since::table({{0, a}, {b, 0.2}}).curve;
    case Curve::Kind::weibull:
      return since::weibull({.shape = a, .scale = cw::years(b)}).curve;
    case Curve::Kind::weibull_ph:
      return since::weibull_ph({.shape = a, .hazard_by_one_year = b}).curve;
    case Curve::Kind::gompertz:
      return since::gompertz({.at_entry = b, .growth = a}).curve;
    case Curve::Kind::log_logistic:
      return since::log_logistic({.shape = a, .median = cw::years(b)}).curve;
    case Curve::Kind::lognormal:
      return since::lognormal({.median = cw::years(b), .sigma = a}).curve;
    case Curve::Kind::fading:
      return since::hazard("fading", [=](double t) { return a / (b + t); }).curve;
  }
  return {};
}

inline cw::Stay stay_of(const Stay& stay) {
  if (stay.kind == Stay::Kind::fixed) return cw::years(stay.a);
  if (stay.kind == Stay::Kind::uniform) return cw::Stay::uniform(cw::years(stay.a), cw::years(stay.b));
  if (stay.kind == Stay::Kind::weibull) return cw::Stay::weibull(stay.a, cw::years(stay.b));
  if (stay.kind == Stay::Kind::lognormal) return cw::Stay::lognormal(cw::years(stay.b), stay.a);
  return cw::detail::instant_stay();
}

/// Rows need their shape at compile time, so this fills in the fields that they would.
inline cw::Cause cause_of(const Model& states, const std::string& name) {
  enum class Any : std::uint8_t { first };
  cw::Model model{name, cw::state<Any::first>("")};
  model.states.clear();
  for (std::size_t from = 0; from < states.size(); ++from) {
    const State& state = states[from];
    cw::State declared{.name = state_name(from)};
    if (state.disability.base > 0) declared.disability_weight = rate_of(state.disability);
    if (state.prevalence.base > 0) declared.prevalence = rate_of(state.prevalence);
    if (state.birth_prevalence.base > 0) declared.birth_prevalence = rate_of(state.birth_prevalence);
    const auto add = [&](cw::Transition arrow, const Fork& fork) {
      if (fork.other) arrow.split = {rate_of(fork.share), 1 - rate_of(fork.share)};
      for (std::size_t branch = 0; branch < (fork.other ? 2U : 1U); ++branch) {
        const std::size_t to = branch == 0 ? fork.to : *fork.other;
        arrow.to = to == none ? cw::death : to;
        if (fork.other) arrow.share = arrow.split[branch];
        model.transitions.push_back(arrow);
      }
    };
    for (const Flow& flow : state.flows) {
      if (flow.fork.to == none) {
        declared.excess_mortality = rate_of(flow.rate);
        declared.mortality_by_time = curve_of(flow.curve);
      } else {
        add({.from = from, .rate = rate_of(flow.rate), .by_time = curve_of(flow.curve)}, flow.fork);
      }
    }
    if (state.stay) add({.from = from, .stay = stay_of(*state.stay)}, state.stay->fork);
    model.states.push_back(declared);
  }
  return {.facts = {.name = name}, .models = {model}};
}

inline cw::Schedule schedule_of(const Schedule& schedule) {
  std::vector<double> dates = schedule.times;
  for (double& date : dates) date += start_year;
  const cw::Timetable when = schedule.by_age ? cw::at_ages(schedule.times) : cw::on_dates(dates);
  const cw::Schedule anyone = cw::scheduled(target_of(schedule.arrow), when, rate_of(schedule.probability));
  return schedule.attenders ? anyone.same_people(fmt::format("attenders{}", *schedule.attenders)) : anyone;
}

inline void add_risks(const Risks& risks, cw::Options& options) {
  const double share = std::erfc(risks.habit_score / std::sqrt(2.0)) / 2;
  const cw::Risk habit{"habit", cw::exposure::categories({{"no"}, {"yes", share}})};
  const double variance = risks.spread * risks.spread / 16;
  const cw::Rate median = rate_of(risks.median);
  const cw::Rate mean = median * std::exp(variance / 2);
  const cw::Risk level{"level", risks.lognormal ? cw::exposure::lognormal(mean, mean * std::sqrt(std::expm1(variance)))
                                                : cw::exposure::normal(median, risks.spread)};
  options.risks = {habit, level};
  // Without it, the mean relative risk of a log-normal level has no limit.
  if (risks.lognormal) options.risks[1].max = highest_level;
  options.correlations = {{"habit", "level", risks.correlation}};
  for (const Effect& effect : risks.effects) {
    cw::Rate sum = effect.of_habit * habit;
    if (effect.of_level != 0) {
      const cw::Rate of_level = effect.of_level * (cw::max)(level - effect.above, 0);
      sum = effect.of_habit == 0 ? of_level : sum + of_level;
    }
    options.effects.push_back(
        {{target_of(effect.target)}, cw::exp(rate_of(effect.slope) * sum), cw::years(effect.lag), effect.corrected});
  }
  for (const Change& change : risks.changes) {
    cw::ExposureChange declared{"habit", 0, rate_of(change.coverage), start_year + change.from};
    if (change.risk == 1) {
      declared.risk = "level";
      declared.to = (cw::min)(level + change.shift * (1 + habit), change.cap);
    }
    if (change.while_in) declared.while_in = name_of(change.while_in->model, change.while_in->from);
    if (change.cost != 0) declared.cost = change.cost;
    declared.category = category_name(0);
    options.changes.push_back(declared);
  }
}

inline cw::Value value_of(const Worth& worth, const cw::Options& options) {
  const cw::Rate amount = worth.by_level ? rate_of(worth.amount) * options.risks[1] : rate_of(worth.amount);
  const std::string category = category_name(worth.category);
  if (worth.kind == Worth::Kind::event_cost) return cw::cost(target_of(worth.place), amount, category);
  if (worth.kind == Worth::Kind::qaly_loss) return cw::qaly_loss(target_of(worth.place), amount);
  if (worth.place.model == none) return cw::baseline_utility(amount);
  const cw::StateName state = name_of(worth.place.model, worth.place.from);
  return worth.kind == Worth::Kind::utility ? cw::utility(state, amount) : cw::cost(state, amount, category);
}

/// A world as the library takes it, but for the scales.
struct Declared {
  Declared(const World& world, int simulants) : demography{.mortality = rate_of(world.mortality)} {
    options.simulants = simulants;
    options.start_year = start_year;
    options.age_groups = {0, world.old_age};
    options.resolution.horizon = cw::years(world.length);
    if (const double decline = world.mortality_decline; decline > 0) {
      const auto declining = [=](cw::Sex, double, double year) { return std::exp(-decline * (year - start_year)); };
      demography.mortality = rate_of(world.mortality) * cw::Rate(declining);
    }
    options.fresh = world.fresh;
    options.male_birth_share = world.male_births;
    options.discount = cw::Discount{world.cost_discount, world.health_discount};
    if (world.birth_rate.base > 0) options.birth_rate = rate_of(world.birth_rate);
    if (world.exit_age < never) options.exit_age = world.exit_age;
    demography.life_expectancy = cw::interpolated({{0, years_left(0)}, {100, years_left(100)}});
    add_people(world.groups);
    for (const Model& model : world.models) causes.push_back(cause_of(model, model_name(causes.size())));
    for (const auto& [model, state, target, relative_risk, corrected] : world.links) {
      options.links.push_back({name_of(model, state), target_of(target), rate_of(relative_risk), corrected});
    }
    for (const Schedule& schedule : world.schedules) {
      (schedule.in_model ? causes[schedule.arrow.model].models[0].schedules : options.schedules)
          .push_back(schedule_of(schedule));
    }
    if (world.risks) add_risks(*world.risks, options);
    for (const Worth& worth : world.worths) options.values.push_back(value_of(worth, options));
  }

  void add_people(const std::vector<Group>& groups) {
    if (groups[0].youngest == groups[0].oldest) {
      options.ages = cw::Interval{groups[0].youngest, groups[0].youngest};
      if (groups.size() == 1) options.sex = cw::Sex::female;
      return;
    }
    std::vector<cw::Bin> bins;
    bins.reserve(groups.size());
    for (const auto& [male, youngest, oldest, people] : groups) {
      bins.push_back({.sex = male ? cw::Sex::male : cw::Sex::female, .ages{youngest, oldest}, .value = people});
    }
    demography.population = cw::Table("population", bins);
  }

  cw::Options options;
  cw::Demography demography;
  std::vector<cw::Cause> causes;
};

inline cw::Results solve(const World& world, int simulants) {
  Declared run(world, simulants);
  for (const Scale& scale : world.scales) {
    run.options.scales.push_back(cw::scaled(target_of(scale.target), rate_of(scale.factor)));
  }
  return cw::expect(run.options, run.demography, run.causes, cw::years(world.length));
}

/// The baseline of a study whose other scenario has one more occasion on each arrow that a schedule takes.
inline cw::Results study_baseline(const World& world, int simulants, std::uint64_t seed) {
  const Declared run(world, simulants);
  cw::StudyPlan plan{.options = run.options, .length = cw::years(world.length), .step = cw::years(1), .batches = 1};
  plan.options.seed = seed;
  plan.scenarios = {{.name = "baseline"}, {.name = "more"}};
  for (const Scale& scale : world.scales)
    plan.scenarios[0].scales.push_back(cw::scaled(target_of(scale.target), rate_of(scale.factor)));
  double time = 0;
  for (const Schedule& schedule : world.schedules)
    plan.scenarios[1].schedules.push_back(schedule_of({schedule.arrow, false, {time += 0.1}}));
  const auto design = [&](const cw::Inputs&) { return cw::Design{run.causes, run.demography}; };
  return cw::run_study({}, design, plan).runs.front().results;
}

/// Steps to each time at which numbers change, and then to the end.
inline cw::Results step_through(const World& world, int simulants, std::uint64_t seed) {
  Declared run(world, simulants);
  run.options.seed = seed;
  for (const Scale& scale : world.scales) {
    if (!scale.by_host) run.options.scales.push_back(cw::scaled(target_of(scale.target), rate_of(scale.factor)));
  }
  cw::Simulation simulation(run.options, run.demography, run.causes);
  std::vector<double> stops = world.time_steps;
  stops.push_back(world.length);
  std::sort(stops.begin(), stops.end());
  double now = 0;
  for (const double stop : stops) {
    for (std::size_t index = 0; index < world.scales.size(); ++index) {
      const auto& [target, factor, by_host] = world.scales[index];
      if (!by_host) continue;
      const double value = factor.base * (now >= factor.from_time ? factor.later : 1);
      const std::string name = fmt::format("scale{}", index);
      if (factor.male == 1) {
        simulation.set_multiplier(target_of(target), name, value);
      } else {
        const Eigen::ArrayXd is_male = simulation.sexes().cast<double>();
        const Eigen::ArrayXd values = value * (1 - is_male + is_male * factor.male);
        simulation.set_multiplier(target_of(target), name, values);
      }
    }
    simulation.step(cw::years(stop - std::exchange(now, stop)));
  }
  return simulation.results();
}

}  // namespace reference
