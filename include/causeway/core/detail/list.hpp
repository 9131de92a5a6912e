// A growable array for the library's own types, which is several times quicker to compile than `std::vector`.
#pragma once

#include <causeway/core/detail/build.hpp>
#include <causeway/core/detail/list_storage.hpp>

#include <cstddef>
#include <initializer_list>
#include <new>
#include <type_traits>

namespace causeway::detail {

template <class T>
[[CAUSEWAY_COLD]] void relocate_items(void* from, void* to, std::size_t count) {
  for (std::size_t index = 0; index < count; ++index) {
    T& item = static_cast<T*>(from)[index];
    if (to != nullptr) ::new (static_cast<void*>(static_cast<T*>(to) + index)) T(static_cast<T&&>(item));
    item.~T();
  }
}

// NOLINTBEGIN(bugprone-sizeof-expression)
template <class T>
inline constexpr ItemKind item_kind{sizeof(T), relocate_items<T>};

template <class T>
requires std::is_trivially_copyable_v<T>
inline constexpr ItemKind item_kind<T>{sizeof(T), nullptr};
// NOLINTEND(bugprone-sizeof-expression)

/// The part of `std::vector`'s interface that the library uses. Each `std::vector<T>` instantiates about a hundred
/// templates, in every file that includes the header-only form, and the library has lists of about a hundred types.
/// Items must move without throwing. One that needs more than the usual alignment must be `aligned_from` bytes long.
template <class T>
class List : public ListStorage {
 public:
  using value_type = T;

  List() = default;
  explicit List(std::size_t count) { resize(count); }
  List(std::size_t count, const T& item) { resize(count, item); }
  List(const T* first, const T* last) { append(first, last); }
  List(std::initializer_list<T> items) { append(items.begin(), items.end()); }
  List(const List& other) : ListStorage() { append(other.begin(), other.end()); }
  List(List&& other) noexcept = default;
  List& operator=(List&& other) noexcept = default;

  List& operator=(const List& other) {
    if (this == &other) return *this;
    clear();
    append(other.begin(), other.end());
    return *this;
  }

  [[nodiscard]] T* data() { return static_cast<T*>(items_); }
  [[nodiscard]] const T* data() const { return static_cast<T*>(items_); }
  [[nodiscard]] T* begin() { return static_cast<T*>(items_); }
  [[nodiscard]] const T* begin() const { return static_cast<T*>(items_); }
  [[nodiscard]] T* end() { return static_cast<T*>(items_) + size_; }
  [[nodiscard]] const T* end() const { return static_cast<T*>(items_) + size_; }
  T& operator[](std::size_t index) { return static_cast<T*>(items_)[index]; }
  const T& operator[](std::size_t index) const { return static_cast<T*>(items_)[index]; }
  [[nodiscard]] T& front() { return *static_cast<T*>(items_); }
  [[nodiscard]] const T& front() const { return *static_cast<T*>(items_); }
  [[nodiscard]] T& back() { return static_cast<T*>(items_)[size_ - 1]; }
  [[nodiscard]] const T& back() const { return static_cast<T*>(items_)[size_ - 1]; }

  void reserve(std::size_t count) {
    if (count > capacity_) move_to(count, item_kind<T>);
  }

  /// The arguments must not refer to this list's own items; those of `push_back` may.
  template <class... Arguments>
  T& emplace_back(Arguments&&... arguments) {
    static_assert(alignof(T) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__ || sizeof(T) >= aligned_from);  // NOLINT
    make_room(size_ + 1, item_kind<T>);
    T& item = *::new (static_cast<void*>(static_cast<T*>(items_) + size_)) T(static_cast<Arguments&&>(arguments)...);
    ++size_;
    return item;
  }

  void push_back(T item) {
    make_room(size_ + 1, item_kind<T>);
    ::new (static_cast<void*>(static_cast<T*>(items_) + size_++)) T(static_cast<T&&>(item));
  }

  [[gnu::noinline]] void append(const T* first, const T* last) {
    const auto count = static_cast<std::size_t>(last - first);
    make_room(size_ + count, item_kind<T>);
    if constexpr (std::is_trivially_copyable_v<T>) {
      // NOLINTNEXTLINE(bugprone-sizeof-expression)
      if (count > 0) std::memcpy(static_cast<void*>(static_cast<T*>(items_) + size_), first, count * sizeof(T));
      size_ += count;
    } else {
      for (; first != last; ++first, ++size_) ::new (static_cast<void*>(static_cast<T*>(items_) + size_)) T(*first);
    }
  }

  /// Returns the item in its place.
  T* insert(const T* before, T item) {
    const auto place = static_cast<std::size_t>(before - static_cast<T*>(items_));
    return ::new (open_gap(place, item_kind<T>)) T(static_cast<T&&>(item));
  }

  void resize(std::size_t count) {
    make_room(count, item_kind<T>);
    truncate(count);
    T* const items = static_cast<T*>(items_);
    for (std::size_t index = size_; index < count; size_ = ++index) ::new (static_cast<void*>(items + index)) T();
  }

  void resize(std::size_t count, const T item) {
    make_room(count, item_kind<T>);
    truncate(count);
    T* const items = static_cast<T*>(items_);
    for (std::size_t index = size_; index < count; size_ = ++index) ::new (static_cast<void*>(items + index)) T(item);
  }

  /// For plain numbers. New ones are left unwritten, so that each thread is the first to touch its own part.
  void resize_unset(std::size_t count) {
    make_room(count, item_kind<T>);
    size_ = count;
  }

  void assign(std::size_t count, const T item) {
    clear();
    resize(count, item);
  }

  /// Drops the items for which `unwanted` holds, and keeps the order of the rest.
  template <class Predicate>
  void erase_if(const Predicate& unwanted) {
    T* const items = static_cast<T*>(items_);
    std::size_t kept = 0;
    for (std::size_t index = 0; index < size_; ++index) {
      if (unwanted(items[index])) continue;
      if (kept != index) items[kept] = static_cast<T&&>(items[index]);
      ++kept;
    }
    truncate(kept);
  }

  void swap(List& other) noexcept { ListStorage::swap(other); }

  bool operator==(const List& other) const {
    bool same = size_ == other.size_;
    for (std::size_t index = 0; same && index < size_; ++index) same = (*this)[index] == other[index];
    return same;
  }
};

}  // namespace causeway::detail
