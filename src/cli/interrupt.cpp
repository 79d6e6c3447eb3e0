#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <ctime>

#include "cli/session.hpp"
#include "cli/stopping.hpp"
#include "report/json.hpp"
#include "support/limits.hpp"
#include "support/transient.hpp"

namespace oddsmith::cli::interrupt {
namespace {

/// The rest of the two seconds is for the error, and for the system to take back the memory.
constexpr timespec grace{1, 600'000'000};
constexpr timespec no_grace{0, 1};
/// Nobody may be reading the error either.
constexpr timespec time_to_tell{0, 100'000'000};

struct Ends {
  SuddenEnd before_output;
  SuddenEnd during_output;
};

// A signal handler can reach nothing but globals.
std::atomic<bool> stop_requested = false;
std::atomic<bool> has_grace = false;
std::atomic<bool> is_printing = false;
std::atomic<bool> is_ending = false;
const Ends* ends = nullptr;  // Never freed, as a signal may come while the process exits.
timer_t grace_timer;
bool has_timer = false;

void on_grace_over(int /*signal*/) {
  if (is_ending.exchange(true)) _exit(out_of_limit);
  (is_printing ? ends->during_output : ends->before_output).happen();
}

// Tools such as `timeout` signal the process and then its group, so only the first signal counts.
void on_request(int number) {
  if (stop_requested.exchange(true)) return;
  if (!has_timer) on_grace_over(number);
  const int interrupted_errno = errno;
  const itimerspec times{.it_interval = time_to_tell, .it_value = has_grace ? grace : no_grace};
  timer_settime(grace_timer, 0, &times, nullptr);
  errno = interrupted_errno;
}

/// The parent may have left the signal ignored or blocked.
void take_signal(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_NODEFER;
  sigaction(number, &action, nullptr);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
}

}  // namespace

void install(bool json) {
  const Error cut(Error::Cause::limit, "Interrupted", "interrupted before all output was written");
  const LimitReached early(Stop::interrupt);
  ends = new Ends{{early, json}, {cut, false}};
  sigevent expiry{};
  expiry.sigev_notify = SIGEV_SIGNAL;
  expiry.sigev_signo = SIGRTMIN;
  has_timer = timer_create(CLOCK_MONOTONIC, &expiry, &grace_timer) == 0;
  take_signal(SIGRTMIN, &on_grace_over);
  take_signal(SIGINT, &on_request);
  take_signal(SIGTERM, &on_request);
}

const std::atomic<bool>* grant_grace() {
  has_grace = true;
  return &stop_requested;
}

void set_printing(bool printing) { is_printing = printing; }

bool requested() { return stop_requested; }

}  // namespace oddsmith::cli::interrupt

namespace oddsmith::cli {

SuddenEnd::SuddenEnd(const Error& error, bool json)
    : line_(std::string(error.what()) + "\n"), json_(json ? report::error_json(error) : "") {
  if (isatty(STDERR_FILENO) != 0) line_.insert(0, "\r\x1B[K");  // Erases any progress.
}

void SuddenEnd::happen() const {
  Transient::remove_all();
  [[maybe_unused]] const ssize_t told = write(STDERR_FILENO, line_.data(), line_.size());
  [[maybe_unused]] const ssize_t shown = write(STDOUT_FILENO, json_.data(), json_.size());
  _exit(out_of_limit);
}

}  // namespace oddsmith::cli
