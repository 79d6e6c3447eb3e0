#pragma once

#include <string>

#include "oddsmith/options.hpp"

namespace oddsmith::cli {

/// The process's terminal: warnings, a progress line and the result.
class Console {
 public:
  /// Makes a closed pipe and a limit on file sizes fail a write, instead of killing the process.
  Console();

  /// Routes a job's warnings and progress here.
  void attach(Options& options, bool quiet);

  /// Whether a write to standard output has failed.
  [[nodiscard]] static bool output_failed();
  /// Whether it failed as its reader left while a person looks on, who needs no telling that
  /// `head` has had enough.
  [[nodiscard]] static bool cut_short_by_user();

  /// A line on standard error.
  void note(const std::string& line);

  /// Throws: Error if standard output does not take it all.
  void print(const std::string& text);

 private:
  void erase_progress();

  bool progress_shown_ = false;
};

}  // namespace oddsmith::cli
