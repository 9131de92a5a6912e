// The definitions of <causeway/gbd/variables.hpp>.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/gbd/detail/missing.hpp>
#include <causeway/gbd/detail/mortality.hpp>
#include <causeway/gbd/variables.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

namespace gbd {

CAUSEWAY_INLINE Variables::Variables(const Inputs& inputs, CauseFacts facts)
    : inputs_(&inputs), facts_(std::move(facts)) {}

CAUSEWAY_INLINE Rate Variables::required(const std::string& name) {
  if (inputs_->contains(name)) return checked_for_unit(name);
  if (!detail::contains(missing_, name)) missing_.push_back(name);
  return 0.0;
}

CAUSEWAY_INLINE Rate Variables::or_default(const std::string& name, const Rate& fallback) {
  if (inputs_->contains(name)) return inputs_->at(name);
  note(Note::Kind::default_value, fmt::format("{} is not given; the default is used: {}.", name, fallback.name()));
  return fallback.named(name);
}

CAUSEWAY_INLINE Rate Variables::mortality() {
  const std::string rate = fmt::format("csmr_c{}", facts_.id);
  const std::string deaths = fmt::format("deaths_c{}", facts_.id);
  if (inputs_->contains(rate)) {
    if (inputs_->contains(deaths)) note(Note::Kind::remark, fmt::format("{} is used, not {}.", rate, deaths));
    return checked_for_unit(rate);
  }
  if (!inputs_->contains(deaths)) return required(deaths);
  if (!inputs_->contains("population")) return required("population");
  const Table& died = inputs_->at(deaths);
  const Table& people = inputs_->at("population");
  if (detail::has_years_beyond(died, people)) {
    note(Note::Kind::warning,
         fmt::format("{} has years that population lacks. Their deaths are divided by the nearest year's population, "
                     "so its growth reads as mortality; give population for those years, or {}.",
                     deaths, rate));
  }
  return detail::death_rate(died, people);
}

CAUSEWAY_INLINE Rate Variables::prevalence(const std::vector<int>& sequela_ids, const std::string& whole) {
  if (given(sequela_ids) != sequela_ids && inputs_->contains(whole)) return inputs_->at(whole);
  return sum(sequela_ids, [&](int id) { return required(prevalence_name(id)); });
}

CAUSEWAY_INLINE std::optional<Rate> Variables::disability_weight(const std::vector<int>& sequela_ids) {
  const std::string whole = fmt::format("disability_weight_c{}", facts_.id);
  const std::vector<int> found = given(sequela_ids);
  if (!found.empty() && found == sequela_ids) return mean_weight(sequela_ids);
  if (!found.empty()) {
    note(Note::Kind::warning,
         fmt::format("{}: only {} of the {} sequelae of a state have a prevalence ({} has), so they are not used "
                     "for its disability weight.",
                     facts_.name, found.size(), sequela_ids.size(), prevalence_name(found.front())));
  }
  if (inputs_->contains(whole)) return inputs_->at(whole);
  note(Note::Kind::remark, fmt::format("{} has no disability data: give {} or its sequelae's prevalences, or "
                                       "download its YLDs and Prevalence from the GBD Results tool.",
                                       facts_.name, whole));
  return std::nullopt;
}

CAUSEWAY_INLINE std::vector<int> Variables::given(std::vector<int> sequela_ids) const {
  std::vector<int> found;
  for (const int id : sequela_ids) {
    if (inputs_->contains(prevalence_name(id))) found.push_back(id);
  }
  return found;
}

CAUSEWAY_INLINE void Variables::conclude(std::vector<Note>& notes) const {
  if (!missing_.empty()) throw detail::Missing(detail::explain_missing(facts_, missing_, *inputs_));
  detail::add_each_once(notes, inputs_->notes());
  detail::add_each_once(notes, detail::notes_on(*inputs_, facts_.id));
  detail::add_each_once(notes, notes_);
}

CAUSEWAY_INLINE std::string Variables::prevalence_name(int id) { return fmt::format("prevalence_s{}", id); }

CAUSEWAY_INLINE const Table& Variables::checked_for_unit(const std::string& name) {
  const Table& table = inputs_->at(name);
  if (!name.starts_with("incidence_") && !name.starts_with("csmr_")) return table;
  for (const Bin& bin : table.bins()) {
    // Children do have more than five colds a year, and GBD counts those born with a cause as cases of their first
    // week.
    const double highest_plausible = name.starts_with("incidence_") && bin.ages.end <= 10 ? 60 : 5;
    if (bin.value <= highest_plausible) continue;
    note(Note::Kind::warning, fmt::format("{} is {:g} per person-year for {}, which is very high. If it is per "
                                          "100,000, divide it by that.",
                                          name, bin.value, detail::describe_cell(bin)));
    break;
  }
  return table;
}

CAUSEWAY_INLINE bool Variables::has_cases(const std::vector<int>& ids) const {
  for (const int id : ids) {
    for (const Bin& bin : inputs_->at(prevalence_name(id)).bins()) {
      if (bin.value > 0) return true;
    }
  }
  return false;
}

CAUSEWAY_INLINE Rate Variables::mean_weight(const std::vector<int>& ids) {
  if (!has_cases(ids)) {
    note(Note::Kind::warning, fmt::format("{}: {} and the other sequelae of its state are all 0, so the state has a "
                                          "disability weight of 0.",
                                          facts_.name, prevalence_name(ids.front())));
  }
  const auto prevalence_of = [&](int id) { return Rate(inputs_->at(prevalence_name(id))); };
  const auto burden_of = [&](int id) {
    const std::string name = fmt::format("disability_weight_s{}", id);
    if (inputs_->contains(name)) return inputs_->at(name) * prevalence_of(id);
    note(Note::Kind::default_value, "Sequelae without a disability_weight_s variable have their GBD 2019 weights.");
    return sequela(id).weight * prevalence_of(id);
  };
  return (sum(ids, burden_of) / sum(ids, prevalence_of)).named("the mean of its sequelae's disability_weight_s");
}

CAUSEWAY_INLINE void Variables::note(Note::Kind kind, std::string text) {
  detail::add_once(notes_, {kind, std::move(text)});
}

}  // namespace gbd

CAUSEWAY_INLINE Demography demography(const Inputs& inputs) {
  gbd::Variables variables(inputs, {.name = "all_causes", .id = 294});
  variables.required("population");
  Demography people{.mortality = variables.mortality()};
  people.life_expectancy = variables.or_default("life_expectancy", people.life_expectancy);
  if (inputs.contains("all_cause_disability")) people.disability = inputs.at("all_cause_disability");
  if (inputs.contains("population")) people.population = inputs.at("population");
  return variables.finish(std::move(people));
}

}  // namespace causeway
