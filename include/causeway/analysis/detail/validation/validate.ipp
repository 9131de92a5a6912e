// The definitions of <causeway/analysis/validate.hpp>.
#pragma once

#include <causeway/analysis/detail/validation/identities.hpp>
#include <causeway/analysis/detail/validation/input_rates.hpp>
#include <causeway/analysis/detail/validation/noise.hpp>
#include <causeway/analysis/detail/validation/without_risks.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/compile/detail/check_options.hpp>
#include <causeway/compile/detail/compile.hpp>
#include <causeway/core/detail/search.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace causeway::detail {

/// Compiles the targets, and requires them to cover every age that the run has lived.
inline Compiled compile_targets(const ResultData& data, Demography demography, const std::vector<Cause>& causes) {
  const Layout& layout = data.layout;
  YoungestAges youngest{infinity, infinity};
  double oldest = 0;
  for (std::size_t cell = 0; cell * layout.series.size() < data.values.size(); ++cell) {
    if (data.values[cell * layout.series.size()] == 0) continue;
    const Interval ages = bin_interval(layout.ages, cell % layout.ages.size(), oldest_age);
    double& least = youngest[cell / layout.ages.size() % 2];
    least = (std::min)(least, ages.start);
    oldest = (std::max)(oldest, ages.end);
  }
  if (oldest == 0) fail("the run has no person-time to validate");
  demography.baseline_causes = without_risks(std::move(demography.baseline_causes));
  return compile({.start_year = layout.start_year,
                  .exit_age = oldest,
                  .resolution = {data.age_resolution, data.year_resolution, data.elapsed}},
                 demography, without_risks(causes), youngest);
}

/// Renumbers an input's series for a run. Returns false for YLDs that the run left out.
inline bool match_series(InputRate& input, const Layout& targets, const Layout& run) {
  const auto renumber = [&](std::size_t& index) {
    const Series& wanted = targets.series[index];
    index = index_of(run.series, wanted);
    if (index < run.series.size() || wanted.measure == Measure::ylds) return index < run.series.size();
    fail("the targets have {} for {} of {}, which the run does not", to_string(wanted.measure), wanted.state,
         wanted.model);
  };
  std::for_each(input.left_out.begin(), input.left_out.end(), renumber);
  return renumber(input.person_time) && std::ranges::all_of(input.counted, renumber);
}

/// Compares a run with its targets, an input at a time. Every comparison is a ratio to the run's own person-time, so
/// chance in the size of the population, as with births, plays no part.
class Validator {
 public:
  /// There will be at most `inputs` calls of `compare`.
  Validator(const ResultData& data, const Compiled& targets, double tolerance, std::size_t inputs)
      : data_(data), targets_(targets), noise_(data, &targets), scopes_(scopes_of(data)), validation_{tolerance} {
    for (std::size_t year = 0; year < data.years(); ++year) life_left_.push_back(life_left(year));
    validation_.comparisons.reserve(inputs * scopes_.size());
  }

  void compare(const InputRate& input) {
    const std::vector<Reading> readings = read(input);
    Reading whole;
    for (const Reading& reading : readings) whole += reading;
    for (const Scope& scope : scopes_) {
      Reading sum;
      for (const std::size_t cell : scope.cells) sum += readings[cell];
      if (sum.person_time > 0 && (sum.counted > 0 || sum.expected > 0)) add(input, scope, sum, whole.expected);
    }
  }

  Validation finish() && {
    for (std::size_t index = 0; index < surprisals_.size(); ++index) {
      Comparison& one = validation_.comparisons[index];
      one.drifts = surprisals_[index] > limits_.at(one.sex.has_value(), one.year.has_value());
    }
    validation_.identities = identities_of(data_, targets_);
    // Where the caller added them all, the first year's person-time tells how many there were.
    validation_.simulants = data_.simulants > 0 ? static_cast<double>(data_.simulants) / data_.shard_count
                                                : noise_.sums.over(0, scopes_[1]) / noise_.years_in(scopes_[1]);
    return std::move(validation_);
  }

 private:
  [[nodiscard]] Interval covered(std::size_t year) const {
    return covered_part(data_.layout.start_year, year, data_.elapsed.in_years());
  }

  /// The years that a death loses, by sex and kept age. Results do not say where in a kept age people are, so the
  /// run's own mean over all deaths is taken, as far as the targets' life table allows it at those ages.
  [[nodiscard]] std::vector<double> life_left(std::size_t year) const {
    const Layout& layout = data_.layout;
    InputRate totals{{}, {}, {targets_.totals.ylls}, targets_.totals.deaths};
    match_series(totals, targets_.layout, layout);
    std::vector<double> all;
    for (const Sex sex : sexes) {
      for (std::size_t age = 0; age < layout.ages.size(); ++age) {
        double deaths = 0;
        double ylls = 0;
        for (std::size_t group = 0; group < layout.group_count(); ++group) {
          const double* cell = &data_.values[layout.cell(year, Layout::stratum(group, sex), age)];
          deaths += cell[totals.person_time];
          ylls += cell[totals.counted.front()];
        }
        const Interval range = life_range(sex, bin_interval(layout.ages, age, oldest_age), covered(year).start);
        all.push_back(deaths > 0 ? std::clamp(ylls / deaths, range.start, range.end) : range.start);
      }
    }
    return all;
  }

