// The definitions of <causeway/rates/table.hpp>.
#pragma once

#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/detail/gaps.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace causeway::detail {

inline constexpr std::uint32_t no_table_bin = ~std::uint32_t{0};

/// The bin that holds a value, or the nearest one.
inline std::size_t nearest_bin(const std::vector<double>& edges, double value) {
  return (std::min)(bin_of(edges, value), edges.size() - 2);
}

CAUSEWAY_INLINE std::string describe_gap(const Table& table, std::optional<Sex> sex, Interval ages, Interval years) {
  return gap_in(table, sex, ages, years).what();
}

CAUSEWAY_INLINE bool may_be_negative(std::string_view name) {
  constexpr std::string_view scenario = "intervention:";
  if (name.starts_with(scenario)) name.remove_prefix(scenario.size());
  return name == "utility" || name.starts_with("utility:") || name.starts_with("cost:");
}

inline void check_table_bins(const std::string& name, const std::vector<Bin>& bins, bool is_signed) {
  if (bins.empty()) fail("{} has no values", name);
  for (const Bin& bin : bins) {
    const auto forward = [](Interval span) { return span.end - span.start >= 2 * edge_tolerance; };
    if (!forward(bin.ages) || !forward(bin.years)) {
      fail("{} has a bin that does not end after it starts: {}", name, describe_cell(bin));
    }
    if (bin.ages.start < 0 && std::isfinite(bin.ages.start))
      fail("{} has a negative age: {}", name, describe_cell(bin));
    if (!std::isfinite(bin.value) || (bin.value < 0 && !is_signed)) {
      fail("{} is {} for {}; it must be finite{}", name, bin.value, describe_cell(bin),
           is_signed ? "" : " and not negative");
    }
  }
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Table detail::signed_table(std::string name, std::vector<Bin> bins, std::string source) {
  return {std::move(name), std::move(bins), std::move(source), true};
}

CAUSEWAY_INLINE Table::Table(std::string name, std::vector<Bin> bins, std::string source)
    : Table(std::move(name), std::move(bins), std::move(source), false) {}

CAUSEWAY_INLINE Table::Table(std::string name, std::vector<Bin> bins, std::string source, bool any_sign) {
  detail::check_table_bins(name, bins, any_sign || detail::may_be_negative(name));
  Data data{std::move(name), std::move(source), std::move(bins)};
  data.lay_out();
  data_ = std::make_shared<const Data>(std::move(data));
}

CAUSEWAY_INLINE double Table::operator()(Sex sex, double age, double year) const {
  if (const auto value = find(sex, age, year)) return *value;
  const auto& ages = data_->ages;
  const auto& years = data_->years;
  const std::size_t a = detail::nearest_bin(ages, age);
  const std::size_t y = detail::nearest_bin(years, year);
  const Interval gap = age < ages.front() ? Interval{0, ages.front()} : Interval{ages[a], ages[a + 1]};
  throw detail::gap_in(*this, sex, gap, {years[y], years[y + 1]});
}

CAUSEWAY_INLINE std::optional<double> Table::find(Sex sex, double age, double year) const {
  const Data& data = *data_;
  if (!(age >= data.ages.front()) || std::isnan(year)) return std::nullopt;
  const auto bin =
      data.cells[data.cell(sex, detail::nearest_bin(data.ages, age), detail::nearest_bin(data.years, year))];
  if (bin == detail::no_table_bin) return std::nullopt;
  return data.bins[bin].value;
}

CAUSEWAY_INLINE std::size_t Table::Data::cell(Sex sex, std::size_t age, std::size_t year) const {
  return (year * 2 + detail::index_of(sex)) * (ages.size() - 1) + age;
}

CAUSEWAY_INLINE void Table::Data::lay_out() {
  for (const Bin& bin : bins) {
    for (const double age : {bin.ages.start, bin.ages.end}) ages.push_back(age);
    for (const double year : {bin.years.start, bin.years.end}) years.push_back(year);
  }
  ages = detail::distinct_edges(std::move(ages));
  years = detail::distinct_edges(std::move(years));
  ages.shrink_to_fit();
  years.shrink_to_fit();
  const std::size_t size = 2 * (ages.size() - 1) * (years.size() - 1);
  if (size > detail::most_cells) {
    detail::fail("{} has {} age edges and {} year edges, a grid of more than {} cells", name, ages.size(), years.size(),
                 detail::most_cells);
  }
  cells.assign(size, detail::no_table_bin);
  for (std::size_t index = 0; index < bins.size(); ++index) {
    for (const Sex sex : detail::sexes) {
      if (bins[index].sex.value_or(sex) == sex) claim(index, sex);
    }
  }
}

CAUSEWAY_INLINE void Table::Data::claim(std::size_t index, Sex sex) {
  const Bin& bin = bins[index];
  const std::size_t first_age = detail::bin_of(ages, bin.ages.start);
  const std::size_t age_end = detail::bin_of(ages, bin.ages.end);
  const std::size_t year_end = detail::bin_of(years, bin.years.end);
  for (std::size_t year = detail::bin_of(years, bin.years.start); year < year_end; ++year) {
    for (std::size_t age = first_age; age < age_end; ++age) {
      auto& owner = cells[cell(sex, age, year)];
      if (owner != detail::no_table_bin) {
        throw detail::Overlap(fmt::format("{} has bins that overlap: ({}) and ({})", name,
                                          detail::describe_cell(bins[owner]), detail::describe_cell(bin)),
                              owner, index);
      }
      owner = static_cast<std::uint32_t>(index);
    }
  }
}

}  // namespace causeway
