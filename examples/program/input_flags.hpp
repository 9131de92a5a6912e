// The flags that say which files to read and how, and the reading itself.
#pragma once

#include <causeway/causes/example_inputs.hpp>
#include <causeway/reading/artifact.hpp>
#include <causeway/reading/zip.hpp>

#include "crash_message.hpp"
#include "flags.hpp"

namespace program {

/// A repeatable flag of the form A=B. B may be empty, to leave A out.
inline void add_pairs_flag(CLI::App& command, const std::string& flag, const std::string& form, const std::string& help,
                           std::vector<std::pair<std::string, std::string>>& pairs) {
  const auto add = [flag, form, &pairs](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      const std::size_t at = text.rfind('=');
      if (at == 0 || at == std::string::npos) {
        throw CLI::ValidationError(flag, fmt::format("\"{}\" is not of the form {}", text, form));
      }
      pairs.emplace_back(text.substr(0, at), text.substr(at + 1));
    }
  };
  command.add_option_function<std::vector<std::string>>(flag, add, help)->type_name(form)->allow_extra_args(false);
}

inline void add_input_flags(CLI::App& command, Request& request) {
  command.add_option("FILE", request.plan.input_files,
                     "Tables, GBD exports, zips, Vivarium artifacts or a study file; with none, made-up example data");
  command.add_option("--location", request.plan.location, "The location to use, for files with several")
      ->type_name("NAME");
  add_pairs_flag(command, "--column", "THEIRS=OURS",
                 "Rename a column, variable, scenario or location; THEIRS may start with FILE:, and OURS may end in "
                 "@SEX, and in *FACTOR or /FACTOR; repeatable",
                 request.reading.columns);
  add_pairs_flag(command, "--key", "KEY=VARIABLE", "Read a key of a Vivarium artifact as a variable; repeatable",
                 request.reading.keys);
  add_flag(command, "--decimal", "MARK", "point or comma, for files in which 8,000 or 8.000 could be either",
           [&](const std::string& flag, const std::string& text) {
             if (text != "point" && text != "comma")
               throw CLI::ValidationError(flag, text + " is neither point nor comma");
             request.reading.decimal_mark = text == "point" ? '.' : ',';
           });
  command.add_flag("--approximate", request.plan.approximate, "Derive missing stroke and IHD inputs from cause totals");
}

inline cw::Inputs read(const Request& request) {
  const cw::StudyPlan& plan = request.plan;
  if (plan.input_files.empty()) {
    if (!plan.location.empty()) throw CLI::ValidationError("--location", "the example data has no locations");
    if (!request.reading.columns.empty()) throw CLI::ValidationError("--column", "there are no files");
    if (!request.reading.keys.empty()) throw CLI::ValidationError("--key", "there are no files");
    return request.study && plan.causes.empty() ? cw::Inputs() : cw::example_inputs();
  }
  cw::ReadOptions options = request.reading;
  if (!plan.location.empty()) options.location = plan.location;
  options.formats = {cw::zip_format, cw::artifact_format};
  const CrashMessage guard(plan.input_files);
  return cw::read_inputs(std::vector<std::filesystem::path>(plan.input_files.begin(), plan.input_files.end()), options);
}

}  // namespace program
