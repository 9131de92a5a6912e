#pragma once

#include <causeway/core/error.hpp>
#include <causeway/core/note.hpp>
#include <causeway/rates/table.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway {

/// Named variables, such as `incidence_c495`, each a table with or without draws, and notes on where they came from.
class Inputs {
 public:
  /// Adds a variable under the table's name, or replaces it.
  void set(const Table& table) { variables_.insert_or_assign(table.name(), Variable{table, nullptr}); }

  /// Adds or replaces a variable with draws: `draws[d][b]` is draw `d` of bin `b`. The bins' own values are replaced
  /// by the mean of the draws. Throws `Error` if another variable has a different number of draws.
  void set(const std::string& name, std::vector<Bin> bins, std::vector<std::vector<double>> draws) {
    if (draws.empty()) detail::fail("{} has no draws", name);
    for (const auto& [other, variable] : variables_) {
      if (other != name && variable.draws && variable.draws->size() != draws.size()) {
        detail::fail("{} has {} draws, but {} has {}", name, draws.size(), other, variable.draws->size());
      }
    }
    for (Bin& bin : bins) bin.value = 0;
    for (std::size_t draw = 0; draw < draws.size(); ++draw) add_draw(name, draw, draws[draw], bins);
    for (Bin& bin : bins) bin.value /= static_cast<double>(draws.size());
    Table mean(name, std::move(bins));
    variables_.insert_or_assign(name, Variable{std::move(mean), std::make_shared<const Draws>(std::move(draws))});
  }

  /// Whether there is a variable of this name.
  [[nodiscard]] bool contains(std::string_view name) const { return variables_.find(name) != variables_.end(); }

  /// A variable; the mean, if it has draws. Throws `Error` if there is none of this name.
  [[nodiscard]] const Table& at(std::string_view name) const { return variable(name).mean; }

  /// The variables' names, in alphabetical order.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    all.reserve(variables_.size());
    for (const auto& entry : variables_) all.push_back(entry.first);
    return all;
  }

  /// The number of draws, or 0 if no variable has any.
  [[nodiscard]] std::size_t draw_count() const {
    for (const auto& entry : variables_) {
      if (entry.second.draws) return entry.second.draws->size();
    }
    return 0;
  }

  /// Whether a variable has draws. Throws `Error` if there is none of this name.
  [[nodiscard]] bool has_draws(std::string_view name) const { return variable(name).draws != nullptr; }

  /// The inputs of one draw, counted from 0. Variables without draws keep their one value.
  [[nodiscard]] Inputs draw(std::size_t index) const {
    if (index >= draw_count()) detail::fail("there is no draw {}: the inputs have {} draws", index, draw_count());
    Inputs single = *this;
    for (const auto& [name, variable] : variables_) {
      if (!variable.draws) continue;
      std::vector<Bin> bins = variable.mean.bins();
      for (std::size_t bin = 0; bin < bins.size(); ++bin) bins[bin].value = (*variable.draws)[index][bin];
      single.set(Table(name, std::move(bins)));
    }
    return single;
  }

  /// Records a note, unless the same one is there. Whatever is built from the inputs carries it on.
  void add_note(Note note) { detail::add_once(notes_, std::move(note)); }

  /// What was assumed or noticed while the inputs were read or derived.
  [[nodiscard]] const std::vector<Note>& notes() const { return notes_; }

 private:
  using Draws = std::vector<std::vector<double>>;

  struct Variable {
    Table mean;
    std::shared_ptr<const Draws> draws;
  };

  static void add_draw(const std::string& name, std::size_t draw, const std::vector<double>& values,
                       std::vector<Bin>& sums) {
    if (values.size() != sums.size()) {
      detail::fail("draw {} of {} has {} values for {} bins", draw, name, values.size(), sums.size());
    }
    for (std::size_t bin = 0; bin < sums.size(); ++bin) {
      if (!(values[bin] >= 0)) {
        detail::fail("draw {} of {} is {} for {}; it must be finite and not negative", draw, name, values[bin],
                     detail::describe_cell(sums[bin]));
      }
      sums[bin].value += values[bin];
    }
  }

  [[nodiscard]] const Variable& variable(std::string_view name) const {
    const auto found = variables_.find(name);
    if (found == variables_.end()) detail::fail("missing variable: {}", name);
    return found->second;
  }

  std::map<std::string, Variable, std::less<>> variables_;
  std::vector<Note> notes_;
};

}  // namespace causeway
