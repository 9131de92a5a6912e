#!/usr/bin/env bash
# Compiles each public header alone, in the header-only form. The arguments are Clang and its flags.
set -euo pipefail
cd "$(dirname "$0")/../../include"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Eigen and fmt would take most of the time.
printf '#include <Eigen/Core>\n#include <fmt/format.h>\n' >"$scratch/others.hpp"
"$@" -std=c++20 -fpch-instantiate-templates "$scratch/others.hpp" -o "$scratch/others.pch"
# The old paths under io only include another header, and the consumers' test compiles them.
find causeway -name '*.hpp' ! -path '*/detail/*' ! -path 'causeway/io/*' -print0 |
  xargs -0 -P 2 -I {} "$@" -std=c++20 -I. -fsyntax-only -include-pch "$scratch/others.pch" -include {} -x c++ /dev/null
echo "ok: every header compiles alone"
