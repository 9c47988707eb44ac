#include "independence/screen/plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "independence/prepared.hpp"

namespace tsdep::detail {
namespace {

// For the block transforms of one side of a job.
constexpr std::size_t kBlockBytes = 48 << 20;

bool is_two_sided(const TestOptions& options) {
  if (const auto* hong = std::get_if<HongTestOptions>(&options)) {
    return hong->direction == Direction::both;
  }
  if (const auto* ecf = std::get_if<EcfTestOptions>(&options)) {
    return ecf->direction == Direction::both;
  }
  const auto* haugh = std::get_if<HaughTestOptions>(&options);
  return haugh == nullptr || haugh->direction == Direction::both;
}

}  // namespace

ObservedRows ObservedRows::of(View column) {
  ObservedRows rows{0, column.size(), {}};
  if (!has_nan(column)) return rows;
  while (rows.first < rows.last && std::isnan(column[rows.first])) ++rows.first;
  while (rows.first < rows.last && std::isnan(column[rows.last - 1])) --rows.last;
  for (std::size_t t = rows.first; t < rows.last; ++t) {
    if (std::isnan(column[t])) rows.gaps.push_back(t);
  }
  return rows;
}

ObservedRows ObservedRows::shared_with(const ObservedRows& other) const {
  ObservedRows shared{std::max(first, other.first), std::min(last, other.last), {}};
  if (shared.first >= shared.last) return {};
  std::vector<std::size_t>& both = shared.gaps;
  std::set_union(gaps.begin(), gaps.end(), other.gaps.begin(), other.gaps.end(),
                 std::back_inserter(both));
  both.erase(std::lower_bound(both.begin(), both.end(), shared.last), both.end());
  both.erase(both.begin(), std::lower_bound(both.begin(), both.end(), shared.first));
  return shared;
}

View ObservedRows::select(View column, std::vector<double>& scratch) const {
  if (gaps.empty()) return column.slice(first, last - first);
  scratch.clear();
  std::size_t from = first;
  for (const std::size_t gap : gaps) {
    scratch.insert(scratch.end(), column.data() + from, column.data() + gap);
    from = gap + 1;
  }
  scratch.insert(scratch.end(), column.data() + from, column.data() + last);
  return scratch;
}

bool ObservedRows::operator<(const ObservedRows& other) const {
  return std::tie(other.first, last, other.gaps) < std::tie(first, other.last, gaps);
}

ScreenPlan::ScreenPlan(const std::vector<ObservedRows>& rows,
                       const std::vector<std::uint32_t>& usable, const ScreenOptions& options,
                       std::size_t largest_block)
    : sides_alike_(treats_sides_alike(options.test)),
      symmetric_(sides_alike_ && is_two_sided(options.test)),
      largest_block_(largest_block),
      bytes_per_value_(std::holds_alternative<EcfTestOptions>(options.test) ? 400 : 20) {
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
  return ys * others + (ys * ys - ys) / (symmetric_ ? 2 : 1);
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
  for (const auto& [rows, others] : partners) {
    Stage stage{rows, {}, {}, 0};
    std::vector<std::pair<const Group*, int>> sources;
    if (own.chosen && !(rows < own.rows) && !(own.rows < rows)) add_jobs(stage, own, own, sources);
    for (const Group& other : others) {
      if (other.chosen) add_jobs(stage, own, other, sources);
      if (own.chosen && !(symmetric_ && other.chosen)) add_jobs(stage, other, own, sources);
    }
    if (stage.pair_count > 0) pending_.push_back(std::move(stage));
  }
}

// `sources` says of each block in the stage which group and side it came from.
void ScreenPlan::add_jobs(Stage& stage, const Group& x, const Group& y,
                          std::vector<std::pair<const Group*, int>>& sources) const {
  const bool same = &x == &y;
  if (x.columns.empty() || y.columns.size() < (same ? 2U : 1U)) return;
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
    for (std::size_t j = same && symmetric_ ? i : 0; j < y_count; ++j) {
      const std::size_t xs = stage.blocks[x_first + i].columns.size();
      Job job{x_first + i, y_first + j, Job::Pairs::all,
              xs * stage.blocks[y_first + j].columns.size()};
      if (same && i == j) {
        job.pairs = symmetric_ ? Job::Pairs::above_diagonal : Job::Pairs::off_diagonal;
        job.pair_count = xs * (xs - 1) / (symmetric_ ? 2 : 1);
      }
      stage.jobs.push_back(job);
      stage.pair_count += job.pair_count;
    }
  }
}

}  // namespace tsdep::detail
