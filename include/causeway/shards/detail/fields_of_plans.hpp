// The stored fields of a study's options, scenarios and plan. See shard_format.hpp before changing any.
#pragma once

#include <causeway/shards/detail/archive.hpp>
#include <causeway/study/design.hpp>
#include <causeway/study/detail/named_input.hpp>
#include <causeway/study/study.hpp>

#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

inline void archive_fields(Archive& archive, Duration& length) {
  double minutes = length / std::chrono::minutes(1);
  archive(minutes);
  length = std::chrono::duration<double, std::ratio<60>>(minutes);
}

inline void archive_fields(Archive& archive, Interval& interval) { archive(interval.start, interval.end); }
inline void archive_fields(Archive& archive, Discount& discount) { archive(discount.costs, discount.health); }

/// A file cannot hold a callable, so a rate that is not a constant comes back as the input of its name.
inline void archive_fields(Archive& archive, Rate& rate) {
  const Shape& shape = formula_of(rate).shape;
  const bool constant = !is_named_input(rate) && shape.is_constant();
  std::string name = rate.name();
  std::optional<double> value;
  if (constant && !archive.unpacking()) value = rate(Sex::female, 0, 0);
  archive(name, value);
  if (archive.unpacking()) rate = value ? Rate(*value).named(name) : from_input(name);
}

inline void archive_fields(Archive& archive, StateName& name) { archive(name.model, name.state); }

inline void archive_fields(Archive& archive, Target& target) {
  std::optional<std::string> to = target.to ? std::optional(target.to->state) : std::nullopt;
  archive(target.from, to);
  if (to) target.to = StateName(target.from.model, *to);
}

inline void archive_scales(Archive& archive, std::vector<Scale>& scales) {
  archive.list(scales, Scale{background_mortality()}, [&](Scale& scale) {
    archive(scale.target, scale.factor);
    if (archive.format() >= 2) archive.maybe(scale.varying, Rate(0));
  });
}

/// For `Options` and `Scenario`.
template <class Changes>
void archive_additions(Archive& archive, Changes& changes) {
  const Target blank = background_mortality();
  archive.list(changes.values, Value{}, [&](Value& value) {
    archive(value.kind, value.amount, value.category);
    archive.maybe(value.state, blank.from);
    archive.maybe(value.event, blank);
    if (value.kind > Value::Kind::qaly_loss) Archive::damaged();
  });
  archive.list(changes.schedules, Schedule{blank, {}}, [&](Schedule& schedule) {
    archive(schedule.transition, schedule.when.times, schedule.when.by_age, schedule.when.name, schedule.probability,
            schedule.same_people_key);
  });
  archive.list(changes.links, Link{blank.from, blank},
               [&](Link& link) { archive(link.state, link.target, link.relative_risk, link.corrected); });
}

inline void archive_fields(Archive& archive, Scenario& scenario) {
  archive(scenario.name);
  archive_scales(archive, scenario.scales);
  archive_additions(archive, scenario);
}

inline void archive_fields(Archive& archive, Distribution& distribution) {
  archive(distribution.family, distribution.names, distribution.parameters);
  if (distribution.family > Distribution::Family::dirichlet) Archive::damaged();
}

inline void archive_fields(Archive& archive, Options& options) {
  archive(options.simulants, options.start_year, options.ages, options.seed, options.threads, options.age_groups,
          options.groups, options.male_birth_share, options.exit_age, options.resolution.age, options.resolution.year,
          options.resolution.horizon, options.shard.index, options.shard.count);
  if (archive.format() == 1) {
    std::optional<std::string> births;
    archive(births);
    if (births) options.birth_rate = Rate(0).named(*births);
    return archive_scales(archive, options.scales);
  }
  archive.maybe(options.birth_rate, Rate(0));
  archive(options.fresh, options.sex, options.discount);
  archive_scales(archive, options.scales);
  archive_additions(archive, options);
}

inline void archive_fields(Archive& archive, StudyPlan& plan) {
  archive(plan.options, plan.causes, plan.length, plan.step, plan.expected, plan.approximate, plan.calibrate,
          plan.draws, plan.shard_by_draws, plan.tolerance, plan.input_files, plan.location);
  if (archive.format() == 1) return;
  archive(plan.reconcile, plan.scenarios, plan.uncertain, plan.totals_only, plan.one_way, plan.decide_by_dalys,
          plan.threshold, plan.batches, plan.renamings);
}

}  // namespace causeway::detail
