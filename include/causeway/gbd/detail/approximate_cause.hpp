// Runs one cause's approximation over every cell and draw.
#pragma once

#include <causeway/gbd/detail/approximate_cell.hpp>
#include <causeway/gbd/detail/mortality.hpp>
#include <causeway/model/facts.hpp>
#include <causeway/rates/inputs.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A variable that can be derived. For a prevalence, those of all its sequelae count as giving it.
struct DerivableVariable {
  std::string name;
  std::vector<int> sequelae{};
};

/// Applies one cause's formulas to every cell and draw of the inputs, and records what they assumed.
class CauseApproximation {
 public:
  CauseApproximation(CauseFacts facts, void (*formulas)(const ApproximationCell&),
                     std::vector<DerivableVariable> variables)
      : facts_(std::move(facts)), formulas_(formulas), variables_(std::move(variables)) {}

  void apply(Inputs& inputs) const {
    const auto is_given = [&](const DerivableVariable& variable) { return !names_giving(variable, inputs).empty(); };
    if (std::ranges::all_of(variables_, is_given) || !has_totals(inputs)) return;
    const ApproximationSources sources = sources_in(inputs);
    const ApproximationLog log = run(sources);
    if (log.derived.empty()) {
      fail("{} cannot be approximated: its incidence, prevalence and deaths have no sex and age in common",
           facts_.name);
    }
    std::map<std::string, std::vector<std::vector<double>>> draws;
    for (std::size_t draw = 0; draw < draws_in(sources, inputs); ++draw) {
      for (const auto& [name, bins] : run(sources_in(inputs.draw(draw))).derived) {
        std::vector<double>& values = draws[name].emplace_back();
        for (const Bin& bin : bins) values.push_back(bin.value);
      }
    }
    add_notes(log, sources, inputs);
    const std::string source = inputs.at(named("incidence")).source();
    for (const auto& [name, bins] : log.derived) {
      if (draws.empty()) {
        inputs.set(Table(name, bins, source));
      } else {
        inputs.set(name, bins, std::move(draws[name]), source);
      }
    }
  }

 private:
  [[nodiscard]] std::string named(std::string_view measure) const { return fmt::format("{}_c{}", measure, facts_.id); }

  /// The inputs that give a variable, as the cause itself would choose them; none if it is missing.
  static std::vector<std::string> names_giving(const DerivableVariable& variable, const Inputs& inputs) {
    std::vector<std::string> names;
    names.reserve(variable.sequelae.size());
    for (const int id : variable.sequelae) names.push_back(fmt::format("prevalence_s{}", id));
    const auto is_there = [&](const std::string& name) { return inputs.contains(name); };
    if (!names.empty() && std::ranges::all_of(names, is_there)) return names;
    return is_there(variable.name) ? std::vector{variable.name} : std::vector<std::string>();
  }

  /// Says which totals are missing, if only some are.
  bool has_totals(Inputs& inputs) const {
    std::vector<std::string> missing;
    if (!inputs.contains(named("incidence"))) missing.push_back("Incidence");
    if (!inputs.contains(named("prevalence"))) missing.push_back("Prevalence");
    if (!inputs.contains(named("csmr")) && !(inputs.contains(named("deaths")) && inputs.contains("population"))) {
      missing.push_back("Deaths");
    }
    if (!missing.empty() && missing.size() < 3) {
      inputs.add_note({Note::Kind::remark, fmt::format("{} cannot be approximated without the cause's {}.", facts_.name,
                                                       join(missing, " and "))});
    }
    return missing.empty();
  }

  [[nodiscard]] ApproximationSources sources_in(const Inputs& inputs) const {
    std::vector<DerivableVariable> wanted = variables_;
    for (const auto* measure : {"incidence", "prevalence", "csmr"}) wanted.push_back({named(measure)});
    for (const AssumedShare& share : assumed_shares) {
      if (share.name.ends_with(named(""))) wanted.push_back({std::string(share.name)});
    }
    ApproximationSources sources;
    for (const DerivableVariable& variable : wanted) {
      for (const std::string& name : names_giving(variable, inputs)) sources[variable.name].push_back(inputs.at(name));
    }
    if (!inputs.contains(named("csmr"))) {
      sources[named("csmr")].push_back(death_rate(inputs.at(named("deaths")), inputs.at("population")));
    }
    return sources;
  }

