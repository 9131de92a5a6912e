// Named variables with their draws, as causes and studies read them.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/error.hpp>
#include <causeway/core/note.hpp>
#include <causeway/rates/table.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace causeway {

class Inputs;

namespace detail {

// Notes that matter only to a run of the GBD cause with this id, such as why its rows could not be used.
void add_note_on(Inputs& inputs, int cause_id, Note note);
std::vector<Note> notes_on(const Inputs& inputs, int cause_id);

}  // namespace detail

/// Named variables, such as `incidence_c495`, each a table with or without draws, and notes on where they came from.
class Inputs {
 public:
  /// Adds a variable under the table's name, or replaces it.
  void set(const Table& table);

  /// Adds or replaces a variable with draws: `draws[d][b]` is draw `d` of bin `b`. The bins' values are replaced
  /// by the mean of the draws. Throws `Error` if another variable has a different number of draws. `source` is as in
  /// `Table`. Draws may be negative, as a coefficient's are, but for a population; a run refuses them as rates.
  void set(const std::string& name, std::vector<Bin> bins, std::vector<std::vector<double>> draws,
           std::string source = {});

  /// Adds or replaces a variable that has one value for everyone, of either sign.
  void set(const std::string& name, double value);

  /// Removes a variable, if there is one of this name.
  void erase(std::string_view name);

  /// Whether there is a variable of this name.
  [[nodiscard]] bool contains(std::string_view name) const;

  /// A variable; the mean, if it has draws. Throws `Error` if there is none of this name.
  [[nodiscard]] const Table& at(std::string_view name) const;

  /// The one value of a variable. Throws `Error` if there is none of this name, or if it varies.
  [[nodiscard]] double number(std::string_view name) const;

  /// The variables' names, in alphabetical order.
  [[nodiscard]] std::vector<std::string> names() const;

  /// The number of draws, or 0 if no variable has any.
  [[nodiscard]] std::size_t draw_count() const;

  /// Whether a variable has draws. Throws `Error` if there is none of this name.
  [[nodiscard]] bool has_draws(std::string_view name) const;

  /// The inputs of one draw, counted from 0. Variables without draws keep their one value.
  [[nodiscard]] Inputs draw(std::size_t index) const;

  /// Records a note, unless the same one is there. Whatever is built from the inputs carries it on.
  void add_note(Note note);

  /// What was assumed or noticed while the inputs were read or derived.
  [[nodiscard]] const std::vector<Note>& notes() const;

 private:
  friend void detail::add_note_on(Inputs& inputs, int cause_id, Note note);
  friend std::vector<Note> detail::notes_on(const Inputs& inputs, int cause_id);

  using Draws = std::vector<std::vector<double>>;

  struct Variable {
    Table mean;
    std::shared_ptr<const Draws> draws;
  };

  [[nodiscard]] const Variable& variable(std::string_view name) const;

  std::map<std::string, Variable, std::less<>> variables_;
  std::vector<Note> notes_;
  std::vector<Note> cause_notes_;
  std::vector<int> causes_of_notes_;
};

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/rates/detail/inputs.ipp>
#endif
