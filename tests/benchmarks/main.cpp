// Measures the stepper beside a plain per-step loop, and prints each ratio beside its goal.
// Usage: causeway_benchmarks [Google Benchmark flags] [INPUT_FILE...]
#include <causeway/causes/example_inputs.hpp>
#include <causeway/io/read_inputs.hpp>
#include <causeway/io/write_csv.hpp>

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <array>
#include <map>

#include "baseline.hpp"
#include "workloads.hpp"

namespace bench {

template <class Between>
void step_through(cw::Simulation& simulation, const Workload& work, const Between& between) {
  for (std::size_t step = 0; simulation.elapsed() < work.length; ++step) {
    between(step);
    simulation.step(std::min(work.step, work.length - simulation.elapsed()));
  }
}

/// From the rates to the text of results.csv. Returns the deaths.
template <class Between>
double whole_run(const Workload& work, const Between& between) {
  cw::Simulation simulation(work.options, work.demography, work.causes);
  step_through(simulation, work, [&](std::size_t step) { between(simulation, step); });
  const cw::Results results = simulation.results();
  benchmark::DoNotOptimize(cw::to_csv(results).size());
  return results.total(cw::Measure::deaths);
}

double whole_run(const Workload& work) {
  return whole_run(work, [](cw::Simulation&, std::size_t) {});
}

double baseline_steps(Baseline& loop, const Workload& work,
                      const std::array<Eigen::ArrayXd, 2>* multipliers = nullptr) {
  for (std::size_t step = 0; loop.elapsed() < work.length.in_years() - 1e-6; ++step) {
    multipliers == nullptr ? loop.step() : loop.step<true>((*multipliers)[step % 2].data());
  }
  return loop.deaths();
}

double baseline_run(const Workload& work, const std::array<Eigen::ArrayXd, 2>* multipliers = nullptr) {
  Baseline loop(work.options, work.demography, work.causes, work.step);
  return baseline_steps(loop, work, multipliers);
}

/// `run` returns its deaths, which are shown so that product and baseline can be seen to do the same work.
template <class Run>
void add(const std::string& name, Run run) {
  const auto measure = [run](benchmark::State& state) {
    while (state.KeepRunning()) state.counters["deaths"] = run(state);
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->Iterations(1)
      ->Repetitions(5)
      ->ComputeStatistics("best",
                          [](const std::vector<double>& all) { return *std::min_element(all.begin(), all.end()); })
      ->DisplayAggregatesOnly()
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

void add_whole_runs(const cw::Inputs& inputs) {
  const Workload fixed = five_causes(inputs);
  const Workload yearly = five_causes(inputs, true);
  Workload daily = fixed;
  daily.step = cw::days(1);
  Workload empty = fixed;
  empty.options.simulants = 0;
  add("static", [=](auto&) { return whole_run(fixed); });
  add("static_baseline", [=](auto&) { return baseline_run(fixed); });
  add("yearly", [=](auto&) { return whole_run(yearly); });
  add("yearly_baseline", [=](auto&) { return baseline_run(yearly); });
  add("daily", [=](auto&) { return whole_run(daily); });
  add("shuffled", [=, people = shuffled_people(fixed)](auto&) {
    return whole_run(empty, [&](cw::Simulation& simulation, std::size_t step) {
      if (step == 0) simulation.add(people);
    });
  });

  // Everyone's multiplier changes at every step, between values from 0.5 to 1.5.
  const std::array<Eigen::ArrayXd, 2> values{1 + Eigen::ArrayXd::Random(1'000'000) / 2,
                                             1 + Eigen::ArrayXd::Random(1'000'000) / 2};
  const cw::Target onset = cw::transition(cw::Stroke::susceptible, cw::Stroke::acute);
  add("multipliers", [=](auto&) {
    return whole_run(fixed, [&](cw::Simulation& simulation, std::size_t step) {
      simulation.set_multiplier(onset, "risk", values[step % 2]);
    });
  });
  add("multipliers_baseline", [=](auto&) { return baseline_run(fixed, &values); });
}

/// Times `run(made)` alone.
template <class Make, class Run>
auto after_making(Make make, Run run) {
  return [=](benchmark::State& state) {
    state.PauseTiming();
    auto made = make();
    state.ResumeTiming();
    return run(made);
  };
}

void add_stepping(const std::string& name, const Workload& work, bool with_baseline) {
  add(name, after_making([=] { return cw::Simulation(work.options, work.demography, work.causes); },
                         [=](cw::Simulation& simulation) {
                           step_through(simulation, work, [](std::size_t) {});
                           return static_cast<double>(simulation.size() - simulation.living());
                         }));
  if (!with_baseline) return;
  add(name + "_baseline", after_making([=] { return Baseline(work.options, work.demography, work.causes, work.step); },
                                       [=](Baseline& loop) { return baseline_steps(loop, work); }));
}

void add_large_runs(const cw::Inputs& inputs) {
  const auto add_run = [&](const char* name, std::int64_t simulants, int threads) {
    Workload work = five_causes(inputs);
    work.options.simulants = simulants;
    work.options.threads = threads;
    add(name, [=](auto&) { return whole_run(work); });
  };
  add_run("10_million", 10'000'000, 1);
  add_run("20_million", 20'000'000, 1);
  add_run("20_million_two_threads", 20'000'000, 2);
}

/// Keeps each benchmark's best time, in milliseconds. Other work on the machine can only add to a time.
class Best : public benchmark::ConsoleReporter {
 public:
  Best() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name != "best") continue;
      times_[run.run_name.function_name] = run.GetAdjustedRealTime();
      ConsoleReporter::ReportRuns({run});
    }
  }

