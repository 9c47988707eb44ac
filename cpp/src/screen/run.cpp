#include "screen/run.hpp"

#include <algorithm>

#include "numerics/require.hpp"
#include "screen/adjust.hpp"
#include "series/checks.hpp"

namespace tsdep {
namespace detail {

ScreenRun::ScreenRun(std::vector<View> columns, std::shared_ptr<const Test> test,
                     ScreenOptions options, std::size_t largest_block)
    : columns_(std::move(columns)),
      test_(std::move(test)),
      options_(std::move(options)),
      plan_(rows_, check_columns(), *test_, options_.against, largest_block) {
  require(options_.threshold || pair_count() <= kMaxKeptPairs, "this screen has ", pair_count(),
          " pairs, over the limit of ", kMaxKeptPairs,
          " that a result holds; set a threshold, such as 0.05, to keep only the discoveries");
  require(pair_count() * threshold() <= kMaxKeptPairs, "threshold is ", threshold(),
          ", which so many of ", pair_count(),
          " pairs would pass by chance that they exceed the limit of ", kMaxKeptPairs,
          " that a result holds; set it below ", static_cast<double>(kMaxKeptPairs) / pair_count());
  // Options that the longest column cannot support are the caller's mistake, not a column's.
  if (longest_ > 0) static_cast<void>(test_->lag_sum(longest_));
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
  std::vector<std::uint32_t> usable;
  std::vector<double> scratch;
  for (std::uint32_t i = 0; i < count; ++i) {
    require_same_length(columns_[0], columns_[i], names[0], names[i]);
    const ObservedRows& rows = rows_.emplace_back(ObservedRows::of(columns_[i]));
    if (!reports_[i].failure.empty()) continue;
    try {
      if (!rows.gaps.empty() && !options_.drop_missing) {
        reports_[i].cause = FailureCause::gaps;
        refuse(gap_refusal(names[i], rows.gaps.size(), rows.gaps[0]));
      }
      const View values = rows.select(columns_[i], scratch);
      require_length(values, names[i]);
      require_variation(values, names[i]);
      usable.push_back(i);
      longest_ = std::max(longest_, rows.count());
    } catch (const InputError& error) {
      reports_[i].failure = error.what();
    }
  }
  return usable;
}

std::optional<Stage> ScreenRun::next_stage() {
  std::optional<Stage> stage = plan_.next_stage();
  if (!stage) return stage;
  try {
    require(stage->rows.count() >= kMinLength, "at least ", kMinLength, " are needed");
    static_cast<void>(test_->lag_sum(stage->rows.count()));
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
  find_lags(result);
  rank_at_floors(result);
  return result;
}

ScreenResult run_screen(const std::vector<View>& columns, const std::shared_ptr<const Test>& test,
                        const ScreenOptions& options) {
  constexpr std::size_t kLargestBlock = 512;
  ScreenRun run(columns, test, options, kLargestBlock);
  std::size_t done = 0;
  const auto advance = [&](std::size_t pairs) {
    done += pairs;
    if (options.progress) options.progress(done, run.pair_count());
  };
  std::vector<std::vector<double>> scratch;
  while (const std::optional<Stage> stage = run.next_stage()) {
    advance(stage->jobs.empty() ? stage->pair_count : 0);
    if (stage->jobs.empty()) continue;
    const Design design = stage_design(*test, stage->rows.count(), stage->pair_count);
    std::vector<PreparedBlock> blocks;
    for (const BlockPlan& plan : stage->blocks) {
      blocks.push_back(
          prepare_block(design, plan, run.values(*stage, plan, scratch), run.names(plan)));
      run.add(blocks.back().outcomes);
    }
    for (const Job& job : stage->jobs) {
      run.add(compare_blocks(design, blocks[job.x_block], blocks[job.y_block], job.pairs,
                             run.threshold()));
      advance(job.pair_count);
    }
  }
  return run.finish();
}

}  // namespace detail

ScreenResult screen(const std::vector<View>& columns, const ScreenOptions& options) {
  return detail::run_screen(columns, detail::make_test(options.test), options);
}

}  // namespace tsdep
