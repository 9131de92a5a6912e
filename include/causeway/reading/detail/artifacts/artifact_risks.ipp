// The definitions of <causeway/reading/artifact_risks.hpp>.
#pragma once

#include <causeway/reading/artifact_risks.hpp>
#include <causeway/reading/detail/artifacts/risk_keys.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The variables of one risk.
class RiskInputs {
 public:
  RiskInputs(const Inputs& inputs, const std::string& name)
      : inputs_(inputs), names_(inputs.names()), name_(name), stem_(std::string(risk_key_start) + name + '.') {
    if (std::ranges::any_of(names_, [&](const std::string& variable) { return variable.starts_with(stem_); })) return;
    fail("the inputs have no risk {}; they have: {}", name, listed(parts_after(std::string(risk_key_start), 1)));
  }

  [[nodiscard]] Risk risk() const {
    const std::set<std::string> categories = parts_under("exposure");
    if (!categories.empty()) return {name_, categorical(categories)};
    Risk made{name_, continuous()};
    if (has("tmred.min") && has("tmred.max")) made.lowest = lowest();
    return made;
  }

  [[nodiscard]] Rate relative_risk(const Risk& risk, const std::string& affected) const {
    const std::string part = relative_risk_part(affected);
    if (risk.distribution.kind == Exposure::Kind::categories) return by_category(risk, part);
    return (max)(has(part) ? log_linear(risk, part) : curve(risk, part), 1).named(stem_ + part);
  }

 private:
  /// Vivarium holds every rank within these, which also gives heavy tails a mean relative risk.
  static constexpr Interval vivarium_ranks{0.0011, 0.998};

  static std::string listed(const std::set<std::string>& names) {
    return names.empty() ? "none" : first_few(names, 30);
  }

  /// Dichotomous risks have two sets of names, and one artifact may use both.
  static std::string as_numbered(const std::string& category) {
    return category == "exposed" ? "cat1" : category == "unexposed" ? "cat2" : category;
  }

  /// What follows `start` in the names of variables, up to that many words between dots, or all of it for 0.
  [[nodiscard]] std::set<std::string> parts_after(const std::string& start, int words) const {
    std::set<std::string> parts;
    for (const std::string& variable : names_) {
      if (!variable.starts_with(start)) continue;
      std::size_t end = words == 0 ? std::string::npos : start.size();
      for (int word = 0; word < words && end != std::string::npos; ++word) end = variable.find('.', end + 1);
      parts.insert(variable.substr(0, end).substr(start.size()));
    }
    return parts;
  }

  [[nodiscard]] std::set<std::string> parts_under(const std::string& part) const {
    return parts_after(stem_ + part + '.', 0);
  }
  [[nodiscard]] bool has(const std::string& part) const { return inputs_.contains(stem_ + part); }

  [[nodiscard]] const Table& at(const std::string& part) const {
    if (has(part)) return inputs_.at(stem_ + part);
    fail("the risk {} needs {}{}. If an artifact holds it, a warning among the inputs' notes says why it was not read.",
         name_, stem_, part);
  }

  [[nodiscard]] Rate lowest() const {
    const Rate least = at("tmred.min");
    return (least + at("tmred.max")) / 2;
  }

  /// Vivarium's cat1 is the most exposed, and our first category the least.
  [[nodiscard]] Exposure categorical(const std::set<std::string>& categories) const {
    std::map<int, exposure::Category, std::greater<>> ranked;
    for (const std::string& category : categories) {
      const std::string numbered = as_numbered(category);
      const auto number = numbered.starts_with("cat") ? parse_whole_number(numbered.substr(3)) : std::nullopt;
      if (!number || !ranked.emplace(*number, exposure::Category{category, at("exposure." + category)}).second) {
        fail("the categories of {} must be cat1, cat2 and so on, or exposed and unexposed, but are {}", name_,
             listed(categories));
      }
    }
    // Of a dichotomous risk Vivarium reads only the exposed share.
    if (ranked.contains(1) && (has("distribution.dichotomous") || ranked.size() == 1)) {
      ranked[2] = {ranked[1].name == "cat1" ? "cat2" : "unexposed"};
    }
    std::vector<exposure::Category> in_order;
    in_order.reserve(ranked.size());
    for (const auto& entry : ranked) in_order.push_back(entry.second);
    return exposure::categories(in_order);
  }

