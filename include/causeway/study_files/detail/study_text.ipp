// Writes a tree as a study file, and the list of keys as a JSON Schema.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/study_files/build_study.hpp>
#include <causeway/study_files/detail/check_keys.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail::stated {

/// JSON's escapes are TOML's too, but for the one control character that JSON leaves as it is.
inline std::string toml_string(std::string_view text) {
  std::string quoted = json_string(text);
  replace_each(quoted, "\x7F", "\\u007f");
  return quoted;
}

inline std::string toml_key(const std::string& key) {
  const bool bare = std::ranges::all_of(ascii_lower(key), [](char letter) {
    return (letter >= 'a' && letter <= 'z') || is_ascii_digit(letter) || letter == '_';
  });
  return bare && !key.empty() ? key : toml_string(key);
}

inline bool is_list_of_tables(const StudyValue& value) {
  return value.kind == Kind::list && !value.items.empty() &&
         std::ranges::all_of(value.items, [](const StudyValue& item) { return item.kind == Kind::table; });
}

inline std::string toml_value(const StudyValue& value) {
  if (value.kind == Kind::text) return toml_string(value.text);
  if (value.kind < Kind::text) return literal_of(value);
  std::vector<std::string> parts;
  parts.reserve(value.items.size());
  for (const StudyValue& item : value.items)
    parts.push_back((value.kind == Kind::table ? toml_key(item.key) + " = " : "") + toml_value(item));
  if (value.kind == Kind::table) return parts.empty() ? "{}" : fmt::format("{{ {} }}", join(parts));
  if (is_list_of_tables(value) || parts.size() > 20) return fmt::format("[\n  {},\n]", join(parts, ",\n  "));
  return fmt::format("[{}]", join(parts));
}

inline std::string toml_line(const StudyValue& item) {
  return fmt::format("{} = {}\n", toml_key(item.key), toml_value(item));
}

inline std::string toml_section(const std::string& heading, const StudyValue& table) {
  std::string text = fmt::format("\n{}\n", heading);
  for (const StudyValue& item : table.items) text += toml_line(item);
  return text;
}

/// The members of a JSON object that describes a type.
inline std::string schema_of(std::string_view type) {
  if (const std::vector<std::string_view> several = alternatives_of(type); several.size() > 1) {
    std::vector<std::string> parts;
    parts.reserve(several.size());
    for (const std::string_view one : several) parts.push_back('{' + schema_of(one) + '}');
    return fmt::format(R"("anyOf": [{}])", join(parts));
  }
  if (type.starts_with('['))
    return fmt::format(R"("anyOf": [{{"type": "array", "items": {{{0}}}}}, {{{0}}}])", schema_of(item_type(type)));
  if (type == "{any}") return R"("$ref": "#/definitions/run")";
  if (type.starts_with('{'))
    return fmt::format(R"("type": "object", "additionalProperties": {{{}}})", schema_of(item_type(type)));
  if (type == "flag") return R"("type": "boolean")";
  if (type == "number") return R"("type": "number")";
  if (type == "text") return R"("type": "string")";
  if (type == "formula") return R"("type": ["number", "string"])";
  if (type == "points") return fmt::format(R"("type": "array", "items": {{{}}})", schema_of("pair"));
  if (type == "pair")
    return fmt::format(R"("type": "array", "minItems": 2, "maxItems": 2, "items": {{{}}})", schema_of("formula"));
  return fmt::format(R"("$ref": "#/definitions/{}")", type);
}

inline std::string schema_of_table(std::string_view table, const std::vector<std::string>& properties,
                                   const std::vector<std::string>& needed) {
  return fmt::format(
      R"(    "{}": {{"type": "object", "additionalProperties": false, "required": [{}], "properties": {{)"
      "\n      {}\n    }}}}",
      table, join(needed), join(properties, ",\n      "));
}

}  // namespace causeway::detail::stated

namespace causeway {

CAUSEWAY_INLINE std::string to_toml(const StudyValue& tree) {
  using namespace detail::stated;
  std::string lines;
  std::string sections;
  for (const StudyValue& item : tree.items) {
    if (item.kind == StudyValue::Kind::table) {
      sections += toml_section('[' + toml_key(item.key) + ']', item);
    } else if (is_list_of_tables(item) && item.key != "inputs") {
      for (const StudyValue& row : item.items) sections += toml_section("[[" + toml_key(item.key) + "]]", row);
    } else {
      lines += toml_line(item);
    }
  }
  return lines + sections;
}

CAUSEWAY_INLINE std::string detail::study_schema(const std::vector<std::pair<std::string, std::string>>& flags) {
  std::vector<std::string> properties;
  properties.reserve(flags.size());
  for (const auto& [name, help] : flags)
    properties.push_back(fmt::format(R"("{}": {{"description": {}}})", name, json_string(help)));
  std::vector<std::string> tables{stated::schema_of_table("run", properties, {})};
  std::vector<std::string> needed;
  properties.clear();
  for (const stated::Key* key = std::begin(stated::study_keys); key != std::end(stated::study_keys); ++key) {
    properties.push_back(fmt::format(R"("{}": {{"description": {}, {}}})", key->name, json_string(key->help),
                                     stated::schema_of(key->type)));
    if (key->needed) needed.push_back(json_string(key->name));
    if (key + 1 != std::end(stated::study_keys) && key[1].table == key->table) continue;
    tables.push_back(stated::schema_of_table(key->table, std::exchange(properties, {}), std::exchange(needed, {})));
  }
  return fmt::format(R"({{
  "$schema": "http://json-schema.org/draft-07/schema#",
  "title": "A Causeway study",
  "allOf": [{{"$ref": "#/definitions/study"}}],
  "definitions": {{
{}
  }}
}}
)",
                     join(tables, ",\n"));
}

}  // namespace causeway
