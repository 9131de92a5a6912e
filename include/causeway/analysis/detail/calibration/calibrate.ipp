// The definitions of <causeway/analysis/calibrate.hpp>.
#pragma once

#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/detail/calibration/apply_factors.hpp>
#include <causeway/analysis/detail/calibration/fit.hpp>

#include <utility>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE Calibration calibrate(Options options, const Demography& demography, const std::vector<Cause>& causes,
                                      Duration length) {
  options = detail::fit_options(std::move(options));
  const detail::Compiled compiled = detail::compile(options, demography, causes);
  detail::RateFit fit(detail::FitKind::calibration, options, compiled, causes, length);
  Calibration calibration;
  while (!fit.finished()) {
    fit.next_year();
    fit.list_unmet(0.01, calibration.unmet);
  }
  calibration.factors = fit.factors.tables(true);
  calibration.causes = adjusted(causes, calibration.factors);
  for (Cause& cause : calibration.causes) {
    cause.notes.push_back({Note::Kind::assumption,
                           "Onset rates and EMRs are calibrated so that incidence and CSMR follow the inputs. "
                           "Prevalence is left free and may still drift."});
    detail::note_unmet(cause, calibration.unmet, "Calibration");
  }
  return calibration;
}

CAUSEWAY_INLINE std::vector<Cause> adjusted(std::vector<Cause> causes, const Inputs& factors) {
  return detail::with_factors(std::move(causes), factors);
}

}  // namespace causeway
