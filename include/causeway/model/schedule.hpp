// Transitions that happen at set ages or dates, such as screening and vaccination.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/duration.hpp>
#include <causeway/core/error.hpp>
#include <causeway/model/target.hpp>
#include <causeway/rates/rate.hpp>

#include <string>
#include <utility>
#include <vector>

namespace causeway {

/// The occasions of a scheduled transition. Make one with `at_ages`, `on_dates` or `every`.
struct Timetable {
  std::vector<double> times{};  ///< Ages in years, or calendar years with their fractions; ascending.
  bool by_age = true;           ///< Whether they are ages.
  std::string name{};           ///< How diagrams label it.
};

/// At these exact ages, in years.
Timetable at_ages(std::vector<double> ages);

/// At these moments in calendar years: 2025 is 1 January 2025, and 2025.5 the middle of that year.
Timetable on_dates(std::vector<double> dates);

/// At `first_age`, and after each `interval` up to and including `last_age`. Ages are in years.
Timetable every(Duration interval, double first_age, double last_age);

/// A transition that each person in its first state makes, with some probability, on each occasion.
struct Schedule {
  Target transition;       ///< Between two states of one model. The model need have no other arrow between them.
  Timetable when;          ///< The occasions.
  Rate probability = 1.0;  ///< From 0 to 1, by sex, age and year at the occasion.
  /// If set, the same people attend each time, and each schedule with this key.
  std::string same_people_key{};
  bool keeps_time = false;  ///< See `keep_time_in_state`.
  bool each_cycle = false;  ///< It is an entry of a matrix, declared by `each_cycle`.

  /// The schedule with the same attenders each time: those whose own fixed number from 0 to 1, which `name` keys, is
  /// below the probability. Throws `Error` if `name` is empty.
  [[nodiscard]] Schedule same_people(std::string name) const {
    if (name.empty()) detail::fail("same_people needs a name, which keys who attends");
    Schedule same = *this;
    same.same_people_key = std::move(name);
    return same;
  }

  /// For a schedule that leads into an instant state, such as a test: those whom it sends straight back keep their time
  /// in the state, so their stay, and their rates and values by time, go on as if they had never left.
  [[nodiscard]] Schedule keep_time_in_state() const {
    Schedule keeping = *this;
    keeping.keeps_time = true;
    return keeping;
  }
};

/// A scheduled transition for `Options::schedules`, so that it can belong to one scenario.
inline Schedule scheduled(Target transition, Timetable when, Rate probability = 1.0) {
  return {std::move(transition), std::move(when), std::move(probability)};
}

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/model/detail/schedule.ipp>
#endif