  [[nodiscard]] Exposure continuous() const {
    const Rate mean = at("exposure");
    const Rate sd = at("exposure_standard_deviation");
    if (has("distribution.normal")) return exposure::ensemble(mean, sd, {{"norm", 1}}, vivarium_ranks);
    if (has("distribution.lognormal")) return exposure::ensemble(mean, sd, {{"lnorm", 1}}, vivarium_ranks);
    std::vector<std::pair<std::string, Rate>> weights;
    for (const std::string& family : parts_under("exposure_distribution_weights")) {
      const Table& weight = at("exposure_distribution_weights." + family);
      // Artifacts list glnorm, which no one fits, with no weight.
      if (family != "glnorm" || values_of(weight).end > 0) weights.emplace_back(family, weight);
    }
    if (weights.empty()) {
      fail("the risk {0} needs {1}exposure_distribution_weights, or {1}distribution with the value normal or lognormal",
           name_, stem_);
    }
    return exposure::ensemble(mean, sd, weights, vivarium_ranks);
  }

  static Interval values_of(const Table& table) {
    const auto [least, most] = std::ranges::minmax(table.bins(), {}, &Bin::value);
    return {least.value, most.value};
  }

  /// A table that names no affected entity holds for any.
  [[nodiscard]] std::string relative_risk_part(const std::string& affected) const {
    std::set<std::string> known = parts_after(stem_ + "relative_risk.", 2);
    const bool is_for_any = has("relative_risk") || !known.empty();
    std::erase_if(known, [](const std::string& part) { return !has_text(part, ".") || parse_plain_number(part); });
    if (known.contains(affected)) return "relative_risk." + affected;
    if (known.empty() && is_for_any) return "relative_risk";
    fail("the risk {} has no relative risk on {}; it has them on: {}", name_, affected, listed(known));
  }

  [[nodiscard]] Rate by_category(const Risk& risk, const std::string& part) const {
    const std::vector<std::string>& categories = risk.distribution.names;
    if (has(part) && categories.size() == 2) return choose(risk.is(categories[1]), at(part), 1);
    std::map<std::string, std::string> given;
    for (const std::string& category : parts_under(part)) given[as_numbered(category)] = category;
    // A sum, since a chain of choices would be nested too deep for a risk of many categories.
    Rate sum = 0;
    for (const std::string& category : categories) {
      const auto found = given.find(as_numbered(category));
      sum = sum + risk.is(category) * at(fmt::format("{}.{}", part, found == given.end() ? category : found->second));
    }
    return sum.named(stem_ + part);
  }

  [[nodiscard]] Rate log_linear(const Risk& risk, const std::string& part) const {
    const Interval values = values_of(at(part));
    const Table& scalar = at("relative_risk_scalar");
    if (has("tmred.inverted") && values.start >= 1 && values.end > 1 && values_of(scalar).start > 0) {
      fail(
          "{0}tmred says that more of {1} is safer, but {0}{2} is above 1. If it is for each fall in exposure, make "
          "{0}relative_risk_scalar negative.",
          stem_, name_, part);
    }
    return pow(at(part), (risk - lowest()) / scalar);
  }

  /// Straight between its points, flat outside them, and 1 at the exposure of least risk.
  [[nodiscard]] Rate curve(const Risk& risk, const std::string& part) const {
    std::map<double, Rate> points;
    for (const std::string& text : parts_under(part)) {
      const auto exposure = parse_plain_number(text);
      if (!exposure || !std::isfinite(*exposure))
        fail("{} has no categories, but {}{} has {}", name_, stem_, part, in_quotes(text));
      points.emplace(*exposure, at(fmt::format("{}.{}", part, text)));
    }
    const auto value_at = [&](const Rate& exposure) {
      Rate value = points.begin()->second;
      for (auto from = points.begin(), to = std::next(from); to != points.end(); from = to++) {
        const Rate slope = (to->second - from->second) / (to->first - from->first);
        value = (value + slope * (min)((max)(exposure - from->first, 0), to->first - from->first)).named(part);
      }
      return value;
    };
    return value_at(risk) / value_at(lowest());
  }

  const Inputs& inputs_;
  std::vector<std::string> names_;
  std::string name_;
  std::string stem_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE ArtifactRisk artifact_risk(const Inputs& inputs, const std::string& name,
                                           const std::vector<AffectedRates>& affected) {
  const detail::RiskInputs variables(inputs, name);
  ArtifactRisk made{variables.risk(), {}};
  made.effects.reserve(affected.size());
  for (const AffectedRates& rates : affected)
    made.effects.push_back({rates.on, variables.relative_risk(made.risk, rates.affected)});
  return made;
}

}  // namespace causeway
