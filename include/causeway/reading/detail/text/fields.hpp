// Splits a row of CSV into its fields.
#pragma once

#include <causeway/reading/detail/text/text.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// One row of CSV, split into fields. Blanks are dropped around a field but kept inside its quotes.
class CsvFields {
 public:
  enum class Quotes : std::uint8_t { closed, open, misplaced };

  /// The fields may point into `row`. A field with text after its closing quote is taken as it is written.
  Quotes split(std::string_view row, char separator) {
    fields_.clear();
    unquoted_.clear();
    unquoted_.reserve(row.size());  // so that appending moves no earlier field
    Quotes quotes = Quotes::closed;
    for (std::size_t start = 0; start <= row.size();) {
      if (separator == ' ') start = row.find_first_not_of(' ', start);  // any number of them align the columns
      if (start == std::string_view::npos) break;
      std::size_t end = (std::min)(row.find(separator, start), row.size());
      std::string_view field = without_blanks(row.substr(start, end - start));
      if (field.starts_with('"')) {
        const std::size_t first = unquoted_.size();
        const std::size_t after = unquote(row, row.find('"', start) + 1);
        if (after == std::string_view::npos) return Quotes::open;
        end = (std::min)(row.find(separator, after), row.size());
        if (without_blanks(row.substr(after, end - after)).empty()) {
          field = std::string_view(unquoted_).substr(first);
        } else {
          field = row.substr(start, end - start);
          quotes = Quotes::misplaced;
        }
      }
      fields_.push_back(field);
      start = end + 1;
    }
    return quotes;
  }

  void drop_first() { fields_.erase(fields_.begin()); }

  [[nodiscard]] std::size_t size() const { return fields_.size(); }

  /// The number of fields up to the last that is not empty.
  [[nodiscard]] std::size_t filled_size() const {
    std::size_t count = size();
    while (count > 0 && (*this)[count - 1].empty()) --count;
    return count;
  }

  /// Empty past the last field.
  [[nodiscard]] std::string_view exact(std::size_t index) const { return index < size() ? fields_[index] : ""; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const { return without_blanks(exact(index)); }

 private:
  /// Copies the text that starts at `at`, and returns the position after its closing quote.
  std::size_t unquote(std::string_view row, std::size_t at) {
    for (auto quote = row.find('"', at); quote != std::string_view::npos; quote = row.find('"', at)) {
      unquoted_ += row.substr(at, quote - at);
      if (!row.substr(quote).starts_with("\"\"")) return quote + 1;
      unquoted_ += '"';
      at = quote + 2;
    }
    return std::string_view::npos;
  }

  std::vector<std::string_view> fields_;
  std::string unquoted_;
};

}  // namespace causeway::detail
