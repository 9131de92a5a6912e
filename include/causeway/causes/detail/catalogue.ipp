// The definitions of <causeway/causes/catalogue.hpp>.
#pragma once

#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/detail/built_in.hpp>
#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE std::vector<std::string> built_in_causes() {
  std::vector<std::string> names;
  names.reserve(detail::catalogue.size());
  for (const auto& entry : detail::catalogue) names.emplace_back(entry.name);
  return names;
}

CAUSEWAY_INLINE std::vector<Cause> select_causes(const Inputs& inputs, const std::vector<std::string>& names) {
  const std::vector<std::string> known = built_in_causes();
  for (const std::string& name : names) {
    if (!detail::contains(known, name)) {
      detail::fail("there is no cause \"{}\"; the causes are {}", name, detail::join(known));
    }
  }
  std::vector<Cause> causes;
  std::vector<std::string> missing;
  std::vector<Note> left_out;
  for (const auto& entry : detail::catalogue) {
    if (!names.empty() && !detail::contains(names, entry.name)) continue;
    try {
      causes.push_back(entry.build(inputs));
    } catch (const detail::Missing& error) {
      missing.emplace_back(error.what());
      left_out.push_back({Note::Kind::remark, "Left out: " + missing.back(), std::string(entry.name)});
    }
  }
  if (!missing.empty() && (causes.empty() || !names.empty())) detail::fail_for_missing(inputs, missing);
  detail::add_each_once(causes.front().notes, left_out);
  return causes;
}

}  // namespace causeway
