// The two searches that C++20's algorithms lack.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>

namespace causeway::detail {

/// The index of the first item that equals `wanted`, or the number of items.
template <class Items, class Wanted>
std::size_t index_of(const Items& items, const Wanted& wanted) {
  return static_cast<std::size_t>(std::find(std::begin(items), std::end(items), wanted) - std::begin(items));
}

template <class Items, class Wanted>
bool contains(const Items& items, const Wanted& wanted) {
  return std::find(std::begin(items), std::end(items), wanted) != std::end(items);
}

}  // namespace causeway::detail
