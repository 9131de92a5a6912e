#!/usr/bin/env bash
# Checks that each block of C++ in the docs stands, apart from its spacing, in an example or a test, and that each link
# to a file leads to one, and that the API reference lists each public header.
set -euo pipefail
cd "$(dirname "$0")/../.."
compiled=$(find examples tests include/causeway/causes -name '*.[chi]pp' -exec cat {} + | tr -d ' \n')
status=0
blocks=0
while read -r page; do
  while read -r block; do
    blocks=$((blocks + 1))
    grep -qF -- "$block" <<<"$compiled" || { echo "$page: this is in no example or test: $block" && status=1; }
  done < <(awk '/^```cpp/ { inside = 1; next } /^```/ { if (inside) print ""; inside = 0 } inside { gsub(/ /, ""); printf "%s", $0 }' "$page")
  while read -r link; do
    [[ -e $(dirname "$page")/$link ]] || { echo "$page: $link does not exist" && status=1; }
  done < <(grep -oE '\]\([^)#:]+[)#]' "$page" | sed -E 's/^..|.$//g')
done < <(find README.md docs -name '*.md')
while read -r header; do
  grep -qF "[$header]" docs/api.md || { echo "docs/api.md does not list $header" && status=1; }
done < <(cd include/causeway && grep -l '^#pragma once' -- */*.hpp)
((blocks > 0)) || { echo "no C++ was found in the docs" && status=1; }
exit $status
