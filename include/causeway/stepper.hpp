// All that a host needs to declare its own models and step them. It is quicker to compile than <causeway/causeway.hpp>.
#pragma once

#include <causeway/rates/functions.hpp>
#include <causeway/simulation/simulation.hpp>
