#include "screen/run.hpp"

#include <algorithm>

#include "numerics/require.hpp"
#include "screen/adjust.hpp"
#include "series/checks.hpp"

namespace tsdep {
namespace detail {

ScreenRun::ScreenRun(std::vector<View> columns, std::shared_ptr<const ScreenMethod> method,
                     CleanOptions cleaning, ScreenOptions options, std::size_t largest_block)
    : columns_(std::move(columns)),
      method_(std::move(method)),
      cleaning_(std::move(cleaning)),
      options_(std::move(options)),
      plan_(rows_, check_columns(), method_->needs(), options_, largest_block) {
  require(options_.threshold || pair_count() <= kMaxKeptPairs, "this screen has ", pair_count(),
          " pairs, over the limit of ", kMaxKeptPairs,
          " that a result holds; set a threshold, such as 0.05, to keep only the discoveries");
  require(pair_count() * threshold() <= kMaxKeptPairs, "threshold is ", threshold(),
          ", which so many of ", pair_count(),
          " pairs would pass by chance that they exceed the limit of ", kMaxKeptPairs,
          " that a result holds; set it below ", static_cast<double>(kMaxKeptPairs) / pair_count());
  // Options that the longest column cannot support are the caller's mistake, not a column's.
  if (longest_ > 0) method_->require_length(longest_);
}

std::vector<std::uint32_t> ScreenRun::check_columns() {
  const std::size_t count = columns_.size();
  require(count >= 2, "data has ", count, count == 1 ? " column" : " columns",
          "; give at least two series, with time down the rows");
  require(count <= kMaxScreenedSeries, "data has ", count, " columns, over the limit of ",
          kMaxScreenedSeries, "; rows are time and columns are series, so it may need transposing");
  require(!options_.threshold || (*options_.threshold > 0 && *options_.threshold <= 1),
          "threshold is ", threshold(), "; give a p-value above 0 and at most 1");
  for (const std::size_t column : options_.against) {
    require(column < count, "against holds ", column, "; the columns are 0 to ", count - 1);
  }
  std::vector<std::string>& names = options_.names;
  require(names.empty() || names.size() == count, "names has ", names.size(), " entries for ",
          count, " columns; give one for each");
  while (names.size() < count) names.push_back("column " + std::to_string(names.size()));

  reports_.resize(count);
  for (const FailedColumn& excluded : options_.excluded) {
    require(excluded.column < count && !excluded.reason.empty(), "excluded holds column ",
            excluded.column, "; give a column from 0 to ", count - 1, ", with a reason");
    reports_[excluded.column].failure = excluded.reason;
  }
  require(!cleaning_.mask_missing || !options_.drop_missing,
          "gaps are to be both masked and dropped; choose one");
  const ObservedRows allowed = given_rows();
  std::vector<std::uint32_t> usable;
  std::vector<double> scratch;
  for (std::uint32_t i = 0; i < count; ++i) {
    require_same_length(columns_[0], columns_[i], names[0], names[i]);
    const ObservedRows rows = ObservedRows::of(columns_[i]).shared_with(allowed);
    // With masks all columns are prepared once, on every row.
    rows_.push_back(cleaning_.mask_missing ? allowed : rows);
    if (!reports_[i].failure.empty()) continue;
    try {
      if (!rows.gaps.empty() && !options_.drop_missing && !cleaning_.mask_missing) {
        reports_[i].cause = FailureCause::gaps;
        refuse(gap_refusal(names[i], rows.gaps.size(), rows.gaps[0]));
      }
      const View values = rows.select(columns_[i], scratch);
      require_length(values, names[i]);
      require_variation(values, names[i]);
      usable.push_back(i);
      if (!rows_[i].gaps.empty()) closed_up_.push_back(i);
      longest_ = std::max(longest_, rows_[i].count());
    } catch (const InputError& error) {
      reports_[i].failure = error.what();
    }
  }
  return usable;
}

// A given series limits the rows of every pair, unless its gaps are masked.
ObservedRows ScreenRun::given_rows() const {
  const Given& given = cleaning_.given;
  ObservedRows shared{0, columns_[0].size(), {}};
  for (std::size_t i = 0; i < given.series.size(); ++i) {
    const std::string name = given_name(given, i);
    require_same_length(columns_[0], given.series[i], "data", name);
    if (cleaning_.mask_missing) continue;
    const ObservedRows rows = ObservedRows::of(given.series[i]);
    if (!rows.gaps.empty() && !options_.drop_missing) {
      refuse(gap_refusal(name, rows.gaps.size(), rows.gaps[0]));
    }
    shared = shared.shared_with(rows);
  }
  return shared;
}

std::optional<Stage> ScreenRun::next_stage() {
  std::optional<Stage> stage = plan_.next_stage();
  if (!stage) return stage;
  try {
    require(stage->rows.count() >= kMinLength, "at least ", kMinLength, " are needed");
    method_->require_length(stage->rows.count());
  } catch (const InputError& error) {
    const std::string shortage =
        text("only ", stage->rows.count(), " rows are shared, and ", error.what());
    for (const BlockPlan& block : stage->blocks) {
      for (const std::uint32_t column : block.columns) {
        if (!reports_[column].failure.empty()) continue;
        reports_[column].failure = options_.names[column] + " is too short to pair: " + shortage;
      }
    }
    stage->blocks.clear();
    stage->jobs.clear();
  }
  return stage;
}

std::vector<View> ScreenRun::values(const Stage& stage, const BlockPlan& block,
                                    std::vector<std::vector<double>>& scratch) const {
  scratch.resize(block.columns.size());
  std::vector<View> views;
  views.reserve(block.columns.size());
  for (const std::uint32_t column : block.columns) {
    views.push_back(stage.rows.select(columns_[column], scratch[views.size()]));
  }
  return views;
}

CleanOptions ScreenRun::cleaning(const ObservedRows& rows,
                                 std::vector<std::vector<double>>& scratch) const {
  CleanOptions options = cleaning_;
  scratch.resize(options.given.series.size());
  for (std::size_t i = 0; i < scratch.size(); ++i) {
    options.given.series[i] = rows.select(options.given.series[i], scratch[i]);
  }
  for (std::vector<Season>* seasons : {&options.seasons.known, &options.seasons.candidates}) {
    for (Season& season : *seasons) {
      if (season.phases.size() != columns_[0].size()) continue;
      const std::vector<double> all(season.phases.begin(), season.phases.end());
      std::vector<double> copied;
      const View kept = rows.select(all, copied);
      season.phases.assign(kept.begin(), kept.end());
    }
  }
  return options;
}

std::vector<std::string> ScreenRun::names(const BlockPlan& block) const {
  std::vector<std::string> chosen;
  chosen.reserve(block.columns.size());
  for (const std::uint32_t column : block.columns) chosen.push_back(options_.names[column]);
  return chosen;
}

// Where a column has several messages, the first in alphabetical order stays, whichever came first.
void ScreenRun::add(const std::vector<ColumnOutcome>& outcomes) {
  for (const ColumnOutcome& outcome : outcomes) {
    Column& report = reports_.at(outcome.column);
    report.prepared = report.prepared || outcome.failure.empty();
    if (!outcome.failure.empty() && (report.failure.empty() || outcome.failure < report.failure)) {
      report.failure = outcome.failure;
    }
    for (const Warning& warning : outcome.warnings) {
      const auto same =
          std::find_if(report.warnings.begin(), report.warnings.end(),
                       [&](const Warning& held) { return held.kind == warning.kind; });
      if (same == report.warnings.end()) {
        report.warnings.push_back(warning);
      } else {
        same->message = std::min(same->message, warning.message);
      }
    }
  }
}

void ScreenRun::add(JobOutput output) {
  found_.tested += output.tested;
  found_.shifted += output.shifted;
  for (auto& piece : output.pairs) {
    kept_ += piece.size();
    if (!piece.empty()) found_.pairs.push_back(std::move(piece));
  }
  require(kept_ <= kMaxKeptPairs, "more than ", kMaxKeptPairs, " pairs have a p-value under the ",
          "threshold of ", threshold(), "; lower it, or screen against fewer columns");
}

ScreenResult ScreenRun::finish() {
  ScreenResult result;
  result.symmetric = plan_.symmetric();
  result.tested = found_.tested;
  result.pairs = sorted_by_pvalue(std::move(found_.pairs), threshold());
  adjust_pvalues(result.pairs, result.tested, options_.adjust);
  while (!result.pairs.empty() && result.pairs.back().adjusted_pvalue > threshold())
    result.pairs.pop_back();
  if (options_.threshold) result.pairs.shrink_to_fit();
  summarize_columns(result);
  summarize_pairs(result);
  warn_of_seasons(result);
  find_lags(result);
  rank_at_floors(result);
  return result;
}

ScreenResult run_screen(const std::vector<View>& columns,
                        const std::shared_ptr<const ScreenMethod>& method,
                        const CleanOptions& cleaning, const ScreenOptions& options) {
  constexpr std::size_t kLargestBlock = 512;
  ScreenRun run(columns, method, cleaning, options, kLargestBlock);
  std::size_t done = 0;
  const auto advance = [&](std::size_t pairs) {
    done += pairs;
    if (options.progress) options.progress(done, run.pair_count());
  };
  std::vector<std::vector<double>> scratch, given;
  while (const std::optional<Stage> stage = run.next_stage()) {
    advance(stage->jobs.empty() ? stage->pair_count : 0);
    if (stage->jobs.empty()) continue;
    const std::unique_ptr<StageWork> work =
        method->stage(stage->rows.count(), stage->pair_count, run.cleaning(stage->rows, given));
    std::vector<PreparedBlock> blocks;
    for (const BlockPlan& plan : stage->blocks) {
      blocks.push_back(work->prepare(plan, run.values(*stage, plan, scratch), run.names(plan)));
      run.add(blocks.back().outcomes);
    }
    for (const Job& job : stage->jobs) {
      run.add(work->compare(blocks[job.x_block], blocks[job.y_block], job.pairs, run.threshold()));
      advance(job.pair_count);
    }
  }
  return run.finish();
}

}  // namespace detail

ScreenResult screen(const std::vector<View>& columns, const ScreenOptions& options) {
  using namespace detail;
  if (options.analysis) {
    return run_screen(columns, analysis_method(*options.analysis), cleaning_in(*options.analysis),
                      options);
  }
  std::unique_ptr<const Test> test = make_test(options.test);
  const CleanOptions cleaning = cleaning_in(test->common());
  return run_screen(columns, test_method(std::move(test)), cleaning, options);
}

}  // namespace tsdep
