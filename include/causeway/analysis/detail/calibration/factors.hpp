// The numbers that calibration and reconciliation fit, and the names under which they are stored.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/rates/inputs.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/solver/detail/solver.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline std::string incidence_factor_name(const std::string& model) { return "incidence_factor_" + model; }
inline std::string emr_factor_name(const std::string& cause) { return "emr_factor_" + cause; }
inline std::string supply_factor_name(const Model& model, std::size_t stage) {
  return fmt::format("supply_factor_{}_{}", model.name, model.states[stage].name);
}
inline std::string onset_factor_name(const Model& model, std::size_t from, std::size_t to) {
  return fmt::format("onset_factor_{}_{}_{}", model.name, model.states[from].name, model.states[to].name);
}
inline std::string balancing_rate_name(const Model& model, std::size_t from, std::size_t to) {
  return fmt::format("balancing_rate_{}_{}_{}", model.name, model.states[from].name, model.states[to].name);
}

/// Where each age group of a year or more is split in two, or its end if it is not. Splits fall on birthdays where they
/// can, since other ages slow the solver.
inline std::vector<double> group_splits(const Layout& layout) {
  std::vector<double> splits;
  for (std::size_t group = 0; group < layout.age_groups.size(); ++group) {
    const Interval ages = age_group(layout, group);
    const double half = (ages.end - ages.start) / 2;
    const bool whole = half < 0.5 - edge_tolerance || ages.end >= oldest_age;
    splits.push_back(whole ? ages.end : ages.start + (std::max)(std::floor(half + edge_tolerance), 0.5));
  }
  return splits;
}

/// A factor on some exits. That of a balancing flow, which is compiled with a rate of 1, is the rate itself.
struct FittedFactor {
  /// Its value in the two parts of an age group.
  struct Setting {
    double early;
    double late;
    double mean;
  };
  using Settings = std::vector<Setting>;  ///< By sex and age group.

  std::vector<std::string> names;  ///< One table of the result for each.
  double neutral;                  ///< The value that changes nothing.
  Settings now;
  Settings tried{};              ///< In the last trial.
  std::vector<Settings> past{};  ///< In each year that is done.

  void set(std::size_t cell, double value) { now[cell] = {value, value, value}; }

  void set(std::size_t cell, double early, double late, double early_share) {
    now[cell] = {early, late, late + (early - late) * early_share};
  }

  [[nodiscard]] bool ever_moved() const {
    return std::ranges::any_of(past, [&](const Settings& year) {
      return std::ranges::any_of(year, [&](const Setting& one) { return one.mean != neutral; });
    });
  }
};

/// All the factors of a fit. Those on one exit multiply.
class FittedFactors {
 public:
  /// With `split`, they can differ between the two parts of an age group.
  FittedFactors(const Layout& layout, bool split)
      : layout_(&layout), on_series_(layout.series.size()), products_(layout.series.size()) {
    const std::vector<double> splits = group_splits(layout);
    for (std::size_t group = 0; group < splits.size(); ++group) {
      const Interval ages = age_group(layout, group);
      const double middle = split ? splits[group] : ages.end;
      parts_.push_back({{ages.start, middle}, group, &FittedFactor::Setting::early});
      if (middle < ages.end) parts_.push_back({{middle, ages.end}, group, &FittedFactor::Setting::late});
    }
  }

  [[nodiscard]] std::size_t cells() const { return 2 * layout_->age_groups.size(); }

  /// Null if there are no exits to scale.
  FittedFactor* add(std::vector<std::string> names, const std::vector<std::size_t>& series, double neutral = 1) {
    if (series.empty()) return nullptr;
    FittedFactor& fitted = all_.emplace_back(
        FittedFactor{std::move(names), neutral, FittedFactor::Settings(cells(), {neutral, neutral, neutral})});
    for (const std::size_t one : series) on_series_[one].push_back(&fitted);
    return &fitted;
  }

  [[nodiscard]] double product(std::size_t series, std::size_t cell,
                               double FittedFactor::Setting::*part = &FittedFactor::Setting::mean) const {
    double all = 1;
    for (const FittedFactor* fitted : on_series_[series]) all *= fitted->now[cell].*part;
    return all;
  }

  /// The factors as the solver takes them, for a new trial. They hold until the next call.
  Adjustments start_trial() {
    for (FittedFactor& fitted : all_) fitted.tried = fitted.now;
    Adjustments all(on_series_.size());
    for (std::size_t series = 0; series < all.size(); ++series) {
      if (on_series_[series].empty()) continue;
      Grid& grid = products_[series] = Grid({}, {0}, {});
      for (const Part& part : parts_) grid.ages.push_back(part.ages.start);
      for (const Sex sex : sexes) {
        for (const Part& part : parts_) grid.values.push_back(product(series, cell_of(sex, part), part.value));
      }
      all[series] = &grid;
    }
    return all;
  }

  /// Takes the last trial's values as the year's.
  void end_year() {
    for (FittedFactor& fitted : all_) fitted.past.push_back(fitted.tried);
  }

  /// Every year's values as tables. Factors that never moved are left out unless `even_if_neutral`.
  [[nodiscard]] Inputs tables(bool even_if_neutral) const {
    Inputs tables;
    for (const FittedFactor& fitted : all_) {
      if (!even_if_neutral && !fitted.ever_moved()) continue;
      for (const std::string& name : fitted.names) {
        if (tables.contains(name)) fail("two factors would both be named {}; rename a model or a state", name);
        tables.set(Table(name, bins_of(fitted)));
      }
    }
    return tables;
  }

 private:
  struct Part {
    Interval ages;
    std::size_t group;
    double FittedFactor::Setting::*value;
  };

  [[nodiscard]] std::size_t cell_of(Sex sex, const Part& part) const {
    return index_of(sex) * layout_->age_groups.size() + part.group;
  }

  [[nodiscard]] std::vector<Bin> bins_of(const FittedFactor& fitted) const {
    std::vector<Bin> bins;
    double year = layout_->start_year;
    for (const FittedFactor::Settings& settings : fitted.past) {
      for (const Sex sex : sexes) {
        for (const Part& part : parts_) {
          const FittedFactor::Setting& setting = settings[cell_of(sex, part)];
          if (part.value == &FittedFactor::Setting::late && setting.late == setting.early) {
            bins.back().ages.end = part.ages.end;
          } else {
            bins.push_back({sex, part.ages, {year, year + 1}, setting.*part.value});
          }
        }
      }
      ++year;
    }
    return bins;
  }

  const Layout* layout_;
  std::vector<Part> parts_;
  std::deque<FittedFactor> all_;  ///< Targets point into it.
  std::vector<std::vector<const FittedFactor*>> on_series_;
  std::vector<Grid> products_;
};

}  // namespace causeway::detail
