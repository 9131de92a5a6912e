#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/compile/options.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace causeway::detail {

/// The steps that some cohorts take. Their rates are constant within each stretch, whose steps are of one length.
struct Timeline {
  std::vector<double> times{0};           ///< Years from the start.
  std::vector<std::size_t> stretches{0};  ///< Indices into `times`.
};

/// Cohorts whose ages at the start are whole numbers plus `phase`. They cross age edges at the same moments.
struct Phase {
  double phase;
  double weight;    ///< The part of each year of age that they stand for.
  Interval within;  ///< The range of phases that they, and perhaps a twin, stand for.
};

/// Where the solver samples age and time.
class Mesh {
 public:
  Mesh(const Options& options, const Compiled& compiled, double length)
      : length_(length), start_year_(compiled.start_year), age_phases_(compiled.layout.ages) {
    if (options.exit_age) age_phases_.push_back(*options.exit_age);
    time_cuts_ = Sampler::regular_edges(0, length, 1);
    for (const Grid* grid : {&compiled.background, &compiled.life_base, &compiled.life_slope}) add_edges(*grid);
    if (compiled.birth_rate) add_edges(*compiled.birth_rate);
    fastest_ = highest(compiled.background);
    for (const CompiledModel& model : compiled.models) add_model(model);
    age_phases_ = phases_of(std::move(age_phases_));
    if (age_phases_.size() > most_phases) {
      age_phases_ = Sampler::regular_edges(0, 1, 1.0 / most_phases);
      coarsened = true;
    }
    std::vector<double> cuts = age_phases_;
    for (const double phase : age_phases_) cuts.push_back(phase - length);
    for (const Band& band : compiled.bands) cuts.insert(cuts.end(), {band.ages.start, band.ages.end});
    cuts.push_back(0.5);
    add_phases(phases_of(std::move(cuts)));
  }

  [[nodiscard]] Timeline timeline(double phase) const {
    std::vector<double> cuts = time_cuts_;
    for (int year = 0; year <= length_ + 1; ++year) {
      for (const double edge : age_phases_) cuts.push_back(year + edge - phase);
    }
    // Fast rates act on the starting states at once, so the first steps are short.
    const bool fast = step_ * fastest_ > 0.1;
    for (double cut = 7 * step_; fast && cut * fastest_ > 0.05 && cut > 4 * edge_tolerance; cut *= 0.86)
      cuts.push_back(cut);
    std::erase_if(cuts, [&](double cut) { return cut <= 0 || cut >= length_; });
    cuts.push_back(length_);
    std::sort(cuts.begin(), cuts.end());
    Timeline line;
    for (const double cut : cuts) {
      const double from = line.times.back();
      if (cut - from < 1e-10) continue;
      const auto steps = static_cast<int>(std::ceil((cut - from) / step_));
      for (int step = 1; step < steps; ++step) line.times.push_back(from + (cut - from) * step / steps);
      line.stretches.push_back(line.times.size());
      line.times.push_back(cut);
    }
    return line;
  }

  static constexpr std::size_t most_phases = 60;

  std::vector<Phase> phases;
  bool coarsened = false;  ///< Whether rates step at too many points of the year of age to follow each.

 private:
  static double highest(const Grid& grid) { return *std::max_element(grid.values.begin(), grid.values.end()); }

  static std::vector<double> phases_of(std::vector<double> ages) {
    for (double& age : ages) age -= std::floor(age + edge_tolerance);
    std::erase_if(ages, [](double phase) { return phase < edge_tolerance; });
    return merged_edges(std::move(ages), {0});
  }

  void add_edges(const Grid& grid) {
    age_phases_.insert(age_phases_.end(), grid.ages.begin(), grid.ages.end());
    for (std::size_t year = 1; year < grid.years.size(); ++year) time_cuts_.push_back(grid.years[year] - start_year_);
  }

  void shorten_step(double step) { step_ = std::clamp(step, 1 / 365.0, step_); }

  /// One fast state needs no short steps. Two do, since what one passes to the other is then uneven within a step.
  void add_model(const CompiledModel& model) {
    std::vector<double> paces{0, 0};
    for (const CompiledState& state : model.states) {
      double pace = 0;
      for (const Exit& exit : state.exits) {
        add_edges(exit.value);
        pace += highest(exit.value);
      }
      for (const Exit& ending : state.endings) add_edges(ending.value);
      if (state.weight) add_edges(*state.weight);
      if (state.stay) {
        const StayTable& stay = table_of(*state.stay);
        if (!stay.is_fixed()) shorten_step((std::min)(stay.new_length(0.5) / 4, 0.25 / pace));
        pace += 1 / stay.new_length(0.5);
      }
      paces.push_back(pace);
    }
    std::sort(paces.begin(), paces.end(), std::greater<>());
    fastest_ = (std::max)(fastest_, paces[0]);
    shorten_step(0.15 / paces[1]);
  }

  /// Results are smooth in the time of birth between these cuts, so two Gauss points in each part are enough.
  void add_phases(std::vector<double> cuts) {
    cuts.push_back(1);
    for (std::size_t part = 0; part + 1 < cuts.size(); ++part) {
      const Interval within{cuts[part], cuts[part + 1]};
      const double width = within.end - within.start;
      const double middle = within.start + width / 2;
      if (cuts.size() > 24 && width < 1 / 24.0) {
        phases.push_back({middle, width, within});
      } else {
        for (const double side : {-1, 1})
          phases.push_back({middle + side * width / std::sqrt(12.0), width / 2, within});
      }
    }
  }

  double length_;
  double start_year_;
  double step_ = 1 / 24.0;
  double fastest_ = 0;
  std::vector<double> age_phases_;
  std::vector<double> time_cuts_;
};

}  // namespace causeway::detail
