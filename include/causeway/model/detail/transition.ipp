// The definitions of <causeway/model/transition.hpp>.
#pragma once

#include <causeway/model/transition.hpp>

namespace causeway::detail {

CAUSEWAY_INLINE Arrows Arrows::of(const Transition& pattern, const std::vector<Target>& ends,
                                  const std::vector<Rate>& shares) {
  Arrows row{.events = ends};
  for (std::size_t index = 0; index < ends.size(); ++index) {
    Transition& arrow = row.transitions.emplace_back(pattern);
    arrow.from = ends[index].from.enum_value;
    arrow.to = ends[index].to ? ends[index].to->enum_value : std::size_t{death};
    arrow.split = shares;
    if (!shares.empty()) arrow.share = shares[index];
  }
  return row;
}

CAUSEWAY_INLINE Arrows Arrows::with(Value::Kind kind, const Rate& each, const std::string& category) const {
  Arrows row = *this;
  for (const Target& event : events) row.values.push_back({kind, each, {}, event, category});
  return row;
}

}  // namespace causeway::detail
