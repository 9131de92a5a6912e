// The names of the variables that runs read, their other spellings, and the values that each may take.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/gbd/detail/approximate_shares.hpp>
#include <causeway/gbd/sequelae.hpp>
#include <causeway/rates/table.hpp>
#include <causeway/reading/detail/artifacts/risk_keys.hpp>
#include <causeway/reading/detail/text/numbers.hpp>
#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline constexpr int all_causes_id = 294;
inline constexpr std::string_view intervention_prefix = "intervention:";

/// Whether a run reads this cause without being asked. The flaws of any other matter only to a run that names it.
constexpr bool is_default_cause(int id) {
  return id == all_causes_id || id == 423 || id == 432 || id == 493 || id == 495 || id == 589;
}

/// The measures that every GBD cause may have. The reader turns the last two into `incidence` and `csmr`.
inline constexpr std::array<std::string_view, 9> measures_of_any_cause{
    "incidence",         "prevalence", "deaths",           "csmr",
    "disability_weight", "remission",  "birth_prevalence", "susceptible_incidence",
    "excess_mortality"};

/// The GBD cause of a name such as `prevalence_c515`, or 0.
inline int cause_of_variable(std::string_view name) {
  const std::size_t mark = name.rfind("_c");
  if (mark == std::string_view::npos || !is_all_digits(name.substr(mark + 2)) || name[mark + 2] == '0') return 0;
  if (!contains(measures_of_any_cause, name.substr(0, mark))) return 0;
  const int id = parse_whole_number(name.substr(mark + 2)).value_or(0);
  return gbd::cause_name(id).empty() ? 0 : id;
}

/// Whether a variable counts people, so that the values of sexes and ages add up.
inline bool counts_people(std::string_view name) { return name == "population" || name.starts_with("deaths_c"); }

/// Whether a model applies an incidence to the susceptible as it stands. Any other is per person-year of everyone.
inline bool is_used_among_susceptible(std::string_view name) {
  return name == "incidence_c589" || name == "incidence_c495";
}

/// What follows `intervention:`, or else the whole name.
inline std::string_view baseline_name(std::string_view name) {
  return name.starts_with(intervention_prefix) ? name.substr(intervention_prefix.size()) : name;
}

/// What follows the name of any scenario, or else the whole name.
inline std::string_view without_scenario(std::string_view name) {
  return starts_with_any(name, {"cost:", "utility:", "qaly_loss:"}) ? name : name.substr(name.find(':') + 1);
}

/// What a variable measures. A cost in a state is a rate, and one for each event an amount.
enum class InputKind : std::uint8_t { unknown, rate, share, count, duration, amount };

/// The variables that the library reads and those that the caller expects.
class KnownVariables {
 public:
  explicit KnownVariables(const std::vector<std::string>& expected = {}) : expected_(expected.begin(), expected.end()) {
    for (const gbd::Sequela& sequela : gbd::sequelae) {
      names_.insert(fmt::format("prevalence_s{}", sequela.id));
      names_.insert(fmt::format("disability_weight_s{}", sequela.id));
    }
    for (const int model : {9310, 10837, 24694, 15755, 1817, 2412}) names_.insert(fmt::format("emr_m{}", model));
    for (const int model : {24694, 1817, 2412}) {
      names_.insert({fmt::format("incidence_m{}", model), fmt::format("susceptible_incidence_m{}", model)});
    }
    for (const int model : {24694, 15755, 1817}) names_.insert(fmt::format("prevalence_m{}", model));
    for (const auto& share : assumed_shares) names_.emplace(share.name);
  }

  [[nodiscard]] bool contains(std::string_view name) const {
    const std::string_view base = baseline_name(name);
    return expected_.contains(name) || is_kept_as_written(base) || is_built_in(base);
  }

