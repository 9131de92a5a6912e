#!/usr/bin/env bash
# Life tables, held all-cause rates and compared baselines, from the program. All data here is made up.
set -euo pipefail
# shellcheck source=/dev/null
source "$(dirname "$0")/../support/program.sh"

# Requires the last field of the one line that starts with some text to be within 0.1% of a number.
near() {
  awk -F, -v start="$2" -v wanted="$3" 'index($0, start) == 1 { lines++; miss = $NF / wanted - 1 }
    END { exit !(lines == 1 && miss * miss < 1e-6) }' "$1" || fail "$1: $2 is not $3"
}

cat >rates.csv <<EOF
variable,age_start,age_end,value
population,40,80,1000
csmr_c294,0,125,0.1
all_cause_disability,0,125,0.2
csmr_c423,0,125,0.01
prevalence_c423,0,125,0.1
incidence_c423,0,125,0.004
disability_weight_c423,0,125,0.25
EOF
cohort=(rates.csv --causes larynx_cancer)
halved=(--scale larynx_cancer:susceptible:with_condition=0.5)

exits 0 expect "${cohort[@]}" --years lifetime --hold-all-causes
lacks err "disability is"
has out "Per person, over a lifetime"
has results/run.json '"hold_all_causes": true'
has results/report.html "State occupancy"
has results/life_table.csv "scenario,sex,age,year,life_expectancy,healthy_life_expectancy"
near results/per_person.csv baseline,years_lived,all_causes, 10
near results/per_person.csv baseline,healthy_years,all_causes, 8
near results/occupancy.csv baseline,10,,alive, 367880
near results/occupancy.csv baseline,0,larynx_cancer,with_condition, 100000
near results/life_table.csv baseline,male,40,2020, 8
exits 2 expect "${cohort[@]}" --years lifetime --births 0.02
exits 2 expect "${cohort[@]}" --years life

exits 0 expect "${cohort[@]}" "${halved[@]}"
has out "--compare-baselines"
exits 1 expect "${cohort[@]}" --compare-baselines
has err "needs a scenario"

compared=("${cohort[@]}" "${halved[@]}" --simulants 2000 --years 5 --compare-baselines)
exits 0 simulate "${compared[@]}" --out whole
has out "DALYs averted by intervention, by baseline"
has whole/report.html "by baseline"
has whole/baselines.csv "baseline,scenario,measure,cause,averted"
for baseline in as_given calibrated reconciled; do has whole/baselines.csv "$baseline,intervention,dalys,larynx_cancer,"; done
for shard in 0 1; do exits 0 simulate "${compared[@]}" --shard $shard/2 --out shards; done
exits 0 merge shards --out merged
for file in baselines occupancy per_person life_table; do cmp whole/$file.csv merged/$file.csv || fail "$file.csv differs"; done

exits 0 simulate "${cohort[@]}" --simulants 100 --years 1 --out whole
[[ ! -e whole/baselines.csv ]] || fail "an earlier run's baselines.csv is left"
