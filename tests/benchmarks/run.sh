#!/usr/bin/env bash
# Installs what is missing, builds the benchmarks for this machine and runs them.
# Arguments are input files (by default the made-up example data) and Google Benchmark's flags.
set -eo pipefail
# shellcheck source=.ci/packages.sh
source "$(dirname "$0")/../../.ci/packages.sh"

need g++ make cmake libeigen3-dev libfmt-dev libbenchmark-dev
build "$root/build/benchmarks" -DCAUSEWAY_NATIVE=ON -DCAUSEWAY_BUILD_BENCHMARKS=ON \
  -DCAUSEWAY_BUILD_PROGRAM=OFF -DCAUSEWAY_BUILD_TESTS=OFF -DCAUSEWAY_BUILD_EXAMPLES=OFF
exec "$root/build/benchmarks/bin/causeway_benchmarks" "$@"
