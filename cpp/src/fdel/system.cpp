#include "fdel/system.hpp"

#include <algorithm>

namespace tsdep::fdel::internal {

Vector System::density_at(View theta) const {
  Terms terms;
  evaluate(theta, true, terms);
  return terms.density;
}

bool System::has_target() const {
  return std::any_of(target.begin(), target.end(), [](double value) { return value != 0; });
}

bool System::contains(View theta) const {
  for (std::size_t k = 0; k < size(); ++k) {
    if (!(theta[k] >= box.lower[k] && theta[k] <= box.upper[k])) return false;
  }
  constexpr double kRounding = 1e-8;
  const Vector free = curved.empty() ? Vector() : to_free(theta);
  return std::all_of(curved.begin(), curved.end(), [&](const Curved& one) {
    return std::abs(free[one.index]) < one.bound + kRounding;
  });
}

bool System::pins_curved(const Box& pinned) const {
  return std::any_of(curved.begin(), curved.end(), [&](const Curved& one) {
    return pinned.lower[one.index] == pinned.upper[one.index];
  });
}

void require_room(std::size_t equations, std::size_t n) {
  const std::size_t ordinates = (n - 1) / 2;
  require(equations <= kMaxEquations, "there are ", equations, " equations, over the limit of ",
          kMaxEquations, "; use fewer");
  require(3 * equations <= 2 * ordinates, "the series has ", n, " observations, too few for ",
          equations, " equations; use at most ", 2 * ordinates / 3, ", or a longer series");
  require(equations * ordinates <= kMaxValues, equations, " equations at ", ordinates,
          " frequencies are over the limit of ", kMaxValues, " values; use fewer equations");
}

void reshape(Matrix& matrix, std::size_t rows, std::size_t cols) {
  matrix.rows = rows;
  matrix.cols = cols;
  matrix.values.resize(rows * cols);
}

}  // namespace tsdep::fdel::internal
