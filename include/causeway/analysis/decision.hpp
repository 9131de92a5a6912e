// Choosing between strategies by their costs and effects: the frontier, net benefit and the value of information.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/build.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway {

/// What a strategy costs and what it achieves.
struct Outcome {
  double cost = 0;    ///< In any one currency.
  double effect = 0;  ///< More is better: QALYs, or DALYs averted.

  /// Equal in both.
  friend bool operator==(const Outcome&, const Outcome&) = default;
};

/// One of the choices. All strategies of a decision have the same draws and batches, in the same order.
struct Strategy {
  std::string name{};            ///< Its scenario's name.
  std::vector<Outcome> draws{};  ///< One for each draw of the inputs, or just one.
  /// For Monte Carlo errors: the mean over draws as each of several independent batches of simulants, of equal size,
  /// estimates it. Empty for expected values.
  std::vector<Outcome> batches{};
  /// With every parameter at its central value, where `Swing`s start from. If empty, the mean of the draws.
  std::optional<Outcome> central{};
};

/// One-way sensitivity: the outcomes with one parameter at each end of its range and the others at their centres.
struct Swing {
  std::string parameter{};      ///< Its name.
  std::vector<Outcome> low{};   ///< Of each strategy, with the parameter low.
  std::vector<Outcome> high{};  ///< The same with it high.
};

/// One strategy less another, taken within each draw.
struct Increment {
  Estimate cost{};                       ///< Over the draws.
  Estimate effect{};                     ///< Over the draws.
  std::optional<double> cost_error{};    ///< The Monte Carlo standard error of the mean cost; empty without batches.
  std::optional<double> effect_error{};  ///< The same for the effect.
  std::optional<double> icer{};          ///< The mean cost over the mean effect; empty if that effect is 0.
  std::optional<double> icer_error{};    ///< Its Monte Carlo standard error, by the delta method.
};

/// Where a strategy stands among the others, by their means.
struct Appraisal {
  /// Whether any threshold makes it the best.
  enum class Status : std::uint8_t {
    frontier,              ///< It is the best, or ties for it, at some threshold.
    dominated,             ///< Another costs no more and does no less, and is better in one of the two.
    extendedly_dominated,  ///< A mix of two others dominates it.
    equivalent,            ///< It has the cost and effect of a strategy on the frontier that was given before it.
  };

  std::string name{};                ///< The strategy's.
  Estimate cost{};                   ///< Over the draws.
  Estimate effect{};                 ///< Over the draws.
  Status status = Status::frontier;  ///< Where it stands.
  /// On the frontier, the strategy before it, and empty for the cheapest. If dominated or equivalent, the strategy
  /// that makes it so. If extendedly dominated, the cheaper of the two on the frontier whose mix dominates it.
  std::string comparator{};
  std::optional<Increment> increment{};  ///< Over the comparator. On the frontier its `icer` is the strategy's ICER.
};

/// The status's name in `decision.csv`.
std::string_view to_string(Appraisal::Status status);

/// One bar of a tornado: the net benefit of one strategy over another, in the currency of the costs.
struct TornadoBar {
  std::string parameter{};  ///< The one that was varied.
  double low = 0;           ///< With it low.
  double central = 0;       ///< With it at its centre.
  double high = 0;          ///< With it high.
};

/// Strategies to choose between. A threshold is the most that one would pay for a unit of effect, and 0 or more.
/// Differences under one part in 10^12 are rounding, and count as ties. Each function throws `Error` if the strategies
/// lack distinct names or differ in their numbers of draws or batches, or if a number is not finite.
struct Decision {
  std::vector<Strategy> strategies{};  ///< The first is the reference, such as standard care.
  std::vector<Swing> swings{};         ///< For `tornado`.
  std::optional<double> threshold{};   ///< The one that files and reports give net benefit at, if any.
  std::string effect_name = "QALYs";   ///< For files and reports.

  /// Every strategy from the cheapest up, with the ICERs along the frontier.
  [[nodiscard]] std::vector<Appraisal> ranking() const;

  /// What `strategy` costs and achieves beyond `comparator`.
  [[nodiscard]] Increment increment(std::string_view strategy, std::string_view comparator) const;

  /// Each strategy's net monetary benefit over the first: its extra effect times the threshold, less its extra cost.
  /// It is in the currency of the costs.
  [[nodiscard]] std::vector<Estimate> net_benefits(double at_threshold) const;

  /// The strategy with the highest mean net benefit; of several, the one given first.
  [[nodiscard]] std::string best(double at_threshold) const;

  /// A point of the acceptability curves: for each strategy, the share of draws in which its net benefit is the
  /// highest. Ties share a draw equally.
  [[nodiscard]] std::vector<double> acceptability(double at_threshold) const;

  /// The expected value of perfect information: the mean net benefit gained by choosing after each draw is known.
  /// It is in the currency of the costs, for as many people as the outcomes are.
  [[nodiscard]] double evpi(double at_threshold) const;

  /// How far each swing moves the net benefit of `strategy` over `comparator`, the widest first.
  [[nodiscard]] std::vector<TornadoBar> tornado(std::string_view strategy, std::string_view comparator,
                                                double at_threshold) const;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/decisions/decision.ipp>
#endif
