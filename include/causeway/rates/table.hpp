#pragma once

#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/rates/detail/edges.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// One row of a table: a value and the people and years it holds for.
struct Bin {
  std::optional<Sex> sex{};  ///< Empty means each sex.
  Interval ages{};           ///< In years.
  Interval years{};          ///< Calendar years.
  double value = 0;          ///< In the variable's own unit; finite and not negative.
};

namespace detail {

/// A look-up in a part of a table that no bin covers.
class Gap : public Error {
 public:
  using Error::Error;
};

/// Two bins that cover the same cell. Readers turn the indices into line numbers.
class Overlap : public Error {
 public:
  Overlap(const std::string& message, std::size_t first, std::size_t second)
      : Error(message), first_bin(first), second_bin(second) {}
  std::size_t first_bin;
  std::size_t second_bin;
};

inline std::string describe_cell(const Bin& bin) { return describe_cell(bin.sex, bin.ages, bin.years); }

}  // namespace detail

/// A named variable that is constant within bins of sex, age and year. It never changes, and copies share their data.
class Table {
 public:
  /// Throws `Error` for no bins, a backward interval, an overlap, or a negative or non-finite value.
  /// Gaps are allowed until something looks one up.
  Table(std::string name, std::vector<Bin> bins) {
    auto data = std::make_shared<Data>(Data{std::move(name), std::move(bins)});
    check_bins(*data);
    lay_out(*data);
    data_ = std::move(data);
  }

  /// The value at an age and a calendar year, both in years. Years outside the table use its nearest year, and ages
  /// past its last group use that group. Throws `Error` in any other gap.
  double operator()(Sex sex, double age, double year) const {
    if (const auto value = find(sex, age, year)) return *value;
    const auto& ages = data_->ages;
    const auto& years = data_->years;
    const std::size_t a = inner_bin(ages, age);
    const std::size_t y = inner_bin(years, year);
    const Interval gap = age < ages.front() ? Interval{0, ages.front()} : Interval{ages[a], ages[a + 1]};
    throw detail::Gap(fmt::format("{} has a gap: no value for {}", name(),
                                  detail::describe_cell(sex, gap, {years[y], years[y + 1]})));
  }

  /// As the call operator, but empty in a gap.
  [[nodiscard]] std::optional<double> find(Sex sex, double age, double year) const {
    if (!(age >= data_->ages.front()) || std::isnan(year)) return std::nullopt;
    const auto bin = data_->cells[cell(*data_, sex, inner_bin(data_->ages, age), inner_bin(data_->years, year))];
    if (bin == no_bin) return std::nullopt;
    return data_->bins[bin].value;
  }

  /// The variable's name, which errors quote.
  [[nodiscard]] const std::string& name() const { return data_->name; }
  /// The bins as given.
  [[nodiscard]] const std::vector<Bin>& bins() const { return data_->bins; }
  /// Every start and end of an age bin, ascending, in years. The outer ones may be infinite.
  [[nodiscard]] const std::vector<double>& age_edges() const { return data_->ages; }
  /// Every start and end of a year bin, ascending. The outer ones may be infinite.
  [[nodiscard]] const std::vector<double>& year_edges() const { return data_->years; }

 private:
  static constexpr std::uint32_t no_bin = ~std::uint32_t{0};

  struct Data {
    std::string name;
    std::vector<Bin> bins;
    std::vector<double> ages{};
    std::vector<double> years{};
    std::vector<std::uint32_t> cells{};
  };

  static std::size_t inner_bin(const std::vector<double>& edges, double value) {
    return (std::min)(detail::bin_of(edges, value), edges.size() - 2);
  }

  static std::size_t cell(const Data& data, Sex sex, std::size_t age, std::size_t year) {
    return (year * 2 + detail::index_of(sex)) * (data.ages.size() - 1) + age;
  }

  static void check_bins(const Data& data) {
    if (data.bins.empty()) detail::fail("{} has no values", data.name);
    for (const Bin& bin : data.bins) {
      const auto forward = [](Interval span) { return span.end - span.start >= 2 * detail::edge_tolerance; };
      if (!forward(bin.ages) || !forward(bin.years)) {
        detail::fail("{} has a bin that does not end after it starts: {}", data.name, detail::describe_cell(bin));
      }
      if (bin.ages.start < 0 && std::isfinite(bin.ages.start)) {
        detail::fail("{} has a negative age: {}", data.name, detail::describe_cell(bin));
      }
      if (!std::isfinite(bin.value) || bin.value < 0) {
        detail::fail("{} is {} for {}; it must be finite and not negative", data.name, bin.value,
                     detail::describe_cell(bin));
      }
    }
  }

  static void lay_out(Data& data) {
    for (const Bin& bin : data.bins) {
      data.ages.insert(data.ages.end(), {bin.ages.start, bin.ages.end});
      data.years.insert(data.years.end(), {bin.years.start, bin.years.end});
    }
    data.ages = detail::distinct_edges(std::move(data.ages));
    data.years = detail::distinct_edges(std::move(data.years));
    data.ages.shrink_to_fit();
    data.years.shrink_to_fit();
    const std::size_t size = 2 * (data.ages.size() - 1) * (data.years.size() - 1);
    if (size > detail::most_cells) {
      detail::fail("{} has {} age edges and {} year edges, a grid of more than {} cells", data.name, data.ages.size(),
                   data.years.size(), detail::most_cells);
    }
    data.cells.assign(size, no_bin);
    for (std::size_t index = 0; index < data.bins.size(); ++index) {
      for (const Sex sex : detail::sexes) {
        if (data.bins[index].sex.value_or(sex) == sex) claim(data, index, sex);
      }
    }
  }

  static void claim(Data& data, std::size_t index, Sex sex) {
    const Bin& bin = data.bins[index];
    const std::size_t first_age = detail::bin_of(data.ages, bin.ages.start);
    const std::size_t age_end = detail::bin_of(data.ages, bin.ages.end);
    const std::size_t year_end = detail::bin_of(data.years, bin.years.end);
    for (std::size_t year = detail::bin_of(data.years, bin.years.start); year < year_end; ++year) {
      for (std::size_t age = first_age; age < age_end; ++age) {
        auto& owner = data.cells[cell(data, sex, age, year)];
        if (owner != no_bin) {
          throw detail::Overlap(fmt::format("{} has bins that overlap: ({}) and ({})", data.name,
                                            detail::describe_cell(data.bins[owner]), detail::describe_cell(bin)),
                                owner, index);
        }
        owner = static_cast<std::uint32_t>(index);
      }
    }
  }

  std::shared_ptr<const Data> data_;
};

}  // namespace causeway
