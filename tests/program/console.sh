#!/usr/bin/env bash
# What the causeway program, whose path is the argument, shows of a run's notes. All data is made up.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname "$0")/../support/program.sh"

exits 0 inputs
cp out inputs.csv
printf 'variable,value\nmy_first,1\nmy_second,2\n' >unused.csv
run=(expect inputs.csv unused.csv --causes cervical_cancer --years 1)

exits 0 "${run[@]}" --verbose
has err "my_first"
has err "my_second"
has err "default: "
lacks err "not shown"
all=$(wc -l <err)

exits 0 "${run[@]}"
has err "(1 more like it)"
lacks err "default: "
has err "$((all - $(grep -c '^warning: ' err))) more notes are not shown; add --verbose"
has results/run.json "my_first"
has results/run.json "my_second"
