#pragma once

#include <causeway/analysis/detail/solver/compartment.hpp>

#include <cstddef>
#include <vector>

namespace causeway::detail {

/// Finds how many enter each state in a step, when some of those pass on to other states within the same step.
/// It is one small linear system for each cohort, solved for all at once.
class Inflows {
 public:
  Inflows(std::size_t states, Eigen::Index cohorts)
      : entrants(states, ByCohort::Zero(cohorts)), passed_(states * states), linked_(states * states) {}

  void clear() {
    for (ByCohort& count : entrants) count.setZero();
    linked_.assign(linked_.size(), 0);
  }

  /// This share of the entrants to `from` go on to enter `to`.
  template <class Share>
  void pass_on(std::size_t from, std::size_t to, const Share& share) {
    if (linked(from, to)) {
      passed(from, to) += share;
    } else {
      passed(from, to) = share;
      linked_[from * entrants.size() + to] = 1;
    }
  }

  /// Gaussian elimination. Shares are not negative and sum to less than 1, so it needs no pivoting.
  void solve() {
    const std::size_t count = entrants.size();
    for (std::size_t state = 0; state < count; ++state) {
      if (linked(state, state)) {
        const ByCohort returns = (1 - passed(state, state)).cwiseMax(1e-15).inverse();
        entrants[state] *= returns;
        for (std::size_t from = state + 1; from < count; ++from) {
          if (linked(from, state)) passed(from, state) *= returns;
        }
      }
      for (std::size_t to = state + 1; to < count; ++to) {
        if (linked(state, to)) substitute(state, to);
      }
    }
    for (std::size_t state = count; state-- > 0;) {
      for (std::size_t from = state + 1; from < count; ++from) {
        if (linked(from, state)) entrants[state] += passed(from, state) * entrants[from];
      }
    }
  }

  /// By state. Before `solve`, those who come from where they were at the start of the step; after it, all.
  std::vector<ByCohort> entrants;

 private:
  [[nodiscard]] bool linked(std::size_t from, std::size_t to) const {
    return linked_[from * entrants.size() + to] != 0;
  }
  ByCohort& passed(std::size_t from, std::size_t to) { return passed_[from * entrants.size() + to]; }

  void substitute(std::size_t state, std::size_t to) {
    entrants[to] += passed(state, to) * entrants[state];
    for (std::size_t from = state + 1; from < entrants.size(); ++from) {
      if (linked(from, state)) pass_on(from, to, passed(state, to) * passed(from, state));
    }
  }

  std::vector<ByCohort> passed_;
  std::vector<char> linked_;
};

}  // namespace causeway::detail
