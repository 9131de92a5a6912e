#!/usr/bin/env bash
# Follows a page as its reader would, in a copy of the tutorial's files, with the given program on the path.
# In a `console` block, a line that starts with "$ " is run, and each stretch of lines between "..." must be in what the
# last command printed.
# usage: tutorial.sh PAGE PROGRAM
set -euo pipefail
page=$(realpath "$1")
PATH=$(dirname "$(realpath "$2")"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$(dirname "$0")"/../../examples/tutorial/* "$scratch"
cd "$scratch"

status=0 checked=0 command="" printed="" shown=""
check_shown() {
  [[ -n $shown ]] || return 0
  checked=$((checked + 1))
  if [[ $'\n'$printed$'\n' != *$'\n'"$shown"* ]]; then
    printf '%s shows:\n%s\nbut "%s" prints:\n%s\n\n' "$page" "$shown" "$command" "$printed"
    status=1
  fi
  shown=""
}

while IFS= read -r line; do
  case $line in
    '$ '*)
      check_shown
      command=${line#'$ '}
      # A page may show a mistake, so a failure is judged by what it prints.
      printed=$(bash -c "$command" 2>&1 </dev/null) || true
      ;;
    ... | '```') check_shown ;;
    *) shown+=$line$'\n' ;;
  esac
done < <(awk '/^```console/ { inside = 1; next } inside; /^```/ { inside = 0 }' "$page")
((checked > 0)) || { echo "$page shows no output" && status=1; }
exit $status
