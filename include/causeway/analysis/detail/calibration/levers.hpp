// The numbers that calibration and reconciliation turn, and the names under which they are stored.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/rates/inputs.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/solver/detail/solver.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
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
struct Lever {
  /// Its value in the two parts of an age group.
  struct Setting {
    double early;
    double late;
    double mean;
  };
  using Settings = std::vector<Setting>;  ///< By sex and age group.

  std::vector<std::string> names;  ///< One table of the result for each.
  double rest;                     ///< The value that changes nothing.
  Settings now;
  Settings tried{};              ///< In the last trial.
  std::vector<Settings> past{};  ///< In each year that is done.

  void set(std::size_t cell, double value) { now[cell] = {value, value, value}; }

  void set(std::size_t cell, double early, double late, double early_share) {
    now[cell] = {early, late, late + (early - late) * early_share};
  }

  [[nodiscard]] bool ever_moved() const {
    return std::ranges::any_of(past, [&](const Settings& year) {
      return std::ranges::any_of(year, [&](const Setting& one) { return one.mean != rest; });
    });
  }
};

/// All the levers of a fit. Those on one exit multiply.
class Levers {
 public:
  /// With `split`, they can differ between the two parts of an age group.
  Levers(const Layout& layout, bool split)
      : layout_(&layout), on_series_(layout.series.size()), products_(layout.series.size()) {
    const std::vector<double> splits = group_splits(layout);
    for (std::size_t group = 0; group < splits.size(); ++group) {
      const Interval ages = age_group(layout, group);
      const double middle = split ? splits[group] : ages.end;
      parts_.push_back({{ages.start, middle}, group, &Lever::Setting::early});
      if (middle < ages.end) parts_.push_back({{middle, ages.end}, group, &Lever::Setting::late});
    }
  }

  [[nodiscard]] std::size_t cells() const { return 2 * layout_->age_groups.size(); }

  /// Null if there are no exits to turn.
  Lever* add(std::vector<std::string> names, const std::vector<std::size_t>& series, double rest = 1) {
    if (series.empty()) return nullptr;
    Lever& lever =
        all_.emplace_back().emplace_back(Lever{std::move(names), rest, Lever::Settings(cells(), {rest, rest, rest})});
    for (const std::size_t one : series) on_series_[one].push_back(&lever);
    return &lever;
  }

  [[nodiscard]] double factor(std::size_t series, std::size_t cell,
                              double Lever::Setting::*part = &Lever::Setting::mean) const {
    double product = 1;
    for (const Lever* lever : on_series_[series]) product *= lever->now[cell].*part;
    return product;
  }

  /// The levers as the solver takes them, for a new trial. They hold until the next call.
  Adjustments start_trial() {
    for (std::vector<Lever>& one : all_) one.front().tried = one.front().now;
    Adjustments all(on_series_.size());
    for (std::size_t series = 0; series < all.size(); ++series) {
      if (on_series_[series].empty()) continue;
      Grid& product = products_[series];
      product.ages.clear();
      product.values.clear();
      for (const Part& part : parts_) product.ages.push_back(part.ages.start);
      for (const Sex sex : sexes) {
        for (const Part& part : parts_) product.values.push_back(factor(series, cell_of(sex, part), part.value));
      }
      all[series] = &product;
    }
    return all;
  }

  /// Takes the last trial's values as the year's.
  void end_year() {
    for (std::vector<Lever>& one : all_) one.front().past.push_back(one.front().tried);
  }

  /// Every year's values as tables. Levers that never moved are left out unless `even_at_rest`.
  [[nodiscard]] Inputs tables(bool even_at_rest) const {
    Inputs tables;
    for (const std::vector<Lever>& one : all_) {
      const Lever& lever = one.front();
      if (!even_at_rest && !lever.ever_moved()) continue;
      for (const std::string& name : lever.names) {
        if (tables.contains(name)) fail("two factors would both be named {}; rename a model or a state", name);
        tables.set(Table(name, bins_of(lever)));
      }
    }
    return tables;
  }

 private:
  struct Part {
    Interval ages;
    std::size_t group;
    double Lever::Setting::*value;
  };

  [[nodiscard]] std::size_t cell_of(Sex sex, const Part& part) const {
    return index_of(sex) * layout_->age_groups.size() + part.group;
  }

  [[nodiscard]] std::vector<Bin> bins_of(const Lever& lever) const {
    std::vector<Bin> bins;
    double year = layout_->start_year;
    for (const Lever::Settings& settings : lever.past) {
      for (const Sex sex : sexes) {
        for (const Part& part : parts_) {
          const Lever::Setting& setting = settings[cell_of(sex, part)];
          if (part.value == &Lever::Setting::late && setting.late == setting.early) {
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
  std::vector<std::vector<Lever>> all_;  ///< Each is alone in its list, so that it never moves.
  std::vector<std::vector<const Lever*>> on_series_;
  std::vector<Grid> products_;
};

}  // namespace causeway::detail
