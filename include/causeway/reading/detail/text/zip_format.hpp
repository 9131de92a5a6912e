// Hands a zip to the reader.
#pragma once

#include <causeway/reading/detail/input_format/input_sink.hpp>
#include <causeway/reading/detail/text/file_kind.hpp>
#include <causeway/reading/detail/text/zip_archive.hpp>

#include <filesystem>
#include <string>

namespace causeway::detail {

inline bool read_if_zip(const std::filesystem::path& file, InputSink& sink) {
  const std::string start = start_of_file(file);
  if (!starts_as_zip(start) || starts_as_workbook(start)) return false;
  ZipArchive(file).read_into(sink);
  return true;
}

}  // namespace causeway::detail
