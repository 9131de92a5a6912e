// A study or a decision as plain text.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/analysis/decision.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/study/study.hpp>

#include <string>

namespace causeway {

/// A study's burden by cause and what its scenarios avert, for the simulants and for the population; any costs, QALYs
/// and decision; how well its inputs agree; and the verdict of its validation.
std::string summary(const Study& study);

/// A decision's frontier with its ICERs, net benefit at its threshold, and any one-way sensitivity. It labels the
/// outcomes as per person.
std::string summary(const Decision& decision);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/summary.ipp>
#endif
