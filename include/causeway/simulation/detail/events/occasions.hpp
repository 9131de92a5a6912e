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

namespace causeway::detail {

/// One schedule. Attendance takes no draw of a model's clock, so those whom it does not move keep all their luck.
class Attendance {
 public:
  Attendance(const CompiledSchedule& schedule, const CompiledModel& model, PersonalChance chance, std::uint64_t seed)
      : chance_(std::move(chance)),
        by_age_(schedule.by_age),
        afresh_(schedule.attenders.empty()),
        key_(afresh_ ? hash_with(hash_with(hash_with(seed, "schedule"), model.name), schedule.name)
                     : hash_with(hash_with(seed, "attenders"), schedule.attenders)) {
    occasions_.add(schedule.times);
  }

  /// Whether there is an occasion for someone at this time, and they come.
  [[nodiscard]] bool attends(std::int64_t id, ConstSimulant one, Minute time) const {
    const Minute occasion = by_age_ ? time - one.birth() : time;
    return occasions_.first_from(occasion) == occasion &&
           draw(key_, id, afresh_ ? static_cast<std::uint64_t>(occasion) : 0).fine() < chance_.at(one, time);
  }

 private:
  Moments occasions_;
  PersonalChance chance_;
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
