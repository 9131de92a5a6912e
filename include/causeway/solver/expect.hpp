// Expected values, with no sampling.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>
#include <causeway/results/results.hpp>

#include <utility>
#include <vector>

namespace causeway {

/// What a `Simulation` with the same arguments gives on average after `length`, worked out with no sampling.
/// Throws `Error` for anything that a simulation would, if `options` has no simulants or is a shard, and past the
/// solver's limits on linked states and attenders. Totals are within 0.1%, or the results have a warning.
Results expect(const Options& options, const Demography& demography, const std::vector<Cause>& causes, Duration length);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/solver/detail/expect.ipp>
#endif
