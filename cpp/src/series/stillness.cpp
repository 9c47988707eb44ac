#include "series/stillness.hpp"

#include <algorithm>

#include "series/scores.hpp"

namespace tsdep::detail {
namespace {

constexpr double kTimesChance = 3;
constexpr double kClosedShare = 0.9;
constexpr double kFewestCycles = 4;
// With fewer rows left than this, standing still is the nature of the series.
constexpr std::size_t kFewestLeft = 20;

std::vector<std::size_t> carried_rows(View x, View level, std::size_t count) {
  std::vector<std::size_t> rows;
  for (std::size_t t = 1; t < x.size(); ++t) {
    if (x[t] == x[t - 1]) rows.push_back(t);
  }
  const bool by_chance =
      rows.size() <= 2 || rows.size() <= kTimesChance * chance_of_tie(level) * count + 2;
  if (by_chance || rows.size() + kFewestLeft > count) rows.clear();
  return rows;
}

void mark_closed(View x, const Cycle& cycle, std::vector<bool>& closed) {
  struct Phase {
    double value = NAN, lead = 0, matches = 0, count = 0;
  };
  std::vector<Phase> phases(cycle.phase_count());
  // Boyer and Moore's vote finds the value that has a majority, if one has.
  for (std::size_t t = 0; t < x.size(); ++t) {
    Phase& phase = phases[cycle.phase(t)];
    if (!is_observed(x[t])) continue;
    if (phase.lead == 0) phase.value = x[t];
    phase.lead += x[t] == phase.value ? 1 : -1;
    phase.count += 1;
  }
  for (std::size_t t = 0; t < x.size(); ++t) {
    phases[cycle.phase(t)].matches += x[t] == phases[cycle.phase(t)].value ? 1 : 0;
  }
  const auto is_closed = [](const Phase& phase) {
    return phase.count >= kFewestCycles && phase.matches >= kClosedShare * phase.count;
  };
  // In a series that is mostly one value, every phase looks closed.
  double matches = 0, count = 0;
  for (const Phase& phase : phases) {
    if (is_closed(phase)) continue;
    matches += phase.matches;
    count += phase.count;
  }
  if (count < kFewestLeft || matches > 0.5 * count) return;
  for (std::size_t t = 0; t < x.size(); ++t) {
    const Phase& phase = phases[cycle.phase(t)];
    if (is_closed(phase) && x[t] == phase.value) closed[t] = true;
  }
}

}  // namespace

StillRows find_still_rows(View x, View level, const std::vector<Cycle>& cycles) {
  const std::size_t count = spread_of(x).count;
  std::vector<bool> closed(x.size());
  for (const Cycle& cycle : cycles) {
    if (cycle.is_exact()) mark_closed(x, cycle, closed);
  }
  StillRows still;
  for (const std::size_t row : carried_rows(x, level, count)) {
    if (!closed[row]) still.carried.push_back(row);
  }
  for (std::size_t t = 0; !cycles.empty() && t < x.size(); ++t) {
    if (closed[t]) still.closed.push_back(t);
  }
  if (still.carried.size() + still.closed.size() + kFewestLeft > count) return {};
  return still;
}

}  // namespace tsdep::detail
