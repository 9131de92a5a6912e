// How a variable is named in an input file that the library writes.
#pragma once

#include <causeway/core/detail/escape.hpp>
#include <causeway/reading/detail/input_format/variable_names.hpp>

#include <string>

namespace causeway::detail {

/// A variable's name as a field that reads back unchanged, even if it looks like another spelling of a known name.
inline std::string variable_field(std::string name, const KnownVariables& known) {
  if (!name.empty() && known.name_in(name) == name && !name.starts_with('#')) return csv_field(name);
  replace_each(name, "\"", "\"\"");
  return "\"'" + name + '"';
}

}  // namespace causeway::detail
