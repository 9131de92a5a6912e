// Smooth rates: Gompertz, and interpolation of points or tables.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/error.hpp>
#include <causeway/rates/formulas.hpp>
#include <causeway/rates/rate.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace causeway {

/// The rate `at_birth * exp(growth * age)`. `at_birth` is per person-year and `growth` per year of age.
Rate gompertz(double at_birth, double growth);

/// Linear between `{age, value}` points, with ages in years and ascending, and flat outside them.
Rate interpolated(const std::vector<std::pair<double, double>>& points);

/// Linear in age and year between the middles of a table's bins, and flat outside them. A last age group that
/// starts at 80 or later and reaches 125 is taken to be five years wide, since that is where its people are.
Rate interpolated(const Table& table);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/rates/detail/functions.ipp>
#endif
