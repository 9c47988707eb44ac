#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <set>
#include <thread>
#include <vector>

#include "check.hpp"
#include "numerics/parallel.hpp"
#include "numerics/platform.hpp"
#include "numerics/thread_pool.hpp"
#include "tsdep/runtime.hpp"

using namespace tsdep;
using namespace tsdep::detail;

namespace {

// Holds each thread that arrives until all are there, so that no one of them can do all the work.
class Meeting {
 public:
  explicit Meeting(std::size_t expected) : expected_(expected) {}

  void attend() {
    std::unique_lock<std::mutex> lock(mutex_);
    present_.insert(std::this_thread::get_id());
    arrived_.notify_all();
    arrived_.wait_for(lock, std::chrono::minutes(5), [&] { return present_.size() >= expected_; });
  }
  std::size_t attendance() const { return present_.size(); }

 private:
  std::size_t expected_;
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::set<std::thread::id> present_;
};

// How many of a pool's three helpers have not worked for it before.
int newcomers(ThreadPool& pool) {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> count{0};
  Meeting meeting(4);
  pool.run(3, [&] {
    thread_local int visits = 0;
    if (std::this_thread::get_id() != caller && visits++ == 0) ++count;
    meeting.attend();
  });
  return count;
}

}  // namespace

TEST_CASE("a parallel loop runs on as many threads as were set") {
  const int before = get_num_threads();
  for (const int threads : {3, 5, 2}) {
    set_num_threads(threads);
    Meeting meeting(threads);
    parallel_for(20, [&](std::size_t) { meeting.attend(); });
    CHECK(meeting.attendance() == threads);
  }
  set_num_threads(before);
}

TEST_CASE("a pool keeps its threads until it is suspended") {
  ThreadPool pool;
  CHECK(newcomers(pool) == 3);
  CHECK(newcomers(pool) == 0);
  pool.suspend();
  pool.resume();
  CHECK(newcomers(pool) == 3);
}

TEST_CASE("callers that share a pool each get all of their work done, while it is suspended too") {
  ThreadPool pool;
  std::atomic<int> unfinished{0};
  const auto call = [&] {
    for (int round = 0; round < 200; ++round) {
      std::vector<int> done(50);
      std::atomic<std::size_t> next{0};
      pool.run(round % 4, [&] {
        for (std::size_t i = next++; i < done.size(); i = next++) ++done[i];
      });
      if (done != std::vector<int>(50, 1)) ++unfinished;
      if (round % 50 == 0) {
        pool.suspend();
        pool.resume();
      }
    }
  };
  std::thread first(call), second(call);
  call();
  first.join();
  second.join();
  CHECK(unfinished == 0);
}

TEST_CASE("the system grants a megabyte and not an exabyte") {
  CHECK(can_map(std::size_t{1} << 20));
  CHECK(!can_map(std::size_t{1} << 60));
}
