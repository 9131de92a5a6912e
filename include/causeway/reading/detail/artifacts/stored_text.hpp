// Gives a table or a number from an artifact as CSV text, so that it is read by the same rules as any other table.
#pragma once

#include <causeway/reading/detail/artifacts/pickle.hpp>
#include <causeway/reading/detail/artifacts/risk_keys.hpp>
#include <causeway/reading/detail/input_format/input_sink.hpp>
#include <causeway/reading/detail/text/header.hpp>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace causeway::detail {

/// A `ByteSource`. Numbers are written so that they read back exactly.
class StoredText {
 public:
  StoredText(StoredNode node, std::string_view variable) : node_(std::move(node)) {
    if (node_.fields.empty()) {
      const std::string_view measure = risk_measure_of(variable);
      const std::string_view json = without_blanks(node_.bytes);
      const bool is_number = parse_plain_number(json).has_value();
      if (!is_number && !is_one_of(measure, {"distribution", "tmred"}))
        fail("it is JSON, and neither a table nor a number");
      pending_ = is_number ? fmt::format("value\n{}\n", json) : risk_json_as_csv(measure, json);
      node_.bytes.clear();
      return;
    }
    std::vector<std::string> names;
    for (const StoredField& field : node_.fields) {
      const std::vector<std::string> columns =
          field.name == "index" ? index_name() : pickled_values(field.pickled_columns);
      if (columns.size() != field.count)
        fail("its field {} has {} columns but {} names", in_quotes(field.name), field.count, columns.size());
      names.insert(names.end(), columns.begin(), columns.end());
    }
    name_the_values(names);
    for (const std::string& name : names) add_text(name);
    pending_.back() = '\n';
  }

  std::size_t operator()(char* buffer, std::size_t size) {
    for (; pending_.size() < size && next_row_ < node_.bytes.size(); next_row_ += node_.row_bytes) {
      for (const StoredField& field : node_.fields) {
        for (std::size_t column = 0; column < field.count; ++column) add_cell(node_, next_row_, field, column);
      }
      pending_.back() = '\n';
    }
    const std::size_t count = pending_.copy(buffer, size);
    pending_.erase(0, count);
    return count;
  }

 private:
  /// An index of one level is stored as the field `index`. One of several levels is stored as columns.
  [[nodiscard]] std::vector<std::string> index_name() const {
    if (!has_text(node_.pickled_info, "index_name")) return {""};
    const std::vector<std::string> info = pickled_values(node_.pickled_info);
    const auto key = std::find(info.begin(), info.end(), "index_name");
    return {std::distance(key, info.end()) >= 2 ? *std::next(key) : ""};
  }

  /// The key says what a table holds, so its one column of values may have any name.
  static void name_the_values(std::vector<std::string>& names) {
    const auto holds_values = [](const std::string& name) {
      return !is_one_of(name, {"", "parameter", "affected_entity", "affected_measure"}) && !is_key_column(name);
    };
    const auto first = std::ranges::find_if(names, holds_values);
    if (std::count_if(first, names.end(), holds_values) == 1 && !first->starts_with("draw_")) *first = "value";
  }

  void add_text(std::string_view raw) {
    std::string text(raw.substr(0, raw.find('\0')));
    for (const std::string_view line_end : {"\n", "\r"}) replace_each(text, line_end, " ");
    replace_each(text, "\"", "\"\"");
    pending_.append("\"").append(text).append("\",");
  }

  void add_cell(const StoredNode& node, std::size_t row, const StoredField& field, std::size_t column) {
    const std::string_view bytes = std::string_view(node.bytes).substr(row + field.offset);
    if (field.text_bytes > 0) {
      add_text(bytes.substr(column * field.text_bytes, field.text_bytes));
      return;
    }
    double number = 0;
    std::memcpy(&number, bytes.data() + column * sizeof number, sizeof number);
    if (!field.categories) {
      fmt::format_to(std::back_inserter(pending_), "{},", number);
      return;
    }
    const StoredNode& labels = *field.categories;
    const std::size_t count = labels.bytes.size() / labels.row_bytes;
    if (number >= 0 && number < static_cast<double>(count)) {
      add_cell(labels, static_cast<std::size_t>(number) * labels.row_bytes, labels.fields.back(), 0);
    } else {
      pending_ += "nan,";  // not empty, which would stand for everyone
    }
  }

  StoredNode node_;
  std::size_t next_row_ = 0;
  std::string pending_;
};

}  // namespace causeway::detail
