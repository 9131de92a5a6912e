// Reads what a target of a fit asks for, and finds the model's value for it in the solver's results.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/results/detail/cells.hpp>
#include <causeway/study/fit.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace causeway::detail {

inline std::vector<std::string> pieces_between(const std::string& text, char separator) {
  std::vector<std::string> pieces(1);
  for (const char letter : text) {
    if (letter == separator) {
      pieces.emplace_back();
    } else {
      pieces.back() += letter;
    }
  }
  return pieces;
}

/// Every target is one sum of series over another.
class TargetReader {
 public:
  /// Throws for a target that a run with this layout cannot give.
  TargetReader(const FitTarget& target, const Layout& layout) : target_(target) {
    const std::vector<std::string> part = pieces_between(target.what, ':');
    if (target.what == "survival") {
      above_ = {0};
    } else if (part[0] == "prevalence" && part.size() == 3) {
      kind_ = Kind::prevalence;
      const std::size_t stroke = part[2].find('/');
      above_ = states_named(layout, part[1], part[2].substr(0, stroke));
      if (stroke != std::string::npos) below_ = states_named(layout, part[1], part[2].substr(stroke + 1));
    } else if (part[0] == "incidence" && part.size() == 4) {
      kind_ = Kind::rate;
      above_ = series_named(layout, Measure::transitions, "transition", part[1] + ':' + part[2] + ':' + part[3]);
    } else if (part[0] == "deaths" && part.size() == 2) {
      kind_ = Kind::rate;
      above_ = series_named(layout, Measure::deaths, "cause of death", part[1]);
    } else {
      fail("it must be survival, prevalence:MODEL:STATE, incidence:MODEL:FROM:TO or deaths:CAUSE");
    }
    check_numbers();
  }

  /// The times, in years, at which it reads the run.
  [[nodiscard]] std::vector<double> times() const { return {kind_ == Kind::rate ? target_.time - 1 : 0, target_.time}; }

  /// The ages at which the run's age groups must be split.
  [[nodiscard]] std::vector<double> age_edges() const {
    std::vector<double> edges{target_.ages.start, target_.ages.end, ages_then().start, ages_then().end};
    std::erase_if(edges, [](double age) { return !(age > 0 && age < oldest_age); });
    return edges;
  }

  /// `run_until(time)` gives results that end then, or that go on past it if it is a whole year.
  template <class RunUntil>
  [[nodiscard]] double value(const RunUntil& run_until) const {
    const double time = target_.time;
    const ResultData& run = run_until(time);
    const auto flow = [&](const std::vector<std::size_t>& series) {
      return events(run, series, time) - events(run_until(time - 1), series, time - 1);
    };
    const double above = kind_ == Kind::rate ? flow(above_) : heads(run, above_, time, ages_then());
    const double below =
        kind_ == Kind::rate ? flow(below_) : heads(run, below_, kind_ == Kind::survival ? 0 : time, target_.ages);
    if (!(below > 0)) fail("the target {} is of people whom the run does not have", describe(target_));
    return above / below;
  }

 private:
  enum class Kind : std::uint8_t { survival, prevalence, rate };

  static std::vector<std::size_t> series_named(const Layout& layout, Measure measure, const char* kind,
                                               const std::string& wanted) {
    std::vector<std::size_t> found;
    std::vector<std::string> known;
    for (std::size_t index = 0; index < layout.series.size(); ++index) {
      const Series& series = layout.series[index];
      if (series.measure != measure || (measure != Measure::deaths && series.model.empty())) continue;
      std::string name = measure == Measure::deaths ? series.cause : series.model + ':' + series.state;
      if (measure == Measure::transitions) name += ':' + series.to_state;
      if (name == wanted) found.push_back(index);
      if (!contains(known, name)) known.push_back(name);
    }
    if (found.empty())
      fail("the run has no {} {}; it has {}", kind, wanted, known.empty() ? "none" : first_few(known, 12));
    return found;
  }

  static std::vector<std::size_t> states_named(const Layout& layout, const std::string& model, const std::string& sum) {
    std::vector<std::size_t> found;
    for (const std::string& state : pieces_between(sum, '+')) {
      const std::size_t series =
          series_named(layout, Measure::person_time, "state", fmt::format("{}:{}", model, state)).front();
      if (contains(found, series)) fail("it adds {} twice", state);
      found.push_back(series);
    }
    return found;
  }

  void check_numbers() const {
    const auto& [what, time, value, se, sex, ages] = target_;
    if (!(se > 0 && std::isfinite(se))) fail("its standard error must be finite and above 0, not {}", se);
    if (kind_ == Kind::rate && !(time >= 1))
      fail("a rate is over the year that ends at its time, which must be 1 or more");
    if (!(time >= 0 && std::isfinite(time))) fail("its time must be finite and not negative");
    if (!(value >= 0 && std::isfinite(value))) fail("its value must be finite and not negative, but is {}", value);
    const bool is_share =
        kind_ != Kind::rate &&
        (below_.front() == 0 || std::ranges::all_of(above_, [&](auto series) { return contains(below_, series); }));
    if (is_share && value > 1) fail("its value is a share from 0 to 1, not {}", value);
    if (!(ages.start < ages.end && ages.start < oldest_age && ages.end > 0))
      fail("its ages must run upwards, and lie between 0 and {}", oldest_age);
    const auto outgrows = [&](double age) { return age > 0 && age < oldest_age && age + target_.time >= oldest_age; };
    if (kind_ == Kind::survival && (outgrows(ages.start) || outgrows(ages.end)))
      fail("its ages would pass {}, beyond which they are not told apart", oldest_age);
  }

  /// Survivors have grown older, which also leaves out anyone born since.
  [[nodiscard]] Interval ages_then() const {
    if (kind_ != Kind::survival) return target_.ages;
    const double youngest = (std::max)(target_.ages.start, 0.0) + target_.time;
    return {youngest < oldest_age ? youngest : 0, target_.ages.end + target_.time};
  }

  [[nodiscard]] bool takes(Sex sex, Interval group, Interval ages) const {
    return target_.sex.value_or(sex) == sex && ages.contains((group.start + group.end) / 2);
  }

  [[nodiscard]] double heads(const ResultData& run, const std::vector<std::size_t>& series, double time,
                             Interval ages) const {
    const Layout& layout = run.layout;
    const std::size_t width = HeadCounts::width(layout);
    double sum = 0;
    for (const Sex sex : sexes) {
      for (std::size_t group = 0; group < layout.age_groups.size(); ++group) {
        if (!takes(sex, age_group(layout, group), ages)) continue;
        const std::size_t row = HeadCounts::row(layout, years_begun(run, time), sex, group);
        for (const std::size_t one : series) sum += run.heads.by_age[row * width + one];
      }
    }
    return sum;
  }

  /// From the start until `time`.
  [[nodiscard]] double events(const ResultData& run, const std::vector<std::size_t>& series, double time) const {
    double sum = 0;
    for (const ResultCell& cell : cells_of(run)) {
      if (cell.year - run.layout.start_year >= time || !takes(cell.sex, cell.ages, target_.ages)) continue;
      for (const std::size_t one : series) sum += cell.value(run, one);
    }
    return sum;
  }

  static std::size_t years_begun(const ResultData& run, double time) {
    return (std::min)(static_cast<std::size_t>(std::ceil(time)), run.years());
  }

  FitTarget target_;
  Kind kind_ = Kind::survival;
  std::vector<std::size_t> above_;
  std::vector<std::size_t> below_{0};
};

}  // namespace causeway::detail
