// The definitions of <causeway/results/results.hpp>.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/results/results.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

CAUSEWAY_INLINE Results::Results(detail::ResultData data)
    : data_(std::make_shared<const detail::ResultData>(std::move(data))) {}

CAUSEWAY_INLINE double Results::total(Measure measure, const Filter& filter) const {
  const detail::Layout& layout = data_->layout;
  const std::vector<std::size_t> chosen = chosen_series(measure, filter);
  check_cells(filter);
  double sum = 0;
  for (const detail::ResultCell& cell : detail::cells_of(*data_)) {
    const bool wanted = (filter.group.empty() || filter.group == layout.groups[cell.group]) &&
                        filter.sex.value_or(cell.sex) == cell.sex && filter.year.value_or(cell.year) == cell.year &&
                        filter.ages.contains((cell.ages.start + cell.ages.end) / 2);
    if (!wanted) continue;
    for (const std::size_t series : chosen) sum += cell.value(*data_, series);
  }
  return sum;
}

CAUSEWAY_INLINE std::vector<Row> Results::rows() const {
  const detail::Layout& layout = data_->layout;
  std::vector<Row> found;
  detail::for_each_value(*data_, [&](std::size_t series, const detail::ResultCell& cell, double value) {
    const std::string group = layout.groups.empty() ? "" : layout.groups[cell.group];
    found.push_back({layout.series[series], group, cell.sex, cell.ages, cell.year, value});
  });
  return found;
}

CAUSEWAY_INLINE const std::vector<Series>& Results::series() const { return data_->layout.series; }

CAUSEWAY_INLINE int Results::start_year() const { return data_->layout.start_year; }

CAUSEWAY_INLINE Duration Results::elapsed() const { return data_->elapsed; }

CAUSEWAY_INLINE const std::vector<Note>& Results::notes() const { return data_->notes; }

CAUSEWAY_INLINE std::optional<double> Results::people_per_simulant() const {
  if (data_->simulants == 0) return std::nullopt;
  return data_->people / static_cast<double>(data_->simulants);
}

CAUSEWAY_INLINE std::optional<Discount> Results::discount() const { return data_->discount; }

CAUSEWAY_INLINE Results Results::discounted() const {
  if (!data_->discount)
    detail::fail("these results cannot be discounted: the run needs Options::discount, and it applies once");
  detail::ResultData data = *data_;
  data.values = std::exchange(data.discounted, {});
  data.applied_discount = std::exchange(data.discount, {});
  data.sums.clear();
  data.discounted_sums.clear();
  return Results(std::move(data));
}

CAUSEWAY_INLINE std::vector<std::size_t> Results::chosen_series(Measure measure, Filter filter) const {
  const bool unnamed = filter.cause.empty() && filter.model.empty() && filter.state.empty() &&
                       filter.to_state.empty() && filter.category.empty();
  if (unnamed && measure != Measure::transitions) filter.cause = detail::all_causes;
  const auto fits = [](const std::string& wanted, const std::string& name) { return wanted.empty() || wanted == name; };
  const std::vector<std::string>& unknown = data_->layout.unknown_ylds;
  std::vector<std::size_t> chosen;
  for (std::size_t index = 0; index < series().size(); ++index) {
    const Series& one = series()[index];
    if (!fits(filter.cause, one.cause) || !fits(filter.model, one.model) || !fits(filter.state, one.state) ||
        !fits(filter.to_state, one.to_state) || !fits(filter.category, one.category) ||
        (one.measure == Measure::transitions && filter.category != one.category)) {
      continue;
    }
    if (measure == Measure::ylds && detail::contains(unknown, one.cause)) {
      detail::fail("the YLDs of {} are left out, because a disability weight is unknown", one.cause);
    }
    if (one.measure != measure) continue;
    if (measure == Measure::person_time && !chosen.empty() && series()[chosen.front()].model != one.model) {
      detail::fail("person_time would count people twice, in {} and in {}; name one model",
                   series()[chosen.front()].model, one.model);
    }
    chosen.push_back(index);
  }
  if (chosen.empty()) {
    detail::fail(R"(the results have no {} for cause "{}", model "{}", state "{}", to_state "{}"{})",
                 to_string(measure), filter.cause, filter.model, filter.state, filter.to_state,
                 filter.category.empty() ? "" : ", category \"" + filter.category + '"');
  }
  return chosen;
}

CAUSEWAY_INLINE void Results::check_cells(const Filter& filter) const {
  const detail::Layout& layout = data_->layout;
  if (!filter.group.empty() && !detail::contains(layout.groups, filter.group)) {
    detail::fail("the results have no group \"{}\"", filter.group);
  }
  if (filter.year && (*filter.year < start_year() || *filter.year >= start_year() + static_cast<int>(data_->years()))) {
    detail::fail("the results have no year {}: they cover {:g} years from {}", *filter.year, elapsed().in_years(),
                 start_year());
  }
  if (!(filter.ages.start < filter.ages.end && filter.ages.start < detail::oldest_age)) {
    detail::fail("the results have no ages from {} to {}", filter.ages.start, filter.ages.end);
  }
  for (const double edge : {filter.ages.start, filter.ages.end}) {
    const Interval group = detail::age_group(layout, detail::bin_of(layout.age_groups, edge));
    if (edge > group.start + detail::edge_tolerance && edge < group.end - detail::edge_tolerance) {
      detail::fail("age {} cuts the age group from {} to {}; set Options::age_groups", edge, group.start, group.end);
    }
  }
}

}  // namespace causeway
