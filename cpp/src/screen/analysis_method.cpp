#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/conclusion.hpp"
#include "analysis/effect.hpp"
#include "numerics/parallel.hpp"
#include "screen/compare.hpp"
#include "screen/method.hpp"
#include "screen/stream_tiles.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kGroup = BlockCorrelator::kGroup, kTile = BlockCorrelator::kTile;
// Of a task. Long series come in small blocks, whose tasks must be narrow to feed every thread.
constexpr std::size_t kHeight = ScreenPlan::kBlockUnit, kWidth = 8 * kPanel, kLongestWide = 4096;
// A tile of longer series holds too much memory.
constexpr std::size_t kLongestTiled = 1 << 16;
constexpr std::size_t kFewestToTabulate = 5000;

struct SpectralCheck {
  SpectralCheck(std::optional<int> max_lag, std::size_t length, std::size_t pair_count)
      : test(make_test(spectral_options(max_lag, length))), design(*test, length) {
    if (pair_count >= kFewestToTabulate) design.white.mixture.tabulate();
  }

  Prepared prepare(const CleanedSide& cleaned) const {
    const View series = cleaned.series;
    return design.prepare({}, series.slice(series.size() - design.n, design.n), 0,
                          cleaned.side.name);
  }

  std::unique_ptr<Test> test;
  Design design;
};

// By the first row that is tested. The check leaves out row 0 if either series was differenced, so
// a series that was not is prepared in both ways.
using SpectralChecks = std::array<SpectralCheck, 2>;

// All the pairs of two blocks.
class AnalysisJob {
 public:
  AnalysisJob(const AnalyzeOptions& options, const LagRange& longest, const PreparedBlock& x,
              const PreparedBlock& y, Job::Pairs pairs, double threshold)
      : options_(options),
        longest_(longest),
        shares_(longest.max_lag),
        x_(x),
        y_(y),
        threshold_(threshold),
        counts_(x.sides.size() * y.sides.size()),
        spectral_(counts_.size()) {
    parallel_for(x.sides.size(), [&](std::size_t i) {
      for (std::size_t j = 0; j < y.sides.size(); ++j) {
        if (!is_wanted(pairs, x.outcomes[i], y.outcomes[j])) continue;
        const std::size_t count = shared_count(x.sides[i].streams, y.sides[j].streams);
        counts_[place(i, j)] = count >= kFewestShared ? count : 0;
      }
    });
  }

  void run_spectral_check(const Design& design, std::size_t first_row) {
    const auto wanted = [&](std::size_t i, std::size_t j) {
      const Side &x = x_.sides[i], &y = y_.sides[j];
      return counts_[place(i, j)] > 0 && takes_spectral_check(x, y) &&
             first_tested_row(x, y) == first_row;
    };
    bool any = false;
    for (std::size_t k = 0; k < counts_.size() && !any; ++k)
      any = wanted(k / y_.sides.size(), k % y_.sides.size());
    if (!any) return;
    std::vector<std::uint32_t> places(std::max(x_.sides.size(), y_.sides.size()));
    std::iota(places.begin(), places.end(), 0);
    const auto series = first_row == 0 ? &PreparedBlock::series : &PreparedBlock::later;
    for (const auto& piece :
         compare_series({design, x_.*series, y_.*series, wanted, places, places}).pairs) {
      for (const ScreenedPair& pair : piece) {
        TestResult& result = spectral_[place(pair.x, pair.y)].emplace();
        result.statistic = pair.statistic;
        result.pvalue = pair.pvalue;
        result.logpvalue = pair.logpvalue;
        result.calibration = pair.calibration;
        result.nobs = design.n;
      }
    }
  }

  JobOutput run() const {
    JobOutput output;
    output.tested = counts_.size() - std::count(counts_.begin(), counts_.end(), 0);
    if (longest_.count > kLongestTiled) {
      output.pairs.resize(counts_.size());
      parallel_for(counts_.size(), [&](std::size_t k) {
        if (counts_[k] > 0) run_alone(k / y_.sides.size(), k % y_.sides.size(), output.pairs[k]);
      });
      return output;
    }
    const StreamSpectra spectra(x_.sides, y_.sides, longest_);
    const std::size_t rows = round_up(x_.sides.size(), kHeight) / kHeight;
    output.pairs.resize(rows * round_up(y_.sides.size(), width()) / width());
    parallel_for(output.pairs.size(), [&](std::size_t task) {
      run_patch(spectra, task % rows * kHeight, task / rows * width(), output.pairs[task]);
    });
    return output;
  }

 private:
  using Tile = BlockCorrelator::Tile;

  std::size_t width() const { return longest_.count <= kLongestWide ? kWidth : kPanel; }
  std::size_t place(std::size_t i, std::size_t j) const { return i * y_.sides.size() + j; }
  LagRange range_of(std::size_t i, std::size_t j) const {
    const std::size_t count = counts_[place(i, j)];
    return count == longest_.count ? longest_ : LagRange(count, longest_.count, options_.max_lag);
  }

  // Calls visit(lane, i, j) for the pairs that are to be tested.
  template <class Visit>
  void for_each_pair(Tile tile, const Visit& visit) const {
    for (std::size_t lane = 0; lane < kTile; ++lane) {
      const std::size_t i = tile.x * kGroup + lane / kPanel, j = tile.y * kPanel + lane % kPanel;
      if (i < x_.sides.size() && j < y_.sides.size() && counts_[place(i, j)] > 0) visit(lane, i, j);
    }
  }

