#pragma once

#include <atomic>

/// Ctrl-C and SIGTERM. Either ends the process within two seconds, whatever it is doing.
namespace oddsmith::cli::interrupt {

/// From now on a signal ends the process at once, with the error `Interrupted`. Call it once.
/// `json`: whether that error goes to standard output too.
void install(bool json);

/// From now on a signal first sets the flag that is returned, and leaves the job time to stop by
/// itself and print its best strategy.
[[nodiscard]] const std::atomic<bool>* grant_grace();

/// Says whether a result is in part on standard output, where no error may then follow it.
void set_printing(bool printing);

[[nodiscard]] bool requested();

}  // namespace oddsmith::cli::interrupt
