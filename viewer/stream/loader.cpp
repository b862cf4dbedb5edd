#include "viewer/stream/loader.h"

#include <pthread.h>

#include <exception>

namespace leadline::viewer {

Loader::Loader() : thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Loader::submit(Job job) {
  const std::scoped_lock lock(mutex_);
  jobs_.push_back(std::move(job));
  ++outstanding_;
  changed_.notify_all();
}

bool Loader::deliver() {
  std::unique_lock lock(mutex_);
  if (deliveries_.empty()) return false;
  const Delivery delivery = std::move(deliveries_.front());
  deliveries_.pop_front();
  --outstanding_;
  lock.unlock();
  delivery();
  return true;
}

void Loader::wait() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return outstanding_ == 0 || !deliveries_.empty(); });
}

void Loader::work(const std::stop_token& stop) {
  // Waking up must not take the core from the thread that is preparing a frame.
  const sched_param no_priority{};
  ::pthread_setschedparam(::pthread_self(), SCHED_BATCH, &no_priority);

  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return !jobs_.empty(); }) && !stop.stop_requested()) {
    Job job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    Delivery delivery;
    try {
      delivery = job();
    } catch (...) {
      delivery = [error = std::current_exception()] { std::rethrow_exception(error); };
    }
    job = nullptr;  // Frees what it holds, outside the lock.
    lock.lock();
    deliveries_.push_back(std::move(delivery));
    changed_.notify_all();
  }
}

}  // namespace leadline::viewer
