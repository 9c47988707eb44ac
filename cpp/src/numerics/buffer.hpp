// Scratch memory for long series.
#pragma once

#include <complex>
#include <cstdlib>
#include <memory>
#include <new>
#include <utility>

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Faulting in a large array's small pages costs as much as its FFT. Call this before touching it.
void prefer_huge_pages(void* memory, std::size_t bytes);

template <class Value>
std::vector<Value> with_huge_pages(std::size_t size, const Value& fill = {}) {
  std::vector<Value> values;
  values.reserve(size);
  prefer_huge_pages(values.data(), size * sizeof(Value));
  values.resize(size, fill);
  return values;
}

template <class Value>
struct LineAllocator {
  using value_type = Value;
  static constexpr std::align_val_t kLine{64};

  LineAllocator() = default;
  template <class Other>
  LineAllocator(const LineAllocator<Other>&) {}

  Value* allocate(std::size_t count) {
    return static_cast<Value*>(::operator new(count * sizeof(Value), kLine));
  }
  void deallocate(Value* memory, std::size_t) { ::operator delete(memory, kLine); }
  bool operator==(const LineAllocator&) const { return true; }
  bool operator!=(const LineAllocator&) const { return false; }
};

// For tables that are read again and again: a pack that straddles two cache lines costs two loads.
using AlignedValues = std::vector<double, LineAllocator<double>>;

// Uninitialised doubles, aligned for vector loads, on huge pages if there are many.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size);
  static Buffer zeros(std::size_t size);
  static Buffer copy_of(View values);

  std::size_t size() const { return size_; }
  double* data() { return data_.get(); }
  const double* data() const { return data_.get(); }
  double& operator[](std::size_t i) { return data_.get()[i]; }
  double operator[](std::size_t i) const { return data_.get()[i]; }
  View first(std::size_t count) const { return {data(), count}; }
  operator View() const { return first(size_); }

  // The same memory as pairs of real and imaginary parts.
  std::complex<double>* complex() { return reinterpret_cast<std::complex<double>*>(data()); }
  const std::complex<double>* complex() const {
    return reinterpret_cast<const std::complex<double>*>(data());
  }

 private:
  struct Free {
    std::size_t padding;
    void operator()(double* memory) const { std::free(reinterpret_cast<char*>(memory) - padding); }
  };
  std::unique_ptr<double, Free> data_;
  std::size_t size_ = 0;
};

}  // namespace tsdep::detail
