// The report's survival curves, and its plots of who is in each state.
#pragma once

#include <causeway/analysis/life_table.hpp>
#include <causeway/reporting/detail/report/chart.hpp>
#include <causeway/reporting/detail/report/html.hpp>
#include <causeway/reporting/detail/tables/scenario_runs.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

/// Each scenario's counts as percentages of those at the start, and as means over any draws.
class OccupancyPlots {
 public:
  explicit OccupancyPlots(const Study& study) {
    for (const ScenarioRuns& scenario : runs_by_scenario(study)) {
      std::vector<Occupancy> mean = occupancy(*scenario.results.front());
      if (mean.empty() || mean.front().counts.size() < 2 || mean.front().counts.front() == 0) continue;
      for (Occupancy& state : mean) std::ranges::fill(state.counts, 0);
      for (const Results* results : scenario.results) add_draw(occupancy(*results), scenario.results.size(), mean);
      names_.push_back(scenario.name);
      scenarios_.push_back(std::move(mean));
    }
    for (const Series& series : study.runs.front().results.series()) {
      if (series.measure == Measure::person_time) causes_.push_back(series.cause);
    }
  }

  [[nodiscard]] std::string survival() const {
    if (scenarios_.empty()) return "";
    return "<h3>Survival</h3>" + framed(plot(0, "Alive", {.width = 480, .height = 260}), "plots wide");
  }

  /// A plot for each state of a cause's models.
  [[nodiscard]] std::string states_of(const std::string& cause) const {
    std::string plots;
    for (std::size_t series = 1; !scenarios_.empty() && series < scenarios_.front().size(); ++series) {
      const Occupancy& state = scenarios_.front()[series];
      if (series < causes_.size() && causes_[series] == cause)
        plots += plot(series, state.model == cause ? state.state : state.model + ": " + state.state, {});
    }
    return plots.empty() ? "" : "<h3>State occupancy</h3>" + framed(plots, "plots");
  }

 private:
  static void add_draw(const std::vector<Occupancy>& draw, std::size_t draws, std::vector<Occupancy>& mean) {
    for (std::size_t series = 0; series < (std::min)(draw.size(), mean.size()); ++series) {
      const std::vector<double>& counts = draw[series].counts;
      for (std::size_t time = 0; time < (std::min)(counts.size(), mean[series].counts.size()); ++time)
        mean[series].counts[time] += 100 * counts[time] / draw.front().counts.front() / static_cast<double>(draws);
    }
  }

  [[nodiscard]] std::string framed(const std::string& plots, const char* style) const {
    return fmt::format("<div class=\"{}\">{}</div>{}\n", style, plots, names_.size() > 1 ? chart_key(names_) : "");
  }

  /// The years of a lifetime in which next to no one is left would squeeze the rest.
  [[nodiscard]] std::size_t times_shown() const {
    std::size_t times = 2;
    for (const std::vector<Occupancy>& states : scenarios_) {
      const std::vector<double>& alive = states.front().counts;
      while (times < alive.size() && alive[times - 1] > 0.05) ++times;
    }
    return times;
  }

  [[nodiscard]] std::string plot(std::size_t series, const std::string& title, Chart::Size size) const {
    const std::size_t times = times_shown();
    std::vector<double> highest;
    for (const std::vector<Occupancy>& states : scenarios_) {
      if (series < states.size()) highest.push_back((std::ranges::max)(states[series].counts));
    }
    const auto last = static_cast<double>(times - 1);
    Chart chart({{0, last}, tick_spacing(last, 6), "Years since the start"},
                ChartAxis::around(highest, 5, "% of those at the start"), size);
    for (std::size_t scenario = 0; scenario < scenarios_.size(); ++scenario) {
      if (series >= scenarios_[scenario].size()) continue;
      const std::vector<double>& counts = scenarios_[scenario][series].counts;
      std::string path;
      for (std::size_t time = 0; time < (std::min)(times, counts.size()); ++time)
        chart.extend(path, static_cast<double>(time), counts[time]);
      chart.add_path("line", path, series_stroke(scenario));
    }
    return chart.svg(title);
  }

  std::vector<std::string> names_;
  std::vector<std::vector<Occupancy>> scenarios_;
  std::vector<std::string> causes_;  ///< Of each state.
};

}  // namespace causeway::detail
