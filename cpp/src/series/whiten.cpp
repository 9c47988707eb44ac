#include "series/whiten.hpp"

#include <algorithm>

#include "numerics/cache.hpp"
#include "numerics/fft.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPiece = 512;
constexpr std::size_t kLongestCachedGrid = 1 << 13;

auto& grids = *new Cache<std::size_t, FrequencyGrid>(8);

std::shared_ptr<const FrequencyGrid> whole_grid(std::size_t n) {
  if (n > kLongestCachedGrid) return nullptr;
  return grids.get(
      n, [n] { return std::make_shared<const FrequencyGrid>(fourier_frequencies(n, n / 2)); });
}

// Divides the bins from `first` on by exp((log_k - level) / 2), and returns their sum of squares.
double divide_bins(StandardizedDft& dft, std::size_t first, std::vector<double>& log_k,
                   double level) {
  double* bins = dft.bins.data() + 2 * first;
  const std::size_t count = log_k.size();
  vectorized([=, gain = log_k.data()] {
    for (std::size_t j = 0; j < count; ++j) gain[j] = (level - gain[j]) / 2;
    exp_each(gain, gain, count);
    for (std::size_t j = 0; j < count; ++j) {
      bins[2 * j] *= gain[j];
      bins[2 * j + 1] *= gain[j];
    }
  });
  return dot(bins, bins, 2 * count);
}

Buffer to_time_domain(StandardizedDft dft, double squares) {
  const std::size_t n = dft.n;
  const double nyquist = n % 2 == 0 ? std::norm(dft.bins.complex()[n / 2]) : 0;
  const double variance = 2 * squares - nyquist;
  require(variance > 0 && std::isfinite(variance),
          "the model's spectrum is not positive and finite at every frequency in (0, pi], or spans "
          "too wide a range; mend the model");
  dft.bins.complex()[0] = 0;
  RealFft(n).backward(dft.bins);
  vectorized([n, values = dft.bins.data(), scale = 1 / std::sqrt(variance)] {
    for (std::size_t t = 0; t < n; ++t) values[t] *= scale;
  });
  return std::move(dft.bins);
}

}  // namespace

Buffer whiten(StandardizedDft dft, const Family& family, View theta) {
  const std::size_t count = dft.n / 2, piece = family.calls_user_code ? count : kPiece;
  const auto cached = whole_grid(dft.n);
  FrequencyGrid grid;
  std::vector<double> log_k;
  double squares = 0, level = 0;
  for (std::size_t first = 1; first <= count; first += piece) {
    log_k.resize(std::min(piece, count + 1 - first));
    if (!cached) grid.assign_fourier(dft.n, first, log_k.size());
    family.log_shape(theta, cached ? cached->slice(first - 1, log_k.size()) : grid.all(),
                     log_k.data(), nullptr);
    if (first == 1) level = log_k[0];
    squares += divide_bins(dft, first, log_k, level);
  }
  return to_time_domain(std::move(dft), squares);
}

Buffer whiten(StandardizedDft dft, const KnownSpectrum& spectrum) {
  std::vector<double> log_f =
      evaluate_known_spectrum(spectrum, fourier_frequencies(dft.n, dft.n / 2));
  for (double& value : log_f) value = std::log(value);
  const double squares = divide_bins(dft, 1, log_f, *std::min_element(log_f.begin(), log_f.end()));
  return to_time_domain(std::move(dft), squares);
}

}  // namespace tsdep::detail
