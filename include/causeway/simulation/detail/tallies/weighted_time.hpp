// Adds up weights times spans of time, at the same cost however many years a span covers.
#pragma once

#include <causeway/simulation/detail/tallies/tallies.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace causeway::detail {

/// A span counts as the whole years from the one it starts in up to the one it ends in, with a correction in each of
/// those two. Only the few series that are counted person by person have a slot here.
class WeightedTime {
 public:
  /// `rates` are as `Tallies` takes them.
  WeightedTime(const LexisDiagram& diagram, std::size_t slots, const std::vector<double>& rates)
      : ages_(diagram.ages.size()), slots_(slots), year_size_(diagram.strata * ages_ * slots) {
    if (!rates.empty()) discounting_.emplace(rates.front());
  }

  /// Makes room for spans that end in the year of `time`.
  void reach(Minute time) {
    plain_.resize(static_cast<std::size_t>(time / one_year + 1) * year_size_);
    if (discounting_) discounted_.resize(plain_.size());
  }

  /// `weight` is in fixed point, and the times are in minutes since the start of the run.
  [[gnu::noinline]] void add(std::size_t stratum, std::size_t age, std::size_t slot, std::int64_t weight, Minute from,
                             Minute until) {
    const std::size_t index = (stratum * ages_ + age) * slots_ + slot;
    mark(index, weight, from, 1);
    mark(index, weight, until, -1);
  }

  /// Adds it all to the plain sums and those at the rate of health. `series` is by slot.
  void add_to(Sums& sums, std::size_t series_count, const std::vector<std::size_t>& series) const {
    for (std::size_t which = 0; which < (discounting_ ? 2U : 1U); ++which) {
      const std::vector<Entry>& entries = which == 0 ? plain_ : discounted_;
      const std::int64_t year = which == 0 ? one_year : discounted_time(one_year);
      for (std::size_t first = 0; first < year_size_; ++first) {
        Wide weight = 0;
        for (std::size_t index = first; index < entries.size(); index += year_size_) {
          weight += entries[index].weight;
          sums[which][index / slots_ * series_count + series[index % slots_]] +=
              weight * year + entries[index].correction;
        }
      }
    }
  }

 private:
  struct Entry {
    Wide weight = 0;  ///< Of the spans that start in the year, less those that end in it.
    Wide correction = 0;

    void start(std::int64_t more, std::int64_t time) {
      weight += more;
      correction -= Wide{more} * time;
    }
  };

  [[gnu::always_inline]] void mark(std::size_t index, std::int64_t weight, Minute time, std::int64_t sign) {
    const auto year = static_cast<std::uint32_t>(time) / std::uint32_t{one_year};
    const Minute in_year = time - static_cast<Minute>(year) * one_year;
    index += year * year_size_;
    plain_[index].start(sign * weight, in_year);
    if (discounting_) discounted_[index].start(sign * (weight >> bits_given_up), discounted_time(in_year));
  }

  [[nodiscard]] std::int64_t discounted_time(Minute time) const {
    return discounting_->time_until(time) * Discounting::scale;
  }

  std::size_t ages_;
  std::size_t slots_;
  std::size_t year_size_;
  std::optional<Discounting> discounting_;
  std::vector<Entry> plain_;  ///< By year, stratum, age and slot.
  std::vector<Entry> discounted_;
};

}  // namespace causeway::detail
