// A variable that is constant within bins of sex, age and year.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway {

/// One row of a table: a value and the people and years it holds for.
struct Bin {
  std::optional<Sex> sex{};  ///< Empty means each sex.
  Interval ages{};           ///< In years.
  Interval years{};          ///< Calendar years.
  double value = 0;          ///< In the variable's own unit; finite. `Table` says when it may be negative.
};

class Table;

namespace detail {

/// A table that may be negative whatever its name.
Table signed_table(std::string name, std::vector<Bin> bins, std::string source = {});

}  // namespace detail

/// A named variable that is constant within bins of sex, age and year. It never changes, and copies share their data.
class Table {
 public:
  /// Throws `Error` for no bins, a backward interval, an overlap, or a negative or non-finite value.
  /// Only one named `utility`, `utility:...` or `cost:...`, with or without `intervention:` first, may be negative.
  /// Gaps are allowed until something looks one up; the error then names `source`, such as a file.
  Table(std::string name, std::vector<Bin> bins, std::string source = {});

  /// The value at an age and a calendar year, both in years. Years outside the table use its nearest year, and ages
  /// past its last group use that group. Throws `Error` in any other gap.
  double operator()(Sex sex, double age, double year) const;

  /// As the call operator, but empty in a gap.
  [[nodiscard]] std::optional<double> find(Sex sex, double age, double year) const;

  /// The variable's name, which errors quote.
  [[nodiscard]] const std::string& name() const { return data_->name; }
  /// The files that the values came from, as errors name them; empty if there were none.
  [[nodiscard]] const std::string& source() const { return data_->source; }
  /// The bins as given.
  [[nodiscard]] const std::vector<Bin>& bins() const { return data_->bins; }
  /// Every start and end of an age bin, ascending, in years. The outer ones may be infinite.
  [[nodiscard]] const std::vector<double>& age_edges() const { return data_->ages; }
  /// Every start and end of a year bin, ascending. The outer ones may be infinite.
  [[nodiscard]] const std::vector<double>& year_edges() const { return data_->years; }

 private:
  friend Table detail::signed_table(std::string name, std::vector<Bin> bins, std::string source);

  Table(std::string name, std::vector<Bin> bins, std::string source, bool any_sign);

  struct Data {
    std::string name;
    std::string source;
    std::vector<Bin> bins;
    std::vector<double> ages{};
    std::vector<double> years{};
    std::vector<std::uint32_t> cells{};  ///< The bin of each year, sex and age.

    [[nodiscard]] std::size_t cell(Sex sex, std::size_t age, std::size_t year) const;
    void lay_out();
    void claim(std::size_t index, Sex sex);
  };

  std::shared_ptr<const Data> data_;
};

namespace detail {

/// A look-up in a part of a table that no bin covers. The message ends with how to keep a run out of it.
class Gap : public Error {
 public:
  Gap(std::string what_is_missing, const std::string& remedy)
      : Error(what_is_missing + remedy), fact(std::move(what_is_missing)) {}
  std::string fact;  ///< The message without the remedy or a full stop.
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

/// The message of a `Gap` in this cell: the table's files, what is missing, and the flag that avoids it.
std::string describe_gap(const Table& table, std::optional<Sex> sex, Interval ages, Interval years);

/// Whether a variable is a cost or a utility.
bool may_be_negative(std::string_view name);

}  // namespace detail
}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/rates/detail/table.ipp>
#endif
