#include <causeway/analysis/testing.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/solver/expect.hpp>
#include <support/runs.hpp>

#include <random>

namespace agreement_test {

using namespace support;
using namespace cw::literals;

/// Makes up models. It uses only the engine's raw output, which is the same on every platform.
class Inventor {
 public:
  explicit Inventor(std::uint64_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  bool chance(double share) { return between(0, 1) < share; }

  cw::Rate rate(double most) {
    const double size = most * between(0.1, 1);
    const double kind = between(0, 4);
    if (kind < 1) return size;
    if (kind < 2) return by_age({0, std::round(between(5, 40)), 42.5, 125}, {between(0, size), between(0, size), size});
    if (kind < 3) return by_year({size, between(0, size), between(0, size)});
    return cw::interpolated({{between(0, 30), between(0, size)}, {60, size}});
  }

  cw::Stay stay() {
    const cw::Duration length = cw::days(std::exp(between(1, 7)));
    const double kind = between(0, 4);
    if (kind < 2) return length;
    return kind < 3 ? cw::Stay::weibull(between(0.7, 3), length) : cw::Stay::uniform(length / 2, length * 2);
  }

  cw::Cause cause(const std::string& name) {
    cw::Model model = illness(0.0, 0.0, 0.0, 0.0, name).models[0];
    model.transitions.clear();
    model.states = {{"s0"}};
    const auto count = static_cast<std::size_t>(between(2, 5));
    while (model.states.size() < count) model.states.push_back(state("s" + std::to_string(model.states.size())));
    for (std::size_t from = 0; from < count; ++from) {
      const std::size_t next = (from + 1) % count;
      if (from > 0 && chance(0.5)) {
        model.transitions.push_back({.from = from, .to = next, .stay = stay()});
      } else {
        model.transitions.push_back({from, next, rate(0.5)});
      }
      for (std::size_t to = 0; to < count; ++to) {
        if (to != from && to != next && chance(0.4)) model.transitions.push_back({from, to, rate(1)});
      }
    }
    return {{name}, 0.0, {model}};
  }

 private:
  cw::State state(const std::string& name) {
    cw::State made{name};
    if (chance(0.7)) made.prevalence = rate(0.3);
    if (chance(0.7)) made.excess_mortality = rate(chance(0.2) ? 4 : 0.3);
    if (chance(0.7)) made.disability_weight = rate(0.8);
    return made;
  }

  std::mt19937_64 engine_;
};

TEST_CASE("Stepper and solver agree on random models", "[long]") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Inventor inventor(seed);
    cw::Options options{.simulants = 40'000, .seed = seed, .age_groups = {0, 20, 45}};
    if (inventor.chance(0.25)) options.birth_rate = 0.05;
    if (inventor.chance(0.25)) options.exit_age = 47;
    const cw::Demography people = cohort(inventor.rate(0.1), {std::round(inventor.between(0, 40)), 50});
    const std::vector causes{inventor.cause("first"), inventor.cause("second")};
    const cw::Duration length = cw::years(inventor.between(1, 4));
    const cw::Duration step = cw::days(inventor.between(10, 500));
    cw::Simulation simulation(options, people, causes);
    const cw::Results run = run_to(simulation, std::chrono::minutes(std::llround(length.in_days() * 1440)), step);
    const cw::Agreement agreement = cw::check_agreement(run, cw::expect(options, people, causes, length));
    INFO("seed " << seed << ": " << agreement);
    CHECK(agreement.agrees);
  }
}

TEST_CASE("A disagreement is explained") {
  const cw::Options options{.simulants = 100'000};
  const cw::Results run = simulate(options, cohort(), {illness(0.11)}, 2_years);
  const cw::Agreement agreement = cw::check_agreement(run, cw::expect(options, cohort(), {illness(0.1)}, 2_years));
  CHECK(!agreement);
  check_mentions(agreement.explanation, {"transitions of illness well to ill", "is expected"});
  check_refused([&] { cw::check_agreement(run, cw::expect(options, cohort(), {illness(0.1)}, 3_years)); },
                {"same models"});
}

}  // namespace agreement_test
