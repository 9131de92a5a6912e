// State diagrams of causes, as text for Mermaid and Graphviz.
#pragma once

#include <causeway/compile/options.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/model/cause.hpp>

#include <string>
#include <vector>

namespace causeway {

/// A cause's state diagram as Mermaid text, with each arrow labelled by its rate, stay or schedule. Instant states are
/// hexagons, schedules are bold, and deaths, births and balancing flows are broken lines.
std::string to_mermaid(const Cause& cause);

/// Several causes in one diagram, with the links, schedules, scales and risks of `options`. A link, or the effect of a
/// risk, ends in a dot at the state whose rate it multiplies, and a change at its risk. Throws `Error` if the options
/// name a state, rate or risk that is not there.
std::string to_mermaid(const std::vector<Cause>& causes, const Options& options);

/// The diagram of one cause in Graphviz's DOT language.
std::string to_dot(const Cause& cause);

/// The diagram of several causes in Graphviz's DOT language.
std::string to_dot(const std::vector<Cause>& causes, const Options& options);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/diagram.ipp>
#endif
