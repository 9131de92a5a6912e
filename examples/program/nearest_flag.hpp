// Suggests the nearest flag or command for one that is mistyped.
#pragma once

#include <causeway/reading/detail/text/text.hpp>

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

namespace program {

/// CLI11's message for a bad command line, after a line for each word that it did not expect.
inline std::string with_nearest_flags(const CLI::App* app, const CLI::Error& error) {
  const std::vector<CLI::App*> chosen = app->get_subcommands();
  std::vector<std::string> names;
  if (chosen.empty()) {
    for (const CLI::App* command : app->get_subcommands({})) names.push_back(command->get_name());
  } else {
    for (const CLI::Option* option : chosen.front()->get_options()) {
      if (option->nonpositional()) names.push_back(option->get_name());
    }
  }
  std::string text;
  for (const std::string& word : app->remaining(true)) {
    if (word.starts_with('-') == chosen.empty() || word == "--") continue;
    const std::string typed = word.substr(0, word.find('='));
    text += fmt::format("There is no {} {}; the nearest is {}.\n", chosen.empty() ? "command" : "flag", typed,
                        causeway::detail::nearest_spelling(typed, names));
    if (chosen.empty()) break;
  }
  return text + CLI::FailureMessage::simple(app, error);
}

}  // namespace program
