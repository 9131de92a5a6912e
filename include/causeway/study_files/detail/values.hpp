// Walks a study's tree, and words its mistakes with their places.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/detail/find_state.hpp>
#include <causeway/reading/detail/text/text.hpp>
#include <causeway/study_files/study_value.hpp>

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail::stated {

using Kind = StudyValue::Kind;

inline constexpr std::size_t most_tree_depth = 20;
inline constexpr std::string_view dates_are_years = "write a date as a year with its fraction, such as 2021.5";

/// An error that already says where it is.
class PlacedError : public Error {
 public:
  using Error::Error;
};

inline std::string placed(const StudyValue& value, std::string_view text) {
  if (value.line > 0) return fmt::format("{}, line {}: {}", value.file, value.line, text);
  return value.file.empty() ? std::string(text) : fmt::format("{}: {}", value.file, text);
}

template <class... Arguments>
[[noreturn]] void refuse(const StudyValue& value, fmt::format_string<const Arguments&...> pattern,
                         const Arguments&... arguments) {
  throw PlacedError(placed(value, fmt::format(pattern, arguments...)));
}

/// Calls the library, and gives any error of its the place of `value`.
template <class Call>
auto blaming(const StudyValue& value, const Call& call) {
  try {
    return call();
  } catch (const PlacedError&) {
    throw;
  } catch (const Error& error) {
    refuse(value, "{}", error.what());
  }
}

/// Refuses a name that is not among `names`. `what` is such as "state" or "key of a model".
[[noreturn]] inline void refuse_name(const StudyValue& value, std::string_view what, std::string_view name,
                                     const std::vector<std::string>& names) {
  if (names.empty()) refuse(value, "there is no {} {}, or any other", what, in_quotes(name));
  refuse(value, "there is no {} {}; the nearest is {}", what, in_quotes(name), nearest_spelling(name, names));
}

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.push_back(pointee(item).name);
  return names;
}

/// The place of `name` among things that have names.
template <class Items>
std::size_t place_among(const Items& items, std::string_view name, std::string_view what, const StudyValue& value) {
  for (std::size_t place = 0; place < items.size(); ++place) {
    if (pointee(items[place]).name == name) return place;
  }
  refuse_name(value, what, name, names_of(items));
}

inline const StudyValue& required(const StudyValue& table, std::string_view key) {
  const StudyValue* value = table.find(key);
  if (value == nullptr) refuse(table, "the key {} is missing here", key);
  return *value;
}

/// The items of a list. One value stands for a list of itself, and a missing one for an empty list.
inline std::span<const StudyValue> list_at(const StudyValue& table, std::string_view key) {
  const StudyValue* value = table.find(key);
  if (value == nullptr) return {};
  return value->kind == Kind::list ? std::span(value->items) : std::span(value, 1);
}

inline const StudyValue& empty_table() {
  static const StudyValue empty;
  return empty;
}

/// A table that may be left out.
inline const StudyValue& table_at(const StudyValue& table, std::string_view key) {
  const StudyValue* value = table.find(key);
  return value != nullptr ? *value : empty_table();
}

inline std::string text_at(const StudyValue& table, std::string_view key) { return table_at(table, key).text; }

inline bool flag_at(const StudyValue& table, std::string_view key, bool otherwise = false) {
  const StudyValue* value = table.find(key);
  return value != nullptr ? value->number != 0 : otherwise;
}

/// The one of `keys` that a table has, or null.
inline const StudyValue* any_of_keys(const StudyValue& table, std::initializer_list<std::string_view> keys) {
  const StudyValue* found = nullptr;
  for (const StudyValue& item : table.items) {
    if (!contains(keys, item.key)) continue;
    if (found != nullptr) refuse(item, "{} and {} cannot both be given here", found->key, item.key);
    found = &item;
  }
  return found;
}

inline const StudyValue& one_of_keys(const StudyValue& table, std::initializer_list<std::string_view> keys) {
  const StudyValue* found = any_of_keys(table, keys);
  if (found == nullptr) refuse(table, "one of these keys is needed here: {}", join(keys));
  return *found;
}

/// Refuses keys that would do nothing beside `other`.
inline void refuse_beside(const StudyValue& table, std::initializer_list<std::string_view> keys,
                          std::string_view other) {
  for (const StudyValue& item : table.items) {
    if (contains(keys, item.key)) refuse(item, "{} does not go with {}", item.key, other);
  }
}

/// A number or a flag as a file has it.
inline std::string literal_of(const StudyValue& value) {
  if (value.kind == Kind::flag) return value.number != 0 ? "true" : "false";
  return value.text.empty() ? fmt::format("{}", value.number) : value.text;
}

}  // namespace causeway::detail::stated
