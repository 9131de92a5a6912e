// How a shard file holds a study's plan: the structs that study/detail/fields.hpp lists, and what those are made of.
#pragma once

#include <causeway/rates/formulas.hpp>
#include <causeway/shards/detail/archive.hpp>
#include <causeway/study/detail/describe.hpp>
#include <causeway/study/detail/fields.hpp>

#include <optional>
#include <string>

namespace causeway::detail {

template <>
inline Rate blank_to_unpack() {
  return 0.0;
}
template <>
inline StateName blank_to_unpack() {
  return {"", ""};
}
template <>
inline Target blank_to_unpack() {
  return background_mortality();
}
template <>
inline Scale blank_to_unpack() {
  return {background_mortality()};
}
template <>
inline Schedule blank_to_unpack() {
  return {background_mortality(), {}};
}
template <>
inline Link blank_to_unpack() {
  return {{"", ""}, background_mortality()};
}
template <>
inline ExposureEffect blank_to_unpack() {
  return {{}, 1};
}
template <>
inline ExposureChange blank_to_unpack() {
  return {"", 0};
}

inline void archive_fields(Archive& archive, Duration& length) {
  double minutes = length / std::chrono::minutes(1);
  archive(minutes);
  length = std::chrono::duration<double, std::ratio<60>>(minutes);
}

inline void archive_fields(Archive& archive, Interval& interval) { archive(interval.start, interval.end); }
inline void archive_fields(Archive& archive, Discount& discount) { archive(discount.costs, discount.health); }
inline void archive_fields(Archive& archive, Shard& shard) { archive(shard.index, shard.count); }
inline void archive_fields(Archive& archive, Resolution& widths) { archive(widths.age, widths.year, widths.horizon); }
inline void archive_fields(Archive& archive, Timetable& when) { archive(when.times, when.by_age, when.name); }

/// A file cannot hold a callable, so a rate that is not a constant comes back as the input of its name.
inline void archive_fields(Archive& archive, Rate& rate) {
  std::string name = rate.name();
  std::optional<double> value;
  if (is_constant(rate) && !archive.unpacking()) value = rate(Sex::female, 0, 0);
  archive(name);
  if (archive.format() > 1) archive(value);  // format 1 has only the name of a birth rate
  if (archive.unpacking()) rate = value ? Rate(*value).named(name) : from_input(name);
}

inline void archive_fields(Archive& archive, StateName& name) { archive(name.model, name.state); }

inline void archive_fields(Archive& archive, Target& target) {
  std::optional<std::string> to = target.to ? std::optional(target.to->state) : std::nullopt;
  archive(target.from, to);
  if (to) target.to = StateName(target.from.model, *to);
}

inline void archive_fields(Archive& archive, Distribution& distribution) {
  archive(distribution.family, distribution.names, distribution.parameters);
  if (distribution.family > Distribution::Family::uniform) Archive::damaged();
}

/// From format 3 a struct starts with its number of fields, so a file that lacks the later ones still opens.
template <class Struct, std::enable_if_t<(field_count<Struct> > 0), int> = 0>
void archive_fields(Archive& archive, Struct& whole) {
  std::size_t stored = field_count<Struct>;
  if (archive.format() >= 3) archive(stored);
  if (stored > field_count<Struct>) Archive::too_new();
  std::size_t place = 0;
  for_each_field(whole, [&](const auto& field, auto& value) {
    if (place++ < stored && field.since <= archive.format()) archive(value);
  });
  if constexpr (std::is_same_v<Struct, Value>) {
    if (whole.kind > Value::Kind::qaly_loss) Archive::damaged();
  } else if constexpr (std::is_same_v<Struct, Exposure>) {
    if (static_cast<std::size_t>(whole.kind) >= exposure_kinds.size()) Archive::too_new();
  }
}

}  // namespace causeway::detail
