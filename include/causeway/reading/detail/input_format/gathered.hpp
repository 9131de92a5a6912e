// All that the files have given, before it is made into variables.
#pragma once

#include <causeway/core/note.hpp>
#include <causeway/core/strata.hpp>
#include <causeway/reading/detail/gbd_exports/export_labels.hpp>
#include <causeway/reading/detail/input_format/locations.hpp>
#include <causeway/reading/detail/input_format/repeats.hpp>
#include <causeway/reading/detail/input_format/variable_names.hpp>
#include <causeway/reading/detail/input_format/variable_rows.hpp>
#include <causeway/reading/detail/text/sex_labels.hpp>

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace causeway::detail {

inline Interval calendar_year(int year) { return {year + 0.0, year + 1.0}; }

/// A row of a GBD export that may be needed.
struct ExportRow {
  PlacedValue amount;
  Interval ages;
  std::uint32_t location;
  std::int16_t year;
  std::int16_t cause;
  ExportMeasure measure;
  ExportMetric metric;
  RowSex sex;
};

/// The notes of a reading. Those on a cause that a run does not take by default wait until a run asks for it.
struct ReadNotes {
  std::vector<Note> general{};
  std::map<int, std::vector<Note>> by_cause{};

  /// The cause is 0 for what concerns none.
  void add(Note::Kind kind, std::string text, int cause = 0) {
    add_once(cause == 0 || is_default_cause(cause) ? general : by_cause[cause], {kind, std::move(text)});
  }
};

/// What the files have given so far. Nothing is worked out until all are read, so their order does not matter.
struct GatheredRows {
  KnownVariables known;
  LocationIndex locations;
  RowsByVariable variables{};
  std::deque<ExportRow> exported{};
  std::vector<int> draw_numbers{};  ///< Those of the first file with draws.
  InputPlace draws_place{};
  std::vector<std::string> unusable{};                           ///< Why an export gave no rows, for each that did not.
  std::map<std::pair<int, std::uint32_t>, std::string> flaws{};  ///< The first error in a cause, by location.
  ReadNotes notes{};

  /// Does some work on a cause's rows. An error in it stops the reading only if runs take that cause by default.
  template <class Work>
  void for_cause(int cause, std::uint32_t location, const Work& work) {
    if (cause == 0 || is_default_cause(cause)) {
      work();
    } else if (!flaws.contains({cause, location})) {
      try {
        work();
      } catch (const Error& error) {
        flaws.emplace(std::pair(cause, location), error.what());
      }
    }
  }

  /// Draw 7 of one variable belongs with draw 7 of another, so tables cannot bring different ones.
  void require_same_draws(const std::vector<int>& numbers, const InputPlace& place) {
    if (draw_numbers.empty()) {
      draw_numbers = numbers;
      draws_place = place;
    }
    if (numbers == draw_numbers) return;
    fail_at(place, "its {} draws (draw_{} to draw_{}) are not the {} of {} (draw_{} to draw_{})", numbers.size(),
            numbers.front(), numbers.back(), draw_numbers.size(), draws_place.describe(), draw_numbers.front(),
            draw_numbers.back());
  }
};

}  // namespace causeway::detail
