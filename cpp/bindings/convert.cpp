#include "convert.hpp"

#include <unordered_map>

namespace tsdep::bindings {

py::handle key(const char* literal) {
  static auto& keys = *new std::unordered_map<const char*, py::handle>();  // guarded by the GIL
  py::handle& held = keys[literal];
  if (!held) held = PyUnicode_InternFromString(literal);
  if (!held) throw py::error_already_set();
  return held;
}

py::dict dict_of(std::initializer_list<std::pair<const char*, py::object>> items) {
  py::dict dict;
  for (const auto& [name, value] : items) dict[key(name)] = value;
  return dict;
}

py::array to_array(Matrix&& matrix) {
  const std::vector<std::size_t> shape{matrix.rows, matrix.cols};
  if (matrix.values.size() < kLongestCopied)
    return py::array_t<double>(shape, matrix.values.data());
  return to_array(std::move(matrix.values)).reshape(shape);
}

py::array_t<double> copy_to_array(View values) {
  return py::array_t<double>(static_cast<py::ssize_t>(values.size()), values.data());
}

py::list to_python(const Warnings& warnings) {
  static constexpr Named<WarningKind> kWarningKinds[] = {
      {"NonstationarityWarning", WarningKind::nonstationarity},
      {"ConvergenceWarning", WarningKind::convergence},
      {"AssumptionWarning", WarningKind::assumption},
      {"DataWarning", WarningKind::data}};
  py::list list;
  for (const Warning& warning : warnings) {
    list.append(py::make_tuple(key(name_of(warning.kind, kWarningKinds)), warning.message));
  }
  return list;
}

void check_signals() {
  const HeldGil gil;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

Callback::Callback(py::object function)
    : function_(new py::object(std::move(function)), [](py::object* held) {
        const HeldGil gil;
        delete held;
      }) {}

Array Callback::call(std::initializer_list<View> arguments) const {
  py::list arrays;
  for (const View argument : arguments) arrays.append(copy_to_array(argument));
  const py::object returned = call_python(*function_, py::tuple(arrays));
  const py::array raw = py::array::ensure(returned);
  const char kind = raw ? raw.dtype().kind() : 'O';
  if (kind != 'f' && kind != 'i' && kind != 'u' && kind != 'b') {
    throw InputError("the function " + std::string(py::repr(*function_)) +
                     " must return real numbers, but returned " +
                     std::string(py::repr(returned)).substr(0, 60));
  }
  return Array::ensure(raw);
}

std::vector<double> Callback::vector(std::initializer_list<View> arguments) const {
  const HeldGil gil;
  const Array result = call(arguments);
  if (result.ndim() == 0) return std::vector<double>((arguments.end() - 1)->size(), *result.data());
  return {result.data(), result.data() + result.size()};
}

Matrix Callback::matrix(std::initializer_list<View> arguments) const {
  const HeldGil gil;
  const Array result = call(arguments);
  const std::size_t rows = result.ndim() == 0 ? 1 : result.shape(0);
  Matrix matrix(rows, rows == 0 ? 0 : result.size() / rows);
  std::copy_n(result.data(), matrix.values.size(), matrix.values.begin());
  return matrix;
}

void refuse_choice(const char* option, py::handle value, const std::vector<const char*>& names) {
  std::string message = option + (" is " + std::string(py::repr(value))) + "; choose one of ";
  for (std::size_t i = 0; i < names.size(); ++i) {
    message.append(i == 0 ? "'" : ", '").append(names[i]).append("'");
  }
  throw InputError(message);
}

}  // namespace tsdep::bindings
