#pragma once

#include <string>

#include "oddsmith/options.hpp"

namespace oddsmith::cli {

/// The process's terminal: warnings, a progress line, Ctrl-C and the result.
class Console {
 public:
  /// Routes a job's warnings and progress here. From now on the first Ctrl-C stops the job, and a
  /// second one the process.
  void attach(Options& options, bool quiet);

  [[nodiscard]] static bool interrupted();

  /// A line on standard error.
  void note(const std::string& line);

  /// Throws: Error if standard output does not take it all.
  void print(const std::string& text);

 private:
  void erase_progress();

  bool progress_shown_ = false;
};

}  // namespace oddsmith::cli
