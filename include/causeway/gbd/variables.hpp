// Reads a cause's rates, and the demography, from variables named in GBD's way.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/note.hpp>
#include <causeway/gbd/sequelae.hpp>
#include <causeway/model/cause.hpp>
#include <causeway/model/demography.hpp>
#include <causeway/rates/inputs.hpp>
#include <causeway/rates/rate.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {
namespace gbd {

/// Reads one cause's variables from named inputs by GBD's conventions. It gathers what is missing, so that `finish`
/// can list it all at once. It refers to `inputs`, which must outlive it.
class Variables {
 public:
  /// Starts on the cause with these facts.
  Variables(const Inputs& inputs, CauseFacts facts);

  /// A variable that must be there, in its own unit.
  Rate required(const std::string& name);

  /// A variable, or `fallback` with a note that it was used.
  Rate or_default(const std::string& name, const Rate& fallback);

  /// The cause's deaths per person-year of the whole population: `csmr_cN`, or else `deaths_cN / population`.
  Rate mortality();

  /// A state's prevalence, from 0 to 1: the sum over its sequelae. The variable `whole` may stand in for them.
  Rate prevalence(const std::vector<int>& sequela_ids, const std::string& whole);

  /// A state's disability weight, from 0 to 1: the mean over its sequelae, weighted by their prevalences.
  /// Without all of those it is `disability_weight_cN`, and without that it is empty, with a note.
  std::optional<Rate> disability_weight(const std::vector<int>& sequela_ids);

  /// Those of these sequelae whose prevalence the inputs give.
  [[nodiscard]] std::vector<int> given(std::vector<int> sequela_ids) const;

  /// Returns `built`, a `Cause` or a `Demography`, with the inputs' notes and those gathered here.
  /// Throws an `Error` that lists every missing variable, if there are any.
  template <class Built>
  [[nodiscard]] Built finish(Built built) const {
    conclude(built.notes);
    return built;
  }

 private:
  void conclude(std::vector<Note>& notes) const;
  static std::string prevalence_name(int id);

  template <class Term>
  static Rate sum(const std::vector<int>& ids, const Term& term) {
    Rate total = 0.0;
    for (const int& id : ids) total = &id == ids.data() ? term(id) : total + term(id);
    return total;
  }

  /// GBD publishes rates per 100,000, so that slip is likely.
  const Table& checked_for_unit(const std::string& name);

  [[nodiscard]] bool has_cases(const std::vector<int>& ids) const;

  Rate mean_weight(const std::vector<int>& ids);

  void note(Note::Kind kind, std::string text);

  const Inputs* inputs_;
  CauseFacts facts_;
  std::vector<std::string> missing_;
  std::vector<Note> notes_;
};

}  // namespace gbd

/// The demography in named inputs: `population`, `csmr_c294` or `deaths_c294`, and any `life_expectancy` and
/// `disability`. It carries the inputs' notes. Throws an `Error` that lists what is missing.
Demography demography(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/gbd/detail/variables.ipp>
#endif
