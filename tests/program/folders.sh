#!/usr/bin/env bash
# What the causeway program, whose path is the argument, does to files and says before a run. All data is made up.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname "$0")/../support/program.sh"

quick=(--causes larynx_cancer --years 1)
exits 0 inputs
cp out inputs.csv

# Neither an input nor any other file of the user's is lost, whatever its name.
cp inputs.csv calibration.csv
exits 2 expect calibration.csv "${quick[@]}" --out .
has err "calibration.csv is an input"
exits 2 expect "${quick[@]}" --out .
has err "no earlier run"
cmp inputs.csv calibration.csv || fail "the user's file was changed"
[[ ! -e results.csv ]] || fail "a refused run wrote output"

exits 0 expect "${quick[@]}" --calibrate --out again
ln -s again/calibration.csv factors.csv
exits 2 expect inputs.csv factors.csv "${quick[@]}" --out again
has err "is an input"
exits 0 expect "${quick[@]}" --out again
[[ ! -e again/calibration.csv ]] || fail "an earlier run's file was left"

mkdir shards
echo mine >shards/0-of-2.shard
exits 2 simulate "${quick[@]}" --shard 0/2 --out shards
has shards/0-of-2.shard mine

mkdir -m 555 locked
if [[ ! -w locked ]]; then
  exits 2 expect absent.csv --out locked/results
  has err "cannot write"
elif [[ -d /proc/self ]]; then # even root cannot write there
  exits 2 expect absent.csv --out /proc/results
  has err "cannot write /proc/results"
fi

# Warnings come before a run, which may fail.
exits 1 simulate --births 2.1 --simulants 1e13 --out failed
has err "warning: The birth rate (2.1)"
exits 0 expect "${quick[@]}" --births 2.1 --out born
[[ $(grep -c "The birth rate" err) == 1 ]] || fail "a warning was repeated"

# Totals and standardised rates of a part of the ages say so. The standard has 3 in 4 of its people under 20.
cat >people.csv <<END
variable,age_start,age_end,value
standard_population,0,20,300
standard_population,20,125,100
END
exits 0 expect inputs.csv people.csv "${quick[@]}" --out all
lacks err "ages"
exits 0 expect inputs.csv people.csv "${quick[@]}" --ages 40:60 --out some
for place in err some/run.json some/report.html; do
  has "$place" "totals are for people of ages 40 to 60"
  has "$place" "rates cover only ages 40 to 65"
done
has out "(ages 40 to 60)"
has out "rates cover only ages 40 to 65"
grep -v '^population,' inputs.csv >rates.csv
# Of each sex.
echo "population,20,125,1000" >>people.csv
exits 0 expect rates.csv people.csv "${quick[@]}" --out adults
has out "population of 2,000 (ages from 20)"
has err "rates cover only ages from 20"
