#include "series/line_spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/fft.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Padding finds a line between two Fourier frequencies. A long series has evidence to spare.
constexpr std::size_t kLongestPadded = 1 << 15;
// Bands start narrow, where spectra are steep, and widen by half up to this many ordinates.
constexpr double kNarrowestBand = 10, kWidestBand = 256;
// A band's level is the mean of its ordinates up to this many medians, which leaves lines out. For
// an exponential that is 4.16 means, and gives this share of the mean.
constexpr double kTrimAt = 6, kTrimmedMean = 0.934;
// Trimming costs some of the level's precision.
constexpr double kEfficiency = 0.9;

// Quickselect without a branch on the data, which for noise is mispredicted every other time.
double upper_median(const Values& values, Values& spare) {
  std::size_t count = values.size(), rank = count / 2;
  spare.resize(3 * count);
  const double* from = values.data();
  double *below = spare.data(), *above = below + count, *unused = above + count;
  while (true) {
    const double a = from[0], b = from[count / 2];
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), from[count - 1]));
    std::size_t lower = 0, higher = 0;
    for (std::size_t i = 0; i < count; ++i) {
      below[lower] = above[higher] = from[i];
      lower += from[i] < pivot ? 1 : 0;
      higher += from[i] > pivot ? 1 : 0;
    }
    if (rank >= lower && rank < count - higher) return pivot;
    std::swap(rank < lower ? below : above, unused);
    from = unused;
    const std::size_t passed = rank < lower ? 0 : count - higher;
    count = rank < lower ? lower : higher;
    rank -= passed;
  }
}

}  // namespace

LineSpectrum::LineSpectrum(View x)
    : length_(2 * fast_length(x.size() <= kLongestPadded ? 2 * x.size() : (x.size() + 1) / 2)),
      span_(length_) {
  Values centred(x.begin(), x.end());
  const double count = std::max<double>(1, rescale(centred).count);
  const RealFft fft(length_);
  const Buffer bins = fft.transform(zero_filled(centred));
  ordinates_.resize(fft.bins());
  vectorized([z = bins.data(), out = ordinates_.data(), size = fft.bins(), share = 1 / count] {
    for (std::size_t j = 0; j < size; ++j)
      out[j] = (square(z[2 * j]) + square(z[2 * j + 1])) * share;
  });
  ordinates_.back() /= 2;  // it has one degree of freedom, and so a longer tail
  find_bands(x.size());

  // The ratio to an estimated level has an F law, which this turns into an exponential one.
  heights_.resize(fft.bins());
  Values counts(fft.bins());
  std::size_t hint = 0;
  for (std::size_t j = 0; j < fft.bins();) {
    // Between two centres the background is a straight line.
    const Band from = background(j, hint);
    const bool last = hint + 1 == bands_.size();
    const Band &low = bands_[hint], &high = bands_[last ? hint : hint + 1];
    const std::size_t end = last ? fft.bins()
                            : j < low.centre
                                ? j + 1
                                : std::min<std::size_t>(std::ceil(high.centre), fft.bins());
    const double slope = last ? 0 : 1 / (high.centre - low.centre);
    vectorized([=, size = static_cast<int>(end - j), in = &ordinates_[j], own = &counts[j],
                out = &heights_[j]] {
      for (int i = 0; i < size; ++i) {
        own[i] = from.count + i * slope * (high.count - low.count);
        out[i] = 1 + in[i] / (own[i] * (from.level + i * slope * (high.level - low.level)));
      }
    });
    j = end;
  }
  log_each(heights_.data(), heights_.data(), heights_.size());
  for (std::size_t j = 0; j < fft.bins(); ++j) heights_[j] *= counts[j];
}

void LineSpectrum::find_bands(std::size_t n) {
  const double spacing = static_cast<double>(length_) / n;
  const std::size_t total = (n - 1) / 2;
  Values band, spare;
  double width = kNarrowestBand;
  for (std::size_t first = 1; first <= total; width = std::min(1.5 * width, kWidestBand)) {
    const std::size_t last = first + 1.6 * width > total ? total + 1 : first + width;
    band.resize(2 * (last - first));
    // Also between the Fourier frequencies, where a strong line has its side lobes.
    for (std::size_t i = 0; i < band.size(); ++i) {
      band[i] = ordinates_[static_cast<std::ptrdiff_t>(
          static_cast<std::ptrdiff_t>(2 * first - 1 + i) * 0.5 * spacing)];
    }
    const double limit = kTrimAt * upper_median(band, spare);
    double kept = 0, count = 0;
    for (const double ordinate : band) {
      kept += ordinate <= limit ? ordinate : 0;
      count += ordinate <= limit ? 1 : 0;
    }
    bands_.push_back({(first + last - 1) / 2.0 * spacing,
                      std::max(1e-30, kept / count / kTrimmedMean), kEfficiency * (last - first)});
    first = last;
  }
}

// Between the bands' centres it is interpolated. Below the first it goes on rising, if it rises.
LineSpectrum::Band LineSpectrum::background(double index, std::size_t& hint) const {
  while (hint + 1 < bands_.size() && bands_[hint + 1].centre <= index) ++hint;
  const Band& low = bands_[hint];
  if (hint + 1 == bands_.size()) return low;
  const Band& high = bands_[hint + 1];
  if (index < low.centre) {
    const double slope = std::log(low.level / high.level) / std::log(high.centre / low.centre);
    const double rise = std::pow(low.centre / std::max(index, 1.0), std::clamp(slope, 0.0, 4.0));
    return {index, low.level * rise, low.count};
  }
  const double share = (index - low.centre) / (high.centre - low.centre);
  return {index, low.level + share * (high.level - low.level),
          low.count + share * (high.count - low.count)};
}

double LineSpectrum::height(double frequency, double ordinate) const {
  std::size_t hint = 0;
  const Band around = background(frequency * length_, hint);
  return around.count * std::log1p(ordinate / (around.count * around.level));
}

void LineSpectrum::ignore(double frequency, double width) {
  const auto first = static_cast<std::size_t>(std::max(0.0, frequency - width) * length_);
  const auto last = static_cast<std::size_t>(std::min(0.5, frequency + width) * length_);
  for (std::size_t j = first; j <= last; ++j) heights_[j] = std::min(heights_[j], 1.0);
}

double LineSpectrum::peak(double least) const {
  const auto first = heights_.begin() + static_cast<std::ptrdiff_t>(std::ceil(least * length_));
  std::size_t j = std::max_element(first, heights_.end() - 1) - heights_.begin();
  while (j + 2 < ordinates_.size() && ordinates_[j + 1] > ordinates_[j]) ++j;
  while (j > 1 && ordinates_[j - 1] > ordinates_[j]) --j;
  const double before = std::sqrt(ordinates_[j - 1]), after = std::sqrt(ordinates_[j + 1]);
  const double bend = 2 * std::sqrt(ordinates_[j]) - before - after;
  const double offset = bend > 0 ? std::clamp((after - before) / (2 * bend), -0.5, 0.5) : 0;
  return std::clamp((j + offset) / length_, least, 0.5);
}

}  // namespace tsdep::detail
