// Incremental mixture importance sampling (Raftery and Bao, Biometrics 2010), with its optimising stage.
//
// It works on normal scores, where every prior is a standard normal and has no bounds. The first points come from the
// prior. Each later batch comes from a normal distribution placed where points are lacking, and every point is weighted
// by the posterior over the mixture of all those distributions.
#pragma once

#include <causeway/core/detail/hash.hpp>
#include <causeway/core/detail/normal.hpp>
#include <causeway/study/detail/fitting/least_squares.hpp>
#include <causeway/study/detail/tasks.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace causeway::detail {

class MixtureSampler {
 public:
  struct Settings {
    std::size_t dimensions;
    std::size_t wanted;  ///< The effective sample size at which to stop.
    std::uint64_t seed;
    std::size_t threads;
  };

  /// Samples until it has converged, or has a hundred times as many points as are wanted. It has no weights if no
  /// point from the prior is possible.
  MixtureSampler(MissFunction misses_at, const Settings& settings, const std::function<void(double)>& report)
      : misses_at_(std::move(misses_at)),
        settings_(settings),
        batch_((std::max)(settings.wanted / 4, 30 * settings.dimensions)),
        report_(report) {
    const std::size_t size = settings.dimensions;
    add_batch(Gaussian(Coordinates(size), diagonal_matrix(size, 1)), 4 * batch_);
    if (weights_.empty()) return;
    for (const Gaussian& mode : find_modes()) add_batch(mode, batch_);
    place_probes();
    const std::size_t most_points = 400 * batch_;
    // A local batch follows bends and tails. One that spans the whole posterior does better in many dimensions.
    for (bool local = false; !converged() && points_.size() < most_points; local = !local) {
      if (const FitPoint* probe = uncovered_probe(); probe != nullptr && local) {
        add_batch(around(probe->scores), batch_);
      } else if (local || effective_size() < 3 * static_cast<double>(size)) {
        add_batch(around(heaviest_point().scores), batch_);
      } else {
        add_batch(spanning_posterior(), batch_);
      }
    }
  }

  [[nodiscard]] const std::vector<FitPoint>& points() const { return points_; }
  /// For each point; they add to 1.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] double effective_size() const { return weights_.empty() ? 0 : 1 / dot_product(weights_, weights_); }
  [[nodiscard]] bool converged() const {
    return effective_size() >= static_cast<double>(settings_.wanted) && uncovered_probe() == nullptr;
  }

  /// Equally weighted points, by systematic resampling. They are shuffled, so that the first few are a sample too.
  [[nodiscard]] std::vector<const FitPoint*> resample(std::size_t count) {
    std::vector<const FitPoint*> drawn;
    const double offset = uniform();
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    double below = 0;
    for (std::size_t at = 0; at < points_.size(); ++at) {
      below += weights_[at];
      while (drawn.size() < count &&
             static_cast<double>(drawn.size()) + offset <= below / total * static_cast<double>(count))
        drawn.push_back(&points_[at]);
    }
    for (std::size_t left = count; left > 1; --left)
      std::swap(drawn[left - 1], drawn[static_cast<std::size_t>(uniform() * static_cast<double>(left))]);
    return drawn;
  }

 private:
  struct Component {
    Gaussian shape;
    double log_count;
  };

  /// Between 0 and 1, and never either. Only the caller's thread draws.
  double uniform() { return (static_cast<double>(hash_with(settings_.seed, numbers_drawn_++) >> 12) + 0.5) * 0x1p-52; }

