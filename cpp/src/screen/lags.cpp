// The peak lags of the discoveries of a test that smears lags.
#include <map>

#include "numerics/parallel.hpp"
#include "screen/run.hpp"

namespace tsdep::detail {

void ScreenRun::find_lags(ScreenResult& result) const {
  const Test* test = method_->test();
  if (test == nullptr || !test->smears_lags()) return;
  std::map<ObservedRows, std::vector<ScreenedPair*>> by_rows;
  for (ScreenedPair& pair : result.pairs) {
    if (pair.adjusted_pvalue > level()) break;
    by_rows[rows_[pair.x].shared_with(rows_[pair.y])].push_back(&pair);
  }
  for (const auto& group : by_rows) {
    const ObservedRows& rows = group.first;
    const std::vector<ScreenedPair*>& pairs = group.second;
    std::vector<std::vector<double>> given;
    const Treatment treatment(test->common().clean, cleaning(rows, given), rows.count());
    const std::unique_ptr<Test> locator = test->lag_locator(rows.count());
    const LagSum lags = locator->lag_sum(rows.count());

    std::map<std::uint32_t, Prepared> residuals;
    std::vector<std::uint32_t> columns;
    for (const ScreenedPair* pair : pairs) {
      for (const std::uint32_t column : {pair->x, pair->y}) {
        if (residuals.try_emplace(column).second) columns.push_back(column);
      }
    }
    const auto prepare = [&](std::size_t i) {
      std::vector<double> scratch;
      const View values = rows.select(columns_[columns[i]], scratch);
      residuals.at(columns[i]) = treated_residuals(*locator, treatment, values, 0, "");
      return Warnings();
    };
    prepare_each({columns, 0}, prepare, true);  // one that fails keeps n = 0

    parallel_ranges(pairs.size(), 256, [&](std::size_t first, std::size_t last) {
      std::vector<double> squares(lags.weights.size()), contributions(squares.size());
      for (std::size_t i = first; i < last; ++i) {
        check_interrupt();
        const Prepared &x = residuals.at(pairs[i]->x), &y = residuals.at(pairs[i]->y);
        if (x.n == 0 || y.n == 0) continue;
        lags.to_squares(cross_products(x.values(), y.values(), lags.max_lag, Ends::zero).data(),
                        squares.data());
        pairs[i]->peak_lag =
            lags.contributions(squares.data(), nullptr, 1, 1, contributions.data());
      }
    });
  }
}

}  // namespace tsdep::detail
