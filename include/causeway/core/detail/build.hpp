// The switch between the header-only form and the compiled one.
#pragma once

// A public header declares its names and an `.ipp` file defines them. By default the header includes that file. The
// CMake target causeway::compiled builds them all once instead, and tells its consumers so.
#ifdef CAUSEWAY_COMPILED
#define CAUSEWAY_INLINE
#else
#define CAUSEWAY_INLINE inline
#endif