  void run_alone(std::size_t i, std::size_t j, std::vector<ScreenedPair>& kept) const {
    LagWindows windows(longest_.count);
    const Streams &x = x_.sides[i].streams, &y = y_.sides[j].streams;
    StreamProducts products = multiply_unscanned(x, y, range_of(i, j));
    multiply_scanned(x, y, range_of(i, j), shares_, products);
    finish(i, j, products, windows, kept);
  }

  void run_patch(const StreamSpectra& spectra, std::size_t x_first, std::size_t y_first,
                 std::vector<ScreenedPair>& kept) const {
    StreamTiles multiplier(spectra, shares_);
    LagWindows windows(longest_.count);
    for (std::size_t column = y_first; column < y_first + width(); column += kPanel) {
      check_interrupt();
      std::vector<Tile> tiles;
      for (std::size_t row = x_first; row < x_first + kHeight; row += kGroup) {
        const Tile tile{row / kGroup, column / kPanel};
        bool any = false;
        for_each_pair(tile, [&](auto...) { any = true; });
        if (any) tiles.push_back(tile);
      }
      const std::vector<StreamProducts>& products = multiplier.multiply(tiles);
      for (std::size_t t = 0; t < tiles.size(); ++t) {
        for_each_pair(tiles[t], [&](std::size_t lane, std::size_t i, std::size_t j) {
          finish(i, j, products[t * kTile + lane], windows, kept);
        });
      }
    }
  }

  void finish(std::size_t i, std::size_t j, const StreamProducts& products, LagWindows& windows,
              std::vector<ScreenedPair>& kept) const {
    const Side &x = x_.sides[i], &y = y_.sides[j];
    const LagRange range = range_of(i, j);
    Report report;
    conclude({x, y, products, range, shares_, windows.of(range.bandwidth)}, spectral_[place(i, j)],
             options_.level, report);
    if (report.pvalue > threshold_) return;
    const Check& main = main_check(report);
    ScreenedPair& pair = kept.emplace_back();
    pair.x = x_.outcomes[i].column;
    pair.y = y_.outcomes[j].column;
    pair.nobs = tested_count(x, y);
    pair.peak_lag = report.peak_lag;
    pair.statistic = main.statistic;
    pair.pvalue = report.pvalue;
    pair.logpvalue = report.logpvalue;
    pair.calibration = main.calibration;
    pair.has_finding = report.finding.has_value();
    pair.finding = report.finding.value_or(CheckKind::linear);
    pair.main_leader = report.main_leader;
    pair.effect = shock_correlation(x.streams, y.streams, report.peak_lag);
  }

  const AnalyzeOptions& options_;
  LagRange longest_;
  LagShares shares_;
  const PreparedBlock &x_, &y_;
  double threshold_;
  std::vector<std::uint32_t> counts_;  // of each pair's shared rows; 0 if it is not tested
  std::vector<std::optional<TestResult>> spectral_;
};

class AnalysisStage final : public StageWork {
 public:
  AnalysisStage(const AnalyzeOptions& options, std::size_t length, std::size_t pair_count,
                const CleanOptions& cleaning)
      : options_(options),
        longest_(length, length, options.max_lag),
        cleaning_(cleaning),
        drivers_(prepare_drivers(cleaning.given, cleaning.seasons, cleaning.mask_missing, length)),
        spectral_{SpectralCheck(options.max_lag, length, pair_count),
                  SpectralCheck(options.max_lag, length - 1, pair_count)} {}

  PreparedBlock prepare(const BlockPlan& plan, const std::vector<View>& values,
                        const std::vector<std::string>& names) const override {
    PreparedBlock block;
    block.series.resize(values.size());
    block.later.resize(values.size());
    block.sides.resize(values.size());
    const auto prepare_one = [&](std::size_t i) {
      CleanedSide cleaned(values[i], names[i], cleaning_, drivers_);
      if (cleaned.side.suits_spectral_test) {
        if (!cleaned.side.differenced) block.series[i] = spectral_[0].prepare(cleaned);
        block.later[i] = spectral_[1].prepare(cleaned);
      }
      block.sides[i] = std::move(cleaned.side);
      return std::move(cleaned.warnings);
    };
    block.outcomes = prepare_each(plan, prepare_one, true);
    return block;
  }

  JobOutput compare(const PreparedBlock& x, const PreparedBlock& y, Job::Pairs pairs,
                    double threshold) const override {
    AnalysisJob job(options_, longest_, x, y, pairs, threshold);
    for (std::size_t row = 0; row < spectral_.size(); ++row)
      job.run_spectral_check(spectral_[row].design, row);
    return job.run();
  }

 private:
  const AnalyzeOptions& options_;
  LagRange longest_;
  CleanOptions cleaning_;
  Drivers drivers_;
  SpectralChecks spectral_;
};

class AnalysisMethod final : public ScreenMethod {
 public:
  explicit AnalysisMethod(AnalyzeOptions options) : options_(std::move(options)) {
    require_valid_level(options_.level);
  }

  // A third of the true bytes, since a larger block pays back more of its many transforms.
  PlanNeeds needs() const override { return {true, true, 30}; }

  void require_length(std::size_t length) const override {
    require(length >= kShortestCleaned, "at least ", kShortestCleaned, " rows are needed");
    choose_max_lag(options_.max_lag, length);
  }

  std::unique_ptr<StageWork> stage(std::size_t length, std::size_t pair_count,
                                   const CleanOptions& cleaning) const override {
    return std::make_unique<AnalysisStage>(options_, length, pair_count, cleaning);
  }

 private:
  AnalyzeOptions options_;
};

}  // namespace

std::shared_ptr<const ScreenMethod> analysis_method(const AnalyzeOptions& options) {
  return std::make_shared<AnalysisMethod>(options);
}

}  // namespace tsdep::detail
