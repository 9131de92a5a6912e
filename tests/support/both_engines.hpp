#pragma once

#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

namespace support {

/// One run by each engine, to be held to figures per person.
class BothEngines {
 public:
  /// `tolerance` is the solver's, and is relative.
  BothEngines(const cw::Options& options, const cw::Demography& demography, const std::vector<cw::Cause>& causes,
              cw::Duration length, double tolerance = 1e-3)
      : solved(cw::expect(options, demography, causes, length)),
        stepped(simulate(options, demography, causes, length, cw::days(200))),
        people_(real(options.simulants)),
        tolerance_(tolerance) {}

  /// `deviation` is at least the standard deviation of one person's figure.
  void check(cw::Measure measure, const cw::Filter& filter, double mean, double deviation,
             bool discounted = false) const {
    CAPTURE(to_string(measure), filter.state, filter.category, discounted);
    const auto total = [&](const cw::Results& results) {
      return (discounted ? results.discounted() : results).total(measure, filter);
    };
    CHECK_THAT(total(solved) / people_, near(mean, tolerance_));
    CHECK_THAT(total(stepped), sum_of(people_, mean, deviation + 1e-3 * std::abs(mean)));
  }

  cw::Results solved;
  cw::Results stepped;

 private:
  double people_;
  double tolerance_;
};

inline cw::Cause cause_of(const cw::Model& model) { return {{model.name}, 0.0, {model}}; }

}  // namespace support
