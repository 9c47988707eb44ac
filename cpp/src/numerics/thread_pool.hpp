// Threads that wait between parallel loops, for a build without OpenMP.
#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

namespace tsdep::detail {

// Many threads may use one pool at once; each borrows workers of its own.
class ThreadPool {
 public:
  // Runs `work`, which must not throw, on this thread and on up to `helpers` others. A helper that
  // cannot start, or has not woken by the time that this thread is done, is left out.
  void run(int helpers, const std::function<void()>& work);

  // Ends the idle workers, and keeps run() from lending or taking back any until resume().
  void suspend();
  void resume();

 private:
  class Worker {
   public:
    Worker();
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    void offer(const std::function<void()>& work);
    void withdraw_or_wait();

   private:
    void serve();

    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void()>* offered_ = nullptr;
    bool working_ = false;
    bool dismissed_ = false;
    std::thread thread_;  // last, since it uses the others from its start
  };

  std::list<Worker> borrow(int count);

  std::mutex mutex_;
  std::list<Worker> idle_;
};

}  // namespace tsdep::detail
