#!/usr/bin/env bash
# Installs the build folder that is the argument, and uses Causeway from outside the checkout in four ways.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The prefix is moved, to show that nothing in it depends on where it was put.
cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/prefix"
cd "$scratch"
prefix/bin/causeway --version
cp -r "$root/tests/consumers" consumer

mkdir repository
cp -r "$root"/{include,examples,tests,.cmake,CMakeLists.txt} repository
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@invalid -c commit.gpgsign=false commit -qm copy

for way in find_package add_subdirectory FetchContent; do
  cmake -S consumer -B "$way" -DWAY="$way" -DCAUSEWAY="$scratch/repository" -DCMAKE_PREFIX_PATH="$scratch/prefix" \
    --no-warn-unused-cli >/dev/null
  cmake --build "$way" >/dev/null
  "$way/consumer"
  echo "ok: $way"
done

# Two translation units with every header in each, so that a definition that lacks `inline` fails to link. Headers that
# need MPI or libzip are left out. The macros are those of <windows.h>, which comes after the standard library.
{
  echo '#include <bits/stdc++.h>'
  echo '#define min(a, b) (((a) < (b)) ? (a) : (b))'
  echo '#define max(a, b) (((a) > (b)) ? (a) : (b))'
  (cd prefix/include && find causeway -name '*.hpp' ! -path '*/detail/*' ! -name mpi.hpp ! -name zip.hpp -printf '#include <%p>\n')
} >everything.cpp
cat everything.cpp consumer/main.cpp >main.cpp
read -ra flags <<<"$(PKG_CONFIG_PATH=prefix/share/pkgconfig pkg-config --cflags --libs causeway)"
"${CXX:-c++}" -std=c++20 "${flags[@]}" main.cpp everything.cpp -o plain
./plain
echo "ok: a plain compiler line, two translation units, and min and max macros"
