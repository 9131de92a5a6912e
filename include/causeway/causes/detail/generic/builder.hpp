// Builds any GBD cause from its named inputs, as one of the standard shapes.
#pragma once

#include <causeway/causes/chronic_kidney_disease.hpp>
#include <causeway/causes/detail/generic/balance.hpp>
#include <causeway/causes/detail/generic/findings.hpp>
#include <causeway/causes/detail/generic/restricted.hpp>
#include <causeway/causes/shapes.hpp>
#include <causeway/gbd/causes.hpp>
#include <causeway/gbd/detail/cause_tree.hpp>
#include <causeway/gbd/variables.hpp>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail::generic {

inline std::string variable_of(std::string_view measure, int id) { return fmt::format("{}_c{}", measure, id); }

inline bool has_deaths(const Inputs& inputs, int id) {
  return inputs.contains(variable_of("csmr", id)) || inputs.contains(variable_of("deaths", id));
}

/// Whether there is enough for a generic cause. It depends on no value, so every draw has the same causes.
inline bool is_supported(const Inputs& inputs, int id) {
  return has_deaths(inputs, id) || inputs.contains(variable_of("prevalence", id));
}

class Builder {
 public:
  Builder(const Inputs& inputs, int id, Findings& findings)
      : inputs_(inputs),
        findings_(findings),
        facts_(gbd::cause_facts(id)),
        rounds_(cause_list::ages_by_round(id)),
        dying_(facts_.restrictions.sex, rounds_.yll_in_any, rounds_.yll_in_every),
        ill_(facts_.restrictions.sex, rounds_.yld_in_any, rounds_.yld_in_every) {}

  Cause build() && {
    gbd::Variables in(inputs_, facts_);
    const bool supported = is_supported(inputs_, facts_.id);
    const auto read = [&](std::string_view measure) {
      const bool needed = !supported && ill_.in_every_round() && !has(measure);
      return has(measure) || needed ? table_in(in.required(named(measure))) : std::nullopt;
    };
    std::optional<Table> incidence = read("incidence");
    std::optional<Table> prevalence = read("prevalence");
    std::optional<Table> mortality;
    if (has_deaths(inputs_, facts_.id) || (!supported && rounds_.yll_in_any != cause_list::none)) {
      mortality = table_in(in.mortality());
    }
    const std::vector<Note> notes = in.finish(Cause{}).notes;

    restrict(incidence, prevalence, mortality);
    if (!mortality && dying_.in_every_round()) findings_.add(Finding::no_deaths, facts_.name);
    // The states depend on no value, so that they are the same in every draw.
    const bool has_cases = (prevalence || incidence) && !facts_.restrictions.yll_only;
    const Table deaths = mortality.value_or(zero("csmr"));
    Cause cause =
        has_cases ? with_cases({prevalence.value_or(zero("prevalence")), deaths, incidence}) : without_cases(deaths);
    cause.notes = notes;
    return cause;
  }

 private:
  [[nodiscard]] std::string named(std::string_view measure) const { return variable_of(measure, facts_.id); }
  [[nodiscard]] bool has(std::string_view measure) const { return inputs_.contains(named(measure)); }
  [[nodiscard]] Table zero(std::string_view measure) const { return {named(measure), {{.ages{0, oldest_age}}}}; }

  [[nodiscard]] std::optional<Table> given(std::string_view measure) const {
    return has(measure) ? std::optional(inputs_.at(named(measure))) : std::nullopt;
  }

  /// Empty for a variable that is missing.
  static std::optional<Table> table_in(const Rate& variable) {
    const std::vector<Table>& tables = formula_of(variable).shape.tables;
    return tables.empty() ? std::nullopt : std::optional(tables.front());
  }

  void restrict(std::optional<Table>& incidence, std::optional<Table>& prevalence, std::optional<Table>& mortality) {
    if (incidence) ill_.widen_for(*incidence);
    if (prevalence) ill_.widen_for(*prevalence);
    if (mortality) dying_.widen_for(*mortality);
    facts_.restrictions = restrictions_of(cause_list::at(facts_.id), dying_.ages(), ill_.ages());
    CellRuns ignored;
    CellRuns absent(inputs_.contains("population") ? inputs_.at("population").age_edges().front() : 0);
    if (incidence) incidence = ill_.restrict(*incidence, ignored, absent);
    if (prevalence) prevalence = ill_.restrict(*prevalence, ignored, absent);
    if (mortality) mortality = dying_.restrict(*mortality, ignored, absent);
    findings_.add(Finding::outside_restrictions, facts_.name, ignored);
    findings_.add(Finding::absent_ages, facts_.name, absent);
  }

  Cause without_cases(const Table& mortality) {
    Cause cause = deaths_only(facts_, mortality);
    if (ill_.in_every_round()) {
      findings_.add(Finding::only_deaths, facts_.name);
      findings_.add(Finding::no_weight, facts_.name);
      cause.models.front().states.front().disability_unknown = true;
    }
    return cause;
  }

