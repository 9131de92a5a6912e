// Age-standardised rates, which compare runs whose people differ in age.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/rates/table.hpp>
#include <causeway/results/results.hpp>

namespace causeway {

/// `results.total(measure, filter)` per person-year, had the person-years been spread over ages as `standard` is. That
/// is a population by age, in any unit; if it is by sex, sexes are standardised too. Its values of the run's first
/// year are used.
///
/// Age groups are joined until they fit both the results and the standard. Those in which no one lived are left out,
/// and the others share their weight: a run of some ages gives a rate for those ages, which cannot be compared with one
/// for all. Throws `Error` if that leaves nothing, or if the two have no age edge in common.
double age_standardised_rate(const Results& results, const Table& standard, Measure measure, const Filter& filter = {});

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/standardising/standardise.ipp>
#endif
