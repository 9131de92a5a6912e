// The definition of <causeway/solver/expect.hpp>.
#pragma once

#include <causeway/compile/detail/blank_results.hpp>
#include <causeway/compile/detail/compile.hpp>
#include <causeway/solver/detail/solver.hpp>
#include <causeway/solver/expect.hpp>

#include <chrono>
#include <cmath>
#include <memory>
#include <utility>

namespace causeway {

CAUSEWAY_INLINE Results expect(const Options& options, const Demography& demography, const std::vector<Cause>& causes,
                               Duration length) {
  const auto compiled = std::make_shared<const detail::Compiled>(detail::compile(options, demography, causes));
  const detail::SolverPlan plan(options, *compiled, detail::solvable_length(options, *compiled, length));
  detail::ResultData data = detail::blank_results(
      options, *compiled, std::chrono::minutes(std::llround(plan.length * detail::minutes_per_year)));
  detail::solve(plan, data);
  data.tables = compiled;
  return Results(std::move(data));
}

}  // namespace causeway
