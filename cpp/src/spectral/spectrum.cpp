#include "tsdep/spectrum.hpp"

#include <algorithm>

#include "numerics/fft.hpp"
#include "spectral/bandwidth.hpp"
#include "spectral/dft.hpp"

namespace tsdep {
namespace {

using namespace detail;
using Complex = std::complex<double>;

constexpr std::size_t kMinSpectrumLength = 4;

// A spectrum is in the square of the series' units, which a double may not hold.
void require_representable(const Scaling& scaling, const std::string& name) {
  require(scaling.sd > 1e-145 && scaling.sd < 1e145, name, " has a standard deviation of ",
          scaling.sd, ", so its spectrum, in squared units, would overflow or underflow; ",
          "rescale it first");
}

StandardizedDft checked_dft(View x, const std::string& name) {
  require_length(x, name, kMinSpectrumLength);
  StandardizedDft dft = standardized_dft(x, name, nullptr);
  require_representable(dft.scaling, name);
  return dft;
}

// Lag-window estimates for series of one length, in standardised units.
class LagWindow {
 public:
  LagWindow(std::size_t n, const SmoothingOptions& options)
      : n_(n),
        kernel_(options.kernel),
        bandwidth_(choose_bandwidth(options.bandwidth, n, 0.3)),
        reach_(last_weighted_lag(kernel_, bandwidth_, n)),
        padded_(fast_length(n + reach_)) {}

  double bandwidth() const { return bandwidth_; }

  struct Series {
    Buffer bins;
    double sd;
  };

  Series transform(View x, const std::string& name, Warnings& warnings) const {
    Buffer values = Buffer::zeros(2 * padded_.bins());
    const Scaling scaling = standardize(x, name, values.data());
    require_representable(scaling, name);
    warn_if_nonstationary(values.first(n_), name, warnings);
    padded_.forward(values);
    return {std::move(values), scaling.sd};
  }

  std::vector<Complex> smooth(const Series& a, const Series& b) const {
    Buffer products = padded_.buffer();
    for (std::size_t j = 0; j < padded_.bins(); ++j) {
      products.complex()[j] = a.bins.complex()[j] * std::conj(b.bins.complex()[j]);
    }
    padded_.backward(products);
    // At the Fourier frequencies, lag -h is the same as lag n - h.
    const RealFft fft(n_);
    Buffer folded = Buffer::zeros(2 * fft.bins());
    const double scale = 1 / (2 * kPi * n_ * padded_.length());
    folded[0] = scale * products[0];
    for (std::size_t h = 1; h <= reach_; ++h) {
      const double weight = scale * kernel_weight(kernel_, h / bandwidth_);
      folded[h] += weight * products[h];
      folded[n_ - h] += weight * products[padded_.length() - h];
    }
    fft.forward(folded);
    return {folded.complex() + 1, folded.complex() + fft.bins()};
  }

  std::vector<double> smooth(const Series& series) const {
    std::vector<double> spectrum;
    for (const Complex& value : smooth(series, series)) spectrum.push_back(value.real());
    return spectrum;
  }

 private:
  std::size_t n_;
  Kernel kernel_;
  double bandwidth_;
  std::size_t reach_;
  RealFft padded_;
};

template <class Value>
void multiply(std::vector<Value>& values, double factor) {
  for (Value& value : values) value *= factor;
}

void warn_of_sign(Warnings& warnings) {
  warnings.push_back({WarningKind::data,
                      "this kernel made a spectrum negative or a coherence greater than 1 at some "
                      "frequencies; coherence is clipped to [0, 1] there. The bartlett, parzen, "
                      "daniell and quadratic_spectral kernels never do so."});
}

}  // namespace

Periodogram periodogram(View x, const PeriodogramOptions& options) {
  const StandardizedDft dft = checked_dft(x, options.x_name);
  const std::size_t count = dft.n / 2;
  Periodogram result{fourier_frequencies(dft.n, count), std::vector<double>(count)};
  dft.periodogram(1, count, result.values.data());
  multiply(result.values, dft.scaling.sd * dft.scaling.sd);
  return result;
}

CrossPeriodogram periodogram(View x, View y, const PeriodogramOptions& options) {
  require_same_length(x, y, options.x_name, options.y_name);
  const StandardizedDft a = checked_dft(x, options.x_name);
  const StandardizedDft b = checked_dft(y, options.y_name);
  CrossPeriodogram result{fourier_frequencies(a.n, a.n / 2), std::vector<Complex>(a.n / 2)};
  const double scale = a.scaling.sd * b.scaling.sd / (2 * kPi * a.n);
  for (std::size_t j = 1; j <= a.n / 2; ++j) {
    result.values[j - 1] = scale * a.bins.complex()[j] * std::conj(b.bins.complex()[j]);
  }
  return result;
}

SmoothedSpectrum smoothed_spectrum(View x, const SmoothingOptions& options) {
  require_length(x, options.x_name, kMinSpectrumLength);
  const LagWindow window(x.size(), options);
  SmoothedSpectrum result;
  result.frequencies = fourier_frequencies(x.size(), x.size() / 2);
  result.bandwidth = window.bandwidth();
  const LagWindow::Series series = window.transform(x, options.x_name, result.warnings);
  result.spectrum_x = window.smooth(series);
  if (*std::min_element(result.spectrum_x.begin(), result.spectrum_x.end()) < -1e-12) {
    warn_of_sign(result.warnings);
  }
  multiply(result.spectrum_x, series.sd * series.sd);
  return result;
}

SmoothedSpectrum smoothed_spectrum(View x, View y, const SmoothingOptions& options) {
  require_same_length(x, y, options.x_name, options.y_name);
  require_length(x, options.x_name, kMinSpectrumLength);
  const LagWindow window(x.size(), options);
  SmoothedSpectrum result;
  result.frequencies = fourier_frequencies(x.size(), x.size() / 2);
  result.bandwidth = window.bandwidth();
  const LagWindow::Series a = window.transform(x, options.x_name, result.warnings);
  const LagWindow::Series b = window.transform(y, options.y_name, result.warnings);
  result.spectrum_x = window.smooth(a);
  result.spectrum_y = window.smooth(b);
  result.cross_spectrum = window.smooth(a, b);
  bool clipped = false;
  for (std::size_t j = 0; j < result.frequencies.size(); ++j) {
    const double fx = result.spectrum_x[j], fy = result.spectrum_y[j];
    const double ratio = fx > 0 && fy > 0 ? std::norm(result.cross_spectrum[j]) / fx / fy : 0;
    clipped = clipped || std::min(fx, fy) < -1e-12 || ratio > 1 + 1e-6;
    result.coherence.push_back(std::min(ratio, 1.0));
    result.phase.push_back(std::arg(result.cross_spectrum[j]));
  }
  if (clipped) warn_of_sign(result.warnings);
  multiply(result.spectrum_x, a.sd * a.sd);
  multiply(result.spectrum_y, b.sd * b.sd);
  multiply(result.cross_spectrum, a.sd * b.sd);
  return result;
}

}  // namespace tsdep
