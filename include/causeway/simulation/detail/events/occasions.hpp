// When scheduled transitions fall due, and who attends.
#pragma once

#include <causeway/compile/detail/compiled.hpp>
#include <causeway/core/detail/hash.hpp>
#include <causeway/simulation/detail/hazards/hazard.hpp>
#include <causeway/simulation/detail/random/draw.hpp>
#include <causeway/simulation/detail/risks/minute_factor.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace causeway::detail {

/// One schedule. Attendance takes no draw of a model's clock, so those whom it does not move keep all their luck.
class Attendance {
 public:
  Attendance(const CompiledSchedule& schedule, const CompiledModel& model, PersonalChance chance, std::uint64_t seed)
      : keeps_time(schedule.keeps_time),
        chance_(std::move(chance)),
        starts_(schedule.by_time.starts),
        by_time_(schedule.by_time.pieces.begin(), schedule.by_time.pieces.end()),
        by_age_(schedule.by_age),
        afresh_(schedule.attenders.empty()),
        key_(afresh_ ? hash_with(hash_with(hash_with(seed, "schedule"), model.name), schedule.name)
                     : hash_with(hash_with(seed, "attenders"), schedule.attenders)) {
    occasions_.add(schedule.times);
  }

  /// Whether there is an occasion at this time for someone who `entered` its state, and they come.
  [[nodiscard]] bool attends(std::int64_t id, ConstSimulant one, Minute entered, Minute time) const {
    const Minute occasion = by_age_ ? time - one.birth() : time;
    return occasions_.first_from(occasion) == occasion &&
           draw(key_, id, afresh_ ? static_cast<std::uint64_t>(occasion) : 0).fine() < chance_of(one, entered, time);
  }

  bool keeps_time;

 private:
  [[nodiscard]] double chance_of(ConstSimulant one, Minute entered, Minute time) const {
    if (by_time_.empty()) return chance_.at(one, time);
    return by_time_[bin_of(starts_, (time - entered) / minutes_per_year)].at(one.lifeline(), time);
  }

  Moments occasions_;
  PersonalChance chance_;
  std::vector<double> starts_;
  std::vector<MinuteGrid> by_time_;
  bool by_age_;
  bool afresh_;
  std::uint64_t key_;
};

/// The occasions of all of a run's schedules.
class Occasions {
 public:
  explicit Occasions(const Compiled& compiled) {
    for (const CompiledModel& model : compiled.models) {
      for (const CompiledSchedule& schedule : model.schedules) (schedule.by_age ? ages_ : dates_).add(schedule.times);
    }
  }

  [[nodiscard]] bool any() const { return ages_.first_from(0) != never || dates_.first_from(0) != never; }

  /// Someone's first at or after `time`.
  [[nodiscard]] Minute first_from(Lifeline who, Minute time) const {
    const Minute age = ages_.first_from(time - who.birth);
    return (std::min)(age == never ? never : who.birth + age, dates_.first_from(time));
  }

 private:
  Moments ages_;
  Moments dates_;
};

}  // namespace causeway::detail
