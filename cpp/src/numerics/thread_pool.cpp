#include "numerics/thread_pool.hpp"

#include <exception>
#include <utility>

namespace tsdep::detail {

ThreadPool::Worker::Worker() : thread_([this] { serve(); }) {}

ThreadPool::Worker::~Worker() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    dismissed_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void ThreadPool::Worker::offer(const std::function<void()>& work) {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    offered_ = &work;
  }
  changed_.notify_all();
}

void ThreadPool::Worker::withdraw_or_wait() {
  std::unique_lock<std::mutex> lock(mutex_);
  offered_ = nullptr;
  changed_.wait(lock, [this] { return !working_; });
}

void ThreadPool::Worker::serve() {
  std::unique_lock<std::mutex> lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return offered_ != nullptr || dismissed_; });
    if (dismissed_) return;
    const std::function<void()>& work = *std::exchange(offered_, nullptr);
    working_ = true;
    lock.unlock();
    work();
    lock.lock();
    working_ = false;
    changed_.notify_all();
  }
}

std::list<ThreadPool::Worker> ThreadPool::borrow(int count) {
  std::list<Worker> team;
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    for (; count > 0 && !idle_.empty(); --count) team.splice(team.end(), idle_, idle_.begin());
  }
  for (; count > 0; --count) {
    try {
      team.emplace_back();
    } catch (const std::exception&) {
      break;
    }
  }
  return team;
}

void ThreadPool::run(int helpers, const std::function<void()>& work) {
  std::list<Worker> team = borrow(helpers);
  for (Worker& worker : team) worker.offer(work);
  work();
  for (Worker& worker : team) worker.withdraw_or_wait();
  const std::lock_guard<std::mutex> lock(mutex_);
  idle_.splice(idle_.begin(), team);
}

void ThreadPool::suspend() {
  mutex_.lock();
  idle_.clear();
}

void ThreadPool::resume() { mutex_.unlock(); }

}  // namespace tsdep::detail
