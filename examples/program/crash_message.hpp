// Ends the program with a message if a damaged artifact crashes libhdf5, which trusts the sizes in a file.
#pragma once

#include <fmt/format.h>
#include <hdf5.h>
#include <signal.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <system_error>
#include <vector>

namespace program {

/// Catches crashes for as long as it lives, if any of the files is in HDF5. Nothing has been written by then, so
/// stopping at once loses nothing.
class CrashMessage {
 public:
  explicit CrashMessage(const std::vector<std::string>& files) {
    std::string artifacts;
    for (const std::string& file : files) {
      if (is_hdf(file)) artifacts += (artifacts.empty() ? "" : " or ") + file;
    }
    if (artifacts.empty()) return;
    message_ = fmt::format("error: cannot read {}: it is damaged, and libhdf5 crashed on it\n", artifacts);
    // A damaged file can also exhaust the stack.
    stack_.resize(std::size_t{1} << 18U);
    stack_t stack{};
    stack.ss_sp = stack_.data();
    stack.ss_size = stack_.size();
    sigaltstack(&stack, &usual_stack_);
    struct sigaction action {};
    action.sa_handler = stop;
    action.sa_flags = SA_ONSTACK;
    for (std::size_t at = 0; at < crashes.size(); ++at) sigaction(crashes[at], &action, &usual_actions_[at]);
  }

  CrashMessage(const CrashMessage&) = delete;
  CrashMessage& operator=(const CrashMessage&) = delete;

  ~CrashMessage() {
    if (stack_.empty()) return;
    // Otherwise libhdf5 would free what the file has damaged at exit, unguarded, and print what it could not.
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5close();
    for (std::size_t at = 0; at < crashes.size(); ++at) sigaction(crashes[at], &usual_actions_[at], nullptr);
    sigaltstack(&usual_stack_, nullptr);
  }

 private:
  static constexpr std::array crashes{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

  /// Looking into a pipe would use up its start.
  static bool is_hdf(const std::string& file) {
    std::error_code ignored;
    std::string start(4, '\0');
    if (std::filesystem::is_regular_file(file, ignored)) std::ifstream(file, std::ios::binary).read(start.data(), 4);
    return start == "\x89HDF";
  }

  static void stop(int /*signal*/) {
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message_.data(), message_.size());
    _exit(1);
  }

  static inline std::string message_;
  std::vector<char> stack_;
  stack_t usual_stack_{};
  std::array<struct sigaction, crashes.size()> usual_actions_{};
};

}  // namespace program
