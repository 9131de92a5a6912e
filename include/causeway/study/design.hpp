// How a study gets its causes and scenarios from each draw of the inputs.
#pragma once

#include <causeway/model/demography.hpp>
#include <causeway/rates/formulas.hpp>
#include <causeway/study/study.hpp>

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// The part of a study that is built from one draw of the inputs.
struct Design {
  std::vector<Cause> causes{};              ///< What is simulated.
  std::optional<Demography> demography{};   ///< By default, that of the inputs.
  std::vector<Scenario> scenarios{};        ///< After those of the plan. Every draw must give the same names.
  std::vector<Value> values{};              ///< In every scenario.
  std::vector<Schedule> schedules{};        ///< In every scenario.
  std::vector<Link> links{};                ///< In every scenario.
  std::vector<Risk> risks{};                ///< In every scenario.
  std::vector<Correlation> correlations{};  ///< In every scenario.
  std::vector<ExposureEffect> effects{};    ///< In every scenario.
  std::vector<ExposureChange> changes{};    ///< In every scenario, the baseline too, before a scenario's own.
};

namespace detail {

/// The designs of a study file, whose scenarios may restate parameters as formulas, which no input can stand in for.
struct DesignByScenario {
  /// From a scenario's inputs, the baseline's inputs and the scenario's name.
  std::function<Design(const Inputs&, const Inputs&, const std::string&)> design;
  std::vector<std::string> restated{};  ///< The scenarios that are designed anew even if they have no stand-ins.
  bool keeps_gbd_causes = false;        ///< Any GBD causes in it are as `gbd_causes` built them.
};

}  // namespace detail

/// A function from `const Inputs&` to a `Design`, or just to a `std::vector<Cause>`. The same inputs must give the same
/// design. Unless `Options::threads` is 1, it and the callables in its rates may be called by several threads at once.
class Designer {
 public:
  /// Wraps the function.
  template <std::invocable<const Inputs&> Function>
  Designer(Function function)
      : designs_{[build = std::move(function)](const Inputs& inputs, const Inputs& /*baseline*/,
                                               const std::string& /*scenario*/) { return Design{build(inputs)}; }} {}

  /// For the library's own use.
  explicit Designer(detail::DesignByScenario designs) : designs_(std::move(designs)) {}

  /// The design for one draw of the inputs.
  Design operator()(const Inputs& inputs) const { return designs_.design(inputs, inputs, "baseline"); }

  /// For the library's own use.
  [[nodiscard]] const detail::DesignByScenario& by_scenario() const { return designs_; }

 private:
  detail::DesignByScenario designs_;
};

}  // namespace causeway
