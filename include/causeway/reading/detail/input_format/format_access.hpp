// How the library makes and uses a `FileFormat`.
#pragma once

#include <causeway/reading/read_options.hpp>

#include <filesystem>

namespace causeway::detail {

struct FormatAccess {
  static constexpr FileFormat of(FileFormat::Reader reader) { return FileFormat(reader); }

  /// False, with nothing read, if the file is of another kind.
  static bool read(FileFormat format, const std::filesystem::path& file, InputSink& sink) {
    return format.read_(file, sink);
  }
};

}  // namespace causeway::detail
