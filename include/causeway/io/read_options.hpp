#include <causeway/reading/read_options.hpp>
