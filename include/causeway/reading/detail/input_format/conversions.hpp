// Puts incidence and mortality into the terms that the models read, whichever a source gives them in.
#pragma once

#include <causeway/reading/detail/input_format/gathered.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// `span` in pieces, cut at those of `edges` that lie inside it.
inline std::vector<Interval> cut_at_edges(Interval span, const std::vector<double>& edges) {
  std::vector<Interval> pieces{span};
  for (auto edge = std::upper_bound(edges.begin(), edges.end(), span.start + 2 * edge_tolerance);
       edge != edges.end() && *edge < span.end - 2 * edge_tolerance; ++edge) {
    if (*edge < pieces.back().start + 2 * edge_tolerance) continue;
    pieces.back().end = *edge;
    pieces.push_back({*edge, span.end});
  }
  return pieces;
}

struct CombinedRows {
  std::vector<VariableRow> rows{};
  std::optional<Bin> lost{};  ///< The first cell above 0 that the other variable lacks.
};

/// `formula(value, other's value, row)` in every cell that both have, draw by draw.
template <class Formula>
CombinedRows combine_rows(const std::vector<VariableRow>& rows, const RowIndex& other, const Formula& formula) {
  const std::vector<double>& all_years = other.layout().year_edges();
  const std::vector<double> years(all_years.begin() + 1, all_years.end() - 1);  // its outer years reach on for ever
  const bool by_sex = std::ranges::any_of(other.rows(), [](const auto& row) { return row.bin.sex.has_value(); });
  CombinedRows result;
  std::size_t size = 0;
  const auto add = [&](const VariableRow& whole, const Bin& bin) {
    const VariableRow* with = other.at_start(bin);
    if (with == nullptr && !result.lost && bin.value > 0) result.lost = bin;
    if (with == nullptr) return;
    VariableRow row{bin, whole.place, whole.location};
    row.draws.resize((std::max)(whole.draws.size(), with->draws.size()));
    const auto draw_of = [](const VariableRow& of, std::size_t draw) {
      return of.draws.empty() ? of.bin.value : of.draws[draw];
    };
    for (std::size_t draw = 0; draw < row.draws.size(); ++draw) {
      row.draws[draw] = formula(draw_of(whole, draw), draw_of(*with, draw), row);
    }
    if (row.draws.empty()) {
      row.bin.value = formula(bin.value, with->bin.value, row);
    } else {
      row.take_mean();
    }
    size += row.draws.size() + sizeof row / sizeof(double);
    if (size > most_input_cells)
      fail_at(row.place, "with {}, the inputs pass the limit of {} cells and draws in all", other.layout().name(),
              most_input_cells);
    result.rows.push_back(std::move(row));
  };
  for (const VariableRow& whole : rows) {
    for (const Interval ages : cut_at_edges(whole.bin.ages, other.layout().age_edges())) {
      if (ages.end <= 0) continue;
      for (const Interval span : cut_at_edges(whole.bin.years, years)) {
        const bool is_split = by_sex && !whole.bin.sex;
        add(whole, {is_split ? Sex::female : whole.bin.sex, ages, span, whole.bin.value});
        if (is_split) add(whole, {Sex::male, ages, span, whole.bin.value});
      }
    }
  }
  return result;
}

/// The prevalence of a state of heart disease, and the sequelae that make it up.
struct PrevalenceInParts {
  std::string_view model;
  std::string whole;
  std::vector<int> sequelae;
};

inline std::vector<PrevalenceInParts> prevalences_in_parts() {
  return {{"m24694", "prevalence_m24694", {378, 379}},
          {"m15755", "prevalence_m15755", {1040}},
          {"m1817", "prevalence_m1817", {953, 380, 381, 382}},
          {"m2412", "prevalence_hf_ihd", {5726, 383, 384, 385}}};
}

/// Empty unless every sequela is there.
inline std::vector<VariableRow> sum_of_sequelae(RowsByVariable& variables, const std::vector<int>& ids) {
  std::vector<VariableRow> sum;
  for (const int id : ids) {
    const auto part = variables.find(fmt::format("prevalence_s{}", id));
    if (part == variables.end()) return {};
    const RowIndex index(part->first, part->second);
    sum = id == ids.front() ? part->second
                            : combine_rows(sum, index, [](double a, double b, const auto&) { return a + b; }).rows;
  }
  return sum;
}

/// Warns of the cell in which two sources of one quantity differ most, if that is by more than a quarter.
inline void compare_sources(const std::string& what, const std::vector<VariableRow>& unused, const RowIndex& used,
                            std::string_view outcome, ReadNotes& notes) {
  double worst = 1.25;
  std::string text;
  combine_rows(unused, used, [&](double, double, const VariableRow& row) {
    const VariableRow& other = *used.at_start(row.bin);
    const auto [low, high] = std::minmax(row.bin.value, other.bin.value);
    if (low > 0 && high > worst * low) {
      worst = high / low;
      text = fmt::format("{} is {:.4g} for {} ({}), but {} is {:.4g} ({}). {}", used.layout().name(), other.bin.value,
                         describe_cell(row.bin), other.place.describe(), what, row.bin.value, row.place.describe(),
                         outcome);
    }
    return 0.0;
  });
  if (!text.empty()) notes.add(Note::Kind::warning, text, cause_of_variable(used.layout().name()));
}

