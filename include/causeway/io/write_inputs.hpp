#include <causeway/reporting/write_inputs.hpp>
