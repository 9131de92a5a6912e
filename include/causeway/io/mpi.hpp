#include <causeway/shards/mpi.hpp>
