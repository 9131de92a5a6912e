// How input files are read: which location, under which names, and in which formats.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace causeway {

namespace detail {
class InputSink;
struct FormatAccess;
}  // namespace detail

/// A kind of file besides CSV: `zip_format` or `artifact_format`. Each has its header, and needs a library.
class FileFormat {
 private:
  friend struct detail::FormatAccess;

  using Reader = bool (*)(const std::filesystem::path& file, detail::InputSink& sink);

  constexpr explicit FileFormat(Reader read) : read_(read) {}

  Reader read_;
};

/// How to read input files.
struct ReadOptions {
  /// The location to keep, by name or GBD id. Needed only where the files hold more than one.
  std::optional<std::string> location{};
  /// Names of variables that only the caller reads, which then get no warning as unknown.
  std::vector<std::string> own_variables{};
  /// Columns, variables, scenarios or locations to rename: the name in the file, and the name to read it under.
  /// `"population*1000"` also multiplies its numbers and `"csmr_c294/100000"` divides them; `"population@female"` says
  /// that the column is for one sex. `"people.csv:Value"` names a column of one file, and `"*:Value"` that of each.
  std::vector<std::pair<std::string, std::string>> columns{};
  /// Keys of Vivarium artifacts, such as `cause.angina.prevalence`, each with the variable that it holds.
  std::vector<std::pair<std::string, std::string>> keys{};
  /// The kinds of file to read besides CSV.
  std::vector<FileFormat> formats{};
  /// `'.'` or `','`: the decimal mark in files whose numbers do not show theirs, so that `8,000` can be read.
  std::optional<char> decimal_mark{};
};

}  // namespace causeway