  [[nodiscard]] std::string nearest(std::string_view name) const {
    const std::string_view base = baseline_name(name);
    std::set<std::string, std::less<>> all = names_;
    all.insert(expected_.begin(), expected_.end());
    all.emplace("utility");
    // Of the causes, only those of a default run and the one whose id is in the name can be near.
    const int named = parse_whole_number(base.substr(base.find_last_not_of("0123456789") + 1)).value_or(0);
    for (const int id : gbd::cause_ids()) {
      if (id != named && !is_default_cause(id)) continue;
      for (const std::string_view measure : measures_of_any_cause) all.insert(fmt::format("{}_c{}", measure, id));
    }
    if (const std::size_t colon = base.find(':'); colon != std::string_view::npos) {
      for (const char* kind : {"cost", "qaly_loss", "utility", "intervention"}) {
        all.insert(fmt::format("{}{}", kind, base.substr(colon)));
      }
    }
    return std::string(name.substr(0, name.size() - base.size())) + nearest_spelling(base, all);
  }

  [[nodiscard]] InputKind quantity_of(std::string_view name) const {
    name = without_scenario(name);
    if (name.starts_with("cost:") && std::ranges::count(name, ':') < 3) return InputKind::rate;
    if (starts_with_any(name, {"cost:", "utility:"}) || name == "utility") return InputKind::amount;
    if (name.starts_with("qaly_loss:") || is_one_of(name, {"life_expectancy", "bcc_duration"}))
      return InputKind::duration;
    if (risk_measure_of(name).starts_with("exposure_") || risk_measure_of(name) == "relative_risk")
      return InputKind::amount;
    if (risk_measure_of(name) == "exposure" && !name.ends_with(".exposure")) return InputKind::share;
    if (!is_built_in(name)) return InputKind::unknown;
    if (counts_people(name)) return InputKind::count;
    if (is_one_of(name, {"standard_population", "bcc_prevalence_ratio"})) return InputKind::amount;
    const bool is_share = starts_with_any(name, {"prevalence_", "birth_", "disability_weight_", "proportion_", "share_",
                                                 "case_fatality_", "death_probability"});
    return is_share ? InputKind::share : InputKind::rate;
  }

  /// The values that a file may give. A run checks the shares of a cause that it is asked for.
  [[nodiscard]] ValueRange range_of(std::string_view name) const {
    name = without_scenario(name);
    const InputKind quantity = quantity_of(name);
    if (quantity == InputKind::unknown || may_be_negative(name)) return {-infinity, infinity};
    const int cause = cause_of_variable(name);
    const bool is_checked = cause == 0 || (cause != all_causes_id && is_default_cause(cause));
    return {0, quantity == InputKind::share && is_checked ? 1 : infinity};
  }

  /// The variable that a field names. After a leading apostrophe, the text stands exactly as written.
  [[nodiscard]] std::string name_in(std::string_view field) const {
    if (field.starts_with('\'')) return std::string(field.substr(1));
    field = without_blanks(field);
    const std::string_view base = baseline_name(field);
    if (expected_.contains(field) || is_kept_as_written(base)) return std::string(field);
    const std::string lower = spelled_out(ascii_lower(base));
    return std::string(field.substr(0, field.size() - base.size())) +
           (is_built_in(lower) ? lower : spelled_out(std::string(base)));
  }

  [[nodiscard]] bool is_built_in(std::string_view name) const {
    return cause_of_variable(name) != 0 || names_.contains(name) || name == "utility";
  }

 private:
  /// These name models, states and risks, which only a study can check.
  [[nodiscard]] bool is_kept_as_written(std::string_view name) const {
    return starts_with_any(name, {"cost:", "qaly_loss:", "utility:"}) || !risk_measure_of(name).empty() ||
           expected_.contains(name);
  }

  static std::string spelled_out(std::string name) {
    if (name.starts_with("prev_")) return "prevalence_" + name.substr(5);
    if (name.starts_with("incidence_rate_")) return "incidence_" + name.substr(15);
    return name;
  }

  std::set<std::string, std::less<>> expected_;
  std::set<std::string, std::less<>> names_{
      "population",         "standard_population", "life_expectancy",      "bcc_duration",
      "prevalence_hf_ihd",  "proportion_hf_ihd",   "bcc_prevalence_ratio", "case_fatality_c495",
      "case_fatality_c493", "fertility",           "death_probability",    "all_cause_disability"};
};

}  // namespace causeway::detail
