#include "screen/plan.hpp"

#include <algorithm>
#include <map>

namespace tsdep::detail {
namespace {

// For the block transforms of one side of a job.
constexpr std::size_t kBlockBytes = 48 << 20;

// How many pairs of a column from each of two ascending lists are wanted.
std::size_t count_pairs(const std::vector<std::uint32_t>& xs, const std::vector<std::uint32_t>& ys,
                        Job::Pairs pairs) {
  std::size_t count = 0;
  for (const std::uint32_t x : xs) {
    const auto [from, after] = std::equal_range(ys.begin(), ys.end(), x);
    count += (ys.end() - after) + (pairs == Job::Pairs::distinct ? from - ys.begin() : 0);
  }
  return count;
}

}  // namespace

ScreenPlan::ScreenPlan(const std::vector<ObservedRows>& rows,
                       const std::vector<std::uint32_t>& usable, const PlanNeeds& needs,
                       const ScreenOptions& options, std::size_t largest_block)
    : sides_alike_(needs.sides_alike),
      symmetric_(sides_alike_ && needs.two_sided),
      within_chosen_(options.within_against || options.against.empty()),
      largest_block_(largest_block),
      bytes_per_value_(needs.bytes_per_value) {
  std::vector<bool> chosen(rows.size(), options.against.empty());
  for (const std::size_t column : options.against) chosen[column] = true;
  std::map<std::pair<ObservedRows, bool>, std::vector<std::uint32_t>> members;

  for (const std::uint32_t column : usable) {
    members[{rows[column], !chosen[column]}].push_back(column);
  }
  for (auto& [key, columns] : members)
    groups_.push_back({key.first, !key.second, std::move(columns)});
  pair_count_ = pair_count([](std::uint32_t) { return true; });
}

std::size_t ScreenPlan::pair_count(const std::function<bool(std::uint32_t)>& counts) const {
  std::size_t ys = 0, others = 0;
  for (const Group& group : groups_) {
    (group.chosen ? ys : others) +=
        std::count_if(group.columns.begin(), group.columns.end(), counts);
  }
  return ys * others + (within_chosen_ ? (ys * ys - ys) / (symmetric_ ? 2 : 1) : 0);
}

std::optional<Stage> ScreenPlan::next_stage() {
  while (pending_.empty() && next_group_ < groups_.size()) plan_group(next_group_++);
  if (pending_.empty()) return std::nullopt;
  Stage stage = std::move(pending_.back());
  pending_.pop_back();
  return stage;
}

// A group meets itself and every later one. The order of the groups makes most of those share the
// same rows with it, and they are then merged.
void ScreenPlan::plan_group(std::size_t owner) {
  const Group& own = groups_[owner];
  std::map<ObservedRows, std::array<Group, 2>> partners;
  partners[own.rows];
  for (std::size_t i = owner + 1; i < groups_.size(); ++i) {
    Group& merged = partners[own.rows.shared_with(groups_[i].rows)][groups_[i].chosen ? 1 : 0];
    merged.chosen = groups_[i].chosen;
    merged.columns.insert(merged.columns.end(), groups_[i].columns.begin(),
                          groups_[i].columns.end());
  }
  for (auto& [rows, others] : partners) {
    for (Group& other : others) std::sort(other.columns.begin(), other.columns.end());
    Stage stage{rows, {}, {}, 0};
    std::vector<std::pair<const Group*, int>> sources;
    if (own.chosen && !(rows < own.rows) && !(own.rows < rows)) add_jobs(stage, own, own, sources);
    for (const Group& other : others) {
      if (other.chosen) add_jobs(stage, own, other, sources);
      if (own.chosen) add_jobs(stage, other, own, sources);
    }
    if (stage.pair_count > 0) pending_.push_back(std::move(stage));
  }
}

// `sources` says of each block in the stage which group and side it came from.
void ScreenPlan::add_jobs(Stage& stage, const Group& x, const Group& y,
                          std::vector<std::pair<const Group*, int>>& sources) const {
  if (x.chosen && !within_chosen_) return;
  // Of two mirrored pairs, the one with the earlier column as x is tested.
  const Job::Pairs pairs = symmetric_ && x.chosen ? Job::Pairs::ascending : Job::Pairs::distinct;
  if (count_pairs(x.columns, y.columns, pairs) == 0) return;
  const std::size_t fitting = kBlockBytes / (bytes_per_value_ * (stage.rows.count() + 1));
  const std::size_t size =
      std::max<std::size_t>(1, std::min(fitting, largest_block_) / kBlockUnit) * kBlockUnit;
  const auto blocks_of = [&](const Group& group, int side) {
    const std::pair<const Group*, int> source{&group, side};
    const std::size_t first = std::find(sources.begin(), sources.end(), source) - sources.begin();
    const std::size_t count = (group.columns.size() + size - 1) / size;
    for (std::size_t b = sources.size() - first; b < count; ++b) {
      const std::uint32_t* from = group.columns.data() + b * size;
      stage.blocks.push_back(
          {{from, from + std::min(size, group.columns.size() - b * size)}, side});
      sources.push_back(source);
    }
    return std::pair(first, count);
  };
  const auto [x_first, x_count] = blocks_of(x, 0);
  const auto [y_first, y_count] = blocks_of(y, sides_alike_ ? 0 : 1);
  for (std::size_t i = 0; i < x_count; ++i) {
    for (std::size_t j = 0; j < y_count; ++j) {
      const Job job{
          x_first + i, y_first + j, pairs,
          count_pairs(stage.blocks[x_first + i].columns, stage.blocks[y_first + j].columns, pairs)};
      if (job.pair_count == 0) continue;
      stage.jobs.push_back(job);
      stage.pair_count += job.pair_count;
    }
  }
}

}  // namespace tsdep::detail
