#pragma once

#include <causeway/rates/inputs.hpp>
#include <support/catch.hpp>

#include <map>

namespace support {

/// Made-up inputs in which each variable has one value, for all ages up to 125.
inline cw::Inputs constants(const std::map<std::string, double>& values) {
  cw::Inputs inputs;
  for (const auto& [name, value] : values) inputs.set(cw::Table(name, {{.ages{0, 125}, .value = value}}));
  return inputs;
}

/// A rate's value for a woman in 2020, or -1 if there is no rate.
inline double value_of(const std::optional<cw::Rate>& rate, double age = 52) {
  return rate ? (*rate)(cw::Sex::female, age, 2020) : -1;
}

}  // namespace support
