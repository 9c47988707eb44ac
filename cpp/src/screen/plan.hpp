// Which pairs a screen tests, on which rows, and in which blocks.
#pragma once

#include "series/gaps.hpp"
#include "tsdep/screen.hpp"

namespace tsdep::detail {

// Columns that are prepared together, in ascending order, for one side of the test.
struct BlockPlan {
  std::vector<std::uint32_t> columns;
  int side = 0;
};

struct Job {
  // Which pairs to test: all of two different columns, or those whose x comes before their y.
  enum class Pairs { distinct, ascending };

  std::size_t x_block = 0;
  std::size_t y_block = 0;
  Pairs pairs = Pairs::distinct;
  std::size_t pair_count = 0;
};

// All the work on one set of rows. A balanced panel is a single stage. Otherwise a series is
// prepared again for each set of rows that it shares with a partner, as the pair function would.
struct Stage {
  ObservedRows rows;
  std::vector<BlockPlan> blocks;
  std::vector<Job> jobs;
  std::size_t pair_count = 0;
};

// What the plan must know of the method.
struct PlanNeeds {
  bool sides_alike = true;  // whether x and y are prepared alike
  bool two_sided = true;
  std::size_t bytes_per_value = 0;  // of a prepared series, with its transforms
};

class ScreenPlan {
 public:
  // Blocks hold a multiple of this many columns, which fills the vector lanes of a task.
  static constexpr std::size_t kBlockUnit = 16;

  // `usable` lists the columns to test. No block gets more than `largest_block` of them.
  ScreenPlan(const std::vector<ObservedRows>& rows, const std::vector<std::uint32_t>& usable,
             const PlanNeeds& needs, const ScreenOptions& options, std::size_t largest_block);

  bool symmetric() const { return symmetric_; }
  std::size_t pair_count() const { return pair_count_; }
  // The same, among the columns that pass the test.
  std::size_t pair_count(const std::function<bool(std::uint32_t)>& counts) const;

  // Stages are made as they are asked for, since a ragged panel may have one for each pair.
  std::optional<Stage> next_stage();

 private:
  struct Group {
    ObservedRows rows;
    bool chosen = true;  // as y
    std::vector<std::uint32_t> columns;
  };

  void plan_group(std::size_t owner);
  void add_jobs(Stage& stage, const Group& x, const Group& y,
                std::vector<std::pair<const Group*, int>>& sources) const;

  std::vector<Group> groups_;
  bool sides_alike_, symmetric_, within_chosen_;
  std::size_t largest_block_, bytes_per_value_;
  std::size_t pair_count_ = 0, next_group_ = 0;
  std::vector<Stage> pending_;
};

}  // namespace tsdep::detail
