/// \file
/// One test of independence for many pairs of series, with p-values adjusted for their number.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>

#include "tsdep/analyze.hpp"
#include "tsdep/independence.hpp"

namespace tsdep {

/// How to allow for the number of pairs.
enum class Adjustment {
  none,    ///< The p-values stay as they are.
  fdr_bh,  ///< Benjamini and Hochberg's false discovery rate.
  fdr_by,  ///< Benjamini and Yekutieli's, which holds under any dependence between the tests.
  holm,    ///< Holm's chance of any false discovery.
};

/// The most columns.
inline constexpr std::size_t kMaxScreenedSeries = 1'000'000;

/// The most pairs that a result holds. With a threshold, more may be tested.
inline constexpr std::size_t kMaxKeptPairs = 100'000'000;

/// Why a column could not be tested.
enum class FailureCause {
  other,  ///< Any cause but gaps.
  gaps,   ///< It has missing values inside.
};

/// A column that is left out.
struct FailedColumn {
  std::size_t column = 0;                    ///< Its position, from 0.
  std::string reason;                        ///< The cause, in words.
  FailureCause cause = FailureCause::other;  ///< The same as a code.
};

/// The options of screen().
struct ScreenOptions {
  TestOptions test = SpectralTestOptions();  ///< The test, by its options.
  std::vector<std::size_t> against;          ///< The columns to take as y; all of them if empty.
  Adjustment adjust = Adjustment::fdr_bh;    ///< How to allow for the number of pairs.
  /// Keeps only the pairs whose adjusted p-value is at most this. Their values stay exact.
  std::optional<double> threshold;
  bool drop_missing = false;  ///< Whether to close up gaps pair by pair, and not fail the column.
  std::vector<std::string> names;      ///< For messages; "column 0", ... if empty.
  std::vector<FailedColumn> excluded;  ///< To leave out, and to report with those that fail.
  /// If set, it is called with the pairs done so far and their total.
  std::function<void(std::size_t done, std::size_t total)> progress;
  /// If set, each pair gets analyze() in place of `test`. Seasons, given series and masking come
  /// from whichever is run, and have the columns' length.
  std::optional<AnalyzeOptions> analysis = {};
  /// Whether the columns in `against` are also paired with each other.
  bool within_against = true;
};

/// The result for one pair of columns.
struct ScreenedPair {
  /// The `peak_lag` of a pair that has none.
  static constexpr std::int32_t kNoLag = std::numeric_limits<std::int32_t>::min();

  std::uint32_t x = 0;     ///< The column that was taken as x.
  std::uint32_t y = 0;     ///< The one that was taken as y.
  std::uint32_t nobs = 0;  ///< The number of rows that they share.
  /// Where the link is strongest; positive where y leads. The spectral test cannot tell lags apart.
  /// For it this is the peak lag of hong_test() at the same bandwidth, and is given only for
  /// discoveries: pairs within the threshold, or else 0.05.
  std::int32_t peak_lag = kNoLag;
  double statistic = 0;        ///< The test's; for analyze(), that of the peak lag's check.
  double pvalue = 1;           ///< Before the adjustment.
  double logpvalue = 0;        ///< Its natural logarithm, which does not underflow.
  double adjusted_pvalue = 1;  ///< After the adjustment.
  Calibration calibration = Calibration::mixture;  ///< The one that was used.
  /// Whether `finding` holds one. This and the next three are as in a Report, for analyze() alone.
  bool has_finding = false;
  CheckKind finding = CheckKind::linear;  ///< The kind of dependence.
  Leader main_leader = Leader::none;      ///< The side that leads clearly more.
  double effect = 0;                      ///< The correlation of the shocks at the peak lag.
};

/// The result of screen().
struct ScreenResult {
  /// By rising p-value, but those at the floor of the shift go by their statistic.
  std::vector<ScreenedPair> pairs;
  /// Whether (y, x) mirrors (x, y), so that each pair was tested and counted once.
  bool symmetric = true;
  std::size_t tested = 0;            ///< The number of tests that the adjustment allows for.
  std::vector<FailedColumn> failed;  ///< The columns that were left out.
  Warnings warnings;                 ///< Summaries, over all columns and pairs.
};

/// Tests many pairs of columns. They have one length, and NaN before a series starts and after it
/// ends. Each pair is tested on the rows that it shares, with the result of the pair function.
ScreenResult screen(const std::vector<View>& columns, const ScreenOptions& options = {});

/// One field of the pairs as a matrix, with x down the first `rows` columns of the data and the
/// columns `ys` across. Entries without a pair are NaN; `mirror` fills (y, x) from (x, y) too.
Matrix pair_matrix(const ScreenedPair* pairs, std::size_t count, double ScreenedPair::* field,
                   std::size_t rows, const std::vector<std::size_t>& ys, bool mirror);

}  // namespace tsdep
