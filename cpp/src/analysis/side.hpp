// One series, cleaned and described for analyze() without its partner.
#pragma once

#include "series/gaps.hpp"
#include "series/streams.hpp"
#include "tsdep/analyze.hpp"

namespace tsdep::detail {

// The general check's weight on each feature: the eigenvalues of the centred Gaussian kernel
// exp(-(a - b)^2 / 2) under the normal law, over the first.
inline constexpr std::array<double, kFeatureCount> kFeatureWeights{1, 0.53, 0.146, 0.076};

struct Side {
  Side() = default;
  Side(View x, const std::string& given_name, const AnalyzeOptions& options,
       const Drivers& drivers);

  Transform transform() const;

  std::string name;  // says what was done
  Cleaning cleaning;
  Streams streams;
  // The eigenvalues of the weighted features' covariance.
  std::vector<double> feature_variances;
  Values series;  // without seasons, breaks and trend; 0 where a row does not count
  LocalWhittleResult memory;
  // Whether it has every row and d below 1/2, as the spectral test needs.
  bool suits_spectral_test = false;
  ObservedRows rows;  // of the input
  Warnings warnings;
};

void require_valid_level(double level);

// 1 if either series was differenced, and otherwise 0.
std::size_t first_tested_row(const Side& x, const Side& y);
// The rows that both have, less the one that a difference costs.
std::size_t tested_count(const Side& x, const Side& y);

}  // namespace tsdep::detail
