#pragma once

#include <causeway/analysis/detail/solver/solver.hpp>
#include <causeway/analysis/detail/yardstick.hpp>
#include <causeway/compile/detail/resolve.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

inline std::string incidence_factor_name(const std::string& model) { return "incidence_factor_" + model; }
inline std::string emr_factor_name(const std::string& cause) { return "emr_factor_" + cause; }

/// A factor for each sex and age group on the rates behind one yardstick, for the year being solved.
class Dial {
 public:
  Dial(Yardstick held, const Layout& layout)
      : yardstick(std::move(held)),
        factors{layout.age_groups, {0}, std::vector<double>(2 * layout.age_groups.size(), 1)},
        layout_(&layout),
        bounds_(age_group_bounds(layout)),
        readings_(factors.values.size()) {}

  [[nodiscard]] std::string name() const {
    const Subject& subject = yardstick.subject;
    return subject.quantity == Quantity::incidence ? incidence_factor_name(subject.model)
                                                   : emr_factor_name(subject.cause);
  }

  [[nodiscard]] Bin bin(std::size_t cell, Interval years) const {
    const std::size_t groups = factors.ages.size();
    return {
        sexes[cell / groups], age_group(*layout_, cell % groups), {years.start, years.start + 1}, factors.values[cell]};
  }

  /// Reads a trial of the year, and returns the largest relative miss that turning could still mend.
  double read(const std::vector<double>& values, Interval years) {
    double worst = 0;
    for (std::size_t cell = 0; cell < readings_.size(); ++cell) {
      const std::size_t groups = factors.ages.size();
      readings_[cell] =
          read_against(yardstick, *layout_, bounds_, values.data(), years, sexes[cell / groups], cell % groups);
      worst = (std::max)(worst, std::abs(std::log(turned(cell) / factors.values[cell])));
    }
    return worst;
  }

  void turn() {
    for (std::size_t cell = 0; cell < readings_.size(); ++cell) factors.values[cell] = turned(cell);
  }

  /// Expected over input in the last trial; 1 where the input has nothing.
  [[nodiscard]] double ratio(std::size_t cell) const {
    const Reading& reading = readings_[cell];
    return reading.expected > 0 ? reading.counted / reading.expected : 1;
  }

  static constexpr double largest_factor = 100;

  Yardstick yardstick;
  Grid factors;

 private:
  [[nodiscard]] double turned(std::size_t cell) const {
    const double factor = factors.values[cell];
    return ratio(cell) > 0 ? std::clamp(factor / ratio(cell), 1 / largest_factor, largest_factor) : factor;
  }

  const Layout* layout_;
  std::vector<std::size_t> bounds_;
  std::vector<Reading> readings_;
};

/// A dial for each declared incidence and each cause's mortality.
inline std::vector<Dial> dials_of(const Compiled& compiled) {
  std::vector<Dial> dials;
  Yardsticks yardsticks(compiled);
  for (Yardstick& yardstick : yardsticks.all) {
    const Subject& subject = yardstick.subject;
    const bool declared = subject.quantity == Quantity::incidence &&
                          compiled.models[find_named(compiled.models, subject.model, "model")].incidence;
    if (declared || subject.quantity == Quantity::cause_mortality)
      dials.emplace_back(std::move(yardstick), compiled.layout);
  }
  return dials;
}

/// Turns the dials until the solver's next year follows the inputs, and takes the solver through that year.
inline void calibrate_year(Solver& solver, std::vector<Dial>& dials, std::size_t series_count, Interval years) {
  constexpr int most_trials = 40;
  constexpr double close_enough = 1e-3;
  Adjustments adjustments(series_count);
  for (const Dial& dial : dials) {
    for (const std::size_t series : dial.yardstick.counted) adjustments[series] = &dial.factors;
  }
  for (int trial = 1;; ++trial) {
    Solver ahead = solver;
    const std::vector<double> values = ahead.next_year(adjustments);
    double worst = 0;
    for (Dial& dial : dials) worst = (std::max)(worst, dial.read(values, years));
    if (worst < close_enough || trial == most_trials) {
      solver = std::move(ahead);
      return;
    }
    for (Dial& dial : dials) dial.turn();
  }
}

}  // namespace causeway::detail
