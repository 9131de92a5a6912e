#include <causeway/shards/read_shards.hpp>
