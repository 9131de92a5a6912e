// Any GBD cause by name, from named inputs: what `--causes` and `causeway causes` do.
#pragma once

#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/causes/shapes.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/causes.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace causeway {

/// A GBD cause as one model of its own name, with the states `susceptible` and `with_condition`. It reads
/// `incidence_cN` (per person-year of the whole population), `prevalence_cN`, `csmr_cN` or `deaths_cN`,
/// `disability_weight_cN`, `remission_cN` and `birth_prevalence_cN`. Deaths or a prevalence are enough; its notes say
/// what was derived. Throws `Error` for an unknown name or missing variables.
Cause generic_cause(const Inputs& inputs, std::string_view name);

/// The causes of a run. The five built-in ones have their own models and come first; any other is a `generic_cause`.
/// No names means the built-in causes that the inputs support, and `{"all"}` the most detailed causes that they
/// support. Notes that many causes share are merged, and the first cause carries them.
/// It extends `select_causes`, which knows only the built-in five, and builds the same models for those.
/// Throws `Error` as `check_cause_names` does, and for missing variables.
std::vector<Cause> gbd_causes(const Inputs& inputs, const std::vector<std::string>& names = {});

/// Throws `Error` for a name that is not a GBD cause or `all`, and for two causes that would count deaths twice.
void check_cause_names(const std::vector<std::string>& names);

/// A GBD cause on made-up rates, for its diagram and the names of its states. Throws `Error` for an unknown name.
Cause example_cause(std::string_view name);

/// Every GBD cause as lines of text: its id, its name indented under its parent's, and its restrictions.
std::string describe_causes();

/// The causes that the inputs hold as lines of text: which measures each has, and whether `all` takes it.
std::string describe_causes(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/causes/detail/any_cause.ipp>
#endif
