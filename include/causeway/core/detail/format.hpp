// Includes fmt, and puts the words of messages together.
#pragma once

// Every header reaches fmt through this one, so this check covers them all.
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Causeway cannot be built with -ffast-math or -ffinite-math-only: they remove its checks for NaN and infinity."
#endif

#include <causeway/core/detail/build.hpp>

#include <fmt/format.h>

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace causeway::detail {

/// The compiled form checks each pattern against its arguments. The header-only form has the same patterns, and spares
/// every user the time of checking them again.
#ifdef CAUSEWAY_COMPILED
template <class... Arguments>
using Pattern = fmt::format_string<const Arguments&...>;
#else
template <class... Arguments>
using Pattern = const char*;
#endif

using FormatArgument = decltype(fmt::format_args().get(0));

/// fmt would instantiate several templates for each list of types. This way it does so only for each type.
template <class T>
[[gnu::noinline]] FormatArgument format_argument(const T& value) {
  return fmt::format_args(fmt::make_format_args(value)).get(0);
}

[[gnu::noinline]] inline std::string format_list(fmt::string_view pattern,
                                                 std::initializer_list<FormatArgument> arguments) {
  return fmt::vformat(pattern, fmt::format_args(arguments.begin(), static_cast<int>(arguments.size())));
}

/// `fmt::format`, kept out of line.
template <class... Arguments>
[[CAUSEWAY_COLD, gnu::noinline]] std::string formatted(Pattern<Arguments...> pattern, const Arguments&... arguments) {
  return format_list(fmt::string_view(pattern), {format_argument(arguments)...});
}

/// The items with `separator` between them.
template <class Strings>
std::string join(const Strings& items, std::string_view separator = ", ") {
  std::string text;
  bool first = true;
  for (const auto& item : items) {
    if (!first) text += separator;
    text += item;
    first = false;
  }
  return text;
}

/// The first `most` items, and how many more there are.
template <class Strings>
[[CAUSEWAY_COLD]] std::string first_few(const Strings& items, std::size_t most) {
  std::vector<std::string> shown;
  for (const auto& item : items) {
    if (shown.size() < most) shown.emplace_back(item);
  }
  return join(shown) + (items.size() > most ? formatted(" and {} more", items.size() - most) : "");
}

}  // namespace causeway::detail
