// The one exception type, for bad data and bad arguments.
#pragma once

#include <causeway/core/detail/format.hpp>

#include <stdexcept>
#include <utility>

namespace causeway {

/// Thrown for bad data and bad arguments. The message says where and what.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void fail_with(fmt::string_view pattern,
                                                             std::initializer_list<FormatArgument> arguments) {
  throw Error(format_list(pattern, arguments));
}

template <class... Arguments>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Pattern<Arguments...> pattern, const Arguments&... arguments) {
  fail_with(fmt::string_view(pattern), {format_argument(arguments)...});
}

}  // namespace detail
}  // namespace causeway
