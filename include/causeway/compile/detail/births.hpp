// Compiles the birth rate.
#pragma once

#include <causeway/compile/detail/compiled.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace causeway::detail {

/// A table of fertility lists only those who give birth. The ages at either end and the sex that it omits have none.
inline Rate zero_where_omitted(const Rate& rate) {
  Shape shape = formula_of(rate).shape;
  std::array<Interval, 2> fertile{};
  for (const Table& table : shape.tables) {
    for (const Sex sex : sexes) {
      Interval listed{infinity, -infinity};
      for (const Bin& bin : table.bins()) {
        if (bin.sex.value_or(sex) == sex)
          listed = {(std::min)(listed.start, bin.ages.start), (std::max)(listed.end, bin.ages.end)};
      }
      Interval& ages = fertile[index_of(sex)];
      ages = {(std::max)(ages.start, listed.start), (std::min)(ages.end, listed.end)};
    }
  }
  shape.tables.clear();
  const auto value = [rate, fertile](Sex sex, double age, double year) {
    return fertile[index_of(sex)].contains(age) ? rate(sex, age, year) : 0;
  };
  return Rate(Formula{value, rate.name(), std::move(shape)});
}

inline void add_births(const Rate& rate, Sampler& sampler, Compiled& compiled) {
  for (const Table& table : formula_of(rate).shape.tables) sampler.coverage.add_table(table, 0);
  const Grid& births = compiled.birth_rate.emplace(
      compact(sampler.sample(zero_where_omitted(sampler.dated(rate)), "the birth rate per person-year", {}, 5)));
  bool men_too = false;
  for (std::size_t age = 0; age < births.ages.size(); ++age)
    men_too |= births.values[births.index(Sex::male, age, 0)] > 0;
  const bool crude = men_too && births.ages.size() == 1;
  if (men_too && !crude) {
    add_once(compiled.notes,
             {Note::Kind::warning, fmt::format("The birth rate ({}) varies by age and holds for men too. "
                                               "If it is women's fertility, give it for females only.",
                                               rate.name())});
  }
  if (births.highest() > (crude ? 0.1 : 0.5)) {
    add_once(compiled.notes, {Note::Kind::warning,
                              fmt::format("The birth rate ({}) reaches {:g} per person-year, which is very high. It "
                                          "is not a total fertility rate: a crude rate is about 0.02.",
                                          rate.name(), births.highest())});
  }
}

}  // namespace causeway::detail