  /// The least and the most life expectancy within some ages.
  [[nodiscard]] Interval life_range(Sex sex, Interval ages, double year) const {
    Interval range{infinity, 0};
    for (int point = 0; point <= 8; ++point) {
      const double age = ages.start + edge_tolerance + (ages.end - ages.start - 2 * edge_tolerance) * point / 8;
      const double left = targets_.life_base.at(sex, age, year) + targets_.life_slope.at(sex, age, year) * age;
      range = {(std::min)(range.start, left), (std::max)(range.end, left)};
    }
    return range;
  }

  /// In the order that scopes number cells.
  [[nodiscard]] std::vector<Reading> read(const InputRate& input) const {
    const Layout& layout = data_.layout;
    std::vector<Reading> all(2 * layout.age_groups.size() * data_.years());
    for (std::size_t year = 0; year < data_.years(); ++year) {
      std::vector<double> rates = by_kept_age(input.rate, layout, covered(year));
      for (std::size_t age = 0; age < rates.size() && input.subject.quantity == Quantity::ylls; ++age)
        rates[age] *= life_left_[year][age];
      const std::vector<Reading> of_year = read_against(input, rates, layout, &data_.values[year * layout.year_size()]);
      for (std::size_t cell = 0; cell < of_year.size(); ++cell) all[cell * data_.years() + year] = of_year[cell];
    }
    return all;
  }

  [[nodiscard]] Dispersion dispersion_of(const InputRate& input, const Scope& scope) const {
    const Quantity quantity = input.subject.quantity;
    const bool timed = quantity == Quantity::prevalence || quantity == Quantity::ylds;
    Dispersion dispersion;
    double variance = 0;
    double total = 0;
    for (const std::size_t series : input.counted) {
      // One simulant can have the years of several states, but only one death.
      const Dispersion part = noise_.dispersion(series, scope);
      dispersion = timed ? dispersion.plus(part) : dispersion.or_else(part);
      variance += part.typical * noise_.sums.over(series, scope);
      total += noise_.sums.over(series, scope);
    }
    if (input.counted.empty()) dispersion = {1, 1, 1};
    if (total > 0) dispersion.typical = variance / total;
    return dispersion;
  }

  void add(const InputRate& input, const Scope& scope, const Reading& sum, double whole_run) {
    const Dispersion dispersion = dispersion_of(input, scope);
    const Interval interval = interval_of_sum(sum.counted, dispersion);
    Comparison one{input.subject, scope.sex};
    if (scope.age_group) one.ages = age_group(data_.layout, *scope.age_group);
    if (scope.year) one.year = data_.layout.start_year + static_cast<int>(*scope.year);
    one.person_time = sum.person_time;
    one.simulated = sum.counted / sum.person_time;
    one.lower = interval.start / sum.person_time;
    one.upper = interval.end / sum.person_time;
    one.input = sum.expected / sum.person_time;
    // No run could tell a tolerance of 0.
    const double errors = 1.96 / (std::max)(validation_.tolerance, 0.01);
    one.size_factor_needed = errors * errors * dispersion.typical / (sum.expected > 0 ? sum.expected : sum.counted);
    validation_.comparisons.push_back(std::move(one));
    limits_.count(scope.sex.has_value(), scope.year.has_value());
    // Cases carried over from a younger age must not fail the run. So an input is never taken as less than one case,
    // and an input of 0 allows a hundredth of what all ages have in those years.
    const double trace = sum.expected > 0 ? 0 : whole_run / 100 / (scope.year ? static_cast<double>(data_.years()) : 1);
    const double least = (std::max)(trace, (std::min)(dispersion.most, 2 * dispersion.scale));
    const double lowest = sum.expected * (1 - validation_.tolerance);
    const double highest = (std::max)(sum.expected, least) * (1 + validation_.tolerance);
    surprisals_.push_back(surprisal(sum.counted, std::clamp(sum.counted, lowest, highest), dispersion));
  }

  const ResultData& data_;
  const Compiled& targets_;
  Noise noise_;
  std::vector<Scope> scopes_;
  std::vector<std::vector<double>> life_left_;  ///< By year.
  Validation validation_;
  std::vector<double> surprisals_;
  SurprisalLimits limits_{1e-3};  ///< The chance of a false alarm that the manual promises.
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Validation validate(const Results& results, const Demography& demography,
                                    const std::vector<Cause>& causes, double tolerance) {
  detail::check_tolerance(tolerance);
  const detail::ResultData& data = detail::data_of(results);
  const detail::Compiled targets = detail::compile_targets(data, demography, causes);
  detail::InputRates input_rates(targets);
  detail::Validator validator(data, targets, tolerance, input_rates.all.size());
  for (detail::InputRate& input : input_rates.all) {
    if (detail::match_series(input, targets.layout, data.layout)) validator.compare(input);
  }
  return std::move(validator).finish();
}

}  // namespace causeway
