// The types that stand among a row's states for death, and for a state that is named at run time.
#pragma once

#include <cstddef>

namespace causeway::detail {

enum Death : std::size_t { death = ~std::size_t{0} };

/// Also the enum of every model that is built from names.
enum NamedState : std::size_t { by_name };

}  // namespace causeway::detail
