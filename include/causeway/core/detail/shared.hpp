// Shared ownership of things that never change, with one kind of `std::shared_ptr` to compile for all of them.
#pragma once

#include <causeway/core/detail/build.hpp>

#include <memory>
#include <typeinfo>

namespace causeway::detail {

/// Keeps an object of any type alive.
class Owner {
 public:
  Owner() = default;
  [[gnu::noinline]] Owner(const void* object, void (*destroy)(const void*)) : object_(object, destroy) {}
  CAUSEWAY_COPIED_OUT_OF_LINE(Owner);

  explicit operator bool() const { return address() != nullptr; }

 protected:
  [[nodiscard]] const void* address() const { return object_.get(); }

 private:
  std::shared_ptr<const void> object_;
};

template <class T>
[[CAUSEWAY_COLD]] void delete_object(const void* object) {
  delete static_cast<const T*>(object);
}

/// As `std::shared_ptr<const T>`. It is made by `shared`.
template <class T>
class Shared : public Owner {
 public:
  using Owner::Owner;

  [[nodiscard]] const T* get() const { return static_cast<const T*>(address()); }
  const T* operator->() const { return static_cast<const T*>(address()); }
  const T& operator*() const { return *static_cast<const T*>(address()); }
};

template <class T, class... Arguments>
[[CAUSEWAY_COLD]] Shared<T> shared(Arguments&&... arguments) {
  return {new T(static_cast<Arguments&&>(arguments)...), delete_object<T>};
}

template <class Signature>
class SharedFunction;

/// As `std::function`, for callables that are called as constants. Copies share one.
template <class Result, class... Arguments>
class SharedFunction<Result(Arguments...)> : Owner {
 public:
  template <class Function>
  SharedFunction(Function function)
      : Owner(new Function(static_cast<Function&&>(function)), delete_object<Function>),
        call_(call<Function>),
        type_(&typeid(Function)) {}

  Result operator()(Arguments... arguments) const { return call_(address(), arguments...); }

  /// The callable if it is of this type, or else null.
  template <class Function>
  [[nodiscard]] const Function* target() const {
    return *type_ == typeid(Function) ? static_cast<const Function*>(address()) : nullptr;
  }

 private:
  template <class Function>
  static Result call(const void* function, Arguments... arguments) {
    return static_cast<Result>((*static_cast<const Function*>(function))(arguments...));
  }

  Result (*call_)(const void*, Arguments...);
  const std::type_info* type_;
};

}  // namespace causeway::detail
