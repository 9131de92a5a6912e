// The text of `causeway causes`.
#pragma once

#include <causeway/causes/detail/built_in.hpp>
#include <causeway/causes/detail/generic/selection.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail::generic {

/// The built-in cause with this id, if there is one.
inline const CatalogueEntry* built_in(int id) {
  for (const CatalogueEntry& entry : catalogue) {
    if (entry.name == gbd::cause_name(id)) return &entry;
  }
  return nullptr;
}

/// Appends the causes under `parent`, each followed by its own.
inline void list_tree(std::string& text, int parent, std::size_t depth) {
  for (const cause_list::Entry& entry : cause_list::entries) {
    if (entry.parent != parent) continue;
    std::vector<std::string> remarks;
    if (built_in(entry.id) != nullptr) remarks.push_back("built-in model");
    if (entry.sex) remarks.emplace_back(to_string(*entry.sex));
    if (entry.yld_ages == cause_list::none) remarks.push_back("deaths only");
    if (entry.yll_ages == cause_list::none) remarks.push_back("no deaths");
    text += fmt::format("{:4}  {}{}", entry.id, std::string(2 * depth, ' '), entry.name);
    text += remarks.empty() ? "\n" : fmt::format("  ({})\n", join(remarks));
    list_tree(text, entry.id, depth + 1);
  }
}

inline std::string describe_standing(const Inputs& inputs, const HeldCause& cause) {
  if (cause.standing != Standing::taken) return fmt::format("no: {}", reason_for(cause.standing));
  const CatalogueEntry* entry = built_in(cause.id);
  if (entry == nullptr) return "yes";
  try {
    entry->build(inputs);
  } catch (const Missing&) {
    return "yes, as a generic cause: its built-in model lacks inputs";
  }
  return "yes, with its built-in model";
}

inline std::string list_held(const Inputs& inputs) {
  const std::vector<HeldCause> held = held_causes(inputs);
  if (held.empty()) return "The inputs hold no GBD cause.\n";
  std::size_t names = 5;
  std::size_t measures = 8;
  for (const HeldCause& cause : held) {
    names = (std::max)(names, gbd::cause_name(cause.id).size());
    measures = (std::max)(measures, join(measures_of(inputs, cause.id)).size());
  }
  std::string text = fmt::format("  Id  {:{}}  {:{}}  In --causes all\n", "Cause", names, "Measures", measures);
  for (const HeldCause& cause : held) {
    text += fmt::format("{:4}  {:{}}  {:{}}  {}\n", cause.id, gbd::cause_name(cause.id), names,
                        join(measures_of(inputs, cause.id)), measures, describe_standing(inputs, cause));
  }
  return text;
}

}  // namespace causeway::detail::generic
