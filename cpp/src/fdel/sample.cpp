#include "fdel/sample.hpp"

#include <algorithm>

#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {

Sample::Sample(StandardizedDft transform)
    : dft(std::move(transform)), periodogram(dft.interior_count()) {
  dft.periodogram(1, periodogram.size(), periodogram.data());
}

void Sample::apply_taper(View series, double share) {
  if (share == 0) return;
  const std::size_t n = dft.n;
  const RealFft fft(n);
  StandardizedDft tapered{n, dft.scaling, fft.buffer()};
  standardize(series, "the series", tapered.bins.data());
  double second = 0, fourth = 0;
  for (std::size_t t = 0; t < n; ++t) {
    const double inward = (std::min(t, n - 1 - t) + 0.5) / (n * share);
    const double weight = inward < 0.5 ? square(std::sin(kPi * inward)) : 1;
    tapered.bins[t] *= weight;
    second += square(weight) / n;
    fourth += square(square(weight)) / n;
  }
  fft.forward(tapered.bins);
  tapered.periodogram(1, periodogram.size(), periodogram.data());
  for (double& ordinate : periodogram) ordinate /= second;
  taper = share;
  variance_factor = fourth / square(second);
}

Sample read_sample(View x, const std::string& name, Warnings* warnings) {
  constexpr double kRounding = 1e-22;  // of an ordinate, when the variance is 1
  require_length(x, name);
  Sample sample(standardized_dft(x, name, warnings));
  const std::size_t empty = std::count_if(sample.periodogram.begin(), sample.periodogram.end(),
                                          [](double ordinate) { return ordinate < kRounding; });
  require(3 * empty < sample.periodogram.size(), name,
          " repeats itself exactly, so that much of its periodogram is zero and has no "
          "likelihood; use a series with some noise in it");
  return sample;
}

// Leakage matters less as the series grows, and a short period is cheaper.
std::size_t SpectrumSampler::period_for(std::size_t n) {
  return 2 * fast_length(n < 256 ? 2 * n : n);
}

SpectrumSampler::SpectrumSampler(std::size_t n, View spectrum)
    : n_(n), fft_(period_for(n)), amplitudes_(fft_.bins()) {
  const double share = std::sqrt(kPi / fft_.length());
  for (std::size_t j = 0; j < spectrum.size(); ++j) {
    amplitudes_[j + 1] = share * std::sqrt(spectrum[j]);
  }
  // The ordinates ignore the mean, and the term at pi borrows its neighbour's power.
  amplitudes_.back() = amplitudes_[spectrum.size()];
}

void SpectrumSampler::resample(Vector innovations, std::size_t run) {
  innovations_ = std::move(innovations);
  run_ = run;
  for (double& value : innovations_) value *= std::sqrt(2.0 / fft_.length());
}

// Real and imaginary parts have variance 1, but for the term at pi, which is real.
void SpectrumSampler::write_noise_transform(Random& random, Buffer& bins) const {
  if (innovations_.empty()) {
    random.fill_normal(bins.data(), bins.size());
    bins[bins.size() - 2] *= std::sqrt(2.0);
    bins[bins.size() - 1] = 0;
    return;
  }
  for (std::size_t t = 0, from = 0, left = 0; t < fft_.length(); ++t, --left) {
    if (left == 0) {
      from = static_cast<std::size_t>(random.uniform() * innovations_.size());
      left = run_;
    }
    bins[t] = innovations_[from] * (static_cast<int>(random() >> 63) * 2 - 1);
    if (++from == innovations_.size()) from = 0;
  }
  fft_.forward(bins);
}

Sample SpectrumSampler::draw(Random& random, double taper) const {
  Buffer series = fft_.buffer();
  write_noise_transform(random, series);
  for (std::size_t j = 0; j < amplitudes_.size(); ++j) series.complex()[j] *= amplitudes_[j];
  fft_.backward(series);
  Sample sample(standardized_dft(series.first(n_), "a simulated series", nullptr));
  sample.apply_taper(series.first(n_), taper);
  return sample;
}

}  // namespace tsdep::fdel::internal
