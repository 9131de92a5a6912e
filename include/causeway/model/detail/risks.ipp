// The definitions of <causeway/model/risks.hpp>.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/risks.hpp>

#include <string>
#include <utility>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE Rate Risk::category(const std::string& category_name) const {
  const std::vector<std::string>& names = distribution.names;
  if (distribution.kind != Exposure::Kind::categories) detail::fail("{} has no categories", name);
  const std::size_t place = detail::index_of(names, category_name);
  if (place == names.size()) {
    detail::fail("{} has no category \"{}\"; there are: {}", name, category_name, detail::join(names));
  }
  return Rate(place).named(category_name);
}

CAUSEWAY_INLINE Rate Risk::is(const std::string& category_name) const {
  return detail::operate(detail::Operation::equal, {*this, category(category_name)}).named(name + '_' + category_name);
}

CAUSEWAY_INLINE Rate Risk::by_category(const std::vector<std::pair<std::string, Rate>>& relative_risks) const {
  Rate chosen = 1;
  std::vector<std::string> seen;
  for (const auto& [category_name, relative_risk] : relative_risks) {
    if (detail::contains(seen, category_name)) detail::fail("{} has two relative risks for {}", name, category_name);
    seen.push_back(category_name);
    chosen = choose(is(category_name), relative_risk, chosen);
  }
  return chosen;
}

}  // namespace causeway
