// The definitions of <causeway/reporting/write_fit.hpp>.
#pragma once

#include <causeway/reporting/detail/tables/plain_table.hpp>
#include <causeway/reporting/detail/variable_field.hpp>
#include <causeway/reporting/write_fit.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

inline Figure interval_figure(const Estimate& value) {
  return {fmt::format("{} to {}", readable(value.lower), readable(value.upper))};
}

inline TextTable fitted_inputs_table(const Fit& fit) {
  TextTable table{"Inputs", "Input", {"Best fit", "Mean", "95% interval", "Prior's", "Pinned down"}};
  for (const FittedInput& input : fit.parameters) {
    table.totals.push_back({input.name,
                            {{readable(input.best, 4)},
                             {readable(input.posterior.mean, 4)},
                             interval_figure(input.posterior),
                             interval_figure(input.prior),
                             {input.pinned ? "yes" : "no"}}});
  }
  return table;
}

inline TextTable fitted_targets_table(const Fit& fit) {
  TextTable table{"Targets", "Target", {"Observed", "SE", "Best fit", "95% interval", "Miss"}};
  for (const auto& [target, posterior, best] : fit.targets) {
    table.totals.push_back({describe(target),
                            {{readable(target.value)},
                             {readable(target.se, 2)},
                             {readable(best)},
                             interval_figure(posterior),
                             {fmt::format("{:+.1f}", (best - target.value) / target.se)}}});
  }
  table.footnote =
      fmt::format("Misses are the best fit's, in standard errors. Their squares add to {:.3g}.", fit.chi_square);
  return table;
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE std::string to_csv(const Fit& fit) {
  const detail::KnownVariables known;
  std::vector<std::string> lines(fit.parameters.size());
  for (std::size_t draw = 0; draw < fit.inputs.draw_count(); ++draw) {
    const Inputs inputs = fit.inputs.draw(draw);
    for (std::size_t at = 0; at < lines.size(); ++at) {
      const std::string& name = fit.parameters[at].name;
      lines[at] += fmt::format("{},{},{}\n", detail::variable_field(name, known), draw, inputs.number(name));
    }
  }
  return "variable,draw,value\n" + detail::join(lines, "");
}

CAUSEWAY_INLINE std::string summary(const Fit& fit) {
  return fmt::format("The fit {} after {} runs, with an effective sample size of {}.\n",
                     fit.converged ? "converged" : "has NOT CONVERGED", detail::readable(static_cast<double>(fit.runs)),
                     detail::readable(fit.effective_size)) +
         detail::plain_table(detail::fitted_inputs_table(fit)) + detail::plain_table(detail::fitted_targets_table(fit));
}

}  // namespace causeway
