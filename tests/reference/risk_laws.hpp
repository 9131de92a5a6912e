// The reference simulator's risks: exposures, changes, lags, and the means that correct rates, by a plain double sum.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <reference/laws.hpp>
#include <vector>

namespace reference {

using Exposures = std::array<double, risk_count>;

inline Exposures unchanged_exposures(const World& world, const Person& person) {
  const Risks& risks = *world.risks;
  const double shift = risks.spread * person.scores[1];
  const double median = person.read(risks.median);
  return {person.scores[0] > risks.habit_score ? 1.0 : 0.0,
          risks.lognormal ? std::min(median * std::exp(shift / 4), highest_level) : median + shift};
}

/// Adds what the changes cost a year to `cost`.
inline Exposures changed_exposures(const World& world, const Person& person, double& cost) {
  Exposures exposures = unchanged_exposures(world, person);
  for (std::size_t index = 0; index < world.risks->changes.size(); ++index) {
    const Change& change = world.risks->changes[index];
    if (person.now < change.from || person.coverage_ranks[index] >= person.read(change.coverage)) continue;
    if (change.while_in && person.state[change.while_in->model] != change.while_in->from) continue;
    const double before = exposures[change.risk];
    exposures[change.risk] = change.risk == 0 ? 0 : std::min(before + change.shift * (1 + exposures[0]), change.cap);
    if (exposures[change.risk] != before) cost += change.cost;
  }
  return exposures;
}

inline double relative_risk(const Effect& effect, const Person& person, const Exposures& exposures) {
  const double level = std::max(exposures[1] - effect.above, 0.0);
  return std::exp(person.read(effect.slope) * (effect.of_habit * exposures[0] + effect.of_level * level));
}

/// Of the effects on an arrow, with no change.
inline double joint_risk(const World& world, const Arrow& arrow, const Person& person, bool corrected_only) {
  double product = 1;
  for (const Effect& effect : world.risks->effects) {
    if (effect.target == arrow && (effect.corrected || !corrected_only))
      product *= relative_risk(effect, person, unchanged_exposures(world, person));
  }
  return product;
}

/// What holds for all who share a person's sex, and their side of each step in age and time.
class RiskMeans {
 public:
  RiskMeans(const World& world, const Person& like) : world_(world) {
    // The habit's threshold lies on an edge of this grid.
    constexpr double width = 0.125;
    const double correlation = world.risks->correlation;
    for (int row = -44; row < 44; ++row) {
      for (int column = -22; column < 22; ++column) {
        const double first = (row + 0.5) * width;
        const double second = (column + 0.5) * 2 * width;
        people_.push_back(like);
        people_.back().scores = {first, correlation * first + std::sqrt(1 - correlation * correlation) * second};
        weights_.push_back(std::exp(-(first * first + second * second) / 2) * width * width / std::numbers::pi);
      }
    }
    for (std::size_t model = 0; model < world.models.size(); ++model) find_odds(model, like);
    for (const Effect& effect : world.risks->effects) {
      const Arrow& arrow = effect.target;
      const auto present = [&](const Person& person) {
        if (arrow.model == none) return 1.0;
        const double risk = onset_risk(arrow.model, person);
        return (arrow.from == 0 ? 1 : risk) / (1 + odds_[arrow.model] * risk);
      };
      divisors.push_back(
          mean([&](const Person& person) { return present(person) * joint_risk(world, arrow, person, true); }) /
          mean(present));
    }
    people_ = {};
  }

  /// Of starting in any state but the first.
  [[nodiscard]] double chance_ill(std::size_t model, const Person& person) const {
    const double odds = odds_[model] * onset_risk(model, person);
    return odds / (1 + odds);
  }

  std::vector<double> divisors;  ///< Of each effect's rate.

 private:
  struct Onset {
    Arrow arrow;
    double weight;  ///< Its share of all onset, over its mean relative risk.
  };

  template <class Function>
  [[nodiscard]] double mean(const Function& function) const {
    double sum = 0;
    for (std::size_t index = 0; index < people_.size(); ++index) sum += weights_[index] * function(people_[index]);
    return sum;
  }

  [[nodiscard]] double onset_risk(std::size_t model, const Person& person) const {
    double sum = onsets_[model].empty() ? 1 : 0;
    for (const Onset& onset : onsets_[model]) sum += onset.weight * joint_risk(world_, onset.arrow, person, false);
    return sum;
  }

