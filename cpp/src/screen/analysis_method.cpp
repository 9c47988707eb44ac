#include "analysis/conclusion.hpp"
#include "analysis/effect.hpp"
#include "independence/calibration/choice.hpp"
#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "screen/method.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {
namespace {

// The spectral check leaves out the first row if either series was differenced, so a series that
// was not is prepared in both ways.
class SpectralCheck {
 public:
  SpectralCheck(std::optional<int> max_lag, std::size_t length)
      : test_(make_test(spectral_options(max_lag, length))), design_(*test_, length) {}

  Prepared prepare(const CleanedSide& cleaned) const {
    const View series = cleaned.series;
    return design_.prepare({}, series.slice(series.size() - design_.n, design_.n), 0,
                           cleaned.side.name);
  }

  TestResult compare(const Prepared& x, const Prepared& y) const {
    const Values squares = lag_squares(design_, x, y).squares;
    const Verdict verdict =
        calibrate(design_, x, y, dot(design_.weights.data(), squares.data(), squares.size()));
    TestResult result;
    verdict.write_to(result);
    result.nobs = design_.n;
    return result;
  }

 private:
  std::unique_ptr<Test> test_;
  Design design_;
};

class AnalysisStage final : public StageWork {
 public:
  AnalysisStage(const AnalyzeOptions& options, std::size_t length, const CleanOptions& cleaning)
      : level_(options.level),
        max_lag_(options.max_lag),
        cleaning_(cleaning),
        drivers_(prepare_drivers(cleaning.given, cleaning.seasons, cleaning.mask_missing, length)),
        spectral_{SpectralCheck(max_lag_, length), SpectralCheck(max_lag_, length - 1)} {}

  PreparedBlock prepare(const BlockPlan& plan, const std::vector<View>& values,
                        const std::vector<std::string>& names) const override {
    PreparedBlock block;
    block.analyzed.resize(plan.columns.size());
    const auto prepare_one = [&](std::size_t i) {
      CleanedSide cleaned(values[i], names[i], cleaning_, drivers_);
      AnalyzedSeries series;
      for (std::size_t first = cleaned.side.differenced ? 1 : 0; first < 2; ++first) {
        if (cleaned.side.suits_spectral_test)
          series.spectral[first] = spectral_[first].prepare(cleaned);
      }
      series.side = std::move(cleaned.side);
      block.analyzed[i] = std::move(series);
      return std::move(cleaned.warnings);
    };
    block.outcomes = prepare_each(plan, prepare_one, true);
    return block;
  }

  JobOutput compare(const PreparedBlock& x, const PreparedBlock& y, Job::Pairs pairs,
                    double threshold) const override {
    JobOutput output{std::vector<std::vector<ScreenedPair>>(x.analyzed.size())};
    std::vector<std::size_t> tested(x.analyzed.size());
    parallel_for(x.analyzed.size(), [&](std::size_t i) {
      for (std::size_t j = 0; j < y.analyzed.size(); ++j) {
        check_interrupt();
        const ColumnOutcome &first = x.outcomes[i], &second = y.outcomes[j];
        if (!is_wanted(pairs, first, second)) continue;
        if (!ResidualChecks::can_compare(x.analyzed[i].side, y.analyzed[j].side)) continue;
        ++tested[i];
        if (auto pair = compare_pair(x.analyzed[i], y.analyzed[j], threshold)) {
          pair->x = first.column;
          pair->y = second.column;
          output.pairs[i].push_back(*pair);
        }
      }
    });
    for (const std::size_t count : tested) output.tested += count;
    return output;
  }

 private:
  std::optional<ScreenedPair> compare_pair(const AnalyzedSeries& x, const AnalyzedSeries& y,
                                           double threshold) const {
    std::optional<TestResult> spectral;
    if (takes_spectral_check(x.side, y.side)) {
      const std::size_t first = first_tested_row(x.side, y.side);
      spectral = spectral_[first].compare(x.spectral[first], y.spectral[first]);
    }
    ResidualChecks residual(x.side, y.side, max_lag_);
    Report report;
    conclude(residual, spectral, level_, report);
    if (report.pvalue > threshold) return std::nullopt;
    const Check& main = main_check(report);
    ScreenedPair pair;
    pair.nobs = tested_count(x.side, y.side);
    pair.peak_lag = report.peak_lag;
    pair.statistic = main.statistic;
    pair.pvalue = report.pvalue;
    pair.logpvalue = report.logpvalue;
    pair.calibration = main.calibration;
    pair.has_finding = report.finding.has_value();
    pair.finding = report.finding.value_or(CheckKind::linear);
    pair.main_leader = report.main_leader;
    pair.effect = Effect(x.side.streams, y.side.streams, report.peak_lag).correlation;
    return pair;
  }

  double level_;
  std::optional<int> max_lag_;
  CleanOptions cleaning_;
  Drivers drivers_;
  std::array<SpectralCheck, 2> spectral_;  // by the first row that is tested
};

class AnalysisMethod final : public ScreenMethod {
 public:
  explicit AnalysisMethod(AnalyzeOptions options) : options_(std::move(options)) {
    require_valid_level(options_.level);
  }

  PlanNeeds needs() const override { return {true, true, 100}; }

  void require_length(std::size_t length) const override {
    require(length >= kShortestCleaned, "at least ", kShortestCleaned, " rows are needed");
    choose_max_lag(options_.max_lag, length);
  }

  std::unique_ptr<StageWork> stage(std::size_t length, std::size_t,
                                   const CleanOptions& cleaning) const override {
    return std::make_unique<AnalysisStage>(options_, length, cleaning);
  }

 private:
  AnalyzeOptions options_;
};

}  // namespace

std::shared_ptr<const ScreenMethod> analysis_method(const AnalyzeOptions& options) {
  return std::make_shared<AnalysisMethod>(options);
}

}  // namespace tsdep::detail
