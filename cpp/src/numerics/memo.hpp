// A value that is computed when it is first needed, by whichever thread asks first.
#pragma once

#include <memory>
#include <mutex>

#include "numerics/archive.hpp"

namespace tsdep::detail {

template <class Value>
class Memo {
 public:
  // `make` returns a std::shared_ptr<const Value>, and must give the same value at every call.
  template <class Make>
  const Value& get(const Make& make) const {
    const std::lock_guard lock(state_->mutex);
    if (!state_->value) state_->value = make();
    return *state_->value;
  }

  // Another process computes it again.
  void serialize(Archive&) {}

 private:
  struct State {
    std::mutex mutex;
    std::shared_ptr<const Value> value;
  };
  std::unique_ptr<State> state_ = std::make_unique<State>();
};

}  // namespace tsdep::detail
