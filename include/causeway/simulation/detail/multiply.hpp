#pragma once

#include <causeway/simulation/detail/edits.hpp>

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace causeway::detail {

using ValuesView = Eigen::Ref<const Eigen::ArrayXd>;

/// Changes one named multiplier of one exit. Each call checks everything before it changes anything.
class MultiplierEdit {
 public:
  MultiplierEdit(World& world, const Target& target, const std::string& name)
      : world_(world), name_(name), index_(find_exit(world.plan->compiled, target)) {
    const auto found = std::find_if(world.multiplied.begin(), world.multiplied.end(),
                                    [&](const Multiplied& other) { return other.exit == index_; });
    exit_ = found != world.multiplied.end() ? &*found : &fresh_.emplace(*world.plan, index_);
    other_common_ = other_newcomers_ = exit_->scale;
    for (const auto& [other, factor] : exit_->factors) {
      if (other == name) continue;
      other_newcomers_ *= factor.common;
      if (factor.each.empty()) {
        other_common_ *= factor.common;
      } else {
        other_arrays_.push_back(factor.each.data());
      }
    }
  }

  /// Before any simulant is added.
  void scale(double value) {
    check(value * exit_->scale);
    commit(value * exit_->scale).scale *= value;
  }

  void set_common(double value) {
    check(value);
    check(value * other_newcomers_);
    double highest = value * other_newcomers_;
    for_each_chunk([&](std::size_t first, Eigen::Index count) {
      highest = (std::max)(highest, value * others(first, count).maxCoeff());
    });
    check(highest);
    commit(highest).factors[name_] = {value};
    for_each_chunk([&](std::size_t first, Eigen::Index count) { raise_ceilings(first, count); });
  }

  void set_each(const ValuesView& values) {
    require_length("the multiplier " + name_, values.size(), world_.size());
    check(other_newcomers_);
    double highest = other_newcomers_;
    for_each_chunk([&](std::size_t first, Eigen::Index count) {
      const auto part = values.segment(static_cast<Eigen::Index>(first), count);
      // A sum is NaN if any term is, which a vector minimum need not be.
      if (!(part.minCoeff() >= 0 && part.sum() <= exit_->most))
        std::for_each_n(part.data(), count, [&](double value) { check(value); });
      highest = (std::max)(
          highest, other_arrays_.empty() ? part.maxCoeff() * other_common_ : (part * others(first, count)).maxCoeff());
    });
    check(highest);
    Factor& factor = commit(highest).factors[name_];
    factor.common = 1;
    factor.each.resize(world_.size());
    for_each_chunk([&](std::size_t first, Eigen::Index count) {
      std::copy_n(values.data() + first, count, &factor.each[first]);
      raise_ceilings(first, count);
    });
  }

  void set_some(const IdsView& ids, const ValuesView& values) {
    const std::vector<std::size_t> rows = rows_of(world_, ids);
    require_length("the multiplier " + name_, values.size(), rows.size());
    double highest = 0;
    for (std::size_t index = 0; index < rows.size(); ++index) {
      check(values.data()[index]);
      highest = (std::max)(highest, values.data()[index] * others(rows[index], 1)[0]);
    }
    check(highest);
    Factor& factor = commit(highest).factors[name_];
    factor.each.resize(world_.size(), factor.common);
    for (std::size_t index = 0; index < rows.size(); ++index) {
      factor.each[rows[index]] = values.data()[index];
      raise_ceiling(rows[index]);
    }
  }

 private:
  static constexpr std::size_t chunk_size = 256;
  using Chunk = Eigen::Array<double, Eigen::Dynamic, 1, Eigen::ColMajor, chunk_size, 1>;

  template <class Work>
  void for_each_chunk(const Work& work) const {
    for (std::size_t first = 0; first < world_.size(); first += chunk_size) {
      work(first, static_cast<Eigen::Index>((std::min)(chunk_size, world_.size() - first)));
    }
  }

  void check(double value) const { check_multiplier(world_.plan->compiled, index_, value, exit_->most); }

  /// The product of the exit's other multipliers, for some rows.
  [[nodiscard]] Chunk others(std::size_t first, Eigen::Index count) const {
    Chunk product = Chunk::Constant(count, other_common_);
    for (const double* each : other_arrays_) product *= Eigen::ArrayXd::Map(each + first, count);
    return product;
  }

  /// The exit's entry in the world, made ready for products up to `highest`.
  Multiplied& commit(double highest) {
    if (fresh_) exit_ = &world_.multiplied.emplace_back(std::move(*fresh_));
    if (highest > 1 && !exit_->boosted) {
      exit_->boosted = true;
      exit_->grow(world_.size());
    }
    return *exit_;
  }

  /// Wakes only those whose product has outgrown their ceiling, which is few after the first time.
  void raise_ceilings(std::size_t first, Eigen::Index count) {
    if (!exit_->boosted) return;
    const Factor& own = exit_->factors.find(name_)->second;
    Chunk product = others(first, count);
    if (own.each.empty()) {
      product *= own.common;
    } else {
      product *= Eigen::ArrayXd::Map(&own.each[first], count);
    }
    const auto ceilings = Eigen::ArrayXd::Map(&exit_->ceilings[first], count);
    if ((product - ceilings).maxCoeff() <= 0) return;
    for (Eigen::Index index = 0; index < count; ++index) {
      if (product[index] > ceilings[index]) raise_ceiling(first + static_cast<std::size_t>(index));
    }
  }

  void raise_ceiling(std::size_t row) {
    if (!exit_->boosted || exit_->at(row) <= exit_->ceilings[row]) return;
    Clockwork clockwork(world_, row);
    clockwork.wind_boost(*exit_, world_.now);
    world_.schedule.update(row, clockwork.next_time());
  }

  World& world_;
  const std::string& name_;
  ExitIndex index_;
  std::optional<Multiplied> fresh_;
  Multiplied* exit_ = nullptr;
  double other_common_ = 1;
  double other_newcomers_ = 1;
  std::vector<const double*> other_arrays_;
};

}  // namespace causeway::detail
