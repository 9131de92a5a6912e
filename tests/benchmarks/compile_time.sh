#!/usr/bin/env bash
# Prints how long first_simulation.cpp takes to compile in each form, over a file that uses only Eigen and fmt, and how
# long it then runs in a debug build over a release build. Times are of the processor, and the best of three.
set -eo pipefail
# shellcheck source=.ci/packages.sh
source "$(dirname "$0")/../../.ci/packages.sh"
need g++ make cmake libeigen3-dev libfmt-dev pkg-config
out=$root/build/compile_time
mkdir -p "$out"
cd "$out"

cat >yardstick.cpp <<'END'
#include <Eigen/Core>
#include <fmt/format.h>
int main(int count, char**) { fmt::print("{}\n", Eigen::ArrayXd::LinSpaced(count + 9, 0, 1).exp().sum()); }
END
cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)
add_subdirectory("$root" causeway)
add_executable(first "$root/examples/first_simulation.cpp")
target_link_libraries(first PRIVATE causeway::compiled)
END

seconds() {
  local TIMEFORMAT='%U %S'
  for _ in 1 2 3; do { time "$@" >/dev/null; } 2>&1; done | awk '{ print $1 + $2 }' | sort -g | head -n 1
}
report() { awk -v what="$1" -v own="$2" -v base="$3" 'BEGIN { printf "%-42s %6.2f s %6.2f times\n", what, own, own / base }'; }

read -ra compiler <<<"${CXX:-g++} -std=c++20 -O2 $(pkg-config --cflags eigen3) -c -o timed.o"
program=("-I$root/include" "$root/examples/first_simulation.cpp")
yardstick=$(seconds "${compiler[@]}" -DFMT_HEADER_ONLY yardstick.cpp)
report "Compiling Eigen and fmt alone" "$yardstick" "$yardstick"
report "Compiling the program, header-only" "$(seconds "${compiler[@]}" -DFMT_HEADER_ONLY "${program[@]}")" "$yardstick"
report "Compiling it against causeway::compiled" "$(seconds "${compiler[@]}" -DCAUSEWAY_COMPILED "${program[@]}")" "$yardstick"

for type in Release Debug; do
  cmake -S . -B $type -DCMAKE_BUILD_TYPE=$type >/dev/null
  cmake --build $type --parallel 2 >/dev/null
done
release=$(seconds Release/first)
report "Running it, release build" "$release" "$release"
report "Running it, debug build" "$(seconds Debug/first)" "$release"
