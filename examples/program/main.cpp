// The causeway program: flags and printing around the library.
#include <causeway/causes/example_inputs.hpp>
#include <causeway/core/version.hpp>
#include <causeway/reporting/diagram.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_study.hpp>
#include <causeway/shards/read_shards.hpp>
#include <causeway/study/merge.hpp>
#include <causeway/study/run_study.hpp>

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <set>

#include "flags.hpp"
#include "input_flags.hpp"
#include "nearest_flag.hpp"
#include "study_flags.hpp"

namespace program {

/// Prints each note once, however often it is given.
class NotePrinter {
 public:
  void print(const cw::Note& note) {
    constexpr std::array<const char*, 4> kinds{"note", "default", "assumption", "warning"};
    if (printed_.insert(note.text).second)
      fmt::print(stderr, "{}: {}\n", kinds.at(static_cast<std::size_t>(note.kind)), note.text);
  }

  void print(const std::vector<cw::Note>& notes) {
    for (const cw::Note& note : notes) print(note);
  }

 private:
  std::set<std::string> printed_;
};

void finish(cw::Study study, const std::string& out, bool previewed) {
  cw::write_study(study, out);
  if (previewed) study.consistency.clear();
  fmt::print("{}\nWritten to {}\n", cw::summary(study), out);
}

void check_out(const Request& request) {
  blame_flag("--out", [&] { cw::check_study_folder(request.plan, request.out); });
}

/// Tries the scales and links on some causes, with 1 for any factor that comes from the inputs.
void check_targets(const cw::Options& options, const std::vector<cw::Cause>& causes) {
  if (options.scales.empty() && options.links.empty()) return;
  const auto try_out = [&](const cw::Options& some) { return cw::Simulation(some, {.mortality = 1e6}, causes); };
  try_out({});  // what fails here is the data's fault
  cw::Options scaled{.scales = options.scales};
  for (cw::Scale& scale : scaled.scales) scale.varying.reset();
  blame_flag("--scale", [&] { try_out(scaled); });
  cw::Options linked{.links = options.links};
  for (cw::Link& link : linked.links) link.relative_risk = 1;
  blame_flag("--link", [&] { try_out(linked); });
}

/// Each of the causes once, on made-up data.
std::vector<cw::Cause> example_causes(const std::vector<std::string>& names) {
  std::vector<cw::Cause> causes;
  for (const std::string& name : names) {
    cw::Cause cause = cw::example_cause(name);
    const auto same = [&](const cw::Cause& other) { return other.facts.name == cause.facts.name; };
    if (std::none_of(causes.begin(), causes.end(), same)) causes.push_back(std::move(cause));
  }
  return causes;
}

bool takes_all_causes(const cw::StudyPlan& plan) {
  return std::find(plan.causes.begin(), plan.causes.end(), "all") != plan.causes.end();
}

/// What is wrong whatever the data is a bad flag, and is found before any file is read.
void check_flags(const Request& request) {
  const cw::StudyPlan& plan = request.plan;
  blame_flag("--causes", [&] { cw::check_cause_names(plan.causes); });
  if (plan.expected && plan.options.shard.count > 1 && !plan.shard_by_draws)
    throw CLI::ValidationError("--shard", "expect can be split only with --by-draws");
  if (plan.shard_by_draws && plan.draws < static_cast<std::size_t>(plan.options.shard.count))
    throw CLI::ValidationError("--by-draws", "there are more shards than draws");
  if (plan.input_files.empty() && !request.reading.own_variables.empty()) {
    const std::string& name = request.reading.own_variables.front();
    if (!cw::example_inputs().contains(name))
      throw CLI::ValidationError(name,
                                 "it is not a number, and no file is given that could hold a variable of that name");
  }
  if (takes_all_causes(plan) || (plan.options.scales.empty() && plan.options.links.empty())) return;
  check_targets(plan.options, example_causes(plan.causes.empty() ? cw::built_in_causes() : plan.causes));
}

cw::Inputs completed(const cw::Inputs& inputs, const cw::StudyPlan& plan) {
  return plan.approximate ? cw::approximate(inputs) : inputs;
}

/// Says how consistent the inputs are, before a run that may be long.
void preview(const cw::Inputs& inputs, const cw::StudyPlan& plan) {
  const std::vector<cw::Cause> causes = cw::gbd_causes(inputs, plan.causes);
  if (takes_all_causes(plan)) check_targets(plan.options, causes);
  const cw::Options& all = plan.options;
  const cw::Options people{.simulants = all.simulants, .start_year = all.start_year, .ages = all.ages, .sex = all.sex};
  const std::string text = cw::consistency_summary(cw::check_consistency(people, cw::demography(inputs), causes));
  if (!text.empty()) fmt::print("{}\n", text);
  std::fflush(stdout);
}

void run(Request request) {
  check_flags(request);
  check_out(request);
  cw::StudyPlan& plan = request.plan;
  for (cw::Link& link : plan.options.links) link.corrected = !request.uncorrected_links;
  for (const auto& [given, renamed] : request.reading.columns)
    plan.renamings.push_back(fmt::format("column {}={}", given, renamed));
  for (const auto& [key, name] : request.reading.keys) plan.renamings.push_back(fmt::format("key {}={}", key, name));
  const cw::Inputs inputs = read(request);
  NotePrinter notes;
  const auto warn = [&](const cw::Note& note) {
    if (note.kind == cw::Note::Kind::warning) notes.print(note);
  };
  std::ranges::for_each(inputs.notes(), warn);
  preview(completed(inputs, plan), plan);
  const bool terminal = isatty(STDERR_FILENO) != 0;
  int shown = -1;
  const auto progress = [&](double share) {
    const auto percent = static_cast<int>(100 * share);
    if (!terminal || std::exchange(shown, percent) == percent) return;
    fmt::print(stderr, "{}\r", percent < 100 ? fmt::format("{:3}%", percent) : "    ");
  };
  cw::Study study = cw::run_study(inputs, plan, progress, warn);
  notes.print(study.notes());
  finish(std::move(study), request.out, true);
}

void add_commands(CLI::App& app, Request& request) {
  CLI::App* simulate = app.add_subcommand("simulate", "Run the stepper, print a summary and write the output folder");
  CLI::App* expect = app.add_subcommand("expect", "The same with the expected-value solver");
  for (CLI::App* command : {simulate, expect}) {
    add_input_flags(*command, request);
    add_size_flags(*command, request.plan);
    add_model_flags(*command, request);
    add_draw_flags(*command, request.plan);
    add_decision_flags(*command, request.plan);
    add_out_flag(*command, request);
    command->callback([&request, expected = command == expect] {
      request.plan.expected = expected;
      run(request);
    });
  }

  CLI::App* inputs = app.add_subcommand("inputs", "Print the inputs as understood");
  add_input_flags(*inputs, request);
  inputs->callback([&] {
    const cw::Inputs data = completed(read(request), request.plan);
    NotePrinter().print(data.notes());
    fmt::print("{}", cw::to_csv(data));
  });

  CLI::App* causes = app.add_subcommand("causes", "List GBD's causes, or those that files hold");
  add_input_flags(*causes, request);
  causes->callback([&] {
    const cw::StudyPlan& plan = request.plan;
    const cw::Inputs data = completed(read(request), plan);
    fmt::print("{}", plan.input_files.empty() ? cw::describe_causes() : cw::describe_causes(data));
  });

  CLI::App* diagram =
      app.add_subcommand("diagram", "Print the state diagram of some causes, with any links and scales");
  diagram->add_option("CAUSE", request.plan.causes, "GBD causes, with spaces or commas between")
      ->required()
      ->delimiter(',');
  add_effect_flags(*diagram, request);
  const CLI::Option* format =
      diagram->add_option("--format", "The diagram's language [mermaid]")->check(CLI::IsMember({"mermaid", "dot"}));
  diagram->callback([&request, format] {
    std::vector<cw::Cause> drawn;
    blame_flag("CAUSE", [&] { drawn = example_causes(request.plan.causes); });
    cw::Options& options = request.plan.options;
    for (cw::Link& link : options.links) link.corrected = !request.uncorrected_links;
    check_targets(options, drawn);
    fmt::print("{}", format->as<std::string>() == "dot" ? cw::to_dot(drawn, options) : cw::to_mermaid(drawn, options));
  });

  CLI::App* merge = app.add_subcommand("merge", "Merge shards and write the output folder");
  merge->add_option("PATH", request.plan.input_files, "Shard files, or folders of them")->required();
  add_out_flag(*merge, request);
  merge->callback([&] {
    const auto& paths = request.plan.input_files;
    check_out(request);
    cw::Study study = cw::merge(cw::read_shards({paths.begin(), paths.end()}));
    NotePrinter().print(study.notes());
    finish(std::move(study), request.out, false);
  });
}

}  // namespace program

int main(int argc, char** argv) {
  CLI::App app(
      "Exact simulation of Global Burden of Disease cause models. With no command it simulates made-up example data.",
      "causeway");
  app.set_version_flag("--version", std::string(causeway::version));
  app.require_subcommand(0, 1);
  app.failure_message(program::with_nearest_flags);
  program::Request request;
  program::add_commands(app, request);
  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) program::run(request);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw causeway::Error("cannot write to standard output");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory; split the run with --shard\n", stderr);
    return 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    return 1;
  }
}
