// The definitions of <causeway/model/target.hpp>: the one reader of a state's or a target's text.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/model/target.hpp>

#include <algorithm>
#include <string>
#include <string_view>

namespace causeway {

CAUSEWAY_INLINE StateName detail::parse_state(std::string_view text) {
  if (std::ranges::count(text, ':') != 1) fail("\"{}\" is not of the form MODEL:STATE", text);
  const std::size_t colon = text.find(':');
  return {std::string(text.substr(0, colon)), std::string(text.substr(colon + 1))};
}

CAUSEWAY_INLINE Target parse_target(std::string_view text) {
  if (text == "other_causes") return background_mortality();
  if (std::ranges::count(text, ':') != 2) {
    detail::fail("\"{}\" is not of the form MODEL:FROM:TO, MODEL:FROM:death or other_causes", text);
  }
  const std::size_t colon = text.rfind(':');
  const StateName from = detail::parse_state(text.substr(0, colon));
  const std::string to(text.substr(colon + 1));
  return to == "death" ? excess_mortality(from) : transition(from, {from.model, to});
}

}  // namespace causeway
