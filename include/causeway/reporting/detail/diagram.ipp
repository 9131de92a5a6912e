// The definitions of <causeway/reporting/diagram.hpp>.
#pragma once

#include <causeway/reporting/detail/diagram_text.hpp>
#include <causeway/reporting/diagram.hpp>

#include <string>
#include <vector>

namespace causeway::detail {

inline Sketch sketch_of(const std::vector<Cause>& causes, const Options& options) {
  Sketch sketch(causes);
  sketch.add(options.links, options.schedules, options.scales);
  sketch.add_risks(options);
  return sketch;
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::string to_mermaid(const Cause& cause) { return to_mermaid({cause}, {}); }

CAUSEWAY_INLINE std::string to_mermaid(const std::vector<Cause>& causes, const Options& options) {
  return detail::draw_diagram(detail::sketch_of(causes, options), detail::mermaid_dialect);
}

CAUSEWAY_INLINE std::string to_dot(const Cause& cause) { return to_dot({cause}, {}); }

CAUSEWAY_INLINE std::string to_dot(const std::vector<Cause>& causes, const Options& options) {
  return detail::draw_diagram(detail::sketch_of(causes, options), detail::dot_dialect);
}

}  // namespace causeway