  /// The number of draws, or 0 if nothing that this cause starts from has any.
  [[nodiscard]] std::size_t draws_in(const ApproximationSources& sources, const Inputs& inputs) const {
    for (const auto& entry : sources) {
      for (const Table& table : entry.second) {
        const bool drawn = inputs.contains(table.name())
                               ? inputs.has_draws(table.name())
                               : inputs.has_draws(named("deaths")) || inputs.has_draws("population");
        if (drawn) return inputs.draw_count();
      }
    }
    return 0;
  }

  /// Every edge of the sources that vary along an axis.
  static std::vector<double> edges_of(const ApproximationSources& sources,
                                      const std::vector<double>& (Table::*axis)() const) {
    const std::vector<double> unbounded{-infinity, infinity};
    std::vector<double> edges;
    for (const auto& entry : sources) {
      for (const Table& table : entry.second) {
        if ((table.*axis)() != unbounded) edges = merged_edges(std::move(edges), (table.*axis)());
      }
    }
    return edges.empty() ? unbounded : edges;
  }

  /// The ages at which a share that is not given changes.
  [[nodiscard]] std::vector<double> steps_of_defaults(const ApproximationSources& sources) const {
    std::vector<double> ages;
    for (const AssumedShare& share : assumed_shares) {
      if (!share.name.ends_with(named("")) || sources.contains(share.name)) continue;
      for (std::size_t band = 1; band < share_ages.size(); ++band) {
        if (share.changes_at(band)) ages.push_back(share_ages[band]);
      }
    }
    return ages;
  }

  [[nodiscard]] ApproximationLog run(const ApproximationSources& sources) const {
    const Interval affected = facts_.restrictions.yld_ages;
    std::vector<double> ages = edges_of(sources, &Table::age_edges);
    for (double& age : ages) age = std::clamp(age, affected.start, affected.end);
    ages = merged_edges(merged_edges(std::move(ages), steps_of_defaults(sources)), {affected.start, affected.end});
    const std::vector<double> years = edges_of(sources, &Table::year_edges);
    if (2 * ages.size() * years.size() > most_cells) {
      fail("{} cannot be approximated on a grid of more than {} cells", facts_.name, most_cells);
    }
    ApproximationLog log;
    for (const Sex sex : sexes) {
      for (std::size_t age = 0; age + 1 < ages.size(); ++age) {
        for (std::size_t year = 0; year + 1 < years.size(); ++year) {
          const ApproximationCell cell(sources, log, sex, {ages[age], ages[age + 1]}, {years[year], years[year + 1]});
          if (cell.is_covered()) formulas_(cell);
        }
      }
    }
    return log;
  }

  void add_notes(const ApproximationLog& log, const ApproximationSources& sources, Inputs& inputs) const {
    const auto note = [&](Note::Kind kind, const std::string& text) { inputs.add_note({kind, facts_.name + text}); };
    std::vector<std::string> names;
    names.reserve(log.derived.size());
    for (const auto& entry : log.derived) names.push_back(entry.first);
    note(Note::Kind::assumption, fmt::format(": {} approximated from the cause's totals.", join(names)));
    for (const AssumedShare& share : assumed_shares) {
      if (!log.shares_used.contains(share.name)) {
        if (sources.contains(share.name)) {
          note(Note::Kind::remark,
               fmt::format(": {} is not used, since other inputs decide what it would.", share.name));
        }
        continue;
      }
      note(Note::Kind::assumption,
           inputs.contains(share.name)
               ? fmt::format(": {} is taken from {}.", share.meaning, share.name)
               : fmt::format(": {} is assumed to be {}; {} replaces it.", share.meaning, share.describe(), share.name));
    }
    for (const std::string_view clause : log.assumptions) note(Note::Kind::assumption, fmt::format(": {}.", clause));
    if (!log.without_fatality.empty()) {
      note(Note::Kind::assumption, fmt::format(": where {} has no value, as for {}, it is derived from the deaths.",
                                               named("case_fatality"), log.without_fatality));
    }
    for (const auto& [total, cell] : log.totals_missed) {
      note(Note::Kind::warning,
           fmt::format(": the approximation cannot keep the cause's {} everywhere, as for {}.", total, cell));
    }
    for (const auto& [name, tables] : sources) {
      const Table& source = tables.front();
      // The run warns of the model-level variables itself, but never sees the totals and the shares.
      if (!name.ends_with(named("")) || source.age_edges().back() + edge_tolerance >= oldest_age) continue;
      note(Note::Kind::warning, fmt::format(": people older than {:g} use the last age group of {}.",
                                            source.age_edges().back(), source.name()));
    }
  }

  CauseFacts facts_;
  void (*formulas_)(const ApproximationCell&);
  std::vector<DerivableVariable> variables_;
};

}  // namespace causeway::detail
