// The parts of a study in words, as run.json, reports and diagrams give them.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/results/results.hpp>
#include <causeway/study/distribution.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

namespace causeway::detail {

inline constexpr const char* all_risks = "all_risks";

/// By `Exposure::Kind`.
inline constexpr std::array exposure_kinds{"categories", "normal",    "lognormal", "gamma",
                                           "beta",       "quantiles", "ensemble"};

inline std::string describe(const StateName& name) {
  return name.enum_type ? fmt::format("state {}", name.enum_value) : name.state;
}

/// This and those below are written as the program's flags and the inputs' names write them.
inline std::string describe(const Target& target) {
  if (target.from.model == other_causes) return other_causes;
  return fmt::format("{}:{}:{}", target.from.model, describe(target.from), target.to ? describe(*target.to) : "death");
}

inline std::string describe(const Scale& scale) {
  if (!scale.varying) return fmt::format("{}={}", describe(scale.target), scale.factor);
  return fmt::format("{}={}{}", describe(scale.target), scale.factor == 1 ? "" : fmt::format("{} * ", scale.factor),
                     scale.varying->name());
}

inline std::string describe(const Link& link) {
  return fmt::format("{}:{}/{}={}{}", link.state.model, describe(link.state), describe(link.target),
                     link.relative_risk.name(), link.corrected ? "" : " (uncorrected)");
}

inline std::string describe(const Schedule& schedule) {
  return fmt::format("{} {} with probability {}{}", describe(schedule.transition), schedule.when.name,
                     schedule.probability.name(),
                     schedule.same_people_key.empty() ? "" : " (" + schedule.same_people_key + ')');
}

inline std::string describe(const Value& value) {
  constexpr std::array<const char*, 3> kinds{"cost", "utility", "qaly_loss"};
  std::string text = kinds.at(static_cast<std::size_t>(value.kind));
  if (value.state) text += fmt::format(":{}:{}", value.state->model, describe(*value.state));
  if (value.event) text += ':' + describe(*value.event);
  if (text != value.amount.name()) text += '=' + value.amount.name();
  return value.category.empty() ? text : fmt::format("{} ({})", text, value.category);
}

/// Such as "normal(130, 15)" or "categories(no: 0.7, yes: 0.3)".
inline std::string describe(const Exposure& exposure) {
  std::vector<std::string> parts;
  const bool by_share = exposure.kind == Exposure::Kind::quantiles;
  const std::size_t count = exposure.parameters.size();
  for (std::size_t place = 0; place < count; ++place) {
    std::string label;
    // Any names are those of the last parameters.
    if (count - place <= exposure.names.size())
      label = *(exposure.names.end() - static_cast<std::ptrdiff_t>(count - place)) + ": ";
    if (by_share && place < exposure.shares.size()) label = fmt::format("{}: ", exposure.shares[place]);
    parts.push_back(label + exposure.parameters[place].name());
  }
  if (!by_share && exposure.shares.size() == 2)
    parts.push_back(fmt::format("ranks {} to {}", exposure.shares[0], exposure.shares[1]));
  return fmt::format("{}({})", exposure_kinds.at(static_cast<std::size_t>(exposure.kind)), join(parts));
}

inline std::string describe(const Risk& risk) {
  std::string text = risk.name + " ~ " + describe(risk.distribution);
  if (std::isfinite(risk.min)) text += fmt::format(", min {}", risk.min);
  if (std::isfinite(risk.max)) text += fmt::format(", max {}", risk.max);
  return risk.lowest ? text + ", lowest " + risk.lowest->name() : text;
}

inline std::string describe(const Correlation& pair) {
  return fmt::format("{},{}={}", pair.first, pair.second, pair.value);
}

/// All but the rates that it acts on.
inline std::string describe_size(const ExposureEffect& effect) {
  std::string text = effect.relative_risk.name();
  if (effect.lag > Duration()) text += fmt::format(", with a lag of {:g} years", effect.lag.in_years());
  return effect.corrected ? text : text + ", uncorrected";
}

inline std::string describe(const ExposureEffect& effect) {
  std::vector<std::string> targets;
  targets.reserve(effect.on.size());
  for (const Target& target : effect.on) targets.push_back(describe(target));
  return join(targets, ",") + '=' + describe_size(effect);
}

inline std::string describe(const ExposureChange& change) {
  std::string text = fmt::format("{} to {}", change.risk, change.to.name());
  if (change.coverage.name() != "1") text += ", coverage " + change.coverage.name();
  if (!change.same_people.empty()) text += fmt::format(" ({})", change.same_people);
  if (change.from) text += fmt::format(", from {}", *change.from);
  if (change.until) text += fmt::format(", until {}", *change.until);
  if (change.while_in) text += fmt::format(", while in {}:{}", change.while_in->model, describe(*change.while_in));
  if (change.cost) text += ", cost " + change.cost->name();
  return change.category.empty() ? text : fmt::format("{} ({})", text, change.category);
}

template <class Item>
std::vector<std::string> describe_each(const std::vector<Item>& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Item& item : items) texts.push_back(describe(item));
  return texts;
}

inline std::vector<std::string> causes_in(const Results& results) {
  std::vector<std::string> causes;
  for (const Series& series : results.series()) {
    if (!series.model.empty() && !contains(causes, series.cause)) causes.push_back(series.cause);
  }
  return causes;
}

inline bool has_exposures(const Results& results) {
  return std::ranges::count(results.series(), Measure::exposure, &Series::measure) > 0;
}

/// The risks whose exposure, after any changes, a formula reads.
inline std::set<std::string> risks_named_in(const Rate& rate) {
  const Formula& node = formula_of(rate);
  if (node.operation == Operation::exposure) return {node.key};
  std::set<std::string> risks;
  for (const Rate& operand : node.operands) risks.merge(risks_named_in(operand));
  return risks;
}

}  // namespace causeway::detail
