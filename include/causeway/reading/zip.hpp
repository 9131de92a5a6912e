// Reads zips, as the GBD Results tool delivers them. Opt-in: this is the only public header that needs libzip.
#pragma once

#include <causeway/reading/detail/text/zip_archive.hpp>
#include <causeway/reading/read_inputs.hpp>

#include <filesystem>
#include <vector>

namespace causeway {

/// Zips, for `ReadOptions::formats`. Every `.csv` and `.tsv` file in one is read, up to 4 GiB in all.
inline constexpr FileFormat zip_format = detail::FormatAccess::of(detail::read_if_zip);

/// As `read_inputs`, but any of the files may be a zip.
inline Inputs read_downloads(const std::vector<std::filesystem::path>& files, const ReadOptions& options = {}) {
  ReadOptions with_zips = options;
  with_zips.formats.push_back(zip_format);
  return read_inputs(files, with_zips);
}

}  // namespace causeway
