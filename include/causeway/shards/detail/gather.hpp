// Brings the shards of MPI processes to rank 0, so that a failure on any of them ends all.
#pragma once

#include <causeway/shards/detail/shard_format.hpp>
#include <causeway/study/merge.hpp>

#include <mpi.h>

#include <array>
#include <climits>
#include <cstddef>
#include <exception>
#include <optional>
#include <string>
#include <vector>

namespace causeway::detail {

/// A copy of the caller's communicator, so that no message of theirs can be taken for ours.
class MpiChannel {
 public:
  explicit MpiChannel(MPI_Comm processes) {
    MPI_Comm_dup(processes, &communicator);
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &size);
  }
  MpiChannel(const MpiChannel&) = delete;
  MpiChannel& operator=(const MpiChannel&) = delete;
  ~MpiChannel() { MPI_Comm_free(&communicator); }

  /// Does work on the shard of rank `from`. It keeps the first failure for `throw_together`, and allocates nothing.
  template <class Work>
  void attempt(int from, const Work& work) {
    if (problem_.front() != '\0') return;
    try {
      work();
    } catch (const std::exception& error) {
      char* const end = from < 0 ? problem_.data() : fmt::format_to(problem_.data(), "rank {}'s shard: ", from);
      fmt::format_to_n(end, problem_.size() - 64, "{}", error.what());
    }
  }

  /// All processes call it. If any has failed, all throw the lowest such rank's error.
  void throw_together() {
    int failed = problem_.front() != '\0' ? rank : size;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, communicator);
    if (failed == size) return;
    MPI_Bcast(problem_.data(), static_cast<int>(problem_.size()), MPI_CHAR, failed, communicator);
    throw Error(problem_.data());
  }

  MPI_Comm communicator = MPI_COMM_NULL;
  int rank = 0;
  int size = 1;

 private:
  std::array<char, 2048> problem_{};
};

template <class Part>
std::optional<Part> merge_on_first(const Part& part, const Part& blank, MPI_Comm processes) {
  MpiChannel channel(processes);
  std::string bytes;
  channel.attempt(channel.rank, [&] {
    if (channel.rank != 0) bytes = pack(part);
    if (bytes.size() > INT_MAX) fail("more than 2 GB cannot be sent; write shard files instead");
  });
  channel.throw_together();
  auto longest = static_cast<int>(bytes.size());
  MPI_Allreduce(MPI_IN_PLACE, &longest, 1, MPI_INT, MPI_MAX, channel.communicator);
  std::vector<Part> parts;
  channel.attempt(channel.rank, [&] {
    if (channel.rank != 0) return;
    bytes.resize(static_cast<std::size_t>(longest));
    parts.push_back(part);
  });
  channel.throw_together();

  std::optional<Part> whole;
  if (channel.rank == 0) {
    for (int rank = 1; rank < channel.size; ++rank) {
      MPI_Status status;
      int size = 0;
      MPI_Recv(bytes.data(), longest, MPI_CHAR, rank, 0, channel.communicator, &status);
      MPI_Get_count(&status, MPI_CHAR, &size);
      channel.attempt(rank, [&] { parts.push_back(unpack({bytes.data(), static_cast<std::size_t>(size)}, blank)); });
    }
    channel.attempt(-1, [&] { whole = causeway::merge(std::move(parts)); });
  } else {
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, 0, 0, channel.communicator);
  }
  channel.throw_together();
  return whole;
}

}  // namespace causeway::detail
