// The definitions of <causeway/model/transition.hpp>.
#pragma once

#include <causeway/model/transition.hpp>

namespace causeway::detail {

CAUSEWAY_INLINE Arrows Arrows::of(const Transition& pattern, const std::vector<Target>& ends,
                                  const std::vector<Rate>& shares) {
  if (ends.empty() || (shares.size() != ends.size() && !(shares.empty() && ends.size() == 1))) {
    fail("a transition needs a state to enter, and a split needs one proportion for each");
  }
  Arrows row{.events = ends};
  for (std::size_t index = 0; index < ends.size(); ++index) {
    Transition& arrow = row.transitions.emplace_back(pattern);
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