  static double log_of_sum(double a, double b) { return (std::max)(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

  void add_batch(const Gaussian& shape, std::size_t count) {
    const std::size_t first = points_.size();
    points_.resize(first + count, {Coordinates(settings_.dimensions)});
    for (std::size_t at = first; at < points_.size(); ++at) {
      for (double& score : points_[at].scores) score = normal_quantile(uniform());
      points_[at].scores = shape.point(points_[at].scores);
    }
    // The prior's batch is about a quarter of a usual fit, and progress after it goes by the effective size.
    const std::function<void(double)> report_batch = [&](double share) {
      if (report_) report_(first == 0 ? share / 4 : (std::min)(0.25 + 0.75 * share_reached_, 0.99));
    };
    StudyProgress progress(report_batch, count);
    share_tasks(count, settings_.threads, true, [&](std::size_t task, int /*threads*/) {
      points_[first + task].misses = misses_at_(points_[first + task].scores);
      progress.add(1);
    });
    components_.push_back({shape, std::log(static_cast<double>(count))});
    log_mixture_.resize(points_.size(), -infinity);
    for (std::size_t at = 0; at < points_.size(); ++at) {
      for (std::size_t part = at < first ? components_.size() - 1 : 0; part < components_.size(); ++part) {
        const Component& component = components_[part];
        log_mixture_[at] =
            log_of_sum(log_mixture_[at], component.log_count + component.shape.log_density(points_[at].scores));
      }
    }
    weigh();
    share_reached_ = (std::max)(share_reached_, effective_size() / static_cast<double>(settings_.wanted));
  }

  void weigh() {
    weights_.resize(points_.size());
    for (std::size_t at = 0; at < points_.size(); ++at) weights_[at] = -points_[at].cost() / 2 - log_mixture_[at];
    const double heaviest = *std::ranges::max_element(weights_);
    if (heaviest == -infinity) return weights_.clear();
    for (double& weight : weights_) weight = std::exp(weight - heaviest);
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (double& weight : weights_) weight /= total;
    log_total_ = heaviest + std::log(total);
  }

  [[nodiscard]] std::vector<std::size_t> all_points() const {
    std::vector<std::size_t> indices(points_.size());
    std::iota(indices.begin(), indices.end(), std::size_t{0});
    return indices;
  }

  void sort_by_distance(std::vector<std::size_t>& indices, const Coordinates& centre) const {
    std::vector<double> distances(points_.size());
    for (const std::size_t at : indices) distances[at] = squared_distance(points_[at].scores, centre);
    std::ranges::stable_sort(indices, {}, [&](std::size_t at) { return distances[at]; });
  }

  /// The best point, then the best that is not near it, and so on.
  [[nodiscard]] std::vector<LeastSquares> distant_starts() const {
    constexpr std::size_t most_starts = 10;  // as Raftery and Bao have
    std::vector<std::size_t> left = all_points();
    std::erase_if(left, [&](std::size_t at) { return points_[at].misses.empty(); });
    const std::size_t near_each = left.size() / most_starts + 1;
    std::vector<LeastSquares> starts;
    while (!left.empty()) {
      starts.push_back({points_[(std::ranges::min)(left, {}, [&](std::size_t at) { return points_[at].cost(); })]});
      sort_by_distance(left, starts.back().point.scores);
      left.erase(left.begin(), left.begin() + static_cast<std::ptrdiff_t>((std::min)(near_each, left.size())));
    }
    return starts;
  }

  /// The normal approximation at each distinct peak of the posterior that holds any weight.
  [[nodiscard]] std::vector<Gaussian> find_modes() const {
    constexpr double negligible_cost = 40;  // a peak this far below the highest is e^-20 times as dense
    std::vector<LeastSquares> peaks = distant_starts();
    share_tasks(peaks.size(), settings_.threads, true, [&](std::size_t task, int /*threads*/) {
      peaks[task] = least_squares(misses_at_, peaks[task].point, 1);
    });
    std::ranges::stable_sort(peaks, {}, [](const LeastSquares& peak) { return peak.point.cost(); });
    std::vector<Gaussian> modes;
    for (const auto& [point, curvature] : peaks) {
      const Coordinates& scores = point.scores;
      const auto covers = [&](const Gaussian& mode) { return mode.squared_distance_to(scores) < 1; };
      if (point.cost() < peaks.front().point.cost() + negligible_cost && std::ranges::none_of(modes, covers))
        modes.push_back(widened(scores, CholeskyFactor(curvature).inverse()));
    }
    return modes;
  }

  /// Weights cannot show a part of a thin ridge on which no point has landed. So some draws of the prior are each moved
  /// to a nearby good fit, to see later whether the sample reaches them.
  void place_probes() {
    constexpr std::size_t count = 24;
    constexpr int steps = 6;
    for (std::size_t at = 0; at < 4 * batch_ && probes_.size() < count; ++at) {
      if (!points_[at].misses.empty()) probes_.push_back(points_[at]);
    }
    share_tasks(probes_.size(), settings_.threads, true, [&](std::size_t task, int /*threads*/) {
      FitPoint& probe = probes_[task];
      const auto moved = [&](Coordinates shift) {
        for (std::size_t axis = 0; axis < shift.size(); ++axis) shift[axis] += probe.scores[axis];
        return shift;
      };
      const auto misses_beside = [&](const Coordinates& shift) { return misses_at_(moved(shift)); };
      FitPoint found = least_squares(misses_beside, {Coordinates(probe.scores.size()), probe.misses}, 1, steps).point;
      probe = {moved(found.scores), std::move(found.misses)};
    });
  }

  /// A probe that is as probable as the sample's points are, but where so few are proposed that it would outweigh many.
  [[nodiscard]] const FitPoint* uncovered_probe() const {
    constexpr double tail = 0.01;
    constexpr double heavy = 0.02;
    for (const FitPoint& probe : probes_) {
      double log_mixture = -infinity;
      for (const auto& [shape, log_count] : components_)
        log_mixture = log_of_sum(log_mixture, log_count + shape.log_density(probe.scores));
      if (-probe.cost() / 2 - log_mixture - log_total_ < std::log(heavy)) continue;
      double less_probable = 0;
      for (std::size_t at = 0; at < points_.size(); ++at)
        less_probable += points_[at].cost() > probe.cost() ? weights_[at] : 0;
      if (less_probable > tail) return &probe;
    }
    return nullptr;
  }

  /// Weights are steadiest if points come from a distribution a little wider than the posterior. Widening costs more
  /// in more dimensions.
  [[nodiscard]] Gaussian widened(const Coordinates& mean, SquareMatrix covariance) const {
    for (Coordinates& row : covariance) {
      for (double& value : row) value *= 1 + 0.6 / std::sqrt(static_cast<double>(settings_.dimensions));
    }
    return {mean, std::move(covariance)};
  }

  /// The weighted covariance of some points about `centre`, with `extra` added to each weight.
  [[nodiscard]] SquareMatrix spread_about(const Coordinates& centre, const std::vector<std::size_t>& indices,
                                          double extra) const {
    double total = 0;
    for (const std::size_t at : indices) total += weights_[at] + extra;
    SquareMatrix covariance = diagonal_matrix(centre.size(), 0);
    for (const std::size_t at : indices) {
      const Coordinates& scores = points_[at].scores;
      for (std::size_t row = 0; row < centre.size(); ++row) {
        const double moment = (weights_[at] + extra) / total * (scores[row] - centre[row]);
        for (std::size_t column = 0; column < centre.size(); ++column)
          covariance[row][column] += moment * (scores[column] - centre[column]);
      }
    }
    return covariance;
  }

  [[nodiscard]] const FitPoint& heaviest_point() const {
    return points_[static_cast<std::size_t>(std::ranges::max_element(weights_) - weights_.begin())];
  }

  [[nodiscard]] Gaussian around(const Coordinates& centre) const {
    std::vector<std::size_t> nearest = all_points();
    sort_by_distance(nearest, centre);
    nearest.resize(batch_);
    return {centre, spread_about(centre, nearest, 1 / static_cast<double>(points_.size()))};
  }

  [[nodiscard]] Gaussian spanning_posterior() const {
    Coordinates mean(settings_.dimensions);
    for (std::size_t at = 0; at < points_.size(); ++at) {
      for (std::size_t axis = 0; axis < mean.size(); ++axis) mean[axis] += weights_[at] * points_[at].scores[axis];
    }
    return widened(mean, spread_about(mean, all_points(), 0));
  }

  MissFunction misses_at_;
  Settings settings_;
  std::size_t batch_;
  std::function<void(double)> report_;
  std::uint64_t numbers_drawn_ = 0;
  double share_reached_ = 0;
  std::vector<Component> components_;
  std::vector<FitPoint> points_;
  std::vector<double> log_mixture_;  ///< For each point, the density with which all batches together propose it.
  std::vector<double> weights_;
  double log_total_ = 0;  ///< Of the weights before they were scaled.
  std::vector<FitPoint> probes_;
};

}  // namespace causeway::detail
