// The reference simulator: one person at a time, in plain floating point, with no code of the library's.
#pragma once

#include <reference/world.hpp>

namespace reference {

enum class Count : std::uint8_t { person_time, moves, deaths, ylls, ylds, costs, exposure, qalys };

/// Something that is counted. The YLDs and YLLs of no model are those of all; for costs, `place.from` is the category,
/// and for exposure the risk.
struct Quantity {
  Count count = Count::person_time;
  Arrow place{};
};

/// The parts of a run that each quantity is summed over. The first four years each have their own.
enum Part : std::size_t {
  whole,
  discounted,
  females,
  males,
  young,
  old,
  first_year,
  later_years = first_year + 4,
  parts
};

/// Sums over families. A founder and all their descendants make one, since only families are independent.
struct Sums {
  double values = 0;
  double sizes = 0;  ///< Of absolute values.
  double squares = 0;
};

/// Where a quantity's sums for a part stand in what `simulate` gives.
std::size_t slot(const Quantity& quantity, std::size_t part);

std::vector<Sums> simulate(const World& world, int founders, std::uint64_t seed);

}  // namespace reference
