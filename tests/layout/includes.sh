#!/usr/bin/env bash
# Checks that no header includes one from a later stage, that each opens by saying what it is for, and that only
# failures have GCC's cold attribute, which would spread to a consumer's functions.
set -euo pipefail
shopt -s globstar
cd "$(dirname "$0")/../../include"

awk 'FNR == 1 && !/^\/\/ / { print "has no opening sentence: " FILENAME; wrong = 1 } END { exit wrong }' causeway/**/*.?pp

if grep -n 'gnu::cold' causeway/**/*.?pp | grep -v 'noreturn\|#define CAUSEWAY_COLD'; then
  echo 'use CAUSEWAY_COLD there' && exit 1
fi

grep -r '^#include <causeway/' causeway/*/ | awk -F '[/<>]' '
  BEGIN { for (n = split("core rates model gbd causes results compile simulation analysis study io", stage, " "); n; --n) rank[stage[n]] = n }
  { split($0, sides, "<"); split(sides[2], target, "/") }
  !rank[$2] || !rank[target[2]] || rank[target[2]] > rank[$2] { print "points the wrong way: " $0; wrong = 1 }
  END { exit wrong }'
