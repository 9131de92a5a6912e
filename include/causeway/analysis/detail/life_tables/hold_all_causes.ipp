// The definition of <causeway/analysis/hold_all_causes.hpp>.
#pragma once

#include <causeway/analysis/detail/life_tables/lived_time.hpp>
#include <causeway/analysis/hold_all_causes.hpp>
#include <causeway/compile/detail/compiled.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

/// How far a baseline is above or below an all-cause input, over all cells.
class AllCauseMiss {
 public:
  void add(const Cell& cell, double found, double input) {
    missed_ += std::abs(found - input);
    input_ += input;
    if (std::abs(found - input) <= largest_) return;
    largest_ = std::abs(found - input);
    worst_ = cell;
  }

  [[nodiscard]] double share() const { return missed_ == 0 ? 0 : missed_ / (std::max)(input_, missed_); }

  void warn_if_large(const char* measure, std::vector<Note>& notes) const {
    if (share() < 1e-3) return;  // within the solver's own error
    notes.push_back({Note::Kind::warning,
                     fmt::format("The baseline's {0} of all causes miss the input by {1:.2g}%, most of all for {2}. No "
                                 "background can hold them where the simulated causes alone have more.",
                                 measure, 100 * share(), worst_.describe())});
  }

 private:
  double missed_ = 0;
  double input_ = 0;
  double largest_ = 0;
  Cell worst_{};
};

/// What one solution of the baseline says that the background should leave to the causes.
class ModelledShares {
 public:
  explicit ModelledShares(const ResultData& baseline) : compiled_(*baseline.tables) {
    const LivedTimes times(baseline);
    const Layout& layout = baseline.layout;
    for (std::size_t year = 0; year < baseline.years(); ++year) {
      const double start = layout.start_year + static_cast<double>(year);
      const double end = (std::min)(start + 1, layout.start_year + baseline.elapsed.in_years());
      for (const Sex sex : sexes) {
        for (std::size_t age = 0; age < layout.ages.size(); ++age) {
          const Cell cell{sex, bin_interval(layout.ages, age, oldest_age), {start, end}};
          const LivedTime time = times.at(year, sex, age);
          const Interval years{start, year + 1 < baseline.years() ? start + 1 : infinity};
          mortality.push_back({sex, cell.ages, years, time.years > 0 ? modelled_deaths(cell, time) : 0});
          disability.push_back({sex, cell.ages, years, time.years > 0 ? (std::min)(time.ylds / time.years, 1.0) : 0});
          if (const auto& all = compiled_.all_cause_disability; all && times.knows_disability())
            ylds.add(cell, (std::max)(time.ylds, all->at(cell) * time.years), all->at(cell) * time.years);
        }
      }
    }
  }

  std::vector<Bin> mortality;
  std::vector<Bin> disability;
  AllCauseMiss deaths;
  AllCauseMiss ylds;

 private:
  /// The mean and the lowest of a rate over a cell's part of a year.
  static std::pair<double, double> mean_and_lowest(const Grid& rate, const Cell& cell) {
    double sum = 0;
    double lowest = infinity;
    for (std::size_t at = bin_of(rate.years, cell.years.start); at < rate.years.size(); ++at) {
      const Interval piece = bin_interval(rate.years, at, infinity);
      const Interval both{(std::max)(piece.start, cell.years.start), (std::min)(piece.end, cell.years.end)};
      if (both.end <= both.start) break;
      const double value = rate.at({cell.sex, cell.ages, both});
      sum += value * (both.end - both.start);
      lowest = (std::min)(lowest, value);
    }
    return {sum / (cell.years.end - cell.years.start), lowest};
  }

  double modelled_deaths(const Cell& cell, const LivedTime& time) {
    const auto [all, lowest] = mean_and_lowest(compiled_.all_cause_mortality, cell);
    deaths.add(cell, time.deaths, all * time.years);
    const double left = all - (time.deaths - time.other_deaths) / time.years;
    // Links and risks multiply the background, so that it kills more or fewer than its rate.
    const double unlinked = mean_and_lowest(compiled_.background, cell).first * time.years;
    const double multiplier = unlinked > 0 && time.other_deaths > 0 ? time.other_deaths / unlinked : 1;
    return (std::min)(all - left / multiplier, lowest);
  }

  const Compiled& compiled_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Demography hold_all_causes(Options options, Demography demography, const std::vector<Cause>& causes,
                                           Duration length) {
  // The background bears on the causes only through who is alive within a cell, and through links, so few rounds do.
  constexpr int most_rounds = 20;
  constexpr double settled = 1e-5;
  options.scales.clear();
  options.shard = {};
  options.discount.reset();
  options.simulants = 1'000'000;
  demography.modelled_mortality = 0.0;
  double missed = detail::infinity;
  for (int round = 1;; ++round) {
    const Results baseline = expect(options, demography, causes, length);
    detail::ModelledShares shares(detail::data_of(baseline));
    demography.modelled_mortality = detail::signed_table("modelled_mortality", std::move(shares.mortality));
    demography.modelled_disability = Table("modelled_disability", std::move(shares.disability));
    const double gain = std::exchange(missed, shares.deaths.share()) - shares.deaths.share();
    if (missed > settled && std::abs(gain) > settled && round < most_rounds) continue;
    shares.deaths.warn_if_large("deaths", demography.notes);
    shares.ylds.warn_if_large("YLDs", demography.notes);
    break;
  }
  demography.notes.push_back(
      {Note::Kind::remark, demography.disability
                               ? "The background is set so that the baseline's deaths and disability of all causes "
                                 "equal the inputs. Scenarios keep that background."
                               : "The background is set so that the baseline's deaths of all causes equal the input. "
                                 "Scenarios keep that background. No disability of all causes is given."});
  return demography;
}

}  // namespace causeway
