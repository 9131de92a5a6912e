// How much memory a process may have, and whether the simulants fit in it.
#pragma once

#include <causeway/core/error.hpp>
#include <causeway/core/strata.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>

#ifdef __linux__
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace causeway::detail {

/// A small file's text, or nothing if it cannot be read.
inline std::string system_file(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  if (file == nullptr) return {};
  std::array<char, 4096> text{};
  const std::size_t size = std::fread(text.data(), 1, text.size(), file);
  std::fclose(file);
  return {text.data(), size};
}

/// The least memory limit of a process's control groups and their parents, in bytes. `membership` is the text of
/// /proc/self/cgroup, and `root` is where the groups are mounted.
inline double control_group_limit(const std::string& membership, const std::string& root) {
  double limit = infinity;
  for (std::size_t start = 0, end = 0; start < membership.size(); start = end + 1) {
    end = (std::min)(membership.find('\n', start), membership.size());
    // A line is "number:controllers:path". Version 2 names no controllers.
    const std::size_t first = membership.find(':', start) + 1;
    const std::size_t second = membership.find(':', first);
    if (second >= end) continue;
    const std::string controllers = membership.substr(first, second - first);
    const bool unified = controllers.empty();
    if (!unified && fmt::format(",{},", controllers).find(",memory,") == std::string::npos) continue;
    for (std::string group = membership.substr(second + 1, end - second - 1).append("/"); !group.empty();
         group.pop_back()) {
      if (group.back() != '/') continue;
      const char* file = unified ? "memory.max" : "memory.limit_in_bytes";
      const double most = std::atof(system_file(fmt::format("{}/{}{}{}", root, controllers, group, file)).c_str());
      if (most > 0) limit = (std::min)(limit, most);
    }
  }
  return limit;
}

/// The bytes that this process may use: the least of the machine's, its own limit and its control groups'.
inline double memory_limit() {
  double limit = infinity;
#ifdef __linux__
  limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit process{}; getrlimit(RLIMIT_AS, &process) == 0)
    limit = (std::min)(limit, static_cast<double>(process.rlim_cur));
  limit = (std::min)(limit, control_group_limit(system_file("/proc/self/cgroup"), "/sys/fs/cgroup"));
#endif
  return limit;
}

/// Says at once what the system would later kill the process for.
class MemoryCheck {
 public:
  /// Without a limit in bytes, the system's is looked up when first needed, since that takes several calls.
  explicit MemoryCheck(double limit = 0) : limit_(limit) {}

  /// Why this many simulants, in this many bytes, do not fit; empty if they do.
  [[nodiscard]] std::string shortfall(double simulants, double bytes) {
    constexpr double most_simulants = 2e9;  // rows are numbered in 32 bits
    if (bytes < 5e7) return {};             // any machine has 50 MB
    if (limit_ == 0) limit_ = memory_limit();
    // The rest of the process is left 5%, and the advice leaves it 20%.
    if (bytes <= 0.95 * limit_ && simulants <= most_simulants) return {};
    return fmt::format(
        "{:.0f} simulants need {:.1f} GB, and one process here can hold {:.1f} GB and at most {:.0f} simulants. Split "
        "the run into {:.0f} or more shards (--shard, or Options::shard) and merge their results.",
        simulants, bytes / 1e9, limit_ / 1e9, most_simulants,
        std::ceil((std::max)(bytes / (0.8 * limit_), simulants / most_simulants)));
  }

 private:
  double limit_;
};

/// For a shortfall that shows only in the middle of a step. It is no `Error`, since the step cannot be taken back.
class OutOfMemory : public std::bad_alloc {
 public:
  explicit OutOfMemory(const std::string& why) : why_(why) {}  // NOLINT(bugprone-throw-keyword-missing)
  [[nodiscard]] const char* what() const noexcept override { return why_.what(); }

 private:
  Error why_;  ///< Unlike a string, it is copied without throwing.
};

}  // namespace causeway::detail
