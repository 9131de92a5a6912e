// A trial is one set of inputs run in every scenario. Its totals are what the decision and its errors come from.
#pragma once

#include <causeway/model/demography.hpp>
#include <causeway/study/detail/run_totals.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

struct Trial {
  enum class Kind : std::uint8_t { central, draw, low, high };

  Kind kind = Kind::central;
  std::size_t index = 0;            ///< Of the draw, or of the input that is low or high.
  std::vector<RunTotals> totals{};  ///< By scenario.
  std::vector<Note> warnings{};     ///< Of runs that are not kept.

  [[nodiscard]] std::size_t batches() const { return totals.front().batches.size(); }

  /// The one that is validated and recorded.
  static Trial first(const StudyPlan& plan) {
    return {plan.draws == 0 || plan.totals_only ? Kind::central : Kind::draw};
  }

  /// Whether its results are among the study's runs.
  [[nodiscard]] bool kept(const StudyPlan& plan) const { return kind == first(plan).kind; }

  /// Whether it is simulated in batches. Draws share their random numbers, so a few tell the error of all, and the rest
  /// are spared a set-up for each batch.
  [[nodiscard]] bool batched(const StudyPlan& plan) const {
    constexpr std::size_t most_draws = 20;
    return kind == Kind::draw ? index < most_draws : kept(plan);
  }
};

/// What a study knows beyond its public fields, from the runs until the decision is made.
struct StudyRecord {
  bool user_designed = false;
  std::uint64_t models_hash = 0;      ///< Of the first run's causes and demography.
  std::uint64_t scenarios_hash = 0;   ///< Of every scenario of the first trial.
  std::vector<std::string> varied{};  ///< The inputs of the one-way runs.
  std::vector<Trial> trials{};
  std::optional<Demography> demography{};  ///< Of the first run. A shard file lacks it, and the study's causes.
};

inline std::string describe(const Trial& trial, const std::vector<std::string>& varied) {
  if (trial.kind == Trial::Kind::central) return "on the central inputs";
  if (trial.kind == Trial::Kind::draw) return fmt::format("in draw {}", trial.index);
  return fmt::format("with {} {}", varied[trial.index], trial.kind == Trial::Kind::low ? "low" : "high");
}

inline bool counts(const Layout& layout, Measure measure) {
  return std::ranges::any_of(layout.series,
                             [&](const Series& one) { return one.measure == measure && one.cause == all_causes; });
}

inline bool has_dalys(const Layout& layout) { return layout.unknown_ylds.empty(); }

}  // namespace causeway::detail
