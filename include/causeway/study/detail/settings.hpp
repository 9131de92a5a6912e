// A study's options by name, as run.json and the report show them and as a merge compares them.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/result_data.hpp>
#include <causeway/study/detail/describe.hpp>
#include <causeway/study/detail/fields.hpp>

#include <algorithm>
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

/// What a scenario's lists hold beyond those of the baseline.
inline Scenario beyond_baseline(Scenario scenario, const Scenario& baseline) {
  for_each_common_list(scenario, baseline, [](std::string_view /*name*/, auto& items, const auto& shared) {
    for (const std::string& text : describe_each(shared)) {
      const auto same = std::ranges::find_if(items, [&](const auto& item) { return describe(item) == text; });
      if (same != items.end()) items.erase(same);
    }
  });
  return scenario;
}

/// A scenario's name, and how it differs from the baseline.
inline std::string describe(const Scenario& scenario, const Scenario& baseline, const Inputs& inputs) {
  std::vector<std::string> changes;
  const Scenario added = beyond_baseline(scenario, baseline);
  for_each_common_list(added, baseline, [&](std::string_view kind, const auto& items, const auto& /*shared*/) {
    for (const std::string& text : describe_each(items))
      changes.push_back(kind == "value" ? text : fmt::format("{} {}", kind, text));
  });
  for (const std::string& name : inputs.names()) {
    if (name.starts_with(scenario.name + ':')) changes.push_back("input " + name);
  }
  return changes.empty() ? scenario.name : scenario.name + ": " + join(changes, "; ");
}

/// The options of the baseline's first run, with all that its design and its scenario add.
inline Options baseline_options(const Study& study) {
  Options options = with_lists_of(study.plan.options, study.source.baseline.value_or(study.plan.options));
  options.scales.clear();
  return study.scenarios.empty() ? options : with_lists_of(options, study.scenarios.front());
}

/// Its `values` are empty if there is nothing to record.
template <class Given>
Setting setting_of(std::string_view label, const Given& value) {
  using enum Setting::Type;
  const std::string name(label);
  if constexpr (std::is_arithmetic_v<Given>) {
    return {name, literal, {fmt::format("{}", value)}};
  } else if constexpr (std::is_same_v<Given, std::string>) {
    return {name, text, value.empty() ? std::vector<std::string>() : std::vector{value}};
  } else if constexpr (std::is_same_v<Given, std::vector<std::string>>) {
    return {name, texts, value};
  } else if constexpr (std::is_same_v<Given, std::vector<double>>) {
    Setting numbers{name, literals, {}};
    for (const double number : value) numbers.values.push_back(fmt::format("{}", number));
    return numbers;
  } else if constexpr (std::is_same_v<Given, Discount>) {
    return setting_of(name, std::vector{value.costs, value.health});
  } else if constexpr (std::is_same_v<Given, Rate>) {
    return setting_of(name, value.name());
  } else if constexpr (std::is_enum_v<Given>) {
    return setting_of(name, std::string(to_string(value)));
  } else if constexpr (requires { value.has_value(); }) {
    return value ? setting_of(name, *value) : Setting{name, literal, {}};
  } else {
    return setting_of(name, describe_each(value));
  }
}

/// The settings that are recorded only where they are set.
inline void add_optional_settings(const Study& study, std::vector<Setting>& settings) {
  const auto add = [&](std::string_view name, const auto& value) {
    if (Setting setting = setting_of(name, value); !setting.values.empty()) settings.push_back(std::move(setting));
  };
  const auto add_field = [&]<class Field, class Given>(const Field& field, const Given& value) {
    if constexpr (std::is_same_v<Given, bool>) {
      if (!value) return;
    }
    if constexpr (Field::recorded_where_set) add(field.name, value);
  };
  const StudyPlan& plan = study.plan;
  const Options options = baseline_options(study);
  const Scenario baseline = with_lists_of(Scenario{}, options);
  for_each_field(options, add_field);
  for_each_field(plan, add_field);
  if (options.birth_rate) add("male_birth_share", options.male_birth_share);
  add("baseline_scale", baseline.scales);
  std::vector<std::string> others;
  for (std::size_t at = 1; at < study.scenarios.size(); ++at)
    others.push_back(describe(study.scenarios[at], baseline, study.source.inputs));
  add("scenarios", others);
  if (!others.empty() && !plan.expected) add("batches", plan.batches);
}

/// The options that decide a study's results.
inline std::vector<Setting> deciding_settings(const Study& study) {
  const StudyPlan& plan = study.plan;
  const Options& options = plan.options;
  const ResultData& first = data_of(study.runs.front().results);
  std::vector<double> ages;
  if (options.ages) ages = {(std::max)(options.ages->start, 0.0), (std::min)(options.ages->end, oldest_age)};
  std::vector<Setting> settings{
      {"command", Setting::Type::text, {first.sampled ? "simulate" : "expect"}},
      setting_of("causes", causes_in(study.runs.front().results)),
      setting_of("simulants", first.simulants),
      setting_of("ages", ages),
      setting_of("start", first.layout.start_year),
      setting_of("years", first.elapsed.in_years()),
      setting_of("approximate", plan.approximate),
      setting_of("calibrate", study.calibration.has_value() || plan.calibrate),
      setting_of("reconcile", study.reconciliation.has_value() || plan.reconcile),
      setting_of("scale", options.scales),
      setting_of("tolerance", study.validation ? study.validation->tolerance : plan.tolerance),
      setting_of("resolution_age_days", options.resolution.age.in_days()),
      setting_of("resolution_year_days", options.resolution.year.in_days())};
  add_optional_settings(study, settings);
  return settings;
}

inline std::vector<Setting> all_settings(const Study& study) {
  std::vector<Setting> settings = deciding_settings(study);
  const double step = study.plan.step.in_days();
  if (std::isfinite(step)) settings.push_back({"step_days", Setting::Type::literal, {fmt::format("{:.12g}", step)}});
  settings.push_back(setting_of("threads", study.plan.options.threads));
  if (!study.plan.renamings.empty()) settings.push_back({"reading", Setting::Type::texts, study.plan.renamings});
  return settings;
}

inline void require_runs(const Study& study) {
  if (study.runs.empty()) fail("the study has no runs");
}

}  // namespace causeway::detail
