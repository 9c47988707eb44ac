// The band of frequencies on which memory is estimated, and the local Whittle fit on it.
#pragma once

#include <complex>
#include <optional>

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// The range in which d is sought.
inline constexpr double kLeastMemory = -1;
inline constexpr double kMostMemory = 2.5;

inline bool is_at_bound(double d) { return d < kLeastMemory + 1e-6 || d > kMostMemory - 1e-6; }

// The warning for such an estimate.
Warning bound_warning(double d, const std::string& name);

// floor(n^exponent), within n / 2.
std::size_t power_bandwidth(std::size_t n, double exponent);

// The given number of frequencies, or else the usual one, if it lies from `least` to `most`.
std::size_t checked_bandwidth(std::optional<std::size_t> given, std::size_t usual, std::size_t n,
                              const char* option, std::size_t least, std::size_t most);

// The squared sizes of `count` DFT bins.
Buffer powers_of(const std::complex<double>* bins, std::size_t count);

class MemoryBand {
 public:
  static constexpr std::size_t kFewest = 3;

  // The frequencies j = 1..m: the given m, checked, or else floor(n^exponent).
  MemoryBand(std::size_t n, std::optional<std::size_t> given, const char* option,
             double exponent = 0.65);
  // The frequencies j = first, first + step, ...
  explicit MemoryBand(std::size_t count, double first = 1, double step = 1);

  std::size_t size() const { return logs_.size(); }
  double frequency(std::size_t i) const { return first_ + step_ * i; }
  View centred_logs() const { return logs_; }
  double standard_error() const;

  // Minimises log mean(j^2d I_j) - 2d mean(log j). `bins` starts at j = 1, and is not all zero.
  double fit(const std::complex<double>* bins) const;
  double fit(View ordinates) const;

  // j^2d I_j over its mean: nearly independent standard exponentials, if d is right.
  Buffer whitened(View ordinates, double d) const;

 private:
  double first_, step_;
  std::vector<double> logs_;  // log j, less its mean
};

// Rounding leaves a DFT bin of a standardised series with less power than this, times n.
inline constexpr double kRoundingPower = 1e-24;

// Whether `count` DFT bins of a series of length n and variance 1 hold only rounding error.
bool is_silent(const std::complex<double>* bins, std::size_t count, std::size_t n);
void require_variation_in_band(const std::complex<double>* bins, std::size_t count, std::size_t n,
                               const std::string& name);

// Adds a warning if so few values differ from zero that no estimate from them can be trusted.
void warn_if_nearly_all_zeros(View x, const std::string& name, Warnings& warnings);

}  // namespace tsdep::detail
