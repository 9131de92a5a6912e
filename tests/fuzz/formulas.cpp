// A libFuzzer target for the parser of formulas. It is no part of the CMake build. From the project's root:
//
//   clang++ -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -DFMT_HEADER_ONLY
//       -Iinclude tests/fuzz/formulas.cpp -o build/fuzz_formulas
//   mkdir -p build/formulas && build/fuzz_formulas build/formulas tests/fuzz/formulas -max_total_time=60
//
// Any input must be refused with a `causeway::Error`, or else give a formula within the limits that has a value.
#include <causeway/study_files/detail/formula_parser.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace stated = causeway::detail::stated;
  const std::string text(data, data + size);
  const auto meaning = [](const std::string& name) {
    return stated::Term{name.size() % 2 == 1 ? causeway::person::age : causeway::person::year, name.size()};
  };
  std::size_t depth = 0;
  std::optional<stated::Term> term;
  try {
    term = stated::FormulaParser(text, meaning, depth).parse();
  } catch (const causeway::Error&) {
    if (depth != 0) std::abort();
    return 0;
  }
  if (depth != 0 || term->size > stated::most_formula_terms) std::abort();
  term->rate(causeway::Sex::male, 50, 2020);
  return 0;
}
