// What a screen reports beyond its p-values.
#include <algorithm>
#include <map>

#include "independence/calibration/shift.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "screen/adjust.hpp"
#include "screen/floors.hpp"
#include "screen/run.hpp"
#include "series/signs.hpp"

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
  if (!closed_up_.empty()) {
    result.warnings.push_back(
        {WarningKind::data, "dropping the missing values of " +
                                some_columns(closed_up_, options_.names) +
                                " closed up the gaps, which shortens lags there."});
  }
  for (const WarningKind kind : {WarningKind::nonstationarity, WarningKind::convergence,
                                 WarningKind::assumption, WarningKind::data}) {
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
    const std::string reason =
        partly == reports_.end() ? (cleaning_.mask_missing ? "they share too few" : "see `failed`")
                                 : partly->failure;
    result.warnings.push_back(
        {WarningKind::data,
         text(expected - result.tested, " of ", expected,
              " pairs could not be tested on the rows that they share (", reason, ").")});
  }
  if (found_.shifted == 0) return;
  // One pair's p-value cannot pass alone if the floor, times the penalty, is above the level.
  const std::size_t floor_rank = shift_floor(method_->test()->lag_sum(longest_), 0);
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
      floor = shift_floor(
          method_->test()->lag_sum(rows_[pair.x].shared_with(rows_[pair.y]).count()), lag);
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

// The columns of the strongest pairs stand for the rest, since a look costs more than many pairs.
void ScreenRun::warn_of_seasons(ScreenResult& result) const {
  constexpr std::size_t kMostLooks = 12;
  const Test* test = method_->test();
  if (test == nullptr || test->common().clean) return;
  std::vector<std::size_t> looked;
  const auto add = [&](std::size_t column) {
    if (looked.size() == kMostLooks || !reports_[column].prepared) return;
    if (std::find(looked.begin(), looked.end(), column) == looked.end()) looked.push_back(column);
  };
  for (std::size_t i = 0; i < std::min<std::size_t>(result.pairs.size(), 1000); ++i) {
    add(result.pairs[i].x);
    add(result.pairs[i].y);
  }
  std::vector<std::string> signs(looked.size());
  parallel_for(looked.size(), [&](std::size_t i) {
    const ObservedRows rows = ObservedRows::of(columns_[looked[i]]);
    const CalendarSigns found(columns_[looked[i]].slice(rows.first, rows.last - rows.first));
    if (found.any()) signs[i] = found.words();
  });
  std::vector<std::size_t> seasonal;
  std::string first;
  for (std::size_t i = 0; i < looked.size(); ++i) {
    if (signs[i].empty()) continue;
    if (seasonal.empty()) first = options_.names[looked[i]] + " has " + signs[i];
    seasonal.push_back(looked[i]);
  }
  // Two of twelve series with long memory may seem to have a break.
  if (seasonal.size() < std::max<std::size_t>(2, looked.size() / 4)) return;
  result.warnings.push_back(
      {WarningKind::assumption,
       text("at least ", some_columns(seasonal, options_.names), " have a season or a break: ",
            first, ". Columns that share one can look related for that reason alone. Set ",
            "test='analyze', or clean=True, to take them out.")});
}

}  // namespace tsdep::detail
