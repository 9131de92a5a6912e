#include <causeway/core/detail/list.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/core/detail/shared.hpp>
#include <support/catch.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <random>
#include <string>
#include <vector>

namespace list_test {

using cw::detail::List;

template <class Item, class Make>
void follow_a_vector(const Make& make) {
  std::mt19937 random(1);
  List<Item> list;
  std::vector<Item> vector;
  for (int turn = 0; turn < 2000; ++turn) {
    const Item item = make(turn);
    const std::size_t place = random() % (vector.size() + 1);
    switch (random() % 16) {
      case 0:
        list.resize(place + 20, item);
        vector.resize(place + 20, item);
        break;
      case 1:
        list = List<Item>(list);
        break;
      case 2:
        list.append(vector.data(), vector.data() + place);
        vector.reserve(2 * vector.size());
        std::copy_n(vector.begin(), place, std::back_inserter(vector));
        break;
      default:
        list.insert(list.begin() + place, item);
        vector.insert(vector.begin() + static_cast<std::ptrdiff_t>(place), item);
    }
    REQUIRE(std::equal(list.begin(), list.end(), vector.begin(), vector.end()));
  }
}

TEST_CASE("A list holds what a vector would") {
  follow_a_vector<int>([](int turn) { return turn; });
  follow_a_vector<std::string>([](int turn) { return std::string(static_cast<std::size_t>(turn % 40), 'x'); });
}

TEST_CASE("Lists and shared objects free each item once") {
  const auto counted = std::make_shared<int>();
  {
    List<cw::detail::Shared<std::shared_ptr<int>>> list;
    for (int item = 0; item < 100; ++item) list.push_back(cw::detail::shared<std::shared_ptr<int>>(counted));
    const auto copy = list;
    list.truncate(10);
    CHECK(counted.use_count() == 101);
  }
  CHECK(counted.use_count() == 1);
}

TEST_CASE("A long list starts on a cache line") {
  for (const std::size_t count : {128U, 1'000'000U})
    CHECK(reinterpret_cast<std::uintptr_t>(List<double>(count).data()) % 64 == 0);
}

TEST_CASE("A sorted order is that of a stable sort") {
  std::mt19937 random(1);
  for (std::size_t count = 0; count < 70; ++count) {
    std::vector<std::uint64_t> keys(count);
    for (auto& key : keys) key = random() % 10;
    const auto before = [&](std::size_t one, std::size_t other) { return keys[one] < keys[other]; };
    std::vector<std::size_t> wanted(count);
    std::iota(wanted.begin(), wanted.end(), 0);
    std::stable_sort(wanted.begin(), wanted.end(), before);
    const List<std::size_t> order = cw::detail::sorted_order(count, before);
    CHECK(std::equal(order.begin(), order.end(), wanted.begin(), wanted.end()));
  }
}

}  // namespace list_test
