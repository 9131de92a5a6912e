// The causeway program: flags and printing around the library.
#include <causeway/causes/example_inputs.hpp>
#include <causeway/core/version.hpp>
#include <causeway/model/detail/find_state.hpp>
#include <causeway/reporting/diagram.hpp>
#include <causeway/reporting/summary.hpp>
#include <causeway/reporting/write_fit.hpp>
#include <causeway/reporting/write_study.hpp>
#include <causeway/shards/read_shards.hpp>
#include <causeway/study/merge.hpp>
#include <causeway/study/run_study.hpp>

#include <algorithm>
#include <cstdio>

#include "console.hpp"
#include "fit_folder.hpp"
#include "flags.hpp"
#include "input_flags.hpp"
#include "nearest_flag.hpp"
#include "starting_points.hpp"
#include "study_file.hpp"
#include "study_flags.hpp"

namespace program {

void print_notes(const std::vector<cw::Note>& notes) {
  for (const cw::Note& note : notes) print_note(note);
}

void finish(const cw::Study& study, const std::string& out, Console& console) {
  console.add(study.notes());
  cw::write_study(study, out);
  console.finish(fmt::format("{}\nWritten to {}\n", cw::summary(study), out), "run.json or the report");
}

void check_out(const Request& request) {
  cw::StudyPlan plan = request.plan;
  if (request.study) plan.input_files.push_back(request.study->file);
  blame_flag("--out", [&] { cw::check_study_folder(plan, request.out); });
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
  if (plan.lifetime && plan.options.birth_rate)
    throw CLI::ValidationError("--years", "a run with --births has no lifetime");
  if (plan.expected && plan.options.shard.count > 1 && !plan.shard_by_draws)
    throw CLI::ValidationError("--shard", "expect can be split only with --by-draws");
  if (plan.shard_by_draws && plan.draws < static_cast<std::size_t>(plan.options.shard.count))
    throw CLI::ValidationError("--by-draws", "there are more shards than draws");
  if (request.study) return;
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

/// Checks the flags, and puts what they say in the plan.
void settle(Request& request) {
  check_flags(request);
  add_study_inputs(request);
  cw::StudyPlan& plan = request.plan;
  for (cw::Link& link : plan.options.links) link.corrected = !request.uncorrected_links;
  for (const auto& [given, renamed] : request.reading.columns)
    plan.renamings.push_back(fmt::format("column {}={}", given, renamed));
  for (const auto& [key, name] : request.reading.keys) plan.renamings.push_back(fmt::format("key {}={}", key, name));
}

void run(Request request, const CLI::App& command) {
  settle(request);
  check_out(request);
  Console console(request.verbose);
  const auto warn = [&](const cw::Note& note) { console.add(note); };
  cw::Study study;
  if (request.study) {
    const cw::BuiltStudy built = build(request, command, request.out);
    console.add(built.inputs.notes());
    study = cw::run_study(built.inputs, built.designer, built.plan, console.progress(), warn);
  } else {
    const cw::Inputs inputs = read(request);
    const cw::StudyPlan& plan = request.plan;
    console.add(inputs.notes());
    if (takes_all_causes(plan)) check_targets(plan.options, cw::gbd_causes(completed(inputs, plan), plan.causes));
    study = cw::run_study(inputs, plan, console.progress(), warn);
  }
  finish(study, request.out, console);
}

void require_study(const Request& request) {
  if (!request.study) throw CLI::ValidationError("FILE", "give a study file, whose name ends in .toml");
}

void fit(Request request, const CLI::App& command) {
  require_study(request);
  settle(request);
  const cw::BuiltStudy study = build(request, command, request.out);
  if (study.targets.empty()) throw cw::Error(request.study->file + " has no [[target]] to fit");
  const FitFolder folder(study.plan, request.out);
  Console console(request.verbose);
  const cw::Fit found = cw::fit(study.inputs, study.designer, study.plan, study.targets, console.progress());
  console.add(found.notes);
  folder.write(found);
  console.finish(fmt::format("{}\nWritten to {}\n", cw::summary(found), request.out), "");
}

/// Prints the study with its flags, and then what its parameters and models come to.
void check(Request request, const CLI::App& command) {
  require_study(request);
  settle(request);
  request.plan.expected = true;
  const cw::BuiltStudy study = build(request, command, ".");
  print_notes(cw::check_study(study.inputs, study.designer, study.plan));
  const std::string& record = study.plan.study_file;
  fmt::print("{}\n", record.substr(record.find('\n') + 1));
  for (const cw::Distribution& belief : study.plan.uncertain) {
    for (std::size_t part = 0; part < belief.names.size(); ++part) {
      fmt::print("# {} has the mean {:.4g}, and the 95% interval {:.4g} to {:.4g}.\n", belief.names[part],
                 belief.mean(part), belief.quantile(0.025, part), belief.quantile(0.975, part));
    }
  }
  const cw::Design design = central_design(study);
  for (const cw::Model* model : cw::detail::models_of(design.causes))
    fmt::print("# {} has the states {}.\n", model->name, cw::detail::names_in(model->states));
  fmt::print("# No mistake was found in {}.\n", request.study->file);
}

void draw(Request request, const CLI::App& command, bool in_dot) {
  std::vector<cw::Cause> causes;
  cw::Options options = request.plan.options;
  for (cw::Link& link : options.links) link.corrected = !request.uncorrected_links;
  if (request.study) {
    settle(request);
    const cw::Design design = central_design(build(request, command, "."));
    causes = design.causes;
    options.links.insert(options.links.end(), design.links.begin(), design.links.end());
    options.schedules = design.schedules;
    options.risks = design.risks;
    options.correlations = design.correlations;
    options.effects = design.effects;
    options.changes = design.changes;
  } else {
    std::vector<std::string> names = request.plan.causes;
    for (const std::string& word : request.plan.input_files) {
      for (const std::string& name : CLI::detail::split(word, ',')) {
        if (!name.empty()) names.push_back(name);
      }
    }
    blame_flag("CAUSE", [&] { causes = example_causes(names); });
    check_targets(options, causes);
  }
  fmt::print("{}", in_dot ? cw::to_dot(causes, options) : cw::to_mermaid(causes, options));
}

/// The flags of a study. Every command that builds one takes them all, since its file may hold any.
void add_study_flags(CLI::App& command, Request& request) {
  add_input_flags(command, request);
  add_size_flags(command, request.plan);
  add_model_flags(command, request);
  add_draw_flags(command, request.plan);
  add_decision_flags(command, request.plan);
  add_out_flag(command, request);
}

/// Leaves the other flags out of a command's help.
void show_only(CLI::App& command, std::initializer_list<std::string_view> keys) {
  for (const CLI::Option* flag : flags_of(command)) {
    if (!cw::detail::is_one_of(key_of(*flag), keys)) command.get_option(flag->get_name())->group("");
  }
}

void add_commands(CLI::App& app, Request& request) {
  CLI::App* simulate = app.add_subcommand("simulate", "Run the stepper, print a summary and write the output folder");
  CLI::App* expect = app.add_subcommand("expect", "The same with the expected-value solver");
  for (CLI::App* command : {simulate, expect}) {
    add_study_flags(*command, request);
    command->callback([&request, command, expected = command == expect] {
      request.plan.expected = expected;
      run(request, *command);
    });
  }

  CLI::App* fitting = app.add_subcommand("fit", "Fit a study file's uncertain parameters to its targets");
  add_study_flags(*fitting, request);
  fitting->callback([&request, fitting] { fit(request, *fitting); });

  CLI::App* checking = app.add_subcommand("check", "Print a study file as understood, and run nothing");
  add_study_flags(*checking, request);
  checking->callback([&request, checking] { check(request, *checking); });
  add_starting_commands(app);

  CLI::App* inputs = app.add_subcommand("inputs", "Print the inputs as understood");
  add_study_flags(*inputs, request);
  show_only(*inputs, {"location", "column", "key", "decimal", "approximate"});
  inputs->callback([&request, inputs] {
    settle(request);
    const cw::Inputs data =
        completed(request.study ? build(request, *inputs, ".").inputs : read(request), request.plan);
    print_notes(data.notes());
    fmt::print("{}", cw::to_csv(data));
  });

  CLI::App* causes = app.add_subcommand("causes", "List GBD's causes, or those that files hold");
  add_input_flags(*causes, request);
  causes->callback([&] {
    add_study_inputs(request);
    const cw::StudyPlan& plan = request.plan;
    const cw::Inputs data = completed(read(request), plan);
    fmt::print("{}", plan.input_files.empty() ? cw::describe_causes() : cw::describe_causes(data));
  });

  CLI::App* diagram =
      app.add_subcommand("diagram", "Print the state diagram of some causes or a study, with any links and scales");
  add_study_flags(*diagram, request);
  diagram->remove_option(diagram->get_option("FILE"));
  diagram
      ->add_option("CAUSE", request.plan.input_files, "GBD causes, with spaces or commas between, or a study's files")
      ->required();
  show_only(*diagram, {"scale", "link", "uncorrected"});
  const CLI::Option* format =
      diagram->add_option("--format", "The diagram's language [mermaid]")->check(CLI::IsMember({"mermaid", "dot"}));
  diagram->callback([&request, diagram, format] { draw(request, *diagram, format->as<std::string>() == "dot"); });

  CLI::App* merge = app.add_subcommand("merge", "Merge shards and write the output folder");
  merge->add_option("PATH", request.plan.input_files, "Shard files, or folders of them")->required();
  add_out_flag(*merge, request);
  merge->callback([&] {
    const auto& paths = request.plan.input_files;
    check_out(request);
    Console console(request.verbose);
    finish(merge_shards(cw::read_shards({paths.begin(), paths.end()}), request.out), request.out, console);
  });
}

void parse_and_run(CLI::App& app, Request& request, std::vector<std::string> words) {
  const CommandLine line(app, std::move(words), request);
  try {
    app.parse(std::vector(line.words.rbegin(), line.words.rend()));
  } catch (const CLI::ParseError& error) {
    line.blame_file(error);
    throw;
  }
  if (app.get_subcommands().empty()) run(request, app);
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
    program::parse_and_run(app, request, {argv + (argc > 0 ? 1 : 0), argv + argc});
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
