// Conversions that every binding shares. Results cross as dicts, which Python makes into
// dataclasses.
#pragma once

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"
#include "tsdep/runtime.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

inline View view(const Array& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

inline constexpr std::size_t kLongestCopied = 1024;

// Hands a long vector's memory to NumPy.
template <class Value>
py::array_t<Value> to_array(std::vector<Value>&& values) {
  if (values.size() < kLongestCopied) return py::array_t<Value>(values.size(), values.data());
  auto* kept = new std::vector<Value>(std::move(values));
  const py::capsule owner(kept, [](void* p) { delete static_cast<std::vector<Value>*>(p); });
  return py::array_t<Value>(kept->size(), kept->data(), owner);
}

// The interned string for a literal. Making a new one for each key and attribute would take longer
// than testing a short series.
py::handle key(const char* literal);
py::dict dict_of(std::initializer_list<std::pair<const char*, py::object>> items);

py::array to_array(Matrix&& matrix);
py::array_t<double> copy_to_array(View values);

// A list of (kind, message), with the kind as its index in WarningKind.
py::list to_python(const Warnings& warnings);

// Raises KeyboardInterrupt, or whatever else a pending signal's handler raises.
void check_signals();

// Runs compute() without the GIL, and lets Ctrl-C stop it.
template <class Compute>
auto without_gil(const Compute& compute) {
  const py::gil_scoped_release release;
  const InterruptScope interruptible(check_signals);
  return compute();
}

// A Python callable that C++ may copy, call and destroy on any thread, with or without the GIL.
// An exception from it unwinds through the library and reaches the Python caller as it was.
class Callback {
 public:
  explicit Callback(py::object function);
  // Passes each view as an array. A scalar result is repeated to the length of the last one.
  std::vector<double> vector(std::initializer_list<View> arguments) const;
  // A one-dimensional result is one column.
  Matrix matrix(std::initializer_list<View> arguments) const;

 private:
  Array call(std::initializer_list<View> arguments) const;
  std::shared_ptr<py::object> function_;
};

std::size_t choice_index(const char* option, py::handle value, const char* const* names,
                         std::size_t count);

// The enumerator whose position in `names` holds the given string; otherwise an InputError.
template <class Enum, std::size_t kCount>
Enum choice(const char* option, py::handle value, const std::array<const char*, kCount>& names) {
  return static_cast<Enum>(choice_index(option, value, names.data(), kCount));
}

inline constexpr std::array kKernels{"bartlett",           "tukey",    "parzen", "daniell",
                                     "quadratic_spectral", "truncated"};
inline constexpr std::array kObjectives{"whittle", "kolmogorov"};

// From an instance of one of the model classes in tsdep._models.
Model to_model(py::handle model);
KnownSpectrum to_known_spectrum(py::object function);

py::dict to_python(WhittleResult&& fit);

}  // namespace tsdep::bindings
