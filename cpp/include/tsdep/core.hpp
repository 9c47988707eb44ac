// The vocabulary of every method: views of data, matrices, errors and warnings.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace tsdep {

// A non-owning view of contiguous doubles. The data must outlive the call that takes the view.
class View {
 public:
  View() = default;
  View(const double* data, std::size_t size) : data_(data), size_(size) {}
  View(const std::vector<double>& values) : data_(values.data()), size_(values.size()) {}

  const double* data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const double* begin() const { return data_; }
  const double* end() const { return data_ + size_; }
  double operator[](std::size_t i) const { return data_[i]; }
  View slice(std::size_t first, std::size_t count) const { return {data_ + first, count}; }

 private:
  const double* data_ = nullptr;
  std::size_t size_ = 0;
};

// The methods refuse missing values; this finds out quickly whether there are any to deal with.
bool has_nan(View values);

// A dense matrix, stored row by row.
struct Matrix {
  std::size_t rows = 0;
  std::size_t cols = 0;
  std::vector<double> values;

  Matrix() = default;
  Matrix(std::size_t row_count, std::size_t col_count, double fill = 0.0)
      : rows(row_count), cols(col_count), values(row_count * col_count, fill) {}

  double& operator()(std::size_t i, std::size_t j) { return values[i * cols + j]; }
  double operator()(std::size_t i, std::size_t j) const { return values[i * cols + j]; }
  double* row(std::size_t i) { return values.data() + i * cols; }
  const double* row(std::size_t i) const { return values.data() + i * cols; }
};

// Bad data or an impossible option. The message names the argument, its value and the mend.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

enum class WarningKind { nonstationarity, convergence, assumption, data };

// A reason to treat a result with care. Results carry their warnings; nothing is printed.
struct Warning {
  WarningKind kind = WarningKind::data;
  std::string message;
};

using Warnings = std::vector<Warning>;

// The longest series that any method accepts.
inline constexpr std::size_t kMaxLength = 1'000'000'000;

}  // namespace tsdep
