#!/usr/bin/env bash
# Gives the causeway program, whose path is the argument, files of each kind. All data here is made up.
set -euo pipefail
artifact=$(realpath "$(dirname "$0")/../io/reading/artifacts/standard.hdf")
# shellcheck source=/dev/null
source "$(dirname "$0")/../support/program.sh"

# An export with kidney disease from the age $1, and its YLDs from the age $2. Each age group has half the people and
# twice the death rate of the one before.
export_from() {
  awk -v cause="$1" -v ylds="$2" 'BEGIN {
    print "measure,location,sex,age,cause,metric,year,val"
    split("0-39 40-79 80-84 85-89 90+", ages, " ")
    for (sex = 1; sex <= 2; ++sex) for (group = 1; group <= 5; ++group) {
      cell = ",North," (sex == 1 ? "Male," : "Female,") ages[group]
      print "Deaths" cell ",All causes,Number,2019,640"
      print "Deaths" cell ",All causes,Rate,2019," 500 * 2 ^ group
      if (ages[group] + 0 < cause) continue
      print "Deaths" cell ",Chronic kidney disease,Rate,2019,20"
      print "Incidence" cell ",Chronic kidney disease,Rate,2019,300"
      print "Prevalence" cell ",Chronic kidney disease,Rate,2019,9000"
      if (ages[group] + 0 >= ylds) print "YLDs" cell ",Chronic kidney disease,Rate,2019,90"
    }
  }'
}
export_from 0 0 >export.csv
deaths() { awk -F, '$1 == "deaths" && $2 == "all_causes" { sum += $NF } END { printf "%.3f", sum }' "$1/results.csv"; }

exits 0 expect export.csv --years 1 --out whole
printf 'Band,Men,Women\n0-39,64,64\n40-79,32,32\n80+,28,28\n' >population.csv
exits 1 expect export.csv population.csv --years 1
has err "--column"
exits 0 expect export.csv population.csv --column Band=age --start 2019 --years 1 --out open --verbose
has err "population*1000"
has err "is spread over the finer ages"
[[ $(deaths open) == "$(deaths whole)" ]] || fail "an open age group changes the deaths"
exits 0 inputs export.csv population.csv --column Band=age --column 'population=population*1000'
lacks err "implies 1"
has out "population,female,80,85,,,16000"

export_from 40 40 >late_cause.csv
exits 1 expect late_cause.csv --years 1
has err "late_cause.csv"
has err "--ages 40:125"
exits 0 expect late_cause.csv --years 1 --ages 40:125

export_from 0 40 >late_ylds.csv
for command in expect simulate; do
  exits 0 "$command" late_ylds.csv --years 1 --simulants 1000 --out late
  has err "late_ylds.csv: disability_weight_c589 has a gap"
  lacks late/results.csv "ylds,"
done

cat export.csv - >two_places.csv <<<"Prevalence,South,Male,0-39,Asthma,Rate,2019,100"
exits 0 expect two_places.csv --years 1 --verbose
has err 'also hold "South"'
exits 1 expect two_places.csv --years 1 --location South
has err "it has only asthma"

printf 'value\n0.001\n' >remission_c589.csv
exits 0 inputs "$artifact" remission_c589.csv --key cause.chest_pain.prevalence=prevalence_m1817
has out "prevalence_m1817,male,,,,,0.5"
has out "remission_c589"
has err "not used: cause.chest_pain.incidence_rate"
exits 0 expect "$artifact" --years 1 --draws 2
exits 1 inputs "$artifact" --key cause.chest.prevalence=prevalence_m1817
has err "the nearest is cause.chest_pain.prevalence"

for flag in --key --column; do
  exits 2 inputs export.csv "$flag" name
  exits 2 inputs export.csv "$flag" =name
  exits 2 inputs "$flag" a=b
done

exits 2 inputs export.csv --colum a=b
has err "the nearest is --column"
exits 2 expcet export.csv
has err "the nearest is expect"

# The same costs in four forms give the same ratio.
ill=cost:chronic_kidney_disease:with_condition well=cost:chronic_kidney_disease:susceptible
printf 'variable,value\n%s,9000\nintervention:%s,120\n' $ill $well >plain.csv
printf 'variable,scenario,value\n%s,baseline,9000\n%s,intervention,120\n' $ill $well >scenarios.csv
printf 'variable,value,unit\n%s,9000,USD per year\nintervention:%s,10,USD per month\n' $ill $well >monthly.csv
printf 'variable,value\n%s,"9,000"\nintervention:%s,120\n' $ill $well >commas.csv
exits 1 inputs commas.csv
has err "--decimal point"
for costs in plain scenarios monthly commas; do
  exits 0 expect export.csv $costs.csv --decimal point --years 2 --out $costs \
    --scale chronic_kidney_disease:susceptible:with_condition=0.7
  cmp plain/results.csv $costs/results.csv || fail "$costs.csv gives other results"
done

# No woman gives birth after the last group of a table that has only the starts.
printf 'variable,sex,age_start,value\nbearing,female,15,0.1\nbearing,female,30,0.05\n' >starts.csv
printf 'variable,sex,age_start,age_end,value\nbearing,female,15,30,0.1\nbearing,female,30,45,0.05\n' >bounds.csv
for table in starts bounds; do exits 0 expect export.csv $table.csv --births bearing --years 1 --out $table; done
cmp starts/results.csv bounds/results.csv || fail "women give birth after the last age group"

# This byte is part of a column's offset within its row, which libhdf5 1.10 follows without a check.
cp "$artifact" damaged.hdf
printf '\177' | dd of=damaged.hdf bs=1 seek=60418 conv=notrunc status=none
exits 1 inputs damaged.hdf
has err "damaged.hdf"
