// Putting comparisons into words and verdicts.
#pragma once

#include <causeway/analysis/detail/validation/sampling_error.hpp>
#include <causeway/analysis/quantity.hpp>
#include <causeway/analysis/validation.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

inline std::string describe(const Subject& subject) {
  if (subject.model.empty() && subject.quantity == Quantity::prevalence) return "prevalence of the whole cause";
  if (subject.model.empty()) return std::string(to_string(subject.quantity));
  const std::string model = subject.model == subject.cause ? "" : subject.model + " ";
  return fmt::format("{} of {}{}", to_string(subject.quantity), model, subject.state);
}

/// The drift to quote: the largest in the widest scope that has one.
inline bool is_plainer_drift(const Comparison& a, const Comparison& b) {
  const auto rank = [](const Comparison& one) {
    const int breadth = one.sex ? (one.year ? 0 : 1) : (one.year ? 3 : 2);
    return std::pair(breadth, std::abs(one.simulated - one.input) * (one.sex ? one.person_time : 1 / one.input));
  };
  return rank(a) > rank(b);
}

inline std::string describe_drift(const Comparison& one) {
  const std::string scope =
      one.sex ? describe_scope(one.sex, one.ages, one.year) : (one.year ? std::to_string(*one.year) : "the whole run");
  if (one.input == 0) return fmt::format("{} is above an input of 0 ({})", describe(one.subject), scope);
  return fmt::format("{} is {:.2f} times the input ({})", describe(one.subject), one.simulated / one.input, scope);
}

inline std::vector<std::span<const Comparison>> by_subject(const std::vector<Comparison>& comparisons) {
  std::vector<std::span<const Comparison>> parts;
  for (auto first = comparisons.begin(); first != comparisons.end(); first += std::ssize(parts.back())) {
    parts.emplace_back(first, std::find_if(first, comparisons.end(),
                                           [&](const Comparison& one) { return one.subject != first->subject; }));
  }
  return parts;
}

/// Adds one subject's comparisons to a verdict. The first of them is that of the whole run.
inline void add_subject(Verdict& verdict, std::span<const Comparison> comparisons,
                        std::vector<Verdict::Kind>& by_quantity, std::vector<double>& shortfalls) {
  const Comparison* plainest = nullptr;
  for (const Comparison& one : comparisons) {
    if (one.drifts && (plainest == nullptr || is_plainer_drift(one, *plainest))) plainest = &one;
  }
  const auto quantity = static_cast<std::size_t>(comparisons.front().subject.quantity);
  shortfalls[quantity] = (std::max)(shortfalls[quantity], comparisons.front().size_factor_needed);
  if (plainest == nullptr) return;
  verdict.reasons.push_back(describe_drift(*plainest));
  by_quantity[quantity] = Verdict::Kind::drifts;
}

/// Rounded up to two digits, since it is an estimate.
inline double rounded_up(double count) {
  const double unit = std::pow(10, std::floor(std::log10((std::max)(count, 10.0))) - 1);
  return std::ceil(count / unit) * unit;
}

/// The verdict on some `subjects`, each of which is a part of `by_subject`.
inline Verdict verdict_on(std::string_view cause, const std::vector<std::span<const Comparison>>& subjects,
                          double simulants) {
  constexpr auto quantities = static_cast<std::size_t>(Quantity::ylls) + 1;
  Verdict verdict{std::string(cause)};
  std::vector<Verdict::Kind> kinds(quantities);
  std::vector<double> shortfalls(quantities, -1);
  for (const std::span<const Comparison> comparisons : subjects) add_subject(verdict, comparisons, kinds, shortfalls);
  for (std::size_t index = 0; index < quantities; ++index) {
    if (shortfalls[index] < 0) continue;
    if (kinds[index] == Verdict::Kind::passes && shortfalls[index] > 1) {
      kinds[index] = Verdict::Kind::too_few_events;
      verdict.with_too_few_events.push_back(static_cast<Quantity>(index));
      verdict.simulants_needed = (std::max)(verdict.simulants_needed, rounded_up(shortfalls[index] * simulants));
    }
    if (kinds[index] == Verdict::Kind::passes) verdict.passing.push_back(static_cast<Quantity>(index));
    verdict.kind = (std::max)(verdict.kind, kinds[index]);
  }
  return verdict;
}

}  // namespace causeway::detail
