#include "screen/blocks.hpp"

#include "numerics/parallel.hpp"

namespace tsdep::detail {

std::vector<ColumnOutcome> prepare_each(const BlockPlan& plan,
                                        const std::function<Warnings(std::size_t)>& prepare,
                                        bool in_parallel) {
  std::vector<ColumnOutcome> outcomes(plan.columns.size());
  const auto prepare_one = [&](std::size_t i) {
    outcomes[i].column = plan.columns[i];
    try {
      outcomes[i].warnings = prepare(i);
    } catch (const InputError& error) {
      outcomes[i].failure = error.what();
    }
  };
  parallel_for(outcomes.size(), prepare_one, in_parallel);
  return outcomes;
}

}  // namespace tsdep::detail
