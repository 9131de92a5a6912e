// The definition of <causeway/solver/expect.hpp>.
#pragma once

#include <causeway/compile/detail/compile.hpp>
#include <causeway/solver/detail/solver.hpp>
#include <causeway/solver/expect.hpp>

#include <memory>
#include <utility>

namespace causeway {

CAUSEWAY_INLINE Results expect(const Options& options, const Demography& demography, const std::vector<Cause>& causes,
                               Duration length) {
  const auto compiled = std::make_shared<const detail::Compiled>(detail::compile(options, demography, causes));
  detail::ResultData data = detail::solve(options, *compiled, length);
  data.tables = compiled;
  return Results(std::move(data));
}

}  // namespace causeway
