// A study as one web page.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/core/version.hpp>
#include <causeway/reporting/diagram.hpp>
#include <causeway/study/study.hpp>

#include <string>

namespace causeway {

/// A study as one web page that needs no network and no scripts: its decision, costs and burden, how well its inputs
/// agree, validation, diagrams, plots of simulated against input rates, options and assumptions.
std::string to_html(const Study& study);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/report/report.ipp>
#endif
