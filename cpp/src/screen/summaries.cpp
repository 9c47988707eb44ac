// What a screen reports beyond its p-values.
#include <algorithm>
#include <map>

#include "independence/calibration/shift.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "screen/adjust.hpp"
#include "screen/floors.hpp"
#include "screen/run.hpp"
#include "series/prewhiten.hpp"

namespace tsdep::detail {
namespace {

// "3 columns (a, b, c)", naming only the first few.
std::string some_columns(const std::vector<std::size_t>& columns,
                         const std::vector<std::string>& names) {
  constexpr std::size_t kNamed = 5;
  std::string list;
  for (std::size_t i = 0; i < std::min(kNamed, columns.size()); ++i) {
    list.append(i > 0 ? ", " : "").append(names[columns[i]]);
  }
  return text(columns.size(), columns.size() == 1 ? " column (" : " columns (", list,
              columns.size() > kNamed ? ", ...)" : ")");
}

// Empty where an autoregression leaves none.
Buffer residuals_of(View values) {
  try {
    Warnings repeated;
    return prewhiten(values, Prewhitening(), 0, "", repeated).values;
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

void ScreenRun::summarize_columns(ScreenResult& result) const {
  std::vector<std::size_t> failed;
  for (std::size_t i = 0; i < reports_.size(); ++i) {
    if (reports_[i].prepared || reports_[i].failure.empty()) continue;
    failed.push_back(i);
    result.failed.push_back({i, reports_[i].failure, reports_[i].cause});
  }
  if (failed.size() == reports_.size()) {
    refuse("no column of data can be tested (rows are time, and columns are series): ",
           result.failed[0].reason);
  }
  if (!failed.empty()) {
    result.warnings.push_back(
        {WarningKind::data,
         "left out " + some_columns(failed, options_.names) +
             "; `failed` has the reasons. The first: " + result.failed[0].reason + "."});
  }
  for (const WarningKind kind : {WarningKind::nonstationarity, WarningKind::convergence}) {
    std::vector<std::size_t> warned;
    std::string first;
    for (std::size_t i = 0; i < reports_.size(); ++i) {
      for (const Warning& warning : reports_[i].warnings) {
        if (warning.kind != kind) continue;
        if (warned.empty()) first = warning.message;
        warned.push_back(i);
      }
    }
    if (warned.empty()) continue;
    result.warnings.push_back({kind, "for " + some_columns(warned, options_.names) + ": " + first});
  }
}

void ScreenRun::summarize_pairs(ScreenResult& result) const {
  const std::size_t expected =
      plan_.pair_count([&](std::uint32_t i) { return reports_[i].prepared; });
  if (result.tested < expected) {
    const auto partly = std::find_if(reports_.begin(), reports_.end(), [](const Column& column) {
      return column.prepared && !column.failure.empty();
    });
    const std::string reason = partly == reports_.end() ? "see `failed`" : partly->failure;
    result.warnings.push_back(
        {WarningKind::data,
         text(expected - result.tested, " of ", expected,
              " pairs could not be tested on the rows that they share (", reason, ").")});
  }
  if (found_.shifted == 0) return;
  // One pair's p-value cannot pass alone if the floor, times the penalty, is above the level.
  const std::size_t floor_rank = shift_floor(test_->lag_sum(longest_), 0);
  const double floor = static_cast<double>(floor_rank) / longest_;
  const double best = largest_penalty(result.tested, options_.adjust) * floor;
  const bool passed = std::any_of(result.pairs.begin(), result.pairs.end(), [&](const auto& pair) {
    return pair.calibration == Calibration::shift && pair.adjusted_pvalue <= level();
  });
  if (best <= level() || passed) return;
  result.warnings.push_back(
      {WarningKind::assumption,
       text(found_.shifted, " of ", result.tested, " pairs have shift p-values, which may stay at ",
            floor_rank, "/n = ", floor, " however strong the link. Adjusted for this many tests, ",
            "that floor hides every discovery among them at the level ", level(),
            ". Screen fewer pairs, or sum rare events over longer periods.")});
}

void ScreenRun::rank_at_floors(ScreenResult& result) const {
  if (found_.shifted == 0) return;
  std::map<std::pair<std::uint32_t, int>, std::size_t> floors;
  const auto is_at_floor = [&](const ScreenedPair& pair) {
    const int lag = pair.peak_lag == ScreenedPair::kNoLag ? 0 : pair.peak_lag;
    std::size_t& floor = floors[{pair.nobs, lag}];
    if (floor == 0) {
      floor = shift_floor(test_->lag_sum(rows_[pair.x].shared_with(rows_[pair.y]).count()), lag);
    }
    return pair.pvalue * pair.nobs < floor + 0.5;
  };
  // The discoveries stay in front: one chance meeting of two rare events makes a large statistic.
  ScreenedPair *first = result.pairs.data(), *last = first + result.pairs.size();
  ScreenedPair* middle = std::partition_point(
      first, last, [&](const ScreenedPair& pair) { return pair.adjusted_pvalue <= level(); });
  rank_floored_pairs(first, middle, is_at_floor);
  rank_floored_pairs(middle, last, is_at_floor);
}

void ScreenRun::find_lags(ScreenResult& result) const {
  std::vector<ScreenedPair>& pairs = result.pairs;
  std::size_t discoveries = 0;
  while (discoveries < pairs.size() && pairs[discoveries].adjusted_pvalue <= level()) ++discoveries;
  if (!test_->smears_lags() || discoveries == 0) return;

  std::vector<bool> involved(columns_.size());
  for (std::size_t i = 0; i < discoveries; ++i) involved[pairs[i].x] = involved[pairs[i].y] = true;
  std::vector<Buffer> own(columns_.size());
  parallel_for(columns_.size(), [&](std::size_t i) {
    std::vector<double> scratch;
    if (involved[i]) own[i] = residuals_of(rows_[i].select(columns_[i], scratch));
  });
  parallel_ranges(discoveries, 256, [&](std::size_t first, std::size_t last) {
    std::optional<LagSum> design;
    std::vector<double> scratch, squares, contributions;
    for (std::size_t i = first; i < last; ++i) {
      check_interrupt();
      ScreenedPair& pair = pairs[i];
      const ObservedRows rows = rows_[pair.x].shared_with(rows_[pair.y]);
      const auto residuals = [&](std::size_t column, Buffer& fresh) -> View {
        if (rows.count() == rows_[column].count()) return own[column];
        return fresh = residuals_of(rows.select(columns_[column], scratch));
      };
      Buffer x_fresh, y_fresh;
      const View x = residuals(pair.x, x_fresh), y = residuals(pair.y, y_fresh);
      if (x.empty() || y.empty()) continue;
      if (!design || design->n != x.size()) {
        design = test_->locating_sum(x.size());
        squares.resize(design->weights.size());
        contributions.resize(squares.size());
      }
      design->to_squares(cross_products(x, y, design->max_lag, Ends::zero).data(), squares.data());
      pair.peak_lag = design->contributions(squares.data(), nullptr, 1, 1, contributions.data());
    }
  });
}

}  // namespace tsdep::detail
