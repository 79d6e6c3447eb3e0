#pragma once

#include <string>

#include "oddsmith/error.hpp"

namespace oddsmith::cli {

/// Ends the process from a signal handler. Its error is written out beforehand, as a handler cannot
/// allocate.
class SuddenEnd {
 public:
  SuddenEnd() = default;
  /// `json`: whether the error goes to standard output too.
  SuddenEnd(const Error& error, bool json);

  /// Removes the temporary files, tells the error, and exits as at a limit.
  [[noreturn]] void happen() const;

 private:
  std::string line_;
  std::string json_;
};

}  // namespace oddsmith::cli
