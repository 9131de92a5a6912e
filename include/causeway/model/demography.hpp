#pragma once

#include <causeway/core/note.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <vector>

namespace causeway {

/// Years of life left at each age in the GBD 2019 reference life table (Institute for Health Metrics and Evaluation):
/// linear between its ages and flat past 95.
inline Rate reference_life_expectancy() {
  return interpolated({{0, 88.8718951},   {1, 88.00051053},  {5, 84.03008056},  {10, 79.04633476}, {15, 74.0665492},
                       {20, 69.10756792}, {25, 64.14930031}, {30, 59.1962771},  {35, 54.25261364}, {40, 49.31739311},
                       {45, 44.43332057}, {50, 39.63473787}, {55, 34.91488095}, {60, 30.25343822}, {65, 25.68089534},
                       {70, 21.28820012}, {75, 17.10351469}, {80, 13.23872477}, {85, 9.990181244}, {90, 7.617724915},
                       {95, 5.922359078}})
      .named("GBD 2019 reference life table");
}

/// The population that causes act on.
struct Demography {
  /// Deaths from all causes per person-year. Each simulated cause's own mortality is taken out of it.
  Rate mortality = 0.0;
  /// People in each bin. Not needed when the caller adds all the simulants.
  std::optional<Table> population{};
  /// Years of life lost by a death at each age.
  Rate life_expectancy = reference_life_expectancy();
  /// Carried into the results.
  std::vector<Note> notes{};
};

}  // namespace causeway
