// The two units of a screen's work, which may run on any machine: preparing a block of series, and
// comparing two prepared blocks.
#pragma once

#include "independence/design.hpp"
#include "screen/plan.hpp"

namespace tsdep::detail {

// What there is to say about one column after preparing it.
struct ColumnOutcome {
  void serialize(Archive& archive) {
    auto& [a, b, c] = *this;
    archive(a, b, c);
  }

  std::uint32_t column = 0;
  std::string failure;  // empty if it was prepared
  Warnings warnings;
};

struct PreparedBlock {
  explicit PreparedBlock(std::vector<ColumnOutcome> reports = {}) : outcomes(std::move(reports)) {}
  // Declared so that the type says truly that it cannot be copied.
  PreparedBlock(PreparedBlock&&) = default;
  PreparedBlock& operator=(PreparedBlock&&) = default;

  void serialize(Archive& archive) {
    auto& [a, b] = *this;
    archive(a, b);
  }

  std::vector<ColumnOutcome> outcomes;
  std::vector<Prepared> series;  // with n = 0 where preparing failed
};

// The design for a stage with this many rows and pairs.
Design stage_design(const Test& test, std::size_t length, std::size_t pair_count);

// `values` and `names` follow the order of the plan's columns.
PreparedBlock prepare_block(const Design& design, const BlockPlan& plan,
                            const std::vector<View>& values, const std::vector<std::string>& names);

struct JobOutput {
  std::vector<std::vector<ScreenedPair>>
      pairs;  // those with a p-value up to the threshold, in pieces
  std::size_t tested = 0;
  std::size_t shifted = 0;  // how many took the shift calibration
};

JobOutput compare_blocks(const Design& design, const PreparedBlock& x, const PreparedBlock& y,
                         Job::Pairs pairs, double threshold);

// For sending to another process with the same version of the library. This is no storage format.
std::string to_bytes(const PreparedBlock& block);
PreparedBlock block_from_bytes(std::string_view bytes);
std::size_t byte_size(const PreparedBlock& block);

}  // namespace tsdep::detail
