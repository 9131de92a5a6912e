#include <causeway/reporting/write_study.hpp>
