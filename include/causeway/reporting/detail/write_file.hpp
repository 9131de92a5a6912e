// Writes a file whole or not at all.
#pragma once

#include <filesystem>
#include <string_view>

namespace causeway::detail {

void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace causeway::detail
