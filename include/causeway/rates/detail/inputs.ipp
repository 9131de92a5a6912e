// The definitions of <causeway/rates/inputs.hpp>.
#pragma once

#include <causeway/rates/inputs.hpp>

#include <cmath>
#include <memory>
#include <utility>

namespace causeway::detail {

inline void add_draw_to_sums(const std::string& name, std::size_t draw, const std::vector<double>& values,
                             std::vector<Bin>& sums) {
  if (values.size() != sums.size())
    fail("draw {} of {} has {} values for {} bins", draw, name, values.size(), sums.size());
  // A run checks the sign of whatever it takes for a rate, but takes these as they are.
  const bool is_signed = name != "population" && name != "standard_population";
  for (std::size_t bin = 0; bin < sums.size(); ++bin) {
    if (!std::isfinite(values[bin]) || (values[bin] < 0 && !is_signed)) {
      fail("draw {} of {} is {} for {}; it must be finite{}", draw, name, values[bin], describe_cell(sums[bin]),
           is_signed ? "" : " and not negative");
    }
    sums[bin].value += values[bin];
  }
}

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE void Inputs::set(const Table& table) { variables_.insert_or_assign(table.name(), Variable{table, {}}); }

CAUSEWAY_INLINE void Inputs::set(const std::string& name, std::vector<Bin> bins, std::vector<std::vector<double>> draws,
                                 std::string source) {
  if (draws.empty()) detail::fail("{} has no draws", name);
  for (const auto& [other, variable] : variables_) {
    if (other != name && variable.draws && variable.draws->size() != draws.size()) {
      detail::fail("{} has {} draws, but {} has {}", name, draws.size(), other, variable.draws->size());
    }
  }
  for (Bin& bin : bins) bin.value = 0;
  for (std::size_t draw = 0; draw < draws.size(); ++draw) detail::add_draw_to_sums(name, draw, draws[draw], bins);
  for (Bin& bin : bins) bin.value /= static_cast<double>(draws.size());
  Table mean = detail::signed_table(name, std::move(bins), std::move(source));
  variables_.insert_or_assign(name, Variable{std::move(mean), std::make_shared<const Draws>(std::move(draws))});
}

CAUSEWAY_INLINE void Inputs::set(const std::string& name, double value) {
  set(detail::signed_table(name, {{.value = value}}));
}

CAUSEWAY_INLINE void Inputs::erase(std::string_view name) {
  if (const auto found = variables_.find(name); found != variables_.end()) variables_.erase(found);
}

CAUSEWAY_INLINE double Inputs::number(std::string_view name) const {
  const std::vector<Bin>& bins = at(name).bins();
  for (const Bin& bin : bins) {
    if (bin.value != bins.front().value) detail::fail("{} varies by sex, age or year, so it is not one number", name);
  }
  return bins.front().value;
}

CAUSEWAY_INLINE bool Inputs::contains(std::string_view name) const { return variables_.find(name) != variables_.end(); }

CAUSEWAY_INLINE const Table& Inputs::at(std::string_view name) const { return variable(name).mean; }

CAUSEWAY_INLINE std::vector<std::string> Inputs::names() const {
  std::vector<std::string> all;
  all.reserve(variables_.size());
  for (const auto& entry : variables_) all.push_back(entry.first);
  return all;
}

CAUSEWAY_INLINE std::size_t Inputs::draw_count() const {
  for (const auto& entry : variables_) {
    if (entry.second.draws) return entry.second.draws->size();
  }
  return 0;
}

CAUSEWAY_INLINE bool Inputs::has_draws(std::string_view name) const { return variable(name).draws.get() != nullptr; }

CAUSEWAY_INLINE Inputs Inputs::draw(std::size_t index) const {
  if (index >= draw_count()) detail::fail("there is no draw {}: the inputs have {} draws", index, draw_count());
  Inputs single = *this;
  for (const auto& [name, variable] : variables_) {
    if (!variable.draws) continue;
    std::vector<Bin> bins = variable.mean.bins();
    for (std::size_t bin = 0; bin < bins.size(); ++bin) bins[bin].value = (*variable.draws)[index][bin];
    single.set(detail::signed_table(name, std::move(bins), variable.mean.source()));
  }
  return single;
}

CAUSEWAY_INLINE void Inputs::add_note(Note note) { detail::add_once(notes_, std::move(note)); }

CAUSEWAY_INLINE const std::vector<Note>& Inputs::notes() const { return notes_; }

CAUSEWAY_INLINE void detail::add_note_on(Inputs& inputs, int cause_id, Note note) {
  inputs.cause_notes_.push_back(std::move(note));
  inputs.causes_of_notes_.push_back(cause_id);
}

CAUSEWAY_INLINE std::vector<Note> detail::notes_on(const Inputs& inputs, int cause_id) {
  std::vector<Note> found;
  for (std::size_t index = 0; index < inputs.cause_notes_.size(); ++index) {
    if (inputs.causes_of_notes_[index] == cause_id) add_once(found, inputs.cause_notes_[index]);
  }
  return found;
}

CAUSEWAY_INLINE const Inputs::Variable& Inputs::variable(std::string_view name) const {
  const auto found = variables_.find(name);
  if (found == variables_.end()) detail::fail("missing variable: {}", name);
  return found->second;
}

}  // namespace causeway
