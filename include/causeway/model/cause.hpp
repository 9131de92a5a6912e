// A cause: its models, facts and mortality.
#pragma once

#include <causeway/core/note.hpp>
#include <causeway/model/facts.hpp>
#include <causeway/model/model.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <vector>

namespace causeway {

/// A cause of death or disability: one or more independent models that share its facts and its mortality.
struct Cause {
  /// Its name and restrictions.
  CauseFacts facts{};
  /// Its deaths per person-year of the whole population (the CSMR), which are taken out of all-cause mortality.
  Rate mortality = 0.0;
  /// Its models. Their excess mortality is what kills simulants.
  std::vector<Model> models{};
  /// Carried into the results.
  std::vector<Note> notes{};
  /// The share of people in any of its states that have a prevalence, summed over its models. It starts no one there;
  /// validation checks a cause of several models against it.
  std::optional<Rate> prevalence{};
};

namespace detail {

/// In the order of a run's models, as `find_state` takes them.
inline std::vector<const Model*> models_of(const std::vector<Cause>& causes) {
  std::vector<const Model*> models;
  for (const Cause& cause : causes) {
    for (const Model& model : cause.models) models.push_back(&model);
  }
  return models;
}

}  // namespace detail

}  // namespace causeway
