// The switch between the header-only form and the compiled one, and what keeps the first quick to compile.
#pragma once

// A public header declares its names and an `.ipp` file defines them. By default the header includes that file. The
// CMake target causeway::compiled builds them all once instead, and tells its consumers so.
#ifdef CAUSEWAY_COMPILED
#define CAUSEWAY_INLINE
#else
#define CAUSEWAY_INLINE inline
#endif

// An attribute for code that runs seldom, which is quicker to compile for size. GCC's own `cold` would spread to every
// function that is sure to call it, and so to a consumer's function that sets up a run and then has loops of its own.
#if defined(__clang__) || !defined(__OPTIMIZE__)
#define CAUSEWAY_COLD gnu::cold
#else
#define CAUSEWAY_COLD gnu::optimize("Os")
#endif

// Copying and freeing a type with several members takes more code than a call. Written out at each use, it was a good
// part of the time that the header-only form takes to compile.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define CAUSEWAY_COPIED_OUT_OF_LINE(Type)                                      \
  [[CAUSEWAY_COLD, gnu::noinline]] Type(const Type&) = default;                \
  [[CAUSEWAY_COLD, gnu::noinline]] Type(Type&&) noexcept = default;            \
  [[CAUSEWAY_COLD, gnu::noinline]] Type& operator=(const Type&) = default;     \
  [[CAUSEWAY_COLD, gnu::noinline]] Type& operator=(Type&&) noexcept = default; \
  [[CAUSEWAY_COLD, gnu::noinline]] ~Type() = default
// NOLINTEND(bugprone-macro-parentheses)
