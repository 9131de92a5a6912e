// The definitions of <causeway/study/fit.hpp>.
#pragma once

#include <causeway/study/detail/fitting/fitted_model.hpp>
#include <causeway/study/detail/fitting/mixture_sampler.hpp>
#include <causeway/study/fit.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

CAUSEWAY_INLINE std::string describe(const FitTarget& target) {
  std::string text = fmt::format("{} at {:g} year{}", target.what, target.time, target.time == 1 ? "" : "s");
  if (target.sex) text += fmt::format(", {}", to_string(*target.sex));
  if (target.ages != Interval{}) text += ", " + describe_interval("age", target.ages);
  return text;
}

inline void check_fit(const Inputs& inputs, const StudyPlan& plan, const std::vector<FitTarget>& targets) {
  if (targets.empty()) fail("a fit needs at least one target");
  if (plan.uncertain.empty()) fail("a fit needs at least one input with a distribution, which is its prior");
  if (!plan.causes.empty()) fail("a fit takes its causes from the design, not the plan");
  if (plan.calibrate || plan.reconcile) fail("a fit cannot calibrate or reconcile, which would undo the fitted rates");
  if (plan.options.shard.count != 1) fail("a fit cannot be split into shards");
  check_options(plan.options);
  check_uncertain(plan.uncertain, inputs);
}

/// Samples the posterior, and says what it shows.
class Fitter {
 public:
  Fitter(const Inputs& inputs, const Designer& designer, const StudyPlan& plan, const std::vector<FitTarget>& targets)
      : plan_(plan), targets_(targets), model_(inputs, designer, plan, targets) {}

  Fit run(const std::function<void(double)>& progress) && {
    constexpr std::size_t usual_draws = 1000;
    constexpr std::size_t least_effective_size = 500;  // a smaller sample can look converged by missing the tails
    const std::size_t count = plan_.draws == 0 ? usual_draws : plan_.draws;
    const std::size_t wanted = (std::max)(count, least_effective_size);
    const MissFunction misses = [this](const Coordinates& scores) { return misses_at(scores); };
    MixtureSampler sampler(
        misses, {model_.names().size(), wanted, plan_.options.seed, thread_count(plan_.options.threads)}, progress);
    if (sampler.weights().empty()) fail("no draw of the priors can be run: {}", refusal_at(sampler.points().front()));
    draws_ = sampler.resample(count);
    sample_ = sampler.resample(wanted);

    // A trace of the prior settles what the targets leave open.
    constexpr double trace = 1e-3;
    const auto cost = [&](const FitPoint& point) { return point.cost(trace); };
    const FitPoint best = least_squares(misses, *std::ranges::min_element(sampler.points(), {}, cost), trace).point;
    fit_.chi_square = best.chi_square();
    fit_.effective_size = sampler.effective_size();
    fit_.runs = runs_;
    fit_.converged = sampler.converged();
    describe_targets(best);
    describe_parameters(best);
    if (!fit_.converged) {
      const std::string why =
          fit_.effective_size < static_cast<double>(wanted)
              ? fmt::format("its effective sample size is {:.0f}, short of {}", fit_.effective_size, wanted)
              : "it has not reached all the values that fit well";
      warn(
          fmt::format("The fit has not converged: after {} runs {}. Do not rely on its draws. Narrow the priors, or "
                      "fix inputs that the targets cannot tell apart.",
                      fit_.runs, why));
    }
    warn_of_refusals(sampler.points());
    if (progress) progress(1);
    return std::move(fit_);
  }

 private:
  static bool in_reach(const Coordinates& scores) {
    return std::ranges::all_of(scores, [](double score) { return std::abs(score) < FittedModel::farthest_score; });
  }

  std::vector<double> misses_at(const Coordinates& scores) {
    if (!in_reach(scores)) return {};
    ++runs_;
    try {
      std::vector<double> misses = model_.predict(scores).values;
      for (std::size_t at = 0; at < misses.size(); ++at)
        misses[at] = (misses[at] - targets_[at].value) / targets_[at].se;
      return std::isfinite(dot_product(misses, misses)) ? misses : std::vector<double>{};
    } catch (const Error&) {
      return {};
    }
  }

  /// Why a point has no misses.
  [[nodiscard]] std::string refusal_at(const FitPoint& point) const {
    try {
      static_cast<void>(model_.predict(point.scores));
    } catch (const Error& error) {
      return error.what();
    }
    return "it misses a target by too many standard errors to count";
  }

  void warn(std::string text) { fit_.notes.push_back({Note::Kind::warning, std::move(text)}); }

