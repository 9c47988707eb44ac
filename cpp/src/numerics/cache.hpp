// A small cache of read-only tables, safe across threads and forks.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "numerics/parallel.hpp"

namespace tsdep::detail {

// Keeps the most recently used values, up to a number of them and up to a total cost. The newest
// one always stays.
template <class Key, class Value>
class Cache {
 public:
  using Handle = std::shared_ptr<const Value>;

  explicit Cache(std::size_t capacity, std::size_t budget = 0)
      : capacity_(capacity), budget_(budget) {}

  // make() runs outside the lock, so two threads may both build a value that is missing.
  template <class Make>
  Handle get(const Key& key, Make make, std::size_t cost = 0) {
    if (Handle found = find(key)) return found;
    Handle made = make();
    std::vector<Entry> evicted;  // destroyed after the lock is released
    const std::lock_guard<std::mutex> lock(cache_mutex());
    entries_.insert(entries_.begin(), {key, made, cost});
    spent_ += cost;
    while (entries_.size() > capacity_ || (spent_ > budget_ && entries_.size() > 1)) {
      spent_ -= entries_.back().cost;
      evicted.push_back(std::move(entries_.back()));
      entries_.pop_back();
    }
    return made;
  }

 private:
  struct Entry {
    Key key;
    Handle value;
    std::size_t cost;
  };

  Handle find(const Key& key) {
    const std::lock_guard<std::mutex> lock(cache_mutex());
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.key == key; });
    if (found == entries_.end()) return nullptr;
    std::rotate(entries_.begin(), found, found + 1);
    return entries_.front().value;
  }

  std::size_t capacity_;
  std::size_t budget_;
  std::size_t spent_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace tsdep::detail