/// Replaces `susceptible_incidence_X` by `incidence_X`, and `excess_mortality_cN` by `csmr_cN`.
class Conversions {
 public:
  explicit Conversions(GatheredRows& gathered) : gathered_(gathered), variables_(gathered.variables) {}

  /// GBD's incidence is per person-year of everyone, but `incidence_c589` is per susceptible person-year.
  void add_kidney_incidence(const std::vector<VariableRow>& exported) {
    if (exported.empty()) return;
    std::vector<VariableRow> prevalence = prevalence_of("", "c589");
    if (prevalence.empty()) {
      warn("The Incidence of Chronic kidney disease cannot be used without its Prevalence. Download that too.");
      return;
    }
    CombinedRows found =
        combine_rows(exported, {"prevalence_c589", prevalence}, [](double rate, double share, const VariableRow& row) {
          if (share >= 1)
            fail_at(row.place, "prevalence_c589 is 1 for {}, which leaves no one to fall ill", describe_cell(row.bin));
          return rate / (1 - share);
        });
    if (found.lost) {
      warn(fmt::format("The Incidence of Chronic kidney disease is skipped where it has no Prevalence, as for {}.",
                       describe_cell(*found.lost)));
    }
    add("incidence_c589", std::move(found.rows));
  }

  void convert() {
    std::vector<std::string> names;
    for (const auto& entry : variables_) {
      const std::string_view base = baseline_name(entry.first);
      if (!base.starts_with("susceptible_incidence_") && !base.starts_with("excess_mortality_")) continue;
      if (gathered_.known.is_built_in(base)) names.push_back(entry.first);
    }
    for (const std::string& name : names) {
      const std::vector<VariableRow> rows = std::move(variables_.extract(name).mapped());
      gathered_.for_cause(cause_of_variable(baseline_name(name)), LocationIndex::anywhere,
                          [&] { convert(name, rows); });
    }
    for (const PrevalenceInParts& state : prevalences_in_parts()) {
      const auto whole = variables_.find(state.whole);
      if (whole == variables_.end()) continue;
      compare_sources("the sum of its sequelae", sum_of_sequelae(variables_, state.sequelae),
                      {whole->first, whole->second}, "The sequelae are used.", gathered_.notes);
    }
  }

 private:
  void warn(std::string text, int cause = 0) { gathered_.notes.add(Note::Kind::warning, std::move(text), cause); }

  void add(const std::string& name, std::vector<VariableRow> rows) {
    if (!rows.empty()) append_rows(variables_[name], std::move(rows));
  }

  /// The prevalence that the model of `c423` or `m1817` reads, or the intervention's if it has one.
  std::vector<VariableRow> prevalence_of(const std::string& scenario, const std::string& id) {
    std::string name = "prevalence_" + id;
    for (const PrevalenceInParts& state : prevalences_in_parts()) {
      if (state.model != id) continue;
      if (auto sum = sum_of_sequelae(variables_, state.sequelae); !sum.empty()) return sum;
      name = state.whole;
    }
    const auto found = variables_.find(variables_.contains(scenario + name) ? scenario + name : name);
    return found == variables_.end() ? std::vector<VariableRow>() : found->second;
  }

  void convert(const std::string& name, const std::vector<VariableRow>& rows) {
    const std::string scenario = name.substr(0, name.size() - baseline_name(name).size());
    const std::string id = name.substr(name.rfind('_') + 1);
    const int cause = cause_of_variable(baseline_name(name));
    const bool is_incidence = has_text(name, "incidence");
    const std::string target = scenario + (is_incidence ? "incidence_" : "csmr_") + id;
    if (is_used_among_susceptible(baseline_name(target))) {
      add(target, rows);
      return;
    }
    const bool is_spare =
        !is_incidence && (variables_.contains(target) || variables_.contains(scenario + "deaths_" + id));
    std::vector<VariableRow> prevalence = prevalence_of(scenario, id);
    if (prevalence.empty()) {
      if (!is_spare)
        warn(fmt::format("{} gives no {} without the prevalence of {}, so it is not used.", files_of(rows), target, id),
             cause);
      return;
    }
    CombinedRows found =
        combine_rows(rows, {"prevalence_" + id, prevalence}, [&](double rate, double share, const VariableRow& row) {
          if (share > 1) fail_at(row.place, "the prevalence of {} is above 1 for {}", id, describe_cell(row.bin));
          return rate * (is_incidence ? 1 - share : share);
        });
    if (!is_spare) {
      if (found.lost)
        warn(fmt::format("{} is skipped where it has no prevalence, as for {}.", files_of(rows),
                         describe_cell(*found.lost)),
             cause);
      add(target, std::move(found.rows));
    } else if (variables_.contains(target)) {
      compare_sources("excess mortality times prevalence", found.rows, {target, variables_.at(target)},
                      "The excess mortality is not used.", gathered_.notes);
    }
  }

  GatheredRows& gathered_;
  RowsByVariable& variables_;
};

}  // namespace causeway::detail
