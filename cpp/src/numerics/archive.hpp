// Values as bytes, for another process with the same version of the library.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "numerics/buffer.hpp"
#include "numerics/require.hpp"
#include "tsdep/clean.hpp"

namespace tsdep::detail {

// A struct that owns memory takes part through a member of this form:
//
//   void serialize(Archive& archive) {
//     auto& [a, b] = *this;
//     archive(a, b);
//   }
//
// The structured binding stops compiling when a field is added, so none can be forgotten.
class Archive {
 public:
  static Archive counter() { return Archive(Mode::count); }
  static Archive writer() { return Archive(Mode::write); }
  static Archive reader(std::string_view bytes) { return Archive(Mode::read, bytes); }

  template <class... Fields>
  void operator()(Fields&... fields) {
    (walk(fields), ...);
  }

  std::size_t size() const { return size_; }
  std::string take_bytes() { return std::move(out_); }

 private:
  enum class Mode { count, write, read };

  explicit Archive(Mode mode, std::string_view in = {}) : mode_(mode), in_(in) {}

  template <class Value>
  void walk(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes(&value, sizeof value);
    } else {
      value.serialize(*this);
    }
  }

  template <class Value, class Allocator>
  void walk(std::vector<Value, Allocator>& items) {
    items.resize(walk_size(items.size()));
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes(items.data(), items.size() * sizeof(Value));
    } else {
      for (Value& item : items) walk(item);
    }
  }

  void walk(std::string& letters) {
    letters.resize(walk_size(letters.size()));
    bytes(letters.data(), letters.size());
  }

  void walk(Buffer& values) {
    if (const std::size_t size = walk_size(values.size()); size != values.size()) {
      values = Buffer(size);
    }
    bytes(values.data(), values.size() * sizeof(double));
  }

  void walk(Warning& warning) {
    auto& [kind, message] = warning;
    (*this)(kind, message);
  }

  void walk(Cleaning& done) {
    auto& [a, b, c, d, e, f, g, h] = done;
    (*this)(a, b, c, d, e, f, g, h);
  }

  std::size_t walk_size(std::size_t size) {
    walk(size);
    require_available(size);
    return size;
  }

  void bytes(void* place, std::size_t size) {
    if (size == 0) return;
    require_available(size);
    size_ += size;
    if (mode_ == Mode::write) out_.append(static_cast<const char*>(place), size);
    if (mode_ != Mode::read) return;
    std::memcpy(place, in_.data(), size);
    in_.remove_prefix(size);
  }

  void require_available(std::size_t size) const {
    require(mode_ != Mode::read || size <= in_.size(),
            "a prepared block arrived cut short; run the screen again");
  }

  Mode mode_;
  std::string_view in_;
  std::string out_;
  std::size_t size_ = 0;
};

}  // namespace tsdep::detail
