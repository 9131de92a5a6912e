#include <causeway/reading/zip.hpp>
