// Each mistake must stop the compiler with the sentence above it, and with no other error.
#include <causeway/model/model.hpp>

using namespace causeway;

enum class Health : std::uint8_t { well, ill, gone };
enum class Other : std::uint8_t { well, ill };

Model model() {
  using enum Health;
  [[maybe_unused]] const auto first = state<well>("well");
  [[maybe_unused]] const auto second = state<ill>("ill");
#if MISTAKE == 1  // A transition names a state that the model does not declare.
  return Model{"m", first, second, at_rate<ill, gone>(1)};
#elif MISTAKE == 2   // A transition is declared twice.
  return Model{"m", first, second, at_rate<well, ill>(1), after<well, ill>(days(1))};
#elif MISTAKE == 3   // A state is declared twice.
  return Model{"m", first, second, second};
#elif MISTAKE == 4   // All states of a model must come from one enum.
  return Model{"m", first, state<Other::ill>("ill")};
#elif MISTAKE == 5   // A transition must not lead from a state to itself.
  return Model{"m", first, at_rate<well, well>(1)};
#elif MISTAKE == 6   // A model's states must be numbered 0, 1, 2 and so on
  return Model{"m", first, state<gone>("gone")};
#elif MISTAKE == 7   // A state can have only one stay
  return Model{"m", first, second, state<gone>("gone"), after<ill, well>(days(1)), after<ill, gone>(days(2))};
#elif MISTAKE == 8   // Each row of a model must be a state, a transition or an incidence.
  return Model{"m", first, 0.5};
#elif MISTAKE == 9   // A model needs at least one state.
  return Model{"m"};
#elif MISTAKE == 10  // A split needs one proportion for each state it enters
  return Model{"m", first, second, state<gone>("gone"), at_rate<well, ill, gone>(1, 0.5)};
#elif MISTAKE == 11  // A model can have only one incidence row.
  return Model{"m", first, second, incidence<ill>(1), incidence<ill>(2)};
#elif MISTAKE == 12  // A state must be a value of an enum.
  return Model{"m", state<0>("well")};
#elif MISTAKE == 13  // A transition needs a state to leave and a state to enter.
  return Model{"m", first, at_rate<well>(1)};
#elif MISTAKE == 14  // Incidence is among everyone or among one state; add states to enter with also().
  return Model{"m", first, second, incidence<ill, well, ill>(1)};
#elif MISTAKE == 15  // Only at_once and after lead to death
  return Model{"m", first, second, at_rate<ill, death>(1)};
#elif MISTAKE == 16  // Only at_once and after lead to death
  return Model{"m", first, second, scheduled<ill, death>(at_ages({50}))};
#elif MISTAKE == 17  // A state that is left at once can have no other way out.
  return Model{"m", first, second, state<gone>("gone"), at_once<ill, well>(), at_rate<ill, gone>(1)};
#elif MISTAKE == 18  // Only a scheduled transition has attenders.
  return Model{"m", first, second, at_rate<well, ill>(1).same_people("keen")};
#elif MISTAKE == 19  // A transition is declared twice.
  return Model{"m", first, second, at_once<ill, death, death>(0.5, 0.5)};
#elif MISTAKE == 20  // A split needs one proportion for each state it enters
  return Model{"m", first, second, at_once<ill, well, death>(0.02)};
#elif MISTAKE == 21  // Death is not a state; write transition(from, death).
  return Model{cost(death, 1).category, first};
#else
  return Model{"m",
               first,
               second,
               at_rate<well, ill>(1),
               scheduled<well, ill>(at_ages({50})),
               at_once<ill, well, death>(0.9, 0.1)};
#endif
}
