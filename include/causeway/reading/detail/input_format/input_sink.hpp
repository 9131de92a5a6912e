// The seam between the reader and the formats that need other libraries, so that neither compiles the other.
#pragma once

#include <causeway/reading/read_options.hpp>

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace causeway::detail {

/// Fills a buffer and returns how many bytes it wrote, which is 0 only at the end.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;

struct StoredNode;

/// One field of a stored table's rows: `count` doubles, or `count` texts of `text_bytes` each.
struct StoredField {
  std::string name{};
  std::string pickled_columns{};  ///< The names of the data frame's columns that it holds.
  std::size_t offset = 0;
  std::size_t count = 1;
  std::size_t text_bytes = 0;
  std::shared_ptr<const StoredNode> categories{};  ///< If the numbers are codes, the table that they index.
};

/// What an artifact holds under a key: the rows of a pandas table, or JSON if there are no fields.
struct StoredNode {
  std::string bytes{};
  std::size_t row_bytes = 0;
  std::vector<StoredField> fields{};
  std::string pickled_info{};  ///< Holds the name of the field `index`, if it has one.
};

/// An open Vivarium artifact.
struct StoredArtifact {
  std::string name;
  std::vector<std::string> keys;
  std::function<StoredNode(const std::string& key)> load;
};

/// Takes what a format has unpacked.
class InputSink {
 public:
  /// `name` is for messages, and `stem` stands for the variable if no column does.
  virtual void read_csv(const std::string& name, const std::string& stem, ByteSource source) = 0;
  virtual void read_artifact(const StoredArtifact& artifact) = 0;
  virtual void warn(std::string text) = 0;

 protected:
  ~InputSink() = default;
};

/// How the library makes and uses a `FileFormat`.
struct FormatAccess {
  static constexpr FileFormat of(FileFormat::Reader reader) { return FileFormat(reader); }

  /// False, with nothing read, if the file is of another kind.
  static bool read(FileFormat format, const std::filesystem::path& file, InputSink& sink) {
    return format.read_(file, sink);
  }
};

}  // namespace causeway::detail
