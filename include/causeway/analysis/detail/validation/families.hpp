// The noise that births add: descendants are not independent, so chance in early births scales all that comes later.
#pragma once

#include <causeway/analysis/detail/validation/input_rates.hpp>
#include <causeway/analysis/detail/validation/noise.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace causeway::detail {

/// A birth or a death changes all later generations by about one part in the size of a generation. These parts add up
/// to a variance in the size of the population, which every count of those born in the run shares.
class FamilyNoise {
 public:
  /// `data` are expected values, and `noise` is theirs.
  FamilyNoise(const ResultData& data, const Noise& noise) : noise_(noise) {
    if (!data.tables || !data.tables->birth_rate) return;
    const std::vector<Year> years = count_years(data, *data.tables, *data.tables->birth_rate);
    double variance = 0;
    double born = 0;
    for (std::size_t year = 0; year < years.size(); ++year) {
      const double generation = (std::min)(years[year].people, generation_around(years, year));
      if (generation > 0) {
        // Who the founders are is drawn too.
        const double founders = born == 0 ? 1 / generation : 0;
        variance += founders + (years[year].births / generation + years[year].deaths / years[year].people) / generation;
        born += years[year].births;
      }
      variances_.push_back(variance);
      born_.push_back(born);
    }
  }

  /// The dispersion of a sum with this mean, given that of one simulant.
  [[nodiscard]] Dispersion widen(const Dispersion& single, double mean, const Scope& scope) const {
    if (born_.empty()) return single;
    // Twice for fertility that only one sex has, and half as much again for the tail of a small population.
    constexpr double margin = 3;
    const std::size_t year = scope.year.value_or(born_.size() - 1);
    const double lived = born_[year] * noise_.years_in(scope);
    const double share = lived > 0 ? lived / (std::max)(noise_.sums.over(0, scope), lived) : 0;
    const double more = margin * variances_[year] * share * share * mean;
    return single.plus({more, more / 2, more});
  }

 private:
  struct Year {
    double length = 0;
    double people = 0;
    double births = 0;
    double parents_ages = 0;  ///< Summed over the births.
    double deaths = 0;
  };

  static std::vector<Year> count_years(const ResultData& data, const Compiled& tables, const Grid& birth_rate) {
    const Layout& layout = data.layout;
    std::vector<Year> years(data.years());
    for (std::size_t index = 0; index < years.size(); ++index) {
      const Interval covered = covered_part(layout.start_year, index, data.elapsed.in_years());
      const std::vector<double> rates = by_kept_age(birth_rate, layout, covered);
      Year& year = years[index];
      year.length = covered.end - covered.start;
      for (std::size_t stratum = 0; stratum < layout.strata() && year.length > 0; ++stratum) {
        for (std::size_t age = 0; age < layout.ages.size(); ++age) {
          const double* cell = &data.values[layout.cell(index, stratum, age)];
          const Interval ages = bin_interval(layout.ages, age, oldest_age);
          const double births = cell[tables.totals.person_time] * rates[stratum % 2 * layout.ages.size() + age];
          year.people += cell[tables.totals.person_time] / year.length;
          year.births += births;
          year.parents_ages += births * middle_of(ages);
          year.deaths += cell[tables.totals.deaths];
        }
      }
    }
    return years;
  }

  /// The births in as many years as parents are old, up to 25, at the pace of the years around this one.
  static double generation_around(const std::vector<Year>& years, std::size_t year) {
    Year sum;
    for (std::size_t other = year - (std::min)(year, std::size_t{12}); other < (std::min)(year + 13, years.size());
         ++other) {
      sum.length += years[other].length;
      sum.births += years[other].births;
      sum.parents_ages += years[other].parents_ages;
    }
    return sum.length > 0 ? (std::min)(sum.parents_ages, 25 * sum.births) / sum.length : 0;
  }

  const Noise& noise_;
  std::vector<double> variances_;  ///< Of the logarithm of the population's size, by the end of each year.
  std::vector<double> born_;       ///< By the end of each year.
};

}  // namespace causeway::detail
