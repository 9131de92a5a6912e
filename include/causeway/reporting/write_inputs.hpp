// Writes `Inputs` as CSV that reads back unchanged.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/rates/inputs.hpp>

#include <string>

namespace causeway {

/// The inputs as CSV in the library's own format, ordered by variable, sex, age and year. `parse_inputs` gives back
/// the same names and numbers, bit for bit. Variables with draws have their mean as `value` and the draws after it.
/// Notes are not written.
std::string to_csv(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/write_inputs.ipp>
#endif
