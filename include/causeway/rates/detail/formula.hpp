// What a `Rate` holds: how to evaluate it, its name, and where it changes.
#pragma once

#include <causeway/rates/table.hpp>

#include <functional>
#include <string>
#include <vector>

namespace causeway {

class Rate;

namespace detail {

/// Where a rate changes, which tells the compile stage where to sample it.
struct Shape {
  std::vector<double> age_edges{};
  std::vector<double> year_edges{};
  bool smooth_in_age = false;
  bool smooth_in_year = false;
  std::vector<Table> tables{};
  bool straight = false;  ///< A straight line in age between its edges.

  [[nodiscard]] bool is_constant() const {
    return age_edges.empty() && year_edges.empty() && !smooth_in_age && !smooth_in_year;
  }
};

/// How tightly a name binds, so that formulas print with the brackets they need and no more.
enum class Binding { sum, product, atom };

using RateCallable = std::function<double(Sex, double, double)>;

struct Formula {
  RateCallable evaluate;
  std::string name;
  Shape shape{};
  Binding binding = Binding::atom;
};

inline const Formula& formula_of(const Rate& rate);

}  // namespace detail

}  // namespace causeway
