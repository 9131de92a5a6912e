#pragma once

#include <array>
#include <string_view>

namespace causeway::detail {

/// A round-number assumption of `approximate`, which the input of the same name replaces.
struct AssumedShare {
  std::string_view name;
  double value;
  std::string_view meaning;
};

inline constexpr std::array<AssumedShare, 9> assumed_shares{{
    {"share_acute_deaths_c495", 0.5, "the share of stroke deaths that fall in the first 28 days"},
    {"share_fatal_at_most_c495", 0.8, "the largest share of strokes that are fatal within 28 days"},
    {"share_acute_deaths_c493", 0.5, "the share of heart disease deaths that fall within 28 days of an infarction"},
    {"share_fatal_at_most_c493", 0.8, "the largest share of infarctions that are fatal within 28 days"},
    {"share_angina_incidence_c493", 0.35, "angina's share of heart disease incidence (the rest is infarction)"},
    {"share_angina_prevalence_c493", 0.25, "angina's share of heart disease prevalence"},
    {"share_heart_failure_prevalence_c493", 0.1, "heart failure's share of heart disease prevalence"},
    {"share_angina_deaths_c493", 0.3, "angina's share of the heart disease deaths that are not acute"},
    {"share_heart_failure_deaths_c493", 0.3, "heart failure's share of the heart disease deaths that are not acute"},
}};

}  // namespace causeway::detail