  void warn_of_refusals(const std::vector<FitPoint>& points) {
    const auto refused = [](const FitPoint& point) { return point.misses.empty() && in_reach(point.scores); };
    const auto first = std::ranges::find_if(points, refused);
    if (first == points.end()) return;
    warn(fmt::format("{} of {} sampled sets of values could not be run, and count as impossible. The first: {}",
                     std::ranges::count_if(points, refused), points.size(), refusal_at(*first)));
  }

  template <class Value>
  [[nodiscard]] std::vector<double> over_sample(const Value& value) const {
    std::vector<double> values;
    values.reserve(sample_.size());
    for (const FitPoint* point : sample_) values.push_back(value(*point));
    return values;
  }

  void describe_targets(const FitPoint& best) {
    const FittedModel::Prediction prediction = model_.predict(best.scores);
    fit_.notes = prediction.notes;
    std::vector<std::string> missed;
    for (std::size_t at = 0; at < targets_.size(); ++at) {
      const FitTarget& target = targets_[at];
      const Estimate fitted =
          estimate(over_sample([&](const FitPoint& point) { return target.value + target.se * point.misses[at]; }));
      fit_.targets.push_back({target, fitted, prediction.values[at]});
      if (std::abs(fitted.mean - target.value) > 3 * target.se) missed.push_back(describe(target));
    }
    if (missed.empty()) return;
    if (missed.size() > 4) missed[3] = fmt::format("and {} more", missed.size() - 3);
    missed.resize((std::min)(missed.size(), std::size_t{4}));
    warn(
        fmt::format("The fit misses by over three standard errors: {}. The model, the priors and the targets "
                    "disagree, so the intervals are too narrow.",
                    join(missed, "; ")));
  }

  void describe_parameters(const FitPoint& best) {
    fit_.inputs = model_.central();
    const std::vector<double> best_values = model_.values_at(best.scores);
    const std::vector<std::vector<double>> drawn = values_by_input(draws_);
    const std::vector<std::vector<double>> sampled = values_by_input(sample_);
    std::vector<std::string> loose;
    std::vector<std::string> strained;
    for (const Distribution& prior : plan_.uncertain) {
      for (std::size_t part = 0; part < prior.names.size(); ++part) {
        const std::size_t at = fit_.parameters.size();
        FittedInput input{prior.names[part],
                          {prior.mean(part), prior.quantile(0.025, part), prior.quantile(0.975, part)},
                          estimate(sampled[at]),
                          best_values[at]};
        // Scores make a skewed prior's spread the same everywhere, but a Dirichlet's share has no score to itself.
        const Estimate score = estimate(over_sample([&](const FitPoint& point) { return point.scores[at]; }));
        input.pinned = prior.names.size() > 1 ? width(input.posterior) <= width(input.prior) / 2
                                              : width(score) <= normal_quantile(0.975);
        if (!input.pinned) loose.push_back(input.name);
        if (std::abs(score.mean) > 3) strained.push_back(input.name);
        std::vector<std::vector<double>> draws;
        draws.reserve(drawn[at].size());
        for (const double value : drawn[at]) draws.push_back({value});
        fit_.inputs.set(input.name, {Bin{}}, std::move(draws));
        fit_.parameters.push_back(std::move(input));
      }
    }
    if (!loose.empty())
      warn(fmt::format("The targets do not pin down {}: over half of the prior's spread is left.", join(loose)));
    if (!strained.empty())
      warn(fmt::format("The targets push {} to the far edge of the prior, which may be too narrow.", join(strained)));
  }

  static double width(const Estimate& interval) { return interval.upper - interval.lower; }

  [[nodiscard]] std::vector<std::vector<double>> values_by_input(const std::vector<const FitPoint*>& points) const {
    std::vector<std::vector<double>> by_input(model_.names().size());
    for (const FitPoint* point : points) {
      const std::vector<double> values = model_.values_at(point->scores);
      for (std::size_t at = 0; at < values.size(); ++at) by_input[at].push_back(values[at]);
    }
    return by_input;
  }

  const StudyPlan& plan_;
  const std::vector<FitTarget>& targets_;
  FittedModel model_;
  std::atomic<std::size_t> runs_ = 0;
  std::vector<const FitPoint*> draws_;
  std::vector<const FitPoint*> sample_;  ///< For the intervals, which a few draws would give badly.
  Fit fit_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE Fit fit(const Inputs& inputs, const Designer& designer, const StudyPlan& plan,
                        const std::vector<FitTarget>& targets, const std::function<void(double)>& progress) {
  detail::check_fit(inputs, plan, targets);
  return detail::Fitter(inputs, designer, plan, targets).run(progress);
}

}  // namespace causeway
