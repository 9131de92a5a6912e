#pragma once

// Models, the five causes, the stepper and the analyses. Files, reports and MPI are under <causeway/io/>, and whole
// studies under <causeway/study/>; they cost nothing unless they are included.

#include <causeway/analysis/burden.hpp>
#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/expect.hpp>
#include <causeway/analysis/intervention.hpp>
#include <causeway/analysis/risk.hpp>
#include <causeway/analysis/testing.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/core/version.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/results/merge.hpp>
#include <causeway/simulation/simulation.hpp>
