// The reference simulator's formulas: hazards, the lengths of stays, and the factors on a rate.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <reference/world.hpp>

namespace reference {

struct Person {
  bool male = false;
  double born = 0;
  double now = 0;
  std::array<std::size_t, most_models> state{};
  std::array<double, most_models> entered{};
  std::array<double, most_models> stay_ends{};
  std::array<double, 2> reluctance{};
  std::array<double, risk_count> scores{};
  std::array<double, most_changes> coverage_ranks{};
  double last_occasion = -never;
  bool dead = false;

  [[nodiscard]] bool has_reached(double age) const { return now >= born + age; }

  [[nodiscard]] double read(const Number& number) const {
    return number.base * (male ? number.male : 1) * (has_reached(number.from_age) ? number.older : 1) *
           (now >= number.from_time ? number.later : 1);
  }
};

inline double cumulative(const Curve& curve, double t) {
  const auto [kind, a, b] = curve;
  switch (kind) {
    case Curve::Kind::level:
      break;
    case Curve::Kind::steps:
      return t < b ? a * t : a * b + 0.2 * (t - b);
    case Curve::Kind::weibull:
      return std::pow(t / b, a);
    case Curve::Kind::weibull_ph:
      return b * std::pow(t, a);
    case Curve::Kind::gompertz:
      return b * std::expm1(a * t) / a;
    case Curve::Kind::log_logistic:
      return std::log1p(std::pow(t / b, a));
    case Curve::Kind::lognormal:
      return -std::log(std::erfc(std::log(t / b) / a / std::numbers::sqrt2) / 2);
    case Curve::Kind::fading:
      return a * std::log1p(t / b);
  }
  return t;
}

/// How long until an exit is taken, for someone `spent` years into the state. Past `window` the answer may be `never`.
inline double draw_wait(const Curve& curve, double factor, double spent, double window, Dice& dice) {
  if (factor == 0) return never;
  const double needed = -std::log(dice.uniform()) / factor;
  if (curve.kind == Curve::Kind::level) return needed;
  const double goal = cumulative(curve, spent) + needed;
  if (cumulative(curve, spent + window) <= goal) return never;
  double low = 0;
  double high = window;
  while (high - low > 1e-6 * high) {
    const double middle = (low + high) / 2;
    (cumulative(curve, spent + middle) < goal ? low : high) = middle;
  }
  return (low + high) / 2;
}

inline double draw_normal(Dice& dice) {
  const double radius = std::sqrt(-2 * std::log(dice.uniform()));
  return radius * std::cos(2 * std::numbers::pi * dice.uniform());
}

inline double draw_length(const std::optional<Stay>& stay, Dice& dice) {
  if (!stay) return never;
  if (stay->kind == Stay::Kind::uniform) return dice.between(stay->a, stay->b);
  if (stay->kind == Stay::Kind::weibull) return stay->b * std::pow(-std::log(dice.uniform()), 1 / stay->a);
  if (stay->kind != Stay::Kind::lognormal) return stay->a;
  return stay->b * std::exp(stay->a * draw_normal(dice));
}

/// A length that under one stay in 100,000 passes.
inline double longest(const std::optional<Stay>& stay) {
  if (!stay) return never;
  if (stay->kind == Stay::Kind::weibull) return stay->b * std::pow(12, 1 / stay->a);
  if (stay->kind == Stay::Kind::lognormal) return stay->b * std::exp(4.5 * stay->a);
  return std::max(stay->a, stay->b);
}

/// The share of people in a state, by `prevalence` or `birth_prevalence`.
inline double share_in(const Model& model, std::size_t state, Number State::*shares, const Person& person) {
  if (state > 0) return person.read(model[state].*shares);
  double rest = 1;
  for (std::size_t other = 1; other < model.size(); ++other) rest -= person.read(model[other].*shares);
  return rest;
}

/// What scales and links multiply a rate by.
inline double factor_on(const Arrow& arrow, const World& world, const Person& person) {
  double factor = 1;
  for (const Scale& scale : world.scales) {
    if (scale.target == arrow) factor *= person.read(scale.factor);
  }
  std::array<double, most_models> divisors{1, 1, 1};
  for (const Link& link : world.links) {
    if (link.target != arrow) continue;
    const double risk = person.read(link.relative_risk);
    if (person.state[link.model] == link.state) factor *= risk;
    if (!link.corrected) continue;
    divisors[link.model] += share_in(world.models[link.model], link.state, &State::prevalence, person) * (risk - 1);
  }
  return factor / (divisors[0] * divisors[1] * divisors[2]);
}

}  // namespace reference
