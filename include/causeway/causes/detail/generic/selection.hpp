// Which GBD causes a run takes: those named, or the most detailed that the inputs support.
#pragma once

#include <causeway/causes/detail/generic/builder.hpp>
#include <causeway/core/detail/search.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/gbd/detail/cause_tree.hpp>

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace causeway::detail::generic {

inline constexpr int root_cause = 294;

inline bool asks_for_all(const std::vector<std::string>& names) {
  return std::find(names.begin(), names.end(), "all") != names.end();
}

/// The ids of the named causes, ascending and each once. Throws for an unknown name and for an overlap.
inline std::vector<int> named_ids(const std::vector<std::string>& names) {
  std::vector<int> ids;
  for (const std::string& name : names) {
    const int id = gbd::cause_facts(name).id;
    if (id == root_cause) fail("all_causes is the mortality of everyone, not a cause to model; did you mean all?");
    if (contains(ids, id)) continue;
    for (const int other : ids) {
      if (!gbd::causes_overlap(id, other)) continue;
      fail("{} and {} overlap, so together they would count the same deaths and cases twice; choose one",
           gbd::cause_name(other), gbd::cause_name(id));
    }
    ids.insert(std::upper_bound(ids.begin(), ids.end(), id), id);
  }
  return ids;
}

/// The measures of a cause that the inputs have, as the GBD Results tool names them.
inline std::vector<std::string> measures_of(const Inputs& inputs, int id) {
  std::vector<std::string> measures;
  if (has_deaths(inputs, id)) measures.push_back("Deaths");
  if (inputs.contains(variable_of("incidence", id))) measures.push_back("Incidence");
  if (inputs.contains(variable_of("prevalence", id))) measures.push_back("Prevalence");
  if (inputs.contains(variable_of("disability_weight", id))) measures.push_back("YLDs");
  return measures;
}

/// What `all` does with a cause that the inputs hold.
enum class Standing : std::uint8_t { taken, has_parts, total, unsupported };

struct HeldCause {
  int id;
  Standing standing;
};

/// Every cause that the inputs have a measure of, by id.
inline std::vector<HeldCause> held_causes(const Inputs& inputs) {
  std::vector<HeldCause> held;
  std::vector<int> candidates;
  for (const int id : gbd::cause_ids()) {
    if (id == root_cause || measures_of(inputs, id).empty()) continue;
    const Standing usable = cause_list::is_total(id) ? Standing::total : Standing::taken;
    held.push_back({id, is_supported(inputs, id) ? usable : Standing::unsupported});
    if (held.back().standing == Standing::taken) candidates.push_back(id);
  }
  for (HeldCause& cause : held) {
    if (cause.standing != Standing::taken) continue;
    const int whole = cause_list::parts_of(cause.id).front();
    const auto is_part = [&](int other) { return other != cause.id && cause_list::is_within(other, whole); };
    if (std::ranges::any_of(candidates, is_part)) cause.standing = Standing::has_parts;
  }
  return held;
}

/// Why `all` leaves out a cause of this standing.
inline const char* reason_for(Standing standing) {
  if (standing == Standing::has_parts) return "the inputs hold more detailed causes under it";
  return standing == Standing::total ? "it cuts across other causes" : "it needs Deaths or Prevalence";
}

/// One note for each reason that `all` has for leaving causes out, and the reader's on those it could not read.
inline std::vector<Note> notes_on_left_out(const Inputs& inputs, const std::vector<HeldCause>& held) {
  std::vector<Note> notes;
  for (const Standing standing : {Standing::has_parts, Standing::total, Standing::unsupported}) {
    std::vector<std::string> names;
    for (const HeldCause& cause : held) {
      if (cause.standing == standing) names.emplace_back(gbd::cause_name(cause.id));
    }
    if (names.empty()) continue;
    const std::string listed = first_few(names, 5);
    notes.push_back(
        {Note::Kind::remark, fmt::format("Left out: {}. `all` skips a cause when {}.", listed, reason_for(standing))});
    if (standing == Standing::unsupported) notes.back().left_out = listed;
  }
  std::vector<std::string> unread;
  std::string first_reason;
  for (const int id : gbd::cause_ids()) {
    for (const Note& note : notes_on(inputs, id)) {
      if (note.left_out.empty() || is_supported(inputs, id)) continue;
      if (unread.empty()) first_reason = note.text;
      unread.emplace_back(gbd::cause_name(id));
      break;
    }
  }
  if (!unread.empty()) {
    const std::string listed = first_few(unread, 5);
    notes.push_back(
        {Note::Kind::warning, fmt::format("Left out for a flaw in the inputs: {}. {}", listed, first_reason), listed});
  }
  return notes;
}

}  // namespace causeway::detail::generic
