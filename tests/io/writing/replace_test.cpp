#include <causeway/reporting/detail/pending_file.hpp>
#include <causeway/reporting/write_study.hpp>
#include <support/files.hpp>
#include <support/studies.hpp>

#include <atomic>
#include <thread>

namespace replace_test {

using namespace support;
namespace fs = std::filesystem;

const cw::Validation nothing{};

TEST_CASE("Replacing a file keeps its mode") {
  const Scratch folder;
  const fs::path path = folder.write("out.csv", "earlier");
  for (const auto mode : {fs::perms{0600}, fs::perms{0664}, fs::perms{0444}}) {
    fs::permissions(path, mode);
    cw::write_csv(nothing, path);
    CHECK(fs::status(path).permissions() == mode);
    CHECK(contents(path) == cw::to_csv(nothing));
  }
  cw::write_csv(nothing, folder.path() / "new.csv");
  CHECK(fs::status(folder.path() / "new.csv").permissions() == fs::status(folder.write("usual", "")).permissions());
}

TEST_CASE("Writing follows symbolic links and keeps them") {
  const Scratch folder;
  fs::create_directory(folder.path() / "store");
  fs::create_symlink("store/second", folder.path() / "first");
  fs::create_symlink("real.csv", folder.path() / "store/second");
  if (GENERATE(false, true)) fs::permissions(folder.write("store/real.csv", "earlier"), fs::perms{0640});
  cw::write_csv(nothing, folder.path() / "first");
  CHECK(fs::is_symlink(folder.path() / "first"));
  CHECK(fs::is_symlink(folder.path() / "store/second"));
  CHECK(contents(folder.path() / "store/real.csv") == cw::to_csv(nothing));

  fs::create_symlink("loop", folder.path() / "loop");
  check_refused([&] { cw::write_csv(nothing, folder.path() / "loop"); }, {"cannot write", "form a loop"});
  fs::create_symlink("store", folder.path() / "to_folder");
  check_refused([&] { cw::write_csv(nothing, folder.path() / "to_folder"); }, {"not a plain file"});
}

TEST_CASE("What a killed run left is removed but not what a live run is writing") {
  const Scratch folder;
  cw::detail::PendingFile live(folder.path() / "results.csv");
  live.write("the other run's");
  const std::vector left{folder.write("results.csv.0123abcd.part", "x"),
                         folder.write("calibration.csv.ffffffff.part", ""),
                         folder.write("1-of-4.shard.00000000.part", "x")};
  const std::vector others{folder.write("film.0123abcd.part", "x"), folder.write("results.csv.part", "x"),
                           folder.write("results.csv.my_notes.part", "x")};
  cw::write_study(cw::run_study(drawn_inputs(), paired_plan()), folder.path());
  for (const fs::path& path : left) CHECK_FALSE(fs::exists(path));
  for (const fs::path& path : others) CHECK(fs::exists(path));
  live.publish();
  CHECK(contents(folder.path() / "results.csv") == "the other run's");
}

TEST_CASE("A study never replaces or removes a file that no earlier run accounts for") {
  const cw::Study study = cw::run_study(drawn_inputs(), paired_plan());
  const Scratch folder;
  const std::string name = GENERATE("results.csv", "run.json", "calibration.csv", "decision.csv");
  if (name == "decision.csv") cw::write_study(study, folder.path());
  const fs::path mine = folder.write(name, "mine");
  check_refused([&] { cw::check_study_folder(study.plan, folder.path()); }, {name, "no earlier run"});
  check_refused([&] { cw::write_study(study, folder.path()); }, {name, "no earlier run"});
  CHECK(contents(mine) == "mine");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == (name == "decision.csv" ? 8 : 1));
}

TEST_CASE("A run.json with no list of files accounts for those that its options imply") {
  const cw::Study study = cw::run_study(drawn_inputs(), paired_plan());
  const Scratch folder;
  const fs::path record = folder.write(
      "run.json", "{\n  \"format\": 1,\n  \"version\": \"1.0.0\",\n  \"options\": {\"calibrate\": true}\n}\n");
  for (const char* name : {"results.csv", "report.html", "calibration.csv"})
    fs::copy_file(record, folder.path() / name);
  for (const char* name : {"reconciliation.csv", "decision.csv", "validation.csv"}) {
    const fs::path mine = folder.write(name, "mine");
    check_refused([&] { cw::write_study(study, folder.path()); }, {name});
    fs::remove(mine);
  }
  cw::write_study(study, folder.path());
  CHECK(contents(folder.path() / "results.csv").starts_with("measure,"));
  CHECK_FALSE(fs::exists(folder.path() / "calibration.csv"));
}

TEST_CASE("Runs that write one file at once all succeed") {
  const Scratch folder;
  std::atomic<int> failures = 0;
  const auto write_often = [&] {
    for (int turn = 0; turn < 20; ++turn) {
      try {
        cw::write_csv(nothing, folder.path() / "out.csv");
      } catch (const cw::Error&) {
        ++failures;
      }
    }
  };
  std::thread other(write_often);
  write_often();
  other.join();
  CHECK(failures == 0);
  CHECK(contents(folder.path() / "out.csv") == cw::to_csv(nothing));
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

}  // namespace replace_test
