// Brings a row's values from the unit that it names to people, shares and years.
#pragma once

#include <causeway/reading/detail/input_format/gathered.hpp>
#include <causeway/reading/detail/text/sheet.hpp>
#include <causeway/reading/detail/text/units.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace causeway::detail {

class UnitColumn {
 public:
  UnitColumn(CsvSheet& sheet, GatheredRows& gathered)
      : sheet_(sheet), gathered_(gathered), column_(sheet.header().take({"unit", "units", "per"})) {}

  /// The factor for a variable in the current row. It is 1 if the caller has given one, which then stands for the unit.
  Factor factor_for(const std::string& name, const Factor& given) {
    if (sheet_.is_blank(column_)) return {};
    const auto [entry, is_new] = factors_.try_emplace({name, std::string(sheet_[column_])});
    if (is_new) entry->second = convert(name, given);
    return entry->second;
  }

 private:
  Factor convert(const std::string& name, const Factor& given) {
    const std::string text = (sheet_.header().names()[column_] == "per" ? "per " : "") + std::string(sheet_[column_]);
    const WrittenUnit unit = parse_unit(text);
    const InputKind quantity = gathered_.known.quantity_of(name);
    const double periods = unit.periods_in_year > 0 ? unit.periods_in_year : 1;
    Factor factor{unit.times, unit.per};
    (quantity == InputKind::duration ? factor.per : factor.times) *= periods;
    if (without_scenario(name).starts_with("cost:")) compare_currency(unit.subject);

    const std::string says = fmt::format("{} says {}", sheet_.place().file->name, in_quotes(text));
    const bool is_sound = can_convert(unit, quantity, periods);
    if (given.is_given) {
      if (is_sound && factor.scaled(1) != 1 && !same_but_for_rounding(factor.scaled(1), given.scaled(1))) {
        warn(fmt::format("{}, but only the factor from --column is applied to {}.", says, name));
      }
      return {};
    }
    if (is_sound) {
      if (factor.scaled(1) == 1) return {};
      gathered_.notes.add(Note::Kind::assumption,
                          fmt::format("{}, so those values are multiplied by {:g}.", says, factor.scaled(1)));
      return factor;
    }
    const std::string advice = fmt::format("Give its factor with --column '{0}={0}*FACTOR'.", name);
    if (quantity != InputKind::unknown) {
      fail_at(sheet_.place(), "{} has the unit {}, which cannot be turned into {}. {}", name, in_quotes(text),
              quantity == InputKind::rate ? "a rate per person-year" : "that of the variable", advice);
    }
    if (factor.scaled(1) != 1 && !unit.is_duration)
      warn(fmt::format("{}, but {} is not scaled. {}", says, name, advice));
    return {};
  }

  /// A variable that the library does not know may be meant in its unit, as "cigarettes per day" or "days" are.
  static bool can_convert(const WrittenUnit& unit, InputKind quantity, double periods) {
    if (unit.is_unclear) return false;
    switch (quantity) {
      case InputKind::unknown:
        return unit.subject.empty() && unit.divisor.empty() && !unit.is_duration;
      case InputKind::rate:
        return unit.divisor.empty() && !is_one_of(unit.subject, {"probability", "prob", "risk"});
      case InputKind::count:
        return unit.per == 1 && periods == 1;
      case InputKind::duration:
        return periods == 1 || unit.is_duration;
      case InputKind::share:
      case InputKind::amount:
        return periods == 1;
    }
    return false;
  }

  void compare_currency(const std::string& currency) {
    if (currency.empty() || !currencies_.insert(currency).second || currencies_.size() != 2) return;
    warn(fmt::format("{} has costs in {}, and they are added up as they stand.", sheet_.place().file->name,
                     join(currencies_, " and in ")));
  }

  void warn(std::string text) { gathered_.notes.add(Note::Kind::warning, std::move(text)); }

  CsvSheet& sheet_;
  GatheredRows& gathered_;
  std::size_t column_;
  std::map<std::pair<std::string, std::string>, Factor> factors_;  ///< By variable and unit.
  std::set<std::string> currencies_;
};

}  // namespace causeway::detail
