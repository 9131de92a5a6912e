// Writes run.json, the record of a study's options and notes.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/core/version.hpp>
#include <causeway/study/detail/settings.hpp>

#include <array>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline std::string json_value(const Setting& setting, std::string_view separator = ", ") {
  using enum Setting::Type;
  std::vector<std::string> values = setting.values;
  if (setting.type == text || setting.type == texts) {
    for (std::string& value : values) value = json_string(value);
  }
  return setting.type == literal || setting.type == text ? values.front() : '[' + join(values, separator) + ']';
}

/// The kinds of note, most serious first, with their names in the plural.
inline constexpr std::array<std::pair<Note::Kind, const char*>, 4> note_kinds{{{Note::Kind::warning, "warnings"},
                                                                               {Note::Kind::assumption, "assumptions"},
                                                                               {Note::Kind::default_value, "defaults"},
                                                                               {Note::Kind::remark, "notes"}}};

inline std::vector<std::string> texts_of(const std::vector<Note>& notes, Note::Kind kind) {
  std::vector<std::string> texts;
  for (const Note& note : notes) {
    if (note.kind == kind) texts.push_back(note.text);
  }
  return texts;
}

inline std::string run_json(const Study& study, const std::vector<std::string>& output_files) {
  std::vector<std::string> options;
  for (const Setting& setting : all_settings(study))
    options.push_back(fmt::format("    \"{}\": {}", setting.name, json_value(setting)));
  const auto people = study.runs.front().results.people_per_simulant();
  std::string text = fmt::format(
      "{{\n  \"format\": 1,\n  \"version\": \"{}\",\n  \"seed\": {},\n  \"options\": {{\n{}\n  }},\n  \"input_files\": "
      "{},\n"
      "  \"population_per_simulant\": {},\n  \"validation_passed\": {}",
      version, study.plan.options.seed, join(options, ",\n"), json_value(setting_of("", study.plan.input_files)),
      people ? fmt::format("{}", *people) : "null",
      study.validation && !study.validation->comparisons.empty() ? fmt::format("{}", study.validation->passed())
                                                                 : "null");
  text += ",\n  \"output_files\": " + json_value(setting_of("", output_files));
  const std::vector<Note> notes = study.notes();
  for (const auto& [kind, name] : note_kinds) {
    text += fmt::format(",\n  \"{}\": {}", name, json_value(setting_of("", texts_of(notes, kind)), ",\n    "));
  }
  return text + "\n}\n";
}

}  // namespace causeway::detail
