#include <causeway/reading/artifact.hpp>
