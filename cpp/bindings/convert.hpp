// Conversions that every binding shares. Results cross as dicts, which Python makes into
// dataclasses.
#pragma once

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>

#include "gil.hpp"
#include "tsdep/core.hpp"
#include "tsdep/kernel.hpp"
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

// A list of (kind, message), with the kind as the name of its Python class.
py::list to_python(const Warnings& warnings);

// Raises KeyboardInterrupt, or whatever else a pending signal's handler raises.
void check_signals();

// Runs compute() without the GIL, and lets Ctrl-C stop it.
template <class Compute>
auto without_gil(const Compute& compute) {
  const ReleasedGil released;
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

// An enumerator, and what Python calls it.
template <class Enum>
struct Named {
  const char* name;
  Enum value;
};

[[noreturn]] void refuse_choice(const char* option, py::handle value,
                                const std::vector<const char*>& names);

// The value that has this name; otherwise an InputError.
template <class Enum, std::size_t kCount>
Enum choice(const char* option, py::handle value, const Named<Enum> (&table)[kCount]) {
  for (const Named<Enum>& entry : table) {
    if (!PyUnicode_Check(value.ptr())) break;
    if (PyUnicode_CompareWithASCIIString(value.ptr(), entry.name) == 0) return entry.value;
  }
  std::vector<const char*> names;
  for (const Named<Enum>& entry : table) names.push_back(entry.name);
  refuse_choice(option, value, names);
}

template <class Enum, std::size_t kCount>
const char* name_of(Enum value, const Named<Enum> (&table)[kCount]) {
  for (const Named<Enum>& entry : table) {
    if (entry.value == value) return entry.name;
  }
  throw std::logic_error("an enumerator has no name in the bindings");
}

inline constexpr Named<Kernel> kKernels[] = {{"bartlett", Kernel::bartlett},
                                             {"tukey", Kernel::tukey},
                                             {"parzen", Kernel::parzen},
                                             {"daniell", Kernel::daniell},
                                             {"quadratic_spectral", Kernel::quadratic_spectral},
                                             {"truncated", Kernel::truncated}};
inline constexpr Named<Objective> kObjectives[] = {{"whittle", Objective::whittle},
                                                   {"kolmogorov", Objective::kolmogorov}};

// From an instance of one of the model classes in tsdep._spectral.models.
Model to_model(py::handle model);
KnownSpectrum to_known_spectrum(py::object function);

py::dict to_python(WhittleResult&& fit);

}  // namespace tsdep::bindings
