// A fit as plain text, and its draws as an input file.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_csv.hpp>
#include <causeway/study/fit.hpp>

#include <string>

namespace causeway {

/// The draws of the fitted inputs as the text of `posterior.csv`, an input file with the columns `variable,draw,value`.
/// `write_csv` writes it.
std::string to_csv(const Fit& fit);

/// The effective sample size, each input's best fit and interval, and each target beside its fitted interval.
std::string summary(const Fit& fit);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/write_fit.ipp>
#endif
