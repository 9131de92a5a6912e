#include <causeway/reporting/write_csv.hpp>
