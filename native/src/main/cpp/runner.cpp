#include "runner.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <queue>
#include <system_error>
#include <thread>

#include "pools.h"

namespace fhekernel {
namespace {

template <typename Action>
void for_each_value(const Access& access, Action action) {
  for (int value : {access.left, access.right, access.target}) {
    if (value != Access::kNone) {
      action(static_cast<std::size_t>(value));
    }
  }
}

}  // namespace

Runner::Runner(const Circuit& circuit)
    : circuit_(circuit),
      successors_(circuit.accesses.size()),
      predecessor_counts_(circuit.accesses.size()),
      use_counts_(circuit.values) {
  // For each value: the step that last wrote it, then those that have read it since.
  std::vector<std::vector<std::size_t>> users(circuit.values);
  for (std::size_t step = 0; step < circuit.accesses.size(); ++step) {
    const auto wait_for = [&](std::size_t earlier) {
      if (earlier != step) {
        successors_[earlier].push_back(step);
        ++predecessor_counts_[step];
      }
    };
    const Access& access = circuit.accesses[step];
    for_each_value(access, [&](std::size_t value) {
      ++use_counts_[value];
      if (!users[value].empty()) {
        wait_for(users[value].front());
      }
      users[value].push_back(step);
    });
    std::vector<std::size_t>& overwritten = users[static_cast<std::size_t>(access.target)];
    std::for_each(overwritten.begin(), overwritten.end(), wait_for);
    overwritten = {step};
  }
  for (int output : circuit.outputs) {
    ++use_counts_[static_cast<std::size_t>(output)];
  }
}

// The state of one evaluation. The earliest ready step goes first, which keeps few values alive.
class Runner::Progress {
 public:
  Progress(const Runner& runner, const Frame& frame)
      : runner_(runner),
        frame_(frame),
        waiting_for_(runner.predecessor_counts_),
        uses_left_(runner.use_counts_),
        steps_left_(waiting_for_.size()) {
    for (std::size_t step = 0; step < waiting_for_.size(); ++step) {
      if (waiting_for_[step] == 0) {
        ready_.push(step);
      }
    }
  }

  void work() {
    std::unique_lock lock(mutex_);
    while (true) {
      while (ready_.empty() && steps_left_ != 0 && !failure_) {
        // The wait without a time limit needs GLIBCXX_3.4.30, which RHEL 9 lacks.
        changed_.wait_for(lock, std::chrono::hours(1));
      }
      if (steps_left_ == 0 || failure_) {
        changed_.notify_all();
        return;
      }
      const std::size_t step = ready_.top();
      ready_.pop();
      if (!ready_.empty()) {
        changed_.notify_one();
      }
      try {
        lock.unlock();
        runner_.circuit_.run_step(step, frame_);
        lock.lock();
        finish(step);
      } catch (...) {
        if (!lock.owns_lock()) {
          lock.lock();
        }
        failure_ = std::current_exception();
      }
    }
  }

  void rethrow_failure() const {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
  }

 private:
  void finish(std::size_t step) {
    --steps_left_;
    for_each_value(runner_.circuit_.accesses[step], [this](std::size_t value) {
      if (--uses_left_[value] == 0) {
        frame_.value[value].release();
        frame_.hoisted[value].reset();
      }
    });
    for (std::size_t successor : runner_.successors_[step]) {
      if (--waiting_for_[successor] == 0) {
        ready_.push(successor);
      }
    }
  }

  const Runner& runner_;
  const Frame& frame_;
  std::vector<int> waiting_for_;
  std::vector<int> uses_left_;
  std::size_t steps_left_;
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> ready_;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable changed_;
};

std::vector<seal::Ciphertext> Runner::run(const Frame& frame, int threads,
                                          const seal::MemoryPoolHandle& pool) const {
  frame.value.reserve(circuit_.values);
  while (frame.value.size() < circuit_.values) {
    frame.value.emplace_back(pool);
  }
  frame.hoisted.resize(circuit_.values);
  Progress progress(*this, frame);
  const auto work = [&] {
    const PoolScope scope(pool);
    progress.work();
  };
  const std::size_t workers = std::min(static_cast<std::size_t>(threads), successors_.size());
  std::vector<std::thread> helpers;
  helpers.reserve(workers);
  try {
    while (helpers.size() + 1 < workers) {
      helpers.emplace_back(work);
    }
  } catch (const std::system_error&) {
    // The threads that did start do all the work.
  }
  work();
  for (std::thread& helper : helpers) {
    helper.join();
  }
  progress.rethrow_failure();

  std::vector<seal::Ciphertext> outputs;
  for (int output : circuit_.outputs) {
    outputs.push_back(frame.value[static_cast<std::size_t>(output)]);
  }
  return outputs;
}

}  // namespace fhekernel
