// The type of `death`, which tells it from the states of any model.
#pragma once

#include <cstddef>

namespace causeway::detail {

enum Death : std::size_t { death = ~std::size_t{0} };

}  // namespace causeway::detail
