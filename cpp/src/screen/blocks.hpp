// The two units of a screen's work, which may run on any machine: preparing a block of series, and
// comparing two prepared blocks.
#pragma once

#include "analysis/side.hpp"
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
    auto& [a, b, c, d] = *this;
    archive(a, b, c, d);
  }

  std::vector<ColumnOutcome> outcomes;
  std::vector<Prepared> series;  // with n = 0 where preparing failed, or the test does not apply
  // For analyze(), whose spectral check takes `series`, or these if it leaves out the first row.
  std::vector<Prepared> later;
  std::vector<Side> sides;
};

// Runs prepare(i) for each column, which returns its warnings or throws why it fails.
std::vector<ColumnOutcome> prepare_each(const BlockPlan& plan,
                                        const std::function<Warnings(std::size_t)>& prepare,
                                        bool in_parallel);

inline bool is_wanted(Job::Pairs pairs, const ColumnOutcome& x, const ColumnOutcome& y) {
  if (!x.failure.empty() || !y.failure.empty()) return false;
  return pairs == Job::Pairs::ascending ? x.column < y.column : x.column != y.column;
}

struct JobOutput {
  std::vector<std::vector<ScreenedPair>>
      pairs;  // those with a p-value up to the threshold, in pieces
  std::size_t tested = 0;
  std::size_t shifted = 0;  // how many took the shift calibration
};

// For sending to another process with the same version of the library. This is no storage format.
std::string to_bytes(const PreparedBlock& block);
PreparedBlock block_from_bytes(std::string_view bytes);
std::size_t byte_size(const PreparedBlock& block);

}  // namespace tsdep::detail
