// The model of ischemic stroke.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/gbd/facts.hpp>
#include <causeway/gbd/variables.hpp>
#include <causeway/model/cause.hpp>

#include <cstdint>
#include <optional>

namespace causeway {

/// The states of ischemic stroke: never had one, within 28 days of one, and after that.
enum class Stroke : std::uint8_t { susceptible, acute, post };

/// What the ischemic stroke model needs.
template <RateFunction R = Rate>
struct IschemicStrokeData {
  R incidence;                      ///< First or recurrent strokes per person-year.
  R prevalence;                     ///< The share of people who have had a stroke.
  R mortality;                      ///< Stroke deaths per person-year of the whole population.
  R acute_emr;                      ///< Excess deaths per person-year in the first 28 days.
  R post_emr;                       ///< Excess deaths per person-year after that.
  std::optional<R> acute_weight{};  ///< The disability weight in the first 28 days, if known.
  std::optional<R> post_weight{};   ///< The disability weight after that, if known.
};

/// Ischemic stroke (GBD 2017, cause 495), from rates.
template <RateFunction R>
Cause ischemic_stroke(const IschemicStrokeData<R>& in) {
  using enum Stroke;
  const Model model{
      "ischemic_stroke",
      state<susceptible>("susceptible"),
      state<acute>("acute").excess_mortality(in.acute_emr).disability(in.acute_weight),
      state<post>("post").prevalence(in.prevalence).excess_mortality(in.post_emr).disability(in.post_weight),
      at_rate<susceptible, acute>(in.incidence),
      after<acute, post>(28_days),
      at_rate<post, acute>(in.incidence),
      incidence<acute>(in.incidence),
  };
  return {gbd::ischemic_stroke(), in.mortality, {model}};
}

/// Ischemic stroke, from named inputs. Throws an `Error` that lists what is missing.
Cause ischemic_stroke(const Inputs& inputs);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/causes/detail/ischemic_stroke.ipp>
#endif
