#include <causeway/solver/expect.hpp>
