#include <algorithm>
#include <cmath>

#include "numerics/buffer.hpp"
#include "numerics/parallel.hpp"
#include "tsdep/screen.hpp"

namespace tsdep {

Matrix pair_matrix(const ScreenedPair* pairs, std::size_t count, double ScreenedPair::* field,
                   std::size_t rows, const std::vector<std::size_t>& ys, bool mirror) {
  Matrix matrix;
  matrix.rows = rows;
  matrix.cols = ys.size();
  matrix.values = detail::with_huge_pages<double>(rows * ys.size(), NAN);
  std::vector<std::size_t> place;
  for (std::size_t j = 0; j < ys.size(); ++j) {
    place.resize(std::max(place.size(), ys[j] + 1), ys.size());
    place[ys[j]] = j;
  }
  const auto cell = [&](std::size_t x, std::size_t y) {
    return x < rows && y < place.size() && place[y] < ys.size() ? &matrix(x, place[y]) : nullptr;
  };
  // The pairs come in no order of place, so each batch's cells are fetched before they are written.
  detail::parallel_ranges(count, 1 << 15, [&](std::size_t first, std::size_t last) {
    constexpr std::size_t kBatch = 16;
    for (; first < last; first += kBatch) {
      const std::size_t size = 2 * std::min(kBatch, last - first);
      double* cells[2 * kBatch];
      for (std::size_t i = 0; i < size; i += 2) {
        const ScreenedPair& pair = pairs[first + i / 2];
        cells[i] = cell(pair.x, pair.y);
        cells[i + 1] = mirror ? cell(pair.y, pair.x) : nullptr;
        __builtin_prefetch(cells[i], 1);
        __builtin_prefetch(cells[i + 1], 1);
      }
      for (std::size_t i = 0; i < size; ++i) {
        if (cells[i] != nullptr) *cells[i] = pairs[first + i / 2].*field;
      }
    }
  });
  return matrix;
}

}  // namespace tsdep