  void print_goals() {
    fmt::print("\n{:<58}{:>9}  {}\n", "Work", "Measured", "Goal");
    ratio("Static tables: times the baseline's speed", "static_baseline", "static", "20 or more");
    ratio("Yearly tables", "yearly_baseline", "yearly", "12 or more");
    ratio("A new multiplier for everyone at every step", "multipliers_baseline", "multipliers", "5 or more");
    ratio("The caller's population, shuffled", "static_baseline", "shuffled", "12 or more");
    ratio("Three states, rates by age", "by_age_baseline", "by_age", "4 or more");
    ratio("Three states, constant rates", "constant_baseline", "constant", "8 or more");
    ratio("1-day steps: times the time of 28-day steps", "daily", "static", "2 or less");
    ratio("Two threads: times the speed of one", "20_million", "20_million_two_threads", "1.7 or more");
    ratio("Ten times the simulants: times the time", "10_million", "static", "12 or less");
    if (times_.contains("100_simulants"))
      line("100 simulants: microseconds a step", times_["100_simulants"] * 1e3 / 261, "1 or less");
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    if (times_.contains("20_million"))
      line("Peak memory: bytes a simulant", static_cast<double>(usage.ru_maxrss) * 1024 / 20e6, "100 or less");
  }

 private:
  static void line(const char* work, double figure, const char* goal) {
    fmt::print("{:<58}{:>9.2f}  {}\n", work, figure, goal);
  }

  void ratio(const char* work, const std::string& above, const std::string& below, const char* goal) {
    if (times_.contains(above) && times_.contains(below)) line(work, times_[above] / times_[below], goal);
  }

  std::map<std::string, double> times_;
};

}  // namespace bench

int main(int argc, char** argv) {
  // Interleaved, a busy spell on the machine cannot fall on all the repetitions of one benchmark.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, interleave.data());
  benchmark::Initialize(&++argc, arguments.data());
  const std::vector<std::filesystem::path> files(arguments.begin() + 1, arguments.begin() + argc);
  const causeway::Inputs inputs = files.empty() ? causeway::example_inputs() : causeway::read_inputs(files);
  bench::add_whole_runs(inputs);
  bench::add_stepping("by_age", bench::three_states(inputs, true), true);
  bench::add_stepping("constant", bench::three_states(inputs, false), true);
  bench::Workload few = bench::five_causes(inputs);
  few.options.simulants = 100;
  bench::add_stepping("100_simulants", few, false);
  bench::add_large_runs(inputs);
  bench::Best best;
  benchmark::RunSpecifiedBenchmarks(&best);
  best.print_goals();
}
