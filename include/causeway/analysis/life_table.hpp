// What a life table shows of a run: who is in each state, the years lived per person, and life expectancies.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/core/detail/build.hpp>
#include <causeway/results/results.hpp>

#include <optional>
#include <string>
#include <vector>

namespace causeway {

/// How many simulants are in one state as time goes by.
struct Occupancy {
  std::string model{};           ///< Empty for the state `alive`, which counts everyone.
  std::string state{};           ///< The state's name.
  std::vector<double> counts{};  ///< At the start, and after each whole year.
};

/// The state `alive`, and then every state of every model. Each count is taken before anything that happens at that
/// very moment, such as a schedule. There are none for results from the shard files of 1.0 and 1.1.
std::vector<Occupancy> occupancy(const Results& results);

/// One total of a run, over the number of simulants at its start.
struct PerPerson {
  std::string measure{};  ///< `years_lived`, `healthy_years`, `cases` or `deaths`.
  std::string cause{};    ///< A cause's name, `all_causes` or `other_causes`.
  double value = 0;       ///< Years or events, for each person.
};

/// The years lived and the healthy years of all causes, and then each cause's cases and deaths. For a cohort that is
/// followed until it has died, the first two are its life expectancy and its healthy life expectancy. Healthy years
/// lack both the simulated YLDs and any other part of `Demography::disability`, and are left out where a disability
/// weight is unknown. There are no rows if the run started with no one.
std::vector<PerPerson> per_person(const Results& results);

/// The years left to someone who lived on at the rates of one calendar year of a run.
struct LifeExpectancy {
  Sex sex = Sex::female;                  ///< Their sex.
  double age = 0;                         ///< Their age in years: the start of an age group.
  int year = 0;                           ///< The calendar year whose rates these are.
  double years = 0;                       ///< The life expectancy.
  std::optional<double> healthy_years{};  ///< By Sullivan's method; empty where a disability weight is unknown.
};

/// Period life expectancies by sex, year and age, wherever the run has people at every later age. Ages from 100 are
/// pooled, and so are younger ones until the pool has a death.
std::vector<LifeExpectancy> life_table(const Results& results);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/analysis/detail/life_tables/life_table.ipp>
#endif
