#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace leadline::viewer {

/// A thread that runs jobs in order. Each job returns a delivery, to run on the owner's thread.
class Loader {
 public:
  using Delivery = std::function<void()>;
  using Job = std::function<Delivery()>;

  Loader();

  void submit(Job job);
  /// Submitted and not yet delivered.
  size_t outstanding() const { return outstanding_; }

  /// Runs one delivery if there is one, and never waits. Throws what the job threw.
  bool deliver();
  /// Returns once deliver() would succeed, or at once if nothing is outstanding.
  void wait();

 private:
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Job> jobs_;
  std::deque<Delivery> deliveries_;
  size_t outstanding_ = 0;
  std::jthread thread_;  // Last, so that it stops first.
};

}  // namespace leadline::viewer
