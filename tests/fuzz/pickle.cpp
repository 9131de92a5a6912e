// A libFuzzer target for the parser of an artifact's pickled names. It is no part of the CMake build. From the
// project's root:
//
//   clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -DFMT_HEADER_ONLY
//       -Iinclude tests/fuzz/pickle.cpp -o build/fuzz_pickle
//   mkdir -p build/pickles && build/fuzz_pickle build/pickles tests/fuzz/pickles -max_total_time=60
//
// Any input must be refused with a `causeway::Error`, or else give names that stay within the limit.
#include <causeway/reading/detail/artifacts/pickle.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::size_t bytes = 0;
  try {
    const std::string pickle(data, data + size);
    for (const std::string& name : causeway::detail::pickled_values(pickle)) bytes += name.size() + 1;
  } catch (const causeway::Error&) {
    return 0;
  }
  if (bytes > causeway::detail::most_artifact_attribute_bytes) std::abort();
  return 0;
}
