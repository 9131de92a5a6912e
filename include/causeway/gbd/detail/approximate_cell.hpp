// One cell of an approximation, and the record of what was done in all of them.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/gbd/detail/approximate_shares.hpp>
#include <causeway/rates/detail/interpolate.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// What an approximation starts from, by variable: one table, or one for each sequela of a state.
using ApproximationSources = std::map<std::string, std::vector<Table>, std::less<>>;

/// What an approximation did, gathered over its cells.
struct ApproximationLog {
  std::map<std::string, std::vector<Bin>> derived;
  std::set<std::string_view> shares_used;
  std::map<std::string, std::string> totals_missed;  ///< The first cell in which each total could not be kept.
  std::set<std::string_view> assumptions;            ///< Those that are no share, each as a clause.
  std::string without_fatality;                      ///< The first cell that a given case fatality does not cover.
};

/// One sex, age group and year of an approximation: the values given there, and those derived from them.
class ApproximationCell {
 public:
  ApproximationCell(const ApproximationSources& sources, ApproximationLog& log, Sex sex, Interval ages, Interval years)
      : sources_(sources),
        log_(log),
        bin_{sex, ages, years},
        sex_(sex),
        age_(midpoints({ages.start, ages.end}).front()),
        year_(midpoints({years.start, years.end}).front()) {}

  /// The same sex and year at other ages.
  [[nodiscard]] ApproximationCell at_ages(Interval ages) const { return {sources_, log_, sex_, ages, bin_.years}; }

  /// Whether every source has a value here. Where one has a gap, so does all that is derived.
  [[nodiscard]] bool is_covered() const {
    for (const auto& entry : sources_) {
      for (const Table& table : entry.second) {
        if (!may_have_gaps(entry.first) && !table.find(sex_, age_, year_)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::optional<double> given(std::string_view name) const {
    const auto found = sources_.find(name);
    if (found == sources_.end()) return std::nullopt;
    double sum = 0;
    for (const Table& table : found->second) sum += table(sex_, age_, year_);
    return sum;
  }

  /// One of the cause's totals, which are always there.
  [[nodiscard]] double total(std::string_view name) const { return given(name).value_or(0); }

  /// The age edges of a source, or none if it is not given.
  [[nodiscard]] std::vector<double> age_edges(std::string_view name) const {
    const auto found = sources_.find(name);
    return found == sources_.end() ? std::vector<double>() : found->second.front().age_edges();
  }

  [[nodiscard]] double share(std::string_view name) const {
    const auto assumed =
        std::ranges::find_if(assumed_shares, [&](const AssumedShare& candidate) { return candidate.name == name; });
    log_.shares_used.insert(assumed->name);
    const double value = given(name).value_or(assumed->at(age_));
    if (value > 1) fail("{} is {} for {}; it must be from 0 to 1", name, value, describe());
    return value;
  }

  /// The 28-day case fatality of a cause, if it is given here.
  [[nodiscard]] std::optional<double> case_fatality(int cause) const {
    const auto found = sources_.find(fmt::format("case_fatality_c{}", cause));
    if (found == sources_.end()) return std::nullopt;
    if (found->second.front().find(sex_, age_, year_)) return share(found->first);
    if (log_.without_fatality.empty()) log_.without_fatality = describe();
    return std::nullopt;
  }

  /// Records a variable's value here, unless the variable is given.
  void derive(const std::string& name, double value) const {
    if (!sources_.contains(name)) log_.derived[name].push_back({sex_, bin_.ages, bin_.years, value});
  }

  /// Records it if the parts of a total do not add up to it, beyond what rounding to three figures explains.
  void check_kept(const std::string& what, double parts, double whole) const {
    if (std::abs(parts - whole) > 0.005 * whole && !log_.totals_missed.contains(what)) {
      log_.totals_missed[what] = fmt::format("{} ({:.4g} in place of {:.4g})", describe(), parts, whole);
    }
  }

  void assume(std::string_view clause) const { log_.assumptions.insert(clause); }

  [[nodiscard]] double age() const { return age_; }
  [[nodiscard]] std::string describe() const { return describe_cell(bin_); }

 private:
  const ApproximationSources& sources_;
  ApproximationLog& log_;
  Bin bin_;
  Sex sex_;
  double age_;
  double year_;
};

}  // namespace causeway::detail
