// How far the inputs reach in age and year, and what a run must say or refuse beyond that.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/note.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/rates/detail/edges.hpp>
#include <causeway/rates/table.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

namespace causeway::detail {

/// How far the inputs reach. A gap is an error only once someone can get to it, so it is kept here until then.
class Coverage {
 public:
  void add_gap(Sex sex, double age_end, const std::string& message) {
    OldestGap& oldest = gaps_[index_of(sex)];
    if (age_end > oldest.age_end) oldest = {age_end, message};
  }

  /// Records a table that is used up to `last_age`.
  void add_table(const Table& table, double last_age) {
    const auto later = [&](const Reach& other) { return other.name >= table.name(); };
    auto reach = std::ranges::find_if(tables_, later);
    if (reach == tables_.end() || reach->name != table.name()) reach = tables_.insert(reach, {table.name()});
    reach->years = {table.year_edges().front(), table.year_edges().back()};
    if (table.age_edges().back() + edge_tolerance < (std::min)(last_age, oldest_age))
      reach->short_at = table.age_edges().back();
  }

  /// Throws if someone who enters at this age can reach a gap.
  void require_from(Sex sex, double age) const {
    const OldestGap& oldest = gaps_[index_of(sex)];
    if (age + edge_tolerance < oldest.age_end) throw Error(oldest.message);
  }

  /// What a run over these years should say about tables that stop short.
  [[nodiscard]] std::vector<Note> notes(Interval run) const {
    std::vector<Note> found;
    std::vector<std::string> parts;
    for (const Reach& table : tables_) {
      if (std::isfinite(table.short_at)) {
        const std::string like = first_of(table, [&](const Reach& other) { return other.short_at == table.short_at; });
        if (!like.empty())
          found.push_back({Note::Kind::warning,
                           fmt::format("People older than {:g} use the last age group of {}.", table.short_at, like)});
      }
      if (table.years.start <= run.start && table.years.end >= run.end) continue;
      const std::string like = first_of(table, [&](const Reach& other) { return other.years == table.years; });
      if (!like.empty()) parts.push_back(fmt::format("{} for {}", describe_interval("year", table.years), like));
    }
    if (!parts.empty()) {
      found.push_back({Note::Kind::remark,
                       "Years outside a table use its nearest year. The inputs cover " + join(parts, "; ") + "."});
    }
    return found;
  }

 private:
  struct OldestGap {
    double age_end = 0;
    std::string message;
  };

  struct Reach {
    std::string name;
    Interval years{};
    double short_at = infinity;  ///< Its last age, if people can pass that.
  };

  /// The names of the tables that are like `table`, or nothing unless it is the first of them.
  [[nodiscard]] std::string first_of(const Reach& table, const std::function<bool(const Reach&)>& is_like) const {
    std::vector<std::string> names;
    for (const Reach& other : tables_) {
      if (!is_like(other)) continue;
      if (&other < &table) return {};
      names.push_back(other.name);
    }
    return first_few(names, 3);
  }

  std::array<OldestGap, 2> gaps_;
  std::vector<Reach> tables_;  ///< By name.
};

}  // namespace causeway::detail
