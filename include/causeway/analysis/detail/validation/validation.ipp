// The definitions of <causeway/analysis/validation.hpp>.
#pragma once

#include <causeway/analysis/detail/validation/verdicts.hpp>
#include <causeway/analysis/validation.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline Verdict with_identities(Verdict verdict, const std::vector<Identity>& identities) {
  for (const Identity& identity : identities) {
    if (identity.holds || (!verdict.cause.empty() && identity.cause != verdict.cause)) continue;
    verdict.kind = Verdict::Kind::drifts;
    verdict.reasons.push_back("it is not true that " + identity.text);
  }
  return verdict;
}

inline std::string describe(const std::vector<Quantity>& quantities) {
  std::vector<std::string> names;
  names.reserve(quantities.size());
  for (const Quantity quantity : quantities) names.emplace_back(to_string(quantity));
  return join(names);
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE bool Validation::passed(std::string_view cause, std::optional<Quantity> quantity) const {
  return verdict(cause, quantity).kind != Verdict::Kind::drifts;
}

CAUSEWAY_INLINE Verdict Validation::verdict(std::string_view cause, std::optional<Quantity> quantity) const {
  std::vector<std::span<const Comparison>> subjects = detail::by_subject(comparisons);
  std::erase_if(subjects, [&](std::span<const Comparison> part) {
    const Subject& subject = part.front().subject;
    return (!cause.empty() && subject.cause != cause) || quantity.value_or(subject.quantity) != subject.quantity;
  });
  if (subjects.empty())
    detail::fail("the validation has no {} for \"{}\"", quantity ? to_string(*quantity) : "comparisons", cause);
  const Verdict of_rates = detail::verdict_on(cause, subjects, simulants);
  return quantity ? of_rates : detail::with_identities(of_rates, identities);
}

CAUSEWAY_INLINE std::vector<Verdict> Validation::verdicts() const {
  const std::vector<std::span<const Comparison>> subjects = detail::by_subject(comparisons);
  std::vector<Verdict> all;
  for (auto first = subjects.begin(); first != subjects.end();) {
    const std::string& cause = first->front().subject.cause;
    const auto end =
        std::find_if(first, subjects.end(), [&](auto part) { return part.front().subject.cause != cause; });
    all.push_back(detail::with_identities(detail::verdict_on(cause, {first, end}, simulants), identities));
    first = end;
  }
  return all;
}

CAUSEWAY_INLINE std::string Validation::summary() const {
  std::string text = fmt::format("Validation against the inputs, at a tolerance of {:g}%:\n", 100 * tolerance);
  for (const Verdict& one : verdicts()) {
    text += fmt::format("  {}: {}\n", one.cause, to_string(one.kind));
    for (const std::string& reason : one.reasons) text += fmt::format("    {}\n", reason);
    if (!one.with_too_few_events.empty()) {
      text += fmt::format("    too few events in {}; about {:.0f} simulants would tell\n",
                          detail::describe(one.with_too_few_events), one.simulants_needed);
    }
    if (one.kind != Verdict::Kind::passes && !one.passing.empty())
      text += fmt::format("    these pass: {}\n", detail::describe(one.passing));
  }
  return text;
}

}  // namespace causeway
