// One test of independence for many pairs of series, with p-values adjusted for their number.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "tsdep/analyze.hpp"
#include "tsdep/independence.hpp"

namespace tsdep {

// Benjamini and Hochberg's false discovery rate; Benjamini and Yekutieli's, which holds under any
// dependence between the tests; and Holm's chance of any false discovery.
enum class Adjustment { none, fdr_bh, fdr_by, holm };

inline constexpr std::size_t kMaxScreenedSeries = 1'000'000;
// The most pairs that a result holds. With a threshold, any number may be tested.
inline constexpr std::size_t kMaxKeptPairs = 100'000'000;

enum class FailureCause { other, gaps };

struct FailedColumn {
  std::size_t column = 0;
  std::string reason;
  FailureCause cause = FailureCause::other;
};

struct ScreenOptions {
  TestOptions test = SpectralTestOptions();
  std::vector<std::size_t> against;  // the columns to take as y; all of them if empty
  Adjustment adjust = Adjustment::fdr_bh;
  // Keep only the pairs whose adjusted p-value is at most this. Their values stay exact.
  std::optional<double> threshold;
  bool drop_missing = false;           // close up gaps pair by pair, rather than fail the column
  std::vector<std::string> names;      // for messages; "column 0", ... if empty
  std::vector<FailedColumn> excluded;  // to leave out, and to report with those that fail
  std::function<void(std::size_t done, std::size_t total)> progress;
  // If set, each pair gets analyze() in place of `test`. Seasons, given series and masking come
  // from whichever is run, and have the columns' length.
  std::optional<AnalyzeOptions> analysis = {};
  bool within_against = true;  // whether the columns in `against` are also paired with each other
};

struct ScreenedPair {
  static constexpr std::int32_t kNoLag = std::numeric_limits<std::int32_t>::min();

  std::uint32_t x = 0;  // columns
  std::uint32_t y = 0;
  std::uint32_t nobs = 0;
  // The spectral test cannot tell lags apart. For it this is hong_test's peak lag at the same
  // bandwidth, and is given only for discoveries: pairs within the threshold, or else 0.05.
  std::int32_t peak_lag = kNoLag;
  double statistic = 0;
  double pvalue = 1;
  double logpvalue = 0;
  double adjusted_pvalue = 1;
  Calibration calibration = Calibration::mixture;
  // As in a Report, for analyze() alone. The statistic is then that of the peak lag's check.
  bool has_finding = false;
  CheckKind finding = CheckKind::linear;
  Leader main_leader = Leader::none;
  double effect = 0;
};

struct ScreenResult {
  // By rising p-value, but those at the floor of the shift go by their statistic.
  std::vector<ScreenedPair> pairs;
  // Whether (y, x) mirrors (x, y), so that each pair was tested and counted once.
  bool symmetric = true;
  std::size_t tested = 0;
  std::vector<FailedColumn> failed;
  Warnings warnings;  // summaries, over all columns and pairs
};

// The columns have one length, and NaN before a series starts and after it ends. Each pair is
// tested on the rows that it shares, with the result of the pair function.
ScreenResult screen(const std::vector<View>& columns, const ScreenOptions& options = {});

// One field of the pairs as a matrix, with x down the first `rows` columns of the data and the
// columns `ys` across. Entries without a pair are NaN; `mirror` fills (y, x) from (x, y) too.
Matrix pair_matrix(const ScreenedPair* pairs, std::size_t count, double ScreenedPair::* field,
                   std::size_t rows, const std::vector<std::size_t>& ys, bool mirror);

}  // namespace tsdep
