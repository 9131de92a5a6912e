// The definitions of <causeway/reporting/write_study.hpp>.
#pragma once

#include <causeway/core/detail/search.hpp>
#include <causeway/reporting/detail/csv_text.hpp>
#include <causeway/reporting/detail/decision_csv.hpp>
#include <causeway/reporting/detail/pending_file.hpp>
#include <causeway/reporting/detail/run_json.hpp>
#include <causeway/reporting/detail/validation_csv.hpp>
#include <causeway/reporting/write_study.hpp>
#include <causeway/shards/detail/shard_format.hpp>

#include <algorithm>
#include <filesystem>
#include <list>
#include <string>
#include <vector>

namespace causeway::detail {

inline void write_runs(const std::vector<Run>& runs, PendingFile& file) {
  ResultColumns columns(runs.front().results);
  columns.scenario = runs.size() > 1 || runs.front().draw;
  for (const Run& run : runs) columns.admit(run.results);
  file.write(columns.header());
  for (const Run& run : runs) {
    const std::string labels =
        columns.scenario ? fmt::format(",{},{}", csv_field(run.scenario), run.draw ? std::to_string(*run.draw) : "")
                         : "";
    write_results(run.results, columns, labels, [&](std::string_view piece) { file.write(piece); });
  }
}

/// Calibration holds no rate of one state, so its file has no such column.
inline std::string unmet_csv(const std::vector<Unmet>& cells, bool with_state) {
  std::string text =
      fmt::format("quantity,cause,model,{}sex,age_start,age_end,year,ratio\n", with_state ? "state," : "");
  for (const Unmet& cell : cells) {
    text += fmt::format("{},{},{},{}{},{},{},{},{}\n", to_string(cell.subject.quantity), csv_field(cell.subject.cause),
                        csv_field(cell.subject.model), with_state ? csv_field(cell.subject.state) + ',' : "",
                        to_string(cell.sex), cell.ages.start, cell.ages.end, cell.year, cell.ratio);
  }
  return text;
}

/// The files of one study, which replace those of an earlier one together.
class StudyFolder {
 public:
  explicit StudyFolder(std::filesystem::path path) : path_(std::move(path)) {}

  PendingFile& open(const char* name) { return files_.emplace_back(path_ / name); }

  /// A file with the `text` of a part of the study, or no such file if the study lacks that part.
  template <class Part, class Text>
  void add(const char* name, const std::optional<Part>& part, const Text& text) {
    if (part) return open(name).write(text(*part));
    leave_out(name);
  }

  void leave_out(const char* name) { outdated_.emplace_back(name); }

  void publish() {
    for (PendingFile& file : files_) file.flush();
    for (const std::string& name : outdated_) {
      std::error_code problem;
      if (std::filesystem::is_directory(path_ / name, problem)) continue;
      std::filesystem::remove(path_ / name, problem);
      if (problem)
        fail("cannot remove {}, which is of an earlier study: {}", (path_ / name).string(), problem.message());
    }
    for (PendingFile& file : files_) file.publish();
    remove_abandoned_parts(
        path_, [&](const std::string& name) { return name.ends_with(".shard") || contains(outdated_, name); });
  }

 private:
  std::filesystem::path path_;
  std::list<PendingFile> files_;
  std::vector<std::string> outdated_;
};

}  // namespace causeway::detail

namespace causeway {

CAUSEWAY_INLINE void write_study(const Study& study, const std::filesystem::path& folder) {
  detail::require_runs(study);
  std::error_code problem;
  std::filesystem::create_directories(folder, problem);
  if (problem) detail::fail("cannot make the folder {}: {}", folder.string(), problem.message());
  if (const Shard shard = study.plan.options.shard; shard.count > 1) {
    return detail::write_file(folder / fmt::format("{}-of-{}.shard", shard.index, shard.count), detail::pack(study));
  }
  detail::StudyFolder files(folder);
  detail::write_runs(study.runs, files.open("results.csv"));
  files.open("run.json").write(detail::run_json(study));
  files.open("report.html").write(to_html(study));
  const auto whole = [](const auto& part) { return to_csv(part); };
  const auto factors = [](const auto& part) { return to_csv(part.factors); };
  if (study.validation) {
    detail::PendingFile& file = files.open("validation.csv");
    detail::write_validation(*study.validation, [&](std::string_view piece) { file.write(piece); });
  } else {
    files.leave_out("validation.csv");
  }
  files.add("calibration.csv", study.calibration, factors);
  files.add("calibration_unmet.csv", study.calibration,
            [](const Calibration& part) { return detail::unmet_csv(part.unmet, false); });
  files.add("reconciliation.csv", study.reconciliation, whole);
  files.add("reconciliation_factors.csv", study.reconciliation, factors);
  files.add("reconciliation_unmet.csv", study.reconciliation,
            [](const Reconciliation& part) { return detail::unmet_csv(part.unmet, true); });
  files.add("decision.csv", study.decision, whole);
  files.add("decision_thresholds.csv", study.decision, detail::thresholds_csv);
  files.add("decision_outcomes.csv", study.decision, detail::outcomes_csv);
  files.publish();
}

}  // namespace causeway
