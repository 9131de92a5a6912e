// What a run counts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace causeway {

/// What a result counts.
enum class Measure : std::uint8_t {
  person_time,  ///< Years lived.
  transitions,  ///< Changes from one state to another.
  deaths,       ///< Deaths.
  ylls,         ///< Years of life lost.
  ylds,         ///< Years lived with disability.
  costs,        ///< Money, in the unit of the costs given. Only runs with a cost have it.
  qalys,        ///< Quality-adjusted life years. Only runs with a utility or a loss of QALYs have it.
  /// Exposure times person-years, under the risk's name as the cause; for categories, the person-years in each.
  exposure,
};

/// The measure's name in results files.
constexpr std::string_view to_string(Measure measure) {
  constexpr std::array<std::string_view, 8> names{"person_time", "transitions", "deaths", "ylls",
                                                  "ylds",        "costs",       "qalys",  "exposure"};
  return names.at(static_cast<std::size_t>(measure));
}

/// One thing that is counted in every cell. Names that do not apply are empty.
struct Series {
  Measure measure = Measure::person_time;  ///< What is counted.
  std::string cause{};                     ///< A cause's name, `all_causes` or `other_causes`.
  std::string model{};                     ///< The model, within the cause.
  std::string state{};                     ///< The state, or the one that a transition leaves.
  std::string to_state{};                  ///< The state that a transition enters; `death` for the cost of one.
  std::string category{};  ///< That of a cost or an exposure, or `balancing` for a flow that `reconcile` added.

  /// Equal in every field.
  friend bool operator==(const Series&, const Series&) = default;
};

namespace detail {

inline constexpr const char* all_causes = "all_causes";
inline constexpr const char* other_causes = "other_causes";
inline constexpr const char* balancing_category = "balancing";
/// The category, and the state entered, of the deaths in a state from any cause, which count as its transitions.
inline constexpr const char* any_death = "any_death";

}  // namespace detail
}  // namespace causeway
