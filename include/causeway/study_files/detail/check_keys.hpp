// Checks a tree against the list of keys, so that those who read it can rely on its shape.
#pragma once

#include <causeway/study_files/detail/keys.hpp>
#include <causeway/study_files/detail/values.hpp>

#include <algorithm>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail::stated {

/// The alternatives of a type. One in brackets comes last.
inline std::vector<std::string_view> alternatives_of(std::string_view type) {
  std::vector<std::string_view> found;
  for (std::size_t bar = 0; (bar = type.find('|')) < type.find_first_of("[{"); type.remove_prefix(bar + 1))
    found.push_back(type.substr(0, bar));
  found.push_back(type);
  return found;
}

inline std::string_view item_type(std::string_view type) { return type.substr(1, type.size() - 2); }

inline bool has_kind(const StudyValue& value, std::string_view type) {
  if (type == "any" || type.starts_with('[')) return true;
  if (type == "flag") return value.kind == Kind::flag;
  if (type == "number") return value.kind == Kind::number;
  if (type == "text") return value.kind == Kind::text;
  if (type == "formula") return value.kind == Kind::number || value.kind == Kind::text;
  if (type == "pair") return value.kind == Kind::list && value.items.size() == 2;
  return value.kind == (type == "points" ? Kind::list : Kind::table);
}

inline std::string_view in_words(std::string_view type) {
  if (type == "flag") return "true or false";
  if (type == "number") return "a number";
  if (type == "text") return "a text in quotes";
  if (type == "formula") return "a number or a formula in quotes";
  if (type == "pair") return "a list of two numbers";
  return type == "points" ? "a list of pairs" : "a table";
}

inline void check_value(const StudyValue& value, std::string_view type, std::string_view label);

inline void check_table(const StudyValue& value, std::string_view table) {
  std::vector<const Key*> keys;
  std::vector<std::string> names;
  for (const Key& key : study_keys) {
    if (key.table != table) continue;
    keys.push_back(&key);
    names.emplace_back(key.name);
  }
  for (const StudyValue& item : value.items) {
    const std::size_t place = index_of(names, item.key);
    if (place == names.size()) refuse_name(item, "key", item.key, names);
    check_value(item, keys[place]->type, item.key);
  }
  for (const Key* key : keys) {
    if (key->needed) required(value, key->name);
  }
}

inline void check_value(const StudyValue& value, std::string_view type, std::string_view label) {
  std::set<std::string_view> keys;
  for (const StudyValue& item : value.items) {
    if (value.kind == Kind::table && !keys.insert(item.key).second) refuse(item, "{} is given twice", item.key);
  }
  std::vector<std::string_view> wanted;
  for (const std::string_view one : alternatives_of(type)) {
    wanted.push_back(in_words(one));
    if (!has_kind(value, one)) continue;
    if (one.starts_with('[') && value.kind != Kind::list) return check_value(value, item_type(one), label);
    if (one.starts_with('[') || one == "pair" || one == "points") {
      const std::string_view each = one == "pair" ? "formula" : one == "points" ? "pair" : item_type(one);
      for (const StudyValue& item : value.items) check_value(item, each, fmt::format("each of {}", label));
    } else if (one.starts_with('{')) {
      for (const StudyValue& item : value.items) check_value(item, item_type(one), item.key);
    } else if (value.kind == Kind::table && one != "any") {
      check_table(value, one);
    }
    return;
  }
  refuse(value, "{} must be {}", label, join(wanted, ", or "));
}

/// The format comes first, since a later one may have keys that are unknown here.
inline void check_tree(const StudyValue& tree) {
  if (const StudyValue* format = tree.find("format"); format != nullptr && format->kind == Kind::number) {
    if (format->number > newest_study_format)
      refuse(*format, "format {} needs a later Causeway; this one reads up to {}", format->number, newest_study_format);
    if (format->number != 1) refuse(*format, "there is no format {}; the first is 1", format->number);
  }
  check_value(tree, "study", "a study");
}

/// Gives each value that has no file its path of keys, such as `model[1].states[2].cost`, counted from 1.
inline void name_places(StudyValue& value, const std::string& path = {}, std::size_t depth = 0) {
  if (value.file.empty()) value.file = path;
  if (depth > most_tree_depth) refuse(value, "tables and lists are nested more than {} deep", most_tree_depth);
  for (std::size_t at = 0; at < value.items.size(); ++at) {
    StudyValue& item = value.items[at];
    const std::string step =
        value.kind == Kind::list ? fmt::format("[{}]", at + 1) : (path.empty() ? "" : ".") + item.key;
    name_places(item, path + step, depth + 1);
  }
}

}  // namespace causeway::detail::stated
