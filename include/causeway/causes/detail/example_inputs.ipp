// The definitions of <causeway/causes/example_inputs.hpp>.
#pragma once

#include <causeway/causes/detail/made_up_people.hpp>
#include <causeway/causes/example_inputs.hpp>

#include <utility>

namespace causeway {

CAUSEWAY_INLINE Inputs example_inputs() {
  detail::NamedBins bins;
  for (const Sex sex : detail::sexes) detail::MadeUpPeople(sex, bins).add_all_ages();
  double people = 0;
  for (const Bin& bin : bins["population"]) people += bin.value;
  for (Bin& bin : bins["population"]) bin.value = std::round(bin.value * 1e7 / people);

  Inputs inputs;
  for (const std::string& name : bins.names) inputs.set(Table(name, std::move(bins[name])));
  inputs.add_note(
      {Note::Kind::warning, "These are the built-in example inputs. They are made up and describe no real place."});
  return inputs;
}

}  // namespace causeway
