// Hands a Vivarium artifact to the reader.
#pragma once

#include <causeway/reading/detail/artifacts/hdf_file.hpp>
#include <causeway/reading/detail/input_format/input_sink.hpp>
#include <causeway/reading/detail/text/file_kind.hpp>

#include <filesystem>
#include <string>

namespace causeway::detail {

inline bool read_if_artifact(const std::filesystem::path& file, InputSink& sink) {
  if (!starts_as_hdf(start_of_file(file))) return false;
  const hdf::File stored(file.string());
  sink.read_artifact({file.string(), stored.keys(), [&](const std::string& key) { return stored.load(key); }});
  return true;
}

}  // namespace causeway::detail