  void find_odds(std::size_t model, const Person& like) {
    std::vector<Onset>& onsets = onsets_[model];
    for (const auto& [fork, rate, curve] : world_.models[model][0].flows) {
      const double share = fork.other ? like.read(fork.share) : 1;
      if (fork.to != none) onsets.push_back({{model, 0, fork.to}, like.read(rate) * share});
      if (fork.other) onsets.push_back({{model, 0, *fork.other}, like.read(rate) * (1 - share)});
    }
    double total = 0;
    for (const Onset& onset : onsets) total += onset.weight;
    for (Onset& onset : onsets) {
      onset.weight = (total > 0 ? onset.weight / total : 1 / static_cast<double>(onsets.size())) /
                     mean([&](const Person& person) { return joint_risk(world_, onset.arrow, person, false); });
    }
    const double prevalence = 1 - share_in(world_.models[model], 0, &State::prevalence, like);
    odds_[model] = prevalence / (1 - prevalence);
    for (int round = 0; round < 12 && prevalence > 0; ++round) {
      const double found = mean([&](const Person& person) { return chance_ill(model, person); });
      odds_[model] *= prevalence / (1 - prevalence) * (1 - found) / found;
    }
  }

  const World& world_;
  std::vector<Person> people_;
  std::vector<double> weights_;
  std::array<std::vector<Onset>, most_models> onsets_;
  std::array<double, most_models> odds_{};
};

/// Follows one life at a time, piece by piece.
class RiskHistory {
 public:
  explicit RiskHistory(const World& world) : world_(world) {}

  void start(Person& person, Dice& dice) {
    const double first = draw_normal(dice);
    const double correlation = world_.risks->correlation;
    person.scores = {first, correlation * first + std::sqrt(1 - correlation * correlation) * draw_normal(dice)};
    for (double& rank : person.coverage_ranks) rank = dice.uniform();
    pieces_.clear();
  }

  const RiskMeans& means(const Person& person) {
    std::size_t cell = person.male ? 1 : 0;
    for (const double age : world_.age_steps) cell = 2 * cell + (person.has_reached(age) ? 1 : 0);
    for (const double time : world_.time_steps) cell = 2 * cell + (person.now >= time ? 1 : 0);
    return means_.try_emplace(cell, world_, person).first->second;
  }

  void begin_piece(const Person& person) {
    cost = 0;
    exposures = changed_exposures(world_, person, cost);
    Piece piece{person.now};
    for (std::size_t index = 0; index < world_.risks->effects.size(); ++index) {
      const Effect& effect = world_.risks->effects[index];
      piece.unchanged[index] = relative_risk(effect, person, unchanged_exposures(world_, person));
      piece.ratios[index] = relative_risk(effect, person, exposures) / piece.unchanged[index];
    }
    pieces_.push_back(piece);
  }

  /// The factor on an arrow at a time in the present piece; with no time, the most that it can be in that piece.
  double factor(const Arrow& arrow, const Person& person, std::optional<double> time = {}) {
    double product = 1;
    double divisor = 1;
    for (std::size_t index = 0; index < world_.risks->effects.size(); ++index) {
      const Effect& effect = world_.risks->effects[index];
      if (effect.target != arrow) continue;
      divisor = means(person).divisors[index];
      const Piece& present = pieces_.back();
      product *= present.unchanged[index] * (effect.lag == 0 ? present.ratios[index] : lagged_ratio(index, time));
    }
    return product / divisor;
  }

  Exposures exposures{};  ///< In the present piece.
  double cost = 0;        ///< Of its changes, a year.

 private:
  struct Piece {
    double start;
    std::array<double, most_effects> unchanged{};
    std::array<double, most_effects> ratios{};
  };

  [[nodiscard]] double lagged_ratio(std::size_t effect, std::optional<double> time) const {
    const double lag = world_.risks->effects[effect].lag;
    double ratio = 1;
    for (std::size_t index = 0; index < pieces_.size(); ++index) {
      const double here = pieces_[index].ratios[effect];
      if (!time) {
        ratio = std::max(ratio, here);
        continue;
      }
      const double end = index + 1 < pieces_.size() ? pieces_[index + 1].start : *time;
      ratio += (here - 1) * std::max(end - std::max(pieces_[index].start, *time - lag), 0.0) / lag;
    }
    return ratio;
  }

  const World& world_;
  std::map<std::size_t, RiskMeans> means_;
  std::vector<Piece> pieces_;
};

}  // namespace reference
