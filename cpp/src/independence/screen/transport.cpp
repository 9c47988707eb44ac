#include <cstring>

#include "independence/screen/blocks.hpp"
#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

// Walks every field in one order, for both writing and reading. The archive handles raw bytes.
template <class Archive>
struct Walker {
  Archive archive;

  template <class... Fields>
  void all(Fields&... fields) {
    (walk(fields), ...);
  }

  template <class Value>
  void walk(Value& value) {
    static_assert(std::is_trivially_copyable_v<Value>);
    archive.bytes(&value, sizeof value);
  }

  template <class Sequence>
  void walk_sequence(Sequence& items) {
    std::size_t size = items.size();
    walk(size);
    if (size != items.size()) items.resize(archive.checked_count(size));
    if constexpr (std::is_trivially_copyable_v<typename Sequence::value_type>) {
      if (size > 0) archive.bytes(items.data(), size * sizeof items[0]);
    } else {
      for (auto& item : items) walk(item);
    }
  }

  template <class Value>
  void walk(std::vector<Value>& items) {
    walk_sequence(items);
  }
  void walk(std::string& text) { walk_sequence(text); }
  void walk(Warning& w) { all(w.kind, w.message); }
  void walk(ColumnOutcome& o) { all(o.column, o.failure, o.warnings); }
  void walk(FeatureMap& f) {
    all(f.variances, f.origin, f.cells_per_unit, f.piece_of_cell, f.pieces, f.coefficients);
  }
  void walk(Traits& t) {
    all(t.trace, t.square_trace, t.memory, t.memory_noise, t.windowed_memory, t.coupling,
        t.window_bias, t.dependent, t.volatility, t.clustered, t.excess, t.outliers, t.edge,
        t.edge_surplus);
  }
  void walk(Prepared& p) {
    all(p.n, p.features, p.traits, p.filter);
    if (p.buffer.size() < p.n) p.buffer = Buffer(archive.checked_count(p.n));
    if (p.n > 0) archive.bytes(p.buffer.data(), p.n * sizeof(double));
  }
  void walk(PreparedBlock& block) {
    std::string version = TSDEP_VERSION;
    walk(version);
    require(version == TSDEP_VERSION, "a block prepared by tsdep ", version, " reached tsdep ",
            TSDEP_VERSION, "; install the same version on every worker");
    all(block.outcomes, block.series);
  }
};

struct Writer {
  std::string out;
  void bytes(const void* from, std::size_t size) {
    out.append(static_cast<const char*>(from), size);
  }
  static std::size_t checked_count(std::size_t count) { return count; }
};

struct Counter {
  std::size_t total = 0;
  void bytes(const void*, std::size_t size) { total += size; }
  static std::size_t checked_count(std::size_t count) { return count; }
};

struct Reader {
  std::string_view in;
  void bytes(void* to, std::size_t size) {
    std::memcpy(to, in.data(), checked_count(size));
    in.remove_prefix(size);
  }
  std::size_t checked_count(std::size_t count) const {
    require(count <= in.size(), "a prepared block arrived cut short; run the screen again");
    return count;
  }
};

template <class Archive>
Archive scan(const PreparedBlock& block) {
  Walker<Archive> walker;
  walker.walk(const_cast<PreparedBlock&>(block));  // only a Reader changes what it walks
  return std::move(walker.archive);
}

}  // namespace

std::string to_bytes(const PreparedBlock& block) { return scan<Writer>(block).out; }

std::size_t byte_size(const PreparedBlock& block) { return scan<Counter>(block).total; }

PreparedBlock block_from_bytes(std::string_view bytes) {
  PreparedBlock block;
  Walker<Reader>{{bytes}}.walk(block);
  return block;
}

}  // namespace tsdep::detail
