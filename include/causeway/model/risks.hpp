// Risk factors: who is exposed, what that does to their rates, and what a scenario changes.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/model/exposure.hpp>
#include <causeway/model/target.hpp>
#include <causeway/rates/formulas.hpp>

#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// A risk factor. Each person has one rank in it for life, and their exposure is that quantile of `distribution` for
/// their present sex, age and year. In a formula it stands for that exposure, as in `max(sbp - 115, 0)`.
struct Risk {
  std::string name;       ///< As the results name it. It also keys the ranks' random numbers.
  Exposure distribution;  ///< Before any change.
  std::optional<Rate>
      lowest{};  ///< The exposure of least risk, for attributing burden. By default, the first category.
  double min = -std::numeric_limits<double>::infinity();  ///< Exposures below it are held there.
  double max = std::numeric_limits<double>::infinity();   ///< Exposures above it are held there.

  /// A person's exposure, after the changes so far.
  operator Rate() const { return Rate(detail::leaf_of(detail::Operation::exposure, name, name)); }

  /// Their exposure before any change.
  [[nodiscard]] Rate baseline() const {
    return Rate(detail::leaf_of(detail::Operation::baseline_exposure, "baseline_" + name, name));
  }

  /// The exposure that stands for a category, as a change's `to` takes it. Throws `Error` if there is no such category.
  [[nodiscard]] Rate category(const std::string& category_name) const;

  /// 1 for those in a category, and 0 for the rest.
  [[nodiscard]] Rate is(const std::string& category_name) const;

  /// A relative risk for each of some categories, and 1 for the others.
  [[nodiscard]] Rate by_category(const std::vector<std::pair<std::string, Rate>>& relative_risks) const;
};

/// The correlation of two risks' ranks, as normal scores. Pairs that are not given have none.
struct Correlation {
  std::string first;   ///< A risk's name.
  std::string second;  ///< Another's.
  double value = 0;    ///< From -1 to 1.
};

/// Multiplies some rates by each person's relative risk. The odds of starting in a state follow the relative risk of
/// onset in its model.
struct ExposureEffect {
  std::vector<Target> on;  ///< Transitions, excess mortality rates, or `background_mortality()`.
  Rate relative_risk;      ///< A formula of risks, 0 or more.
  /// The ratio of a person's changed relative risk to their unchanged one is averaged over this much past time.
  Duration lag{};
  /// An input rate is the mean of those in the state that it leaves, so it is first divided by their mean of the
  /// product of all corrected relative risks on it. A scenario keeps its baseline's divisor; see
  /// `Options::baseline_effects`.
  bool corrected = true;
};

/// Gives some people a new exposure. Changes apply in the order given.
struct ExposureChange {
  std::string risk;  ///< Its name.
  Rate to;           ///< The new exposure, as a formula of the old ones. It is held within the risk's bounds.
  Rate coverage =
      1;  ///< From 0 to 1. Each person has a lifelong number for the change, and is covered while it is below this.
  std::optional<double> from{};         ///< The calendar year, with its fraction, in which it starts.
  std::optional<double> until{};        ///< That in which it ends.
  std::optional<StateName> while_in{};  ///< It holds only in this state, as of a model of care.
  std::optional<Rate> cost{};           ///< Per person-year of those whose exposure it alters.
  std::string category{};               ///< Of that cost.
  std::string same_people{};            ///< If set, changes with this name share each person's number.
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/risks.ipp>
#endif