  Cause with_cases(Balance sources) {
    sources.remission = given("remission");
    sources.birth_prevalence = given("birth_prevalence");
    sources.incidence_is_among_susceptible = has_incidence_among_susceptible(facts_.id);
    const auto balance = std::make_shared<const Balance>(std::move(sources));
    Rate all = Rate(balance->prevalence) + balance->mortality;
    for (const auto& table : {balance->incidence, balance->remission, balance->birth_prevalence}) {
      if (table) all = all + *table;
    }
    const auto flow = [&](double Flows::*part, std::string name) {
      const auto value = [balance, part](Sex sex, double age, double year) {
        return balance->at(sex, age, year).*part;
      };
      return Rate(Formula{value, std::move(name), formula_of(all).shape});
    };
    const Rate prevalence = balance->prevalence;
    const Rate incidence = flow(&Flows::incidence, balance->incidence ? named("incidence") : "sustaining incidence");
    const IllnessData data{
        .susceptible_incidence = flow(&Flows::onset, (incidence / (1 - prevalence)).name()),
        .prevalence = prevalence,
        .excess_mortality = flow(&Flows::case_deaths, (balance->mortality / prevalence).name()),
        .weight = weight(balance->prevalence),
        .birth_prevalence = birth_prevalence(balance),
        .mortality = balance->mortality,
    };
    const Rate remission = flow(&Flows::remission, balance->remission ? named("remission") : "sustaining remission");
    Cause cause = facts_.restrictions.yld_only ? disability_only(facts_, data, remission)
                                               : illness_with_remission(facts_, data, remission);
    Model& model = cause.models.front();
    model.incidence = Incidence{1, incidence};  // GBD's is among everyone
    if (note_cells(*balance, all)) {
      model.states.front().excess_mortality = flow(&Flows::caseless_deaths, "deaths that no case carries");
    }
    if (!has("prevalence")) findings_.add(Finding::no_prevalence, facts_.name);
    if (!balance->incidence) findings_.add(Finding::sustaining_incidence, facts_.name);
    if (!balance->remission && has("prevalence")) findings_.add(Finding::sustaining_remission, facts_.name);
    return cause;
  }

  /// A weight is needed only where there are cases.
  std::optional<Rate> weight(const Table& prevalence) {
    if (has("prevalence") && !has_positive_value(prevalence)) return 0.0;
    if (!has("disability_weight") || !has("prevalence")) {
      findings_.add(Finding::no_weight, facts_.name);
      return std::nullopt;
    }
    const Table weights = inputs_.at(named("disability_weight"));
    const auto value = [prevalence, weights](Sex sex, double age, double year) {
      return prevalence(sex, age, year) > 0 ? weights(sex, age, year) : 0;
    };
    CellRuns unsaid;
    const Rate both = Rate(prevalence) + ill_.restrict(weights, unsaid, unsaid);
    return Rate(Formula{value, weights.name(), formula_of(both).shape});
  }

  std::optional<Rate> birth_prevalence(const std::shared_ptr<const Balance>& balance) {
    if (balance->birth_prevalence) return *balance->birth_prevalence;
    std::vector<Bin> bins;
    for_each_cell({0, oldest_age}, balance->prevalence.year_edges(),
                  [&](Sex sex, Interval, Interval years, double year) {
                    bins.push_back({sex, {}, years, balance->implied_at_birth(sex, year)});
                  });
    const Table implied("implied " + named("birth_prevalence"), std::move(bins));
    if (!has_positive_value(implied)) return std::nullopt;
    findings_.add(Finding::implied_birth_prevalence, facts_.name);
    return implied;
  }

  /// Names the cells whose deaths or incidence no prevalence carries. Returns whether any such deaths are among them.
  bool note_cells(const Balance& balance, const Rate& all) {
    CellRuns empty;
    CellRuns overdrawn;
    bool has_caseless_deaths = false;
    const Shape& shape = formula_of(all).shape;
    for_each_cell(lifelong_edges(shape.age_edges), shape.year_edges,
                  [&](Sex sex, Interval ages, Interval years, double year) {
                    try {
                      const Flows flows = balance.at(sex, middle_of(ages), year);
                      has_caseless_deaths |= flows.caseless_deaths > 0;
                      if (!flows.has_cases && flows.caseless_deaths + flows.incidence > 0) empty.add(sex, ages, years);
                      if (flows.has_cases && flows.caseless_deaths > 0) overdrawn.add(sex, ages, years);
                    } catch (const Gap&) {
                      return;  // the run refuses a gap if anyone can reach it
                    }
                  });
    if (has("prevalence")) findings_.add(Finding::zero_prevalence, facts_.name, empty);
    findings_.add(Finding::more_deaths_than_cases, facts_.name, overdrawn);
    return has_caseless_deaths;
  }

  const Inputs& inputs_;
  Findings& findings_;
  CauseFacts facts_;
  cause_list::AgesByRound rounds_;
  Affected dying_;
  Affected ill_;
};

}  // namespace causeway::detail::generic
