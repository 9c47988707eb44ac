#include "independence/rare_squares.hpp"

#include <algorithm>

#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {

void add_rare_squares(const Design& design, const SplitFeatures& own, int side,
                      const Featured& partner, std::vector<double>& squares) {
  if (own.rare_rows.empty()) return;
  constexpr std::size_t kBatch = 24;
  const std::vector<std::size_t>& rows = own.rare_rows;
  const std::size_t height = own.rare.cols, width = partner.features.panels() * kPanel;
  const Matrix partner_sums = overlap_sums(partner, design.max_lag);
  const std::size_t columns = partner_sums.cols;
  parallel_for(squares.size(), [&](std::size_t i) {
    check_interrupt();
    // How far the partner's row lies after the own one.
    const std::ptrdiff_t ahead = side == 0 ? -design.lag(i) : design.lag(i);
    const auto place_of = [&](std::size_t row) {
      return static_cast<std::size_t>(std::lower_bound(rows.begin(), rows.end(), row) -
                                      rows.begin());
    };
    const std::size_t last = place_of(design.n - std::max<std::ptrdiff_t>(ahead, 0));
    Buffer products = Buffer::zeros(height * width), sums = Buffer::zeros(height),
           met(kBatch * width);
    for (std::size_t first = place_of(std::max<std::ptrdiff_t>(-ahead, 0)); first < last;
         first += kBatch) {
      const std::size_t count = std::min(kBatch, last - first);
      double values[kBatch];
      for (std::size_t k = 0; k < count; ++k) {
        values[k] = partner.values[rows[first + k] + ahead];
        for (std::size_t a = 0; a < height; ++a) sums[a] += own.rare(first + k, a);
      }
      partner.features.evaluate({values, count}, 0, width / kPanel, met.data(), kPanel, width);
      add_outer_products({own.rare.row(first), count, height}, {met.data(), count, width},
                         products.data());
    }
    const double share = 1.0 / static_cast<double>(design.overlap(i));
    const double* other = partner_sums.row(design.max_lag + ahead);
    for (std::size_t a = 0; a < height; ++a) {
      for (std::size_t b = 0; b < columns; ++b)
        products[a * width + b] -= sums[a] * share * other[b];
    }
    squares[i] += dot(products.data(), products.data(), products.size()) * share;
  });
}

}  // namespace tsdep::detail
