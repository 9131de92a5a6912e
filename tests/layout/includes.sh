#!/usr/bin/env bash
# Checks that no header includes one from a later stage.
set -euo pipefail
cd "$(dirname "$0")/../../include"

grep -r '^#include <causeway/' causeway/*/ | awk -F '[/<>]' '
  BEGIN { for (n = split("core rates model gbd causes results compile simulation analysis study io", stage, " "); n; --n) rank[stage[n]] = n }
  { split($0, sides, "<"); split(sides[2], target, "/") }
  !rank[$2] || !rank[target[2]] || rank[target[2]] > rank[$2] { print "points the wrong way: " $0; wrong = 1 }
  END { exit wrong }'
