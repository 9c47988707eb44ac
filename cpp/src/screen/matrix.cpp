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
  const auto put = [&](std::size_t x, std::size_t y, double value) {
    if (x < rows && y < place.size() && place[y] < ys.size()) matrix(x, place[y]) = value;
  };
  detail::parallel_ranges(count, 1 << 15, [&](std::size_t first, std::size_t last) {
    for (const ScreenedPair* pair = pairs + first; pair < pairs + last; ++pair) {
      put(pair->x, pair->y, pair->*field);
      if (mirror) put(pair->y, pair->x, pair->*field);
    }
  });
  return matrix;
}

}  // namespace tsdep
