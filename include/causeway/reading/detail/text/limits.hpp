// Limits far above what real inputs need, so that a wrong or damaged file is refused quickly. The manual lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace causeway::detail {

inline constexpr std::size_t most_line_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t most_lines_in_row = 100;
inline constexpr std::size_t most_title_lines = 100;
inline constexpr std::size_t most_input_variables = 10'000;
inline constexpr std::size_t most_input_cells = 100'000'000;
inline constexpr std::size_t most_export_age_groups = 500;
inline constexpr std::size_t most_artifact_table_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t most_artifact_attribute_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t most_artifact_nodes = 100'000;
inline constexpr std::size_t most_unthinned_points = 20;
inline constexpr std::uint64_t most_unzipped_bytes = std::uint64_t{4} << 30U;

}  // namespace causeway::detail
