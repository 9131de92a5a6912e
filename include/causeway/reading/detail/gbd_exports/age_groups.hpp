// Arithmetic on age groups that may overlap, as they do when every box in the Results tool is ticked.
#pragma once

#include <causeway/core/strata.hpp>
#include <causeway/reading/detail/input_format/repeats.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

namespace causeway::detail {

struct ByEndThenStart {
  bool operator()(Interval a, Interval b) const { return std::tie(a.end, a.start) < std::tie(b.end, b.start); }
};

using AgeGroupValues = std::map<Interval, PlacedValue, ByEndThenStart>;

/// The sum over other groups that fill `ages` with no gap or overlap.
inline std::optional<PlacedValue> sum_of_finer_groups(const AgeGroupValues& counts, Interval ages) {
  std::map<double, PlacedValue> up_to{{ages.start, {}}};
  for (auto at = counts.upper_bound({infinity, ages.start}); at != counts.end() && at->first.end <= ages.end; ++at) {
    const auto& [group, count] = *at;
    const auto before = group == ages ? up_to.end() : up_to.find(group.start);
    if (before != up_to.end()) up_to.emplace(group.end, PlacedValue{before->second.value + count.value, count.place});
  }
  const auto whole = up_to.find(ages.end);
  return whole == up_to.end() ? std::nullopt : std::optional(whole->second);
}

/// The count for `ages`: as given, or the sum of finer groups.
inline std::optional<PlacedValue> count_over_ages(const AgeGroupValues& counts, Interval ages) {
  const auto given = counts.find(ages);
  return given != counts.end() ? given->second : sum_of_finer_groups(counts, ages);
}

/// How much of `needed` lies in `group`, in millionths of a year so that equal sums compare equal.
inline long long needed_part(Interval group, Interval needed) {
  const double start = (std::max)(group.start, needed.start);
  const double end = (std::min)(group.end, needed.end);
  return start < end ? std::llround(end * 1e6) - std::llround(start * 1e6) : 0;
}

inline long long needed_part(const AgeGroupValues& groups, Interval needed) {
  long long total = 0;
  for (const auto& entry : groups) total += needed_part(entry.first, needed);
  return total;
}

/// The groups, none overlapping, that cover the most of `needed`, and of such sets the finest. Only `needed` counts,
/// or "<20 years" would win over "15-19 years" for a cause that has no rows under 15.
inline AgeGroupValues finest_age_groups(const AgeGroupValues& groups, Interval needed) {
  struct Choice {
    std::tuple<long long, double, int> merit{};  // cover, then narrow groups within it, then any groups outside it
    const AgeGroupValues::value_type* last = nullptr;
    std::size_t before = 0;
  };
  std::vector<double> ends;
  std::vector<Choice> best(1);  // best[n] chooses from the first n groups
  for (const auto& entry : groups) {
    const Interval ages = entry.first;
    const auto before = static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), ages.start) - ends.begin());
    const auto [cover, fineness, count] = best[before].merit;
    const long long part = needed_part(ages, needed);
    const double width = part > 0 ? ages.end - ages.start : 0;
    const Choice with{{cover + part, fineness - width * width, count + 1}, &entry, before};
    best.push_back(with.merit > best.back().merit ? with : best.back());
    ends.push_back(ages.end);
  }
  AgeGroupValues chosen;
  for (Choice choice = best.back(); choice.last != nullptr; choice = best[choice.before]) chosen.insert(*choice.last);
  return chosen;
}

/// Adds the finest of `more` at the ages that `groups` leaves out, and says whether there were any.
inline bool fill_other_ages(AgeGroupValues& groups, AgeGroupValues more) {
  std::erase_if(more, [&](const auto& entry) { return needed_part(groups, entry.first) > 0; });
  groups.merge(finest_age_groups(more, {}));
  return !more.empty();
}

/// The counts of `whole` less those of `part`, in the groups that have both and in which `part` is not the larger.
inline AgeGroupValues counts_without(const AgeGroupValues& whole, const AgeGroupValues& part) {
  AgeGroupValues rest;
  for (const auto& [ages, all] : whole) {
    const auto some = count_over_ages(part, ages);
    if (!some || some->value > all.value * (1 + 1e-6)) continue;
    rest.emplace(ages, PlacedValue{(std::max)(all.value - some->value, 0.0), all.place});
  }
  return rest;
}

}  // namespace causeway::detail
