#!/usr/bin/env bash
# Runs the causeway program, whose path is the argument, as a user's script would. All data here is made up.
set -euo pipefail
causeway=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  cat out err >&2
  exit 1
}

# Runs the program, and requires an exit status.
exits() {
  local wanted=$1 status=0
  shift
  "$causeway" "$@" >out 2>err || status=$?
  ((status == wanted)) || fail "causeway $* gave status $status, not $wanted"
}

has() { grep -qF -- "$2" "$1" || fail "$1 lacks: $2"; }
lacks() { ! grep -qF -- "$2" "$1" || fail "$1 has: $2"; }
same() { cmp "$1/results.csv" "$2/results.csv" || fail "$1 and $2 differ"; }

small=(--simulants 5000 --years 2)

exits 0
has out "1,000,000 simulants over 20 years from 2020"
has out "cervical_cancer: passes"
has out "The cohort is closed"
has err "made up"
lacks out "made up"
lacks err $'%\r'
has results/report.html "DALYs"
has results/run.json '"seed": 0'

exits 0 simulate "${small[@]}" --out first
exits 0 simulate "${small[@]}" --step-days 30.4 --threads 3 --out stepped
same first stepped
exits 0 simulate "${small[@]}" --seed 1 --out seeded
! cmp -s first/results.csv seeded/results.csv || fail "--seed changed nothing"

exits 0 inputs
mv out inputs.csv
exits 0 simulate inputs.csv "${small[@]}" --out read_back
same first read_back

exits 0 expect "${small[@]}" --causes larynx_cancer,ischemic_stroke --ages 60:62 --start 2031 --calibrate --out chosen \
  --scale ischemic_stroke:susceptible:acute=0.8 --scale ischemic_stroke:acute:death=0.5
has out "Averted"
has chosen/results.csv "acute,male,60,65,2032,"
has chosen/results.csv ",intervention,"
has chosen/calibration.csv emr_factor_larynx_cancer
lacks chosen/results.csv cervical
lacks chosen/results.csv ",55,60,"

grep -v '^emr_m9310,' inputs.csv >others.csv
exits 0 simulate others.csv "${small[@]}" --out fewer
has out "Left out: ischemic_stroke, for lack of inputs"
printf 'draw_0,draw_1\n1,3\n' >emr_m9310.csv
exits 0 simulate others.csv emr_m9310.csv "${small[@]}" --draws 2 --out drawn
has out "2 draws"
has drawn/results.csv ",baseline,1"

for index in 0 1 2; do exits 0 simulate "${small[@]}" --shard "$index/3" --out shards; done
exits 0 merge shards --out merged
same first merged
exits 1 merge shards/0-of-3.shard shards/2-of-3.shard --out partial
has err "missing: 1/3"

exits 0 diagram cervical_cancer
has out "flowchart"
exits 0 diagram cervical_cancer --format dot
has out "digraph"

printf 'variable,value\nincidence_c495,0.1\nemr_m9310,-3\n' >bad.csv
exits 1 simulate bad.csv --out partial
has err "bad.csv"
has err "line 3"
exits 1 simulate absent.csv --out partial
exits 1 simulate others.csv --causes ischemic_stroke --out partial
has err "--approximate"
exits 1 simulate --simulants 1e13 --out partial
has err "shards"
[[ ! -e partial ]] || fail "a failed run wrote output"

for flags in "--step-days 0" "--years -1" "--simulants 1.5" "--ages 50" "--ages 50:40" "--causes flu" "--seed -1" \
  "--scale a:b=2" "--scale stroke:acute:death=2" "--shard 3/3" "--by-draws" "--out inputs.csv" "--location here" "--unknown"; do
  read -ra words <<<"$flags"
  exits 2 simulate "${words[@]}"
done
exits 2 expect --shard 0/2
exits 2 diagram flu
