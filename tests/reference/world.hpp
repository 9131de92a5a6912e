// A plain description of a made-up run, which owes nothing to the library. Times and ages are in years.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace reference {

inline constexpr double never = std::numeric_limits<double>::infinity();
inline constexpr std::size_t most_models = 3;
inline constexpr std::size_t most_states = 4;
inline constexpr std::size_t risk_count = 2;
inline constexpr std::size_t most_effects = 5;
inline constexpr std::size_t most_changes = 3;
inline constexpr double highest_level = 10;  ///< Of a log-normal risk.
/// As the state that an arrow leads to, death. As a model, none: the background.
inline constexpr std::size_t none = 9;

/// A number that may differ for males, from some age on, and from some time on. The factors multiply.
struct Number {
  double base = 0;
  double male = 1;
  double from_age = never;
  double older = 1;
  double from_time = never;
  double later = 1;
  bool by_callable = false;  ///< The library gets the change with time as a callable, and not as a table.
};

/// A cumulative hazard `H` by the time `t` in a state.
struct Curve {
  enum class Kind : std::uint8_t {
    level,         ///< `t`
    steps,         ///< A rate of `a` for the first `b` years, and then of 0.2
    weibull,       ///< `(t / b)^a`
    weibull_ph,    ///< `b t^a`
    gompertz,      ///< `b (exp(a t) - 1) / a`
    log_logistic,  ///< `log(1 + (t / b)^a)`
    lognormal,     ///< `-log(1 - Phi(log(t / b) / a))`
    fading,        ///< `a log(1 + t / b)`, which the library gets as a callable
  };
  Kind kind = Kind::level;
  double a = 0;
  double b = 0;
};

/// Where an exit leads: to `to`, or if there is an `other`, to `to` by `share` and to `other` by the rest.
struct Fork {
  std::size_t to = none;
  std::optional<std::size_t> other{};
  Number share{1};
};

/// An exit at a rate. One to `none` is the excess mortality.
struct Flow {
  Fork fork{};
  Number rate{};
  Curve curve{};
};

/// An exit after `a` years, between `a` and `b` years, or by a distribution of shape `a` and scale or median `b`.
struct Stay {
  enum class Kind : std::uint8_t { instant, fixed, uniform, weibull, lognormal };
  Kind kind = Kind::instant;
  double a = 0;
  double b = 0;
  Fork fork{};
};

struct State {
  Number prevalence{};  ///< Not for the first state, which takes the rest.
  Number birth_prevalence{};
  Number disability{};
  std::vector<Flow> flows{};
  std::optional<Stay> stay{};
};

using Model = std::vector<State>;

/// A transition, a state's deaths, or by default those of the background.
struct Arrow {
  std::size_t model = none;
  std::size_t from = 0;
  std::size_t to = none;

  friend bool operator==(const Arrow&, const Arrow&) = default;
};

struct Link {
  std::size_t model = 0;
  std::size_t state = 0;
  Arrow target{};
  Number relative_risk{1};
  bool corrected = true;
};

struct Scale {
  Arrow target{};
  Number factor{1};
  bool by_host = false;  ///< The stepper gets it as a multiplier between steps.
};

struct Schedule {
  Arrow arrow{};
  bool by_age = true;
  std::vector<double> times{};  ///< Ages, or times since the start.
  Number probability{1};
  std::optional<std::size_t> attenders{};  ///< 0 or 1.
  bool in_model = false;                   ///< The library gets it in the model, and not in the options.
};

/// What being in the state `place.from`, or taking the arrow `place`, is worth. A utility of no model is everyone's.
struct Worth {
  enum class Kind : std::uint8_t { state_cost, utility, event_cost, qaly_loss };
  Kind kind = Kind::state_cost;
  Arrow place{};
  Number amount{};
  std::size_t category = 0;  ///< 0 or 1.
  bool by_level = false;     ///< A cost is multiplied by the exposure to that risk.
};

/// A relative risk of `exp(slope * (of_habit * habit + of_level * max(level - above, 0)))`.
struct Effect {
  Arrow target{};
  Number slope{};
  double of_habit = 0;
  double of_level = 0;
  double above = 0;
  double lag = 0;
  bool corrected = true;
};

/// It ends the habit, or else moves the level by `shift`, twice over for those who have the habit, and caps it.
struct Change {
  std::size_t risk = 0;
  double shift = 0;
  double cap = 0;
  Number coverage{1};
  double from = 0;
  std::optional<Arrow> while_in{};  ///< The state `from` of a model.
  double cost = 0;                  ///< In category 0.
};

/// Risk 0 is a habit that people have or not, and risk 1 is a level.
struct Risks {
  double habit_score = 0;  ///< Those whose normal score is above it have the habit. It is a multiple of 1/8.
  Number median{};         ///< Of the level.
  double spread = 1;       ///< Its deviation, or four times that of its logarithm.
  bool lognormal = false;
  double correlation = 0;
  std::vector<Effect> effects{};
  std::vector<Change> changes{};
};

/// People of one sex, spread evenly over some ages or all of one age.
struct Group {
  bool male = false;
  double youngest = 0;
  double oldest = 0;
  double people = 1;
};

struct World {
  std::vector<Group> groups{};
  bool fresh = false;
  double length = 3;
  double old_age = 0;  ///< Where the results' second age group starts.
  double exit_age = never;
  Number mortality{};
  double mortality_decline = 0;  ///< Mortality is multiplied by `exp(-mortality_decline * time)`.
  Number birth_rate{};
  double male_births = 0.5;
  double cost_discount = 0;
  double health_discount = 0;
  std::vector<Model> models{};
  std::vector<Link> links{};
  std::vector<Scale> scales{};
  std::vector<Schedule> schedules{};
  std::vector<Worth> worths{};
  std::optional<Risks> risks{};      ///< Not beside links.
  std::vector<double> age_steps{};   ///< Every `from_age` that a number has.
  std::vector<double> time_steps{};  ///< Every `from_time`.
};

/// The years lost by a death at an age up to 100.
inline double years_left(double age) { return 80 - 0.7 * age; }

/// SplitMix64, so that every platform draws the same worlds and lives.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed * 0xD1342543DE82EF95) {}

  /// Between 0 and 1, and neither.
  double uniform() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return (static_cast<double>((bits ^ bits >> 31) >> 12) + 0.5) * 0x1p-52;
  }

  double between(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }

 private:
  std::uint64_t state_;
};

}  // namespace reference
