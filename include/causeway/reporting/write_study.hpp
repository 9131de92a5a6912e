// Writes a study's folder of files.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/reporting/report.hpp>
#include <causeway/reporting/write_csv.hpp>
#include <causeway/reporting/write_inputs.hpp>
#include <causeway/study/study.hpp>

#include <filesystem>

namespace causeway {

/// Writes a study to a folder, which is made if need be: `results.csv`, `run.json`, `report.html`, and where they
/// apply the CSV files of its validation, calibration, reconciliation and decision. They replace those of an earlier
/// study only once all are written, and any that this one lacks are removed, as is what a killed run left half-written.
/// A shard writes just `INDEX-of-COUNT.shard`, so shards can share a folder.
void write_study(const Study& study, const std::filesystem::path& folder);

}  // namespace causeway

#ifndef CAUSEWAY_COMPILED
#include <causeway/reporting/detail/write_study.ipp>
#endif
