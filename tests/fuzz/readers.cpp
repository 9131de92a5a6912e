// A libFuzzer target for the input readers and `approximate`. It is no part of the CMake build. From the project's
// root:
//
//   clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -DFMT_HEADER_ONLY
//       -Iinclude tests/fuzz/readers.cpp -lzip -o build/fuzz_readers
//   mkdir -p build/corpus && build/fuzz_readers build/corpus tests/fuzz/seeds -max_total_time=240 -len_control=0
//
// Any input must be refused with a `causeway::Error`, or else be written and read back unchanged.
// The numbers in seeds/ are made up.
#include <causeway/gbd/approximate.hpp>
#include <causeway/reading/zip.hpp>
#include <causeway/reporting/write_inputs.hpp>

#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cw = causeway;

namespace {

/// A form feed divides the bytes into files, so that merging is tried too. Each is named as a Vivarium table.
cw::Inputs read(std::string_view bytes, const cw::ReadOptions& options) {
  const bool is_zip = bytes.starts_with("PK");
  if (!is_zip && bytes.find('\f') == std::string_view::npos) return cw::parse_inputs(bytes, options);
  static const auto folder = std::filesystem::temp_directory_path() / ("causeway-fuzz-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  std::vector<std::filesystem::path> files;
  for (const char* name : {"emr_m9310.csv", "population.csv", "prev_c589.csv"}) {
    const std::string_view part = is_zip ? bytes : bytes.substr(0, bytes.find('\f'));
    std::ofstream(files.emplace_back(folder / name), std::ios::binary) << part;
    if (part.size() == bytes.size()) break;
    bytes.remove_prefix(part.size() + 1);
  }
  return cw::read_downloads(files, options);
}

void require_round_trip(const cw::Inputs& inputs) {
  const std::string csv = cw::to_csv(inputs);
  if (cw::to_csv(cw::parse_inputs(csv)) != csv) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  cw::ReadOptions options;
  if (size % 4 == 0) options.location = "Nowhere";
  std::optional<cw::Inputs> inputs;
  try {
    inputs = read(bytes, options);
    inputs = cw::approximate(*inputs);
  } catch (const cw::Error&) {
    if (!inputs) return 0;
  }
  require_round_trip(*inputs);
  return 0;
}
