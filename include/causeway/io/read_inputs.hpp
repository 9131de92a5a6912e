#include <causeway/reading/read_inputs.hpp>
