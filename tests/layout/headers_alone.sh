#!/usr/bin/env bash
# Compiles each public header alone, or with ALL=1 those in the detail folders too, which takes three times as long.
# The arguments are the compiler and its flags.
set -euo pipefail
cd "$(dirname "$0")/../../include"
find causeway -name '*.hpp' ! -path "${ALL:+none}*/detail/*" -print0 |
  xargs -0 -P 2 -I {} "$@" -std=c++20 -I. -fsyntax-only -include {} -x c++ /dev/null
echo "ok: every header compiles alone"
