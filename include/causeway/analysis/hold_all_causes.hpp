// The proportional multi-state life table: a baseline whose deaths and disability of all causes equal the inputs.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/solver/expect.hpp>

#include <vector>

namespace causeway {

/// The demography with its `modelled_mortality` and `modelled_disability` set to what the causes give in the expected
/// baseline, by sex, age and year, for `length`. The causes keep their rates, and the background makes up the rest of
/// `mortality` and of any `disability`. Run the baseline and every scenario with it.
///
/// It works on the whole baseline run, so `options.scales` and `options.shard` are ignored. Where the causes alone
/// exceed all causes the background is 0, and the demography carries a warning.
Demography hold_all_causes(Options options, Demography demography, const std::vector<Cause>& causes, Duration length);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/life_tables/hold_all_causes.ipp>
#endif
