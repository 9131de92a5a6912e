#pragma once

#include <support/catch.hpp>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <random>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace support {

/// A file of the data that cannot be redistributed, under the folder that CAUSEWAY_TEST_DATA names.
/// If it is absent, this prints the word that makes CTest report the test as skipped.
inline std::optional<std::filesystem::path> external_file(std::string_view relative) {
  const char* folder = std::getenv("CAUSEWAY_TEST_DATA");
  if (folder != nullptr && std::filesystem::exists(std::filesystem::path(folder) / relative)) {
    return std::filesystem::path(folder) / relative;
  }
  std::cout << "SKIPPED: no " << relative << " under CAUSEWAY_TEST_DATA\n";
  return std::nullopt;
}

/// A file's bytes.
inline std::string contents(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

/// The fields of each line after the header, for text with no quotes.
inline std::vector<std::vector<std::string>> csv_rows(const std::string& text) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(text.substr(text.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    rows.emplace_back();
    std::istringstream fields(line + ',');
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
  }
  return rows;
}

/// A new empty folder that is removed with this object.
class Scratch {
 public:
  Scratch() : path_(std::filesystem::temp_directory_path() / ("causeway-" + std::to_string(std::random_device{}()))) {
    std::filesystem::create_directories(path_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Writes a file in the folder and returns its path.
  [[nodiscard]] std::filesystem::path write(std::string_view name, std::string_view bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace support
