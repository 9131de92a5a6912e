// Models, the five causes, both engines and the analyses. Files are under <causeway/reading/> and
// <causeway/reporting/>, whole studies under <causeway/study/>, and the rest of GBD in <causeway/causes/any_cause.hpp>;
// they cost nothing unless included.
#pragma once

#include <causeway/analysis/burden.hpp>
#include <causeway/analysis/calibrate.hpp>
#include <causeway/analysis/intervention.hpp>
#include <causeway/analysis/reconcile.hpp>
#include <causeway/analysis/risk.hpp>
#include <causeway/analysis/testing.hpp>
#include <causeway/analysis/validate.hpp>
#include <causeway/causes/catalogue.hpp>
#include <causeway/causes/example_inputs.hpp>
#include <causeway/causes/shapes.hpp>
#include <causeway/core/version.hpp>
#include <causeway/rates/functions.hpp>
#include <causeway/results/merge.hpp>
#include <causeway/simulation/simulation.hpp>
#include <causeway/solver/expect.hpp>
