#include "minizinc/watchdog.hpp"

#include <pthread.h>

#include <cerrno>
#include <cstdlib>
#include <gecode/driver.hh>

namespace oddsmith::minizinc {
namespace {

constexpr std::chrono::milliseconds time_to_stop(250);
constexpr std::chrono::milliseconds time_to_print(1250);
constexpr int dismissal = SIGUSR1;

}  // namespace

Watchdog::Watchdog(unsigned milliseconds, bool catches_sigint, Transcript& transcript) {
  sigemptyset(&signals_);
  sigaddset(&signals_, dismissal);
  sigaddset(&signals_, SIGTERM);
  if (catches_sigint) sigaddset(&signals_, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  const Clock::time_point limit = milliseconds == 0
                                      ? Clock::time_point::max()
                                      : Clock::now() + std::chrono::milliseconds(milliseconds);
  thread_ = std::thread([this, limit, &transcript] { watch(limit, transcript); });
}

Watchdog::~Watchdog() {
  pthread_kill(thread_.native_handle(), dismissal);
  thread_.join();
}

void Watchdog::watch(Clock::time_point limit, Transcript& transcript) const {
  Event event = wait(limit);
  if (event == Event::dismissed) return;
  bool signalled = event == Event::signal;
  Gecode::Driver::CombinedStop::interrupt(SIGINT);
  const Clock::time_point end = Clock::now() + time_to_stop;
  while ((event = wait(end)) == Event::signal) signalled = true;
  if (event == Event::dismissed) return;
  std::thread([&transcript] { std::_Exit(transcript.close() ? 0 : 1); }).detach();
  // At a time limit a slow reader is waited for, but not after a signal.
  while (!signalled) signalled = wait(Clock::time_point::max()) == Event::signal;
  std::this_thread::sleep_for(time_to_print);
  std::_Exit(1);
}

Watchdog::Event Watchdog::wait(Clock::time_point end) const {
  using std::chrono::nanoseconds;
  while (true) {
    const auto left = std::max(nanoseconds(end - Clock::now()), nanoseconds(0)).count();
    const timespec span{left / std::nano::den, left % std::nano::den};
    const int caught = sigtimedwait(&signals_, nullptr, &span);
    if (caught > 0) return caught == dismissal ? Event::dismissed : Event::signal;
    if (errno != EINTR) return Event::time_up;
  }
}

}  // namespace oddsmith::minizinc
