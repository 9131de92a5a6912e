// The factors that calibrating and reconciling put on a run's rates.
#pragma once

#include <causeway/compile/detail/grid.hpp>

#include <vector>

namespace causeway::detail {

/// Factors on exits' rates and on the odds of endings, by their series; null where there is none.
using Adjustments = std::vector<const Grid*>;

}  // namespace causeway::detail
