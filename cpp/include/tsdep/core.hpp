/// \file
/// The vocabulary of every method: views of data, matrices, errors and warnings.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace tsdep {

/// A non-owning view of contiguous doubles. The data must outlive the call that takes the view.
class View {
 public:
  /// An empty view.
  View() = default;
  /// A view of `size` values from `data` on.
  View(const double* data, std::size_t size) : data_(data), size_(size) {}
  /// A view of a whole vector, which converts to this.
  View(const std::vector<double>& values) : data_(values.data()), size_(values.size()) {}

  /// The first value's address.
  const double* data() const { return data_; }
  /// The number of values.
  std::size_t size() const { return size_; }
  /// Whether there are none.
  bool empty() const { return size_ == 0; }
  /// The start, for loops.
  const double* begin() const { return data_; }
  /// Just past the last value.
  const double* end() const { return data_ + size_; }
  /// Value i, unchecked.
  double operator[](std::size_t i) const { return data_[i]; }
  /// A view of `count` values from `first` on, unchecked.
  View slice(std::size_t first, std::size_t count) const { return {data_ + first, count}; }

 private:
  const double* data_ = nullptr;
  std::size_t size_ = 0;
};

/// Finds out quickly whether there are missing values, which most methods refuse.
bool has_nan(View values);

/// A dense matrix, stored row by row.
struct Matrix {
  std::size_t rows = 0;        ///< The number of rows.
  std::size_t cols = 0;        ///< The number of columns.
  std::vector<double> values;  ///< All entries, row after row.

  /// An empty matrix.
  Matrix() = default;
  /// A matrix whose entries all equal `fill`.
  Matrix(std::size_t row_count, std::size_t col_count, double fill = 0.0)
      : rows(row_count), cols(col_count), values(row_count * col_count, fill) {}

  /// The entry in row i and column j, unchecked.
  double& operator()(std::size_t i, std::size_t j) { return values[i * cols + j]; }
  /// The same, to read.
  double operator()(std::size_t i, std::size_t j) const { return values[i * cols + j]; }
  /// The start of row i.
  double* row(std::size_t i) { return values.data() + i * cols; }
  /// The same, to read.
  const double* row(std::size_t i) const { return values.data() + i * cols; }
};

// Exported even under -fvisibility=hidden, or a program that uses libc++ could not catch it.
/// Bad data or an impossible option. The message names the argument, its value and the mend.
class [[gnu::visibility("default")]] InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// What a warning is about.
enum class WarningKind {
  nonstationarity,  ///< A series wanders or trends, and should be differenced.
  convergence,      ///< A fit did not converge, or ended at a bound.
  assumption,       ///< The data contradict the theory behind a result.
  data,             ///< The data are otherwise odd.
};

/// A reason to treat a result with care. Results carry their warnings; nothing is printed.
struct Warning {
  WarningKind kind = WarningKind::data;  ///< What it is about.
  std::string message;                   ///< The cause, in words.
};

/// All that one result carries.
using Warnings = std::vector<Warning>;

/// The longest series that any method accepts.
inline constexpr std::size_t kMaxLength = 1'000'000'000;

}  // namespace tsdep
