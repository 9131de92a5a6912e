// The definitions of <causeway/causes/any_cause.hpp>.
#pragma once

#include <causeway/causes/any_cause.hpp>
#include <causeway/causes/detail/built_in.hpp>
#include <causeway/causes/detail/generic/listing.hpp>
#include <causeway/causes/detail/generic/selection.hpp>
#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail::generic {

/// The built-in causes that the inputs support, with a word on any others.
inline std::vector<Cause> default_causes(const Inputs& inputs) {
  std::vector<std::string> others;
  for (const HeldCause& cause : held_causes(inputs)) {
    if (built_in(cause.id) == nullptr) others.emplace_back(gbd::cause_name(cause.id));
  }
  if (others.empty()) return select_causes(inputs);
  const std::string text = fmt::format(
      "The inputs also hold {}. --causes takes any GBD cause by name, or all; `causeway causes FILE...` lists them.",
      first_few(others, 5));
  std::vector<Cause> causes;
  try {
    causes = select_causes(inputs);
  } catch (const Error& error) {
    fail("{}\n{}", error.what(), text);
  }
  causes.front().notes.push_back({Note::Kind::remark, text});
  return causes;
}

/// With `stand_in`, the generic model takes the place of a built-in one that lacks inputs.
inline std::vector<Cause> build_causes(const Inputs& inputs, const std::vector<int>& ids, bool stand_in) {
  std::vector<Cause> causes;
  std::vector<std::string> missing;
  Findings findings;
  const auto add = [&](const auto& build) {
    try {
      causes.push_back(build());
    } catch (const Missing& error) {
      missing.emplace_back(error.what());
    }
  };
  for (const CatalogueEntry& entry : catalogue) {
    const int id = gbd::cause_id(entry.name);
    if (!contains(ids, id)) continue;
    const std::size_t before = causes.size();
    add([&] { return entry.build(inputs); });
    if (causes.size() > before || !stand_in) continue;
    missing.pop_back();
    findings.add(Finding::in_place_of_own_model, std::string(entry.name));
    add([&] { return Builder(inputs, id, findings).build(); });
  }
  for (const int id : ids) {
    if (built_in(id) == nullptr) add([&] { return Builder(inputs, id, findings).build(); });
  }
  if (!missing.empty()) fail_for_missing(inputs, missing);
  add_each_once(causes.front().notes, findings.notes());
  return causes;
}

inline std::vector<Cause> most_detailed_causes(const Inputs& inputs) {
  const std::vector<HeldCause> held = held_causes(inputs);
  const std::vector<Note> left_out = notes_on_left_out(inputs, held);
  std::vector<int> ids;
  for (const HeldCause& cause : held) {
    if (cause.standing == Standing::taken) ids.push_back(cause.id);
  }
  if (ids.empty()) {
    std::vector<std::string> reasons{
        "The inputs support no cause that `all` takes; `causeway causes FILE...` lists what they hold."};
    for (const Note& note : left_out) reasons.push_back(note.text);
    fail_for_missing(inputs, reasons);
  }
  std::vector<Cause> causes = build_causes(inputs, ids, true);
  add_each_once(causes.front().notes, left_out);
  return causes;
}

}  // namespace causeway::detail::generic

namespace causeway {

CAUSEWAY_INLINE Cause generic_cause(const Inputs& inputs, std::string_view name) {
  detail::generic::Findings findings;
  Cause cause =
      detail::generic::Builder(inputs, detail::generic::named_ids({std::string(name)}).front(), findings).build();
  detail::add_each_once(cause.notes, findings.notes());
  return cause;
}

CAUSEWAY_INLINE void check_cause_names(const std::vector<std::string>& names) {
  if (!detail::generic::asks_for_all(names)) {
    detail::generic::named_ids(names);
  } else if (names.size() > 1) {
    detail::fail("all takes every cause that the inputs support, so it cannot be given with other names");
  }
}

CAUSEWAY_INLINE std::vector<Cause> gbd_causes(const Inputs& inputs, const std::vector<std::string>& names) {
  check_cause_names(names);
  if (names.empty()) return detail::generic::default_causes(inputs);
  if (detail::generic::asks_for_all(names)) return detail::generic::most_detailed_causes(inputs);
  return detail::generic::build_causes(inputs, detail::generic::named_ids(names), false);
}

CAUSEWAY_INLINE Cause example_cause(std::string_view name) {
  const int id = gbd::cause_facts(name).id;
  if (const auto* entry = detail::generic::built_in(id)) return entry->build(example_inputs());
  Inputs inputs;
  inputs.set(Table(detail::generic::variable_of("incidence", id), {{.value = 0.01}}));
  inputs.set(Table(detail::generic::variable_of("prevalence", id), {{.value = 0.05}}));
  inputs.set(Table(detail::generic::variable_of("csmr", id), {{.value = 1e-6}}));
  inputs.set(Table(detail::generic::variable_of("disability_weight", id), {{.value = 0.1}}));
  return generic_cause(inputs, name);
}

CAUSEWAY_INLINE std::string describe_causes() {
  std::string text = "The causes of GBD 2023 (Institute for Health Metrics and Evaluation), by id and name:\n";
  detail::generic::list_tree(text, 0, 0);
  return text;
}

CAUSEWAY_INLINE std::string describe_causes(const Inputs& inputs) { return detail::generic::list_held(inputs); }

}  // namespace causeway
