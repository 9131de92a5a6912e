#include <causeway/reporting/summary.hpp>
