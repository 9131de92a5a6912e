// The definitions of <causeway/model/transition.hpp>.
#pragma once

#include <causeway/model/transition.hpp>

namespace causeway::detail {

[[CAUSEWAY_COLD]] CAUSEWAY_INLINE Arrows Arrows::of(const Transition& pattern, const StateName& from,
                                                    const std::vector<std::optional<StateName>>& to,
                                                    const std::vector<Rate>& shares) {
  Arrows row;
  for (std::size_t index = 0; index < to.size(); ++index) {
    Transition& arrow = row.transitions.emplace_back(pattern);
    arrow.from = from.enum_value;
    arrow.to = to[index] ? to[index]->enum_value : std::size_t{death};
    arrow.split = shares;
    if (!shares.empty()) arrow.share = shares[index];
    row.events.push_back({from, to[index]});
  }
  return row;
}

[[CAUSEWAY_COLD]] CAUSEWAY_INLINE Arrows Arrows::with(Value::Kind kind, const Rate& each,
                                                      const std::string& category) const {
  Arrows row = *this;
  for (const Target& event : events) row.values.push_back({kind, each, {}, event, category});
  return row;
}

}  // namespace causeway::detail
