// A study's options by name, as run.json and the report show them and as a merge compares them.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/study/distribution.hpp>  // first, since its definitions need checks.hpp whole

#include <causeway/results/detail/result_data.hpp>
#include <causeway/study/study.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace causeway::detail {

struct Setting {
  enum class Type : std::uint8_t { literal, text, literals, texts };

  std::string name;
  Type type;
  std::vector<std::string> values;  ///< One, or for a list any number.

  friend bool operator==(const Setting&, const Setting&) = default;
};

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

template <class Item>
std::vector<std::string> describe_each(const std::vector<Item>& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Item& item : items) texts.push_back(describe(item));
  return texts;
}

/// A scenario's name, and how it differs from the baseline.
inline std::string describe(const Scenario& scenario, const Scenario& baseline, const Inputs& inputs) {
  std::vector<std::string> changes;
  const auto add = [&](const char* kind, const auto& items, const auto& shared) {
    const std::vector<std::string> before = describe_each(shared);
    for (const std::string& text : describe_each(items)) {
      if (!contains(before, text)) changes.push_back(kind + text);
    }
  };
  add("scale ", scenario.scales, baseline.scales);
  add("", scenario.values, baseline.values);
  add("schedule ", scenario.schedules, baseline.schedules);
  add("link ", scenario.links, baseline.links);
  for (const std::string& name : inputs.names()) {
    if (name.starts_with(scenario.name + ':')) changes.push_back("input " + name);
  }
  return changes.empty() ? scenario.name : scenario.name + ": " + join(changes, "; ");
}

inline std::vector<std::string> causes_in(const Results& results) {
  std::vector<std::string> causes;
  for (const Series& series : results.series()) {
    if (!series.model.empty() && !contains(causes, series.cause)) causes.push_back(series.cause);
  }
  return causes;
}

template <class Number>
Setting literal_setting(const char* name, const Number& value) {
  return {name, Setting::Type::literal, {fmt::format("{}", value)}};
}

/// The options that are recorded only where they are set.
inline void add_optional_settings(const Study& study, std::vector<Setting>& settings) {
  using enum Setting::Type;
  const StudyPlan& plan = study.plan;
  const Options& options = plan.options;
  const auto add_list = [&](const char* name, std::vector<std::string> items) {
    if (!items.empty()) settings.push_back({name, texts, std::move(items)});
  };
  if (!plan.location.empty()) settings.push_back({"location", text, {plan.location}});
  add_list("groups", options.groups);
  if (options.exit_age) settings.push_back(literal_setting("exit_age", *options.exit_age));
  if (options.birth_rate) {
    settings.push_back({"birth_rate", text, {options.birth_rate->name()}});
    settings.push_back(literal_setting("male_birth_share", options.male_birth_share));
  }
  if (options.sex) settings.push_back({"sex", text, {std::string(to_string(*options.sex))}});
  if (const auto& rates = options.discount)
    settings.push_back({"discount", literals, {fmt::format("{}", rates->costs), fmt::format("{}", rates->health)}});

  const Scenario baseline =
      study.scenarios.empty() ? Scenario{"", {}, options.values, options.schedules, options.links} : study.scenarios[0];
  add_list("baseline_scale", describe_each(baseline.scales));
  add_list("link", describe_each(baseline.links));
  add_list("schedule", describe_each(baseline.schedules));
  add_list("value", describe_each(baseline.values));
  std::vector<std::string> others;
  for (std::size_t at = 1; at < study.scenarios.size(); ++at)
    others.push_back(describe(study.scenarios[at], baseline, study.source.inputs));
  add_list("scenarios", others);
  if (!others.empty() && !plan.expected) settings.push_back(literal_setting("batches", plan.batches));
  add_list("uncertain", describe_each(plan.uncertain));
  if (plan.threshold) settings.push_back(literal_setting("threshold", *plan.threshold));
  for (const auto& [name, set] : {std::pair("fresh", options.fresh), std::pair("totals_only", plan.totals_only),
                                  std::pair("one_way", plan.one_way), std::pair("dalys", plan.decide_by_dalys)}) {
    if (set) settings.push_back(literal_setting(name, true));
  }
}

/// The options that decide a study's results.
inline std::vector<Setting> deciding_settings(const Study& study) {
  using enum Setting::Type;
  const StudyPlan& plan = study.plan;
  const Options& options = plan.options;
  const ResultData& first = data_of(study.runs.front().results);
  Setting ages{"ages", literals, {}};
  if (options.ages)
    ages.values = {fmt::format("{}", (std::max)(options.ages->start, 0.0)),
                   fmt::format("{}", (std::min)(options.ages->end, oldest_age))};
  std::vector<Setting> settings{
      {"command", text, {first.sampled ? "simulate" : "expect"}},
      {"causes", texts, causes_in(study.runs.front().results)},
      literal_setting("simulants", first.simulants),
      ages,
      literal_setting("start", first.layout.start_year),
      literal_setting("years", first.elapsed.in_years()),
      literal_setting("seed", options.seed),
      literal_setting("approximate", plan.approximate),
      literal_setting("calibrate", study.calibration.has_value() || plan.calibrate),
      literal_setting("reconcile", study.reconciliation.has_value() || plan.reconcile),
      {"scale", texts, describe_each(options.scales)},
      literal_setting("draws", plan.draws),
      literal_setting("tolerance", study.validation ? study.validation->tolerance : plan.tolerance),
      literal_setting("resolution_age_days", options.resolution.age.in_days()),
      literal_setting("resolution_year_days", options.resolution.year.in_days())};
  add_optional_settings(study, settings);
  return settings;
}

inline std::vector<Setting> all_settings(const Study& study) {
  std::vector<Setting> settings = deciding_settings(study);
  const double step = study.plan.step.in_days();
  if (std::isfinite(step)) settings.push_back({"step_days", Setting::Type::literal, {fmt::format("{:.12g}", step)}});
  settings.push_back(literal_setting("threads", study.plan.options.threads));
  if (!study.plan.renamings.empty()) settings.push_back({"reading", Setting::Type::texts, study.plan.renamings});
  return settings;
}

inline void require_runs(const Study& study) {
  if (study.runs.empty()) fail("the study has no runs");
}

}  // namespace causeway::detail
