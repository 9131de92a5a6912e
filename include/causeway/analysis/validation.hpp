// The outcome of holding a run against its inputs.
#pragma once

#include <causeway/analysis/quantity.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/results/results.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace causeway {

/// One simulated rate beside its input, in one cell or pooled over several. Rates are per person-year.
struct Comparison {
  Subject subject{};          ///< Which rate.
  std::optional<Sex> sex{};   ///< Empty where sexes and ages are pooled.
  Interval ages{};            ///< An age group, in years; unbounded where they are pooled.
  std::optional<int> year{};  ///< Empty where years are pooled.
  double person_time = 0;     ///< The years that both rates are over.
  double simulated = 0;       ///< The run's rate.
  double lower = 0;           ///< The lower end of its 95% sampling interval.
  double upper = 0;           ///< The upper end.
  double input = 0;           ///< The inputs' rate, averaged over the same person-time.
  bool drifts = false;        ///< They differ by more than the tolerance and sampling noise together can explain.
  /// How many times larger the run must be for its 95% interval to be as narrow as the tolerance; at most 1 if it is.
  double size_factor_needed = 0;
};

/// Something that must hold exactly in a run, such as that all deaths are the sum of those by cause.
struct Identity {
  std::string cause{};  ///< A cause's name, or `all_causes`.
  std::string text{};   ///< What must hold, in words.
  bool holds = true;    ///< Whether it does, in every cell.
};

/// What a validation says of a cause, or of one of its quantities.
struct Verdict {
  /// From best to worst.
  enum class Kind : std::uint8_t {
    passes,          ///< Nothing drifts, and the run is large enough to tell.
    too_few_events,  ///< Nothing drifts, but over the whole run some rate's 95% interval is wider than the tolerance.
    drifts,          ///< A rate drifts, or an identity is broken.
  };

  std::string cause{};                          ///< A cause's name, `all_causes`, or empty for the whole run.
  Kind kind = Kind::passes;                     ///< The worst of its rates'.
  std::vector<std::string> reasons{};           ///< A line for each rate that drifts and each broken identity.
  std::vector<Quantity> passing{};              ///< The quantities whose rates all pass.
  std::vector<Quantity> with_too_few_events{};  ///< Those that do not drift, but have too few events.
  double simulants_needed = 0;                  ///< About how many simulants would tell those; 0 if there are none.
};

/// "passes", "too few events" or "DRIFTS".
constexpr std::string_view to_string(Verdict::Kind kind) {
  return kind == Verdict::Kind::passes ? "passes" : kind == Verdict::Kind::drifts ? "DRIFTS" : "too few events";
}

/// A run held against its inputs. `validate` makes one.
struct Validation {
  double tolerance = 0;                   ///< The relative difference that is allowed, such as 0.1.
  std::vector<Comparison> comparisons{};  ///< For each subject: the whole run, each year, each sex and age, each cell.
  std::vector<Identity> identities{};     ///< What must hold exactly.
  double simulants = 0;                   ///< How many the run had.

  /// Whether nothing drifts: at all, in one cause, or in one of its quantities.
  /// Throws `Error` if nothing of that kind was compared, so that a misspelt name never passes.
  [[nodiscard]] bool passed(std::string_view cause = {}, std::optional<Quantity> quantity = {}) const;

  /// The verdict on the same part as `passed`, which also tells a pass from a run with too few events.
  [[nodiscard]] Verdict verdict(std::string_view cause = {}, std::optional<Quantity> quantity = {}) const;

  /// The verdict on each cause, in the order of the comparisons.
  [[nodiscard]] std::vector<Verdict> verdicts() const;

  /// The verdicts as text.
  [[nodiscard]] std::string summary() const;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/validation/validation.ipp>
#endif
