// Searches and sorting. The standard ones are unrolled and layered, which every header-only user would compile.
#pragma once

#include <causeway/core/detail/function_ref.hpp>
#include <causeway/core/detail/list.hpp>

#include <cstddef>
#include <vector>

namespace causeway::detail {

/// The first item for which `holds` does, or the end.
template <class Items, class Predicate>
auto first_where(Items& items, const Predicate& holds) {
  auto item = items.begin();
  while (item != items.end() && !holds(*item)) ++item;
  return item;
}

template <class Items, class Predicate>
bool any_of(const Items& items, const Predicate& holds) {
  for (const auto& item : items) {
    if (holds(item)) return true;
  }
  return false;
}

template <class Items, class Predicate>
bool all_of(Items&& items, const Predicate& holds) {
  for (auto& item : items) {
    if (!holds(item)) return false;
  }
  return true;
}

/// The index of the first item from `start` on that equals `wanted`, or the number of items.
template <class Items, class Wanted>
std::size_t position_of(const Wanted& wanted, const Items& items, std::size_t start = 0) {
  const auto* const first = std::data(items);
  while (start < items.size() && !(first[start] == wanted)) ++start;
  return start;
}

template <class Items, class Wanted>
bool is_among(const Wanted& wanted, const Items& items) {
  return position_of(wanted, items) < items.size();
}

/// The indices from 0 up to `count`, in the order that `before` gives. Those that tie keep their own.
[[gnu::noinline]] inline List<std::size_t> sorted_order(std::size_t count,
                                                        FunctionRef<bool(std::size_t, std::size_t)> before) {
  List<std::size_t> order(count);
  List<std::size_t> merged(count);
  for (std::size_t index = 0; index < count; ++index) order[index] = index;
  for (std::size_t run = 1; run < count; run *= 2, order.swap(merged)) {
    for (std::size_t next = 0; next < count;) {
      const std::size_t middle = count - next > run ? next + run : count;
      const std::size_t end = count - middle > run ? middle + run : count;
      for (std::size_t left = next, right = middle; next < end; ++next) {
        const bool from_right = left == middle || (right < end && before(order[right], order[left]));
        merged[next] = order[from_right ? right++ : left++];
      }
    }
  }
  return order;
}

template <class Items>
bool has_repeats(const Items& items) {
  const List<std::size_t> order =
      sorted_order(items.size(), [&](std::size_t one, std::size_t other) { return items[one] < items[other]; });
  for (std::size_t place = 1; place < order.size(); ++place) {
    if (items[order[place]] == items[order[place - 1]]) return true;
  }
  return false;
}

}  // namespace causeway::detail
