#include <causeway/reporting/report.hpp>
