// The memory of a `List`, handled by code that is the same for every type of item.
#pragma once

#include <cstddef>
#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace causeway::detail {

/// All that storage needs to know of a type.
struct ItemKind {
  std::size_t bytes;
  /// Ends the life of some items, after moving them to `to` unless that is null. Null if copying bytes will do.
  void (*relocate)(void* from, void* to, std::size_t count);
};

class ListStorage {
 public:
  /// From this many bytes on, a block starts on a cache line.
  static constexpr std::size_t aligned_from = 1024;

  ListStorage() = default;
  [[gnu::noinline]] ListStorage(ListStorage&& other) noexcept { swap(other); }
  [[gnu::noinline]] ListStorage& operator=(ListStorage&& other) noexcept {
    ListStorage taken(static_cast<ListStorage&&>(other));
    swap(taken);
    return *this;
  }
  [[gnu::noinline]] ~ListStorage() {
    if (items_ == nullptr) return;
    clear();
    release();
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  void clear() { truncate(0); }

  /// Keeps at most the first `count` items.
  void truncate(std::size_t count) {
    if (count >= size_) return;
    if (kind_->relocate != nullptr) kind_->relocate(item(count), nullptr, size_ - count);
    size_ = count;
  }

 protected:
  void swap(ListStorage& other) noexcept {
    const auto exchange = [](auto& one, auto& another) {
      const auto kept = one;
      one = another;
      another = kept;
    };
    exchange(items_, other.items_);
    exchange(size_, other.size_);
    exchange(capacity_, other.capacity_);
    exchange(kind_, other.kind_);
  }

  /// Grows at least twofold, if at all.
  void make_room(std::size_t count, const ItemKind& kind) {
    if (count > capacity_) move_to(count > 2 * size_ ? count : 2 * size_, kind);
  }

  [[gnu::noinline]] void move_to(std::size_t capacity, const ItemKind& kind) {
    if (capacity > ~std::size_t{0} / 2 / kind.bytes) throw std::bad_alloc();
    void* const items = allocate(capacity * kind.bytes);
    kind_ = &kind;
    if (items_ != nullptr) {
      relocate(items_, items, size_);
      release();
    }
    items_ = items;
    capacity_ = capacity;
  }

  /// Adds a place, which the caller must fill without throwing.
  [[gnu::noinline]] void* open_gap(std::size_t place, const ItemKind& kind) {
    make_room(size_ + 1, kind);
    for (std::size_t index = size_++; index > place; --index) relocate(item(index - 1), item(index), 1);
    return item(place);
  }

  void* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;

 private:
  static constexpr std::size_t huge_page = std::size_t{1} << 21;

  static std::align_val_t alignment(std::size_t bytes) { return std::align_val_t{bytes >= huge_page ? huge_page : 64}; }

  static void* allocate(std::size_t bytes) {
    if (bytes < aligned_from) return ::operator new(bytes);
    void* const block = ::operator new(bytes, alignment(bytes));
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page) madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
  }

  [[nodiscard]] void* item(std::size_t index) const { return static_cast<std::byte*>(items_) + index * kind_->bytes; }

  void relocate(void* from, void* to, std::size_t count) const {
    if (kind_->relocate != nullptr) return kind_->relocate(from, to, count);
    std::memcpy(to, from, count * kind_->bytes);
  }

  void release() {
    const std::size_t bytes = capacity_ * kind_->bytes;
    // Not a conditional expression, for which Clang 14 makes both calls.
    if (bytes < aligned_from) return ::operator delete(items_);
    ::operator delete(items_, alignment(bytes));
  }

  const ItemKind* kind_ = nullptr;  ///< Set whenever `items_` is.
};

}  // namespace causeway::detail
