// Checking and naming the parameters of stays and of rates by time in a state.
#pragma once

#include <causeway/core/duration.hpp>
#include <causeway/core/error.hpp>

#include <cmath>
#include <string>

namespace causeway::detail {

inline double positive(const char* owner, const char* parameter, double value) {
  if (!(value > 0) || std::isinf(value)) fail("{} needs a positive, finite {}, not {}", owner, parameter, value);
  return value;
}

inline std::string describe(Duration length) {
  if (length >= years(1)) return fmt::format("{:g} year{}", length.in_years(), length == years(1) ? "" : "s");
  return fmt::format("{:g} days", length.in_days());
}

}  // namespace causeway::detail
