// All that is needed to declare models and find their expected values, with no stepper.
#pragma once

#include <causeway/rates/functions.hpp>
#include <causeway/solver/expect.hpp>
