#!/usr/bin/env bash
# Runs clang-tidy, with Clang's warnings as errors, on all C++. Nearly all its time goes on the headers that every file
# includes, so the files are joined into two.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p build/tidy

# Includes each file named on standard input, with a name of its own for its main function.
join_files() {
  echo '#pragma clang diagnostic ignored "-Wreturn-type"  // only main may leave out its return'
  awk -v root="$PWD" '{ printf "#define main main_%d\n#include \"%s/%s\"  // NOLINT\n#undef main\n", NR, root, $0 }'
}
find tests -name '*_test.cpp' | sort | join_files >build/tidy/tests.cpp
# R's headers define short macros, so they go last.
{
  find tests examples -name '*.cpp' ! -path 'tests/*_test.cpp' ! -path 'examples/r/*' | sort -r
  find examples/r -name '*.cpp'
} | join_files >build/tidy/programs.cpp

read -ra libraries <<<"$(pkg-config --cflags eigen3 mpi-cxx python3 libR | sed 's/-I/-isystem/g')"
flags=(-std=c++20 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -Iinclude -Itests "${libraries[@]}"
  -isystem /usr/lib/R/site-library/Rcpp/include -DOMPI_SKIP_MPICXX 
  -DCAUSEWAY_SOURCE_DIR='"."')
printf '%s\n' tests programs | xargs -P 2 -I {} clang-tidy --quiet build/tidy/{}.cpp -- "${flags[@]}"
echo "ok: clang-tidy"
