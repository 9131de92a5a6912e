#include <causeway/reporting/diagram.hpp>
