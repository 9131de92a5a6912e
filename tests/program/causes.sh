#!/usr/bin/env bash
# Runs the causeway program, whose path is the argument, on causes beyond the five. All data here is made up.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname "$0")/../support/program.sh"

# Requires an exit status and some words, of the program run with the other arguments.
says() {
  exits "$1" "${@:3}"
  grep -qF -- "$2" out err || fail "causeway ${*:3} did not say: $2"
}

# Prints the rows of one measure of a cause: a rate per 100,000 for 1,000 people in each group from one age up to another.
rows() {
  awk -v measure="$1" -v cause="$2" -v rate="$3" -v from="${4:-0}" -v to="${5:-100}" 'BEGIN {
    for (age = from; age < to; age += 5) {
      cell = measure ",Northland,Both," (age < 95 ? age " to " age + 4 : "95 plus") ",\"" cause "\","
      print cell "Rate,2019," rate; print cell "Number,2019," rate / 100
    } }'
}

{
  echo measure,location,sex,age,cause,metric,year,val
  rows Deaths "All causes" 2000
  rows Deaths "Lower respiratory infections" 100
  rows Incidence "Lower respiratory infections" 8000
  rows Prevalence "Lower respiratory infections" 200
  rows YLDs "Lower respiratory infections" 12
  rows Deaths Asthma 50
  rows Incidence Asthma 500
  rows Prevalence Asthma 4000 0 95
  rows Prevalence Asthma 0 95
  rows Deaths "Aortic aneurysm" 30 15
  rows Incidence "Low back pain" 3000 5
  rows Prevalence "Low back pain" 7000 5
  rows Deaths "Prostate cancer" 40 20
  rows Deaths "Chronic respiratory diseases" 90
  rows Deaths "Total cancers" 300
} >export.csv

# Requires a measure of a cause, summed over the rows whose state or next state matches, per 100,000 simulants within 5%.
near() {
  awk -F, -v measure="$1" -v cause="$2" -v state="$3" -v wanted="$4" '
    NR == 1 { for (at = 1; at <= NF; ++at) column[$at] = at }
    $column["measure"] == measure && $column["cause"] == cause && $column["state"] ~ state { sum += $column["value"] }
    END { print sum; exit !(sum > 0.95 * wanted && sum < 1.05 * wanted) }' run/results.csv >out || fail "$* is off"
}

says 0 "Left out: total_cancers" expect export.csv --causes all --years 1 --simulants 100000 --out run --verbose
has err "prevalence of 0 for asthma (both sexes, ages 95 to 125"
near deaths lower_respiratory_infections . 100
near transitions lower_respiratory_infections susceptible 8000
near person_time lower_respiratory_infections with_condition 200
near ylds lower_respiratory_infections . 12
near deaths asthma . 50
near deaths aortic_aneurysm . 25.5
near deaths prostate_cancer . 32
near person_time low_back_pain with_condition 6650

small=(--years 1 --simulants 2000 --out run)
says 0 "sustains the prevalence" simulate export.csv --causes asthma,low_back_pain "${small[@]}" --verbose
says 0 asthma expect export.csv --causes asthma --scale asthma:susceptible:with_condition=0.5 "${small[@]}" --verbose
says 1 "also hold lower_respiratory_infections" expect export.csv "${small[@]}"
says 1 "gout is missing incidence_c632" expect export.csv --causes gout "${small[@]}"
says 2 "nearest name is asthma" expect export.csv --causes astma
says 2 "overlap" expect export.csv --causes asthma,chronic_respiratory_diseases
says 2 "overlap" expect export.csv --causes total_cancers,prostate_cancer

says 0 "diabetes_mellitus_type_2" causes
says 0 "more detailed causes" causes export.csv
says 0 "sustaining remission" diagram asthma
