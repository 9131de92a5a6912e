// Adds up weights times spans of time, at the same cost however many years a span covers.
#pragma once

#include <causeway/simulation/detail/tallies/person_time.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace causeway::detail {

/// A span counts as the whole years from the one it starts in up to the one it ends in, with a correction in each of
/// those two. Only the few series that are counted person by person have a slot here.
class WeightedTime {
 public:
  WeightedTime(const LexisDiagram& diagram, std::size_t slots, std::optional<Discounting> discounting)
      : slots_(slots), year_size_(diagram.strata * diagram.ages.size() * slots), discounting_(discounting) {}

  void open_year() { entries_.resize(entries_.size() + year_size_); }

  /// `cell` is by stratum and age, `weight` is in fixed point, and the times are in minutes since the start of the run.
  [[gnu::noinline]] void add(std::size_t cell, std::size_t slot, std::int64_t weight, Minute from, Minute until) {
    if (discounting_) weight >>= bits_given_up;
    mark(cell * slots_ + slot, weight, from);
    mark(cell * slots_ + slot, -weight, until);
  }

  /// Adds it all to sums by year, cell and series. `series` is by slot.
  void add_to(std::vector<Wide>& sums, std::size_t series_count, const std::vector<std::size_t>& series) const {
    const std::size_t cells = sums.size() / series_count;
    for (std::size_t first = 0; first < year_size_; ++first) {
      Wide weight = 0;
      for (std::size_t index = first; index < cells * slots_; index += year_size_) {
        weight += entries_[index].weight;
        sums[index / slots_ * series_count + series[index % slots_]] +=
            weight * time_until(one_year) + entries_[index].correction;
      }
    }
  }

 private:
  struct Entry {
    Wide weight = 0;  ///< Of the spans that start in the year, less those that end in it.
    Wide correction = 0;
  };

  [[gnu::always_inline]] void mark(std::size_t index, std::int64_t weight, Minute time) {
    const auto year = static_cast<std::uint32_t>(time) / std::uint32_t{one_year};
    Entry& entry = entries_[year * year_size_ + index];
    entry.weight += weight;
    entry.correction -= Wide{weight} * time_until(time - static_cast<Minute>(year) * one_year);
  }

  [[nodiscard]] std::int64_t time_until(Minute time) const {
    return discounting_ ? discounting_->time_until(time) * Discounting::scale : time;
  }

  std::size_t slots_;
  std::size_t year_size_;
  std::optional<Discounting> discounting_;
  std::vector<Entry> entries_;  ///< By year, cell and slot.
};

}  // namespace causeway::detail
