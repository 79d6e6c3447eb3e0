#pragma once

#include <chrono>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/file_guard.hpp"
#include "oddsmith/result.hpp"
#include "oddsmith/source.hpp"
#include "support/limits.hpp"

namespace oddsmith::cli {

enum ExitStatus { answered = 0, bad_input = 1, bad_usage = 2, out_of_limit = 3, our_fault = 70 };

/// One run of the program: the common flags' values, its input and output, and its exit status.
class Session {
 public:
  Options options;
  std::optional<std::uint64_t> seed;  ///< If a flag gave one.
  std::string output;                 ///< Empty or "-" for standard output.
  bool json = false;
  bool quiet = false;
  FileGuard files;

  /// The flags that fill in the members above.
  [[nodiscard]] std::vector<Flag> common_flags();

  /// From now until output begins, the limits hold for the whole process.
  void enforce_limits() const;
  /// Gives the next of several jobs the whole time limit.
  void restart_clock();
  /// The options for a job that starts now, with what remains of the time limit.
  [[nodiscard]] Options remaining() const;

  /// Each tells `files` of an output, if the command line names one.
  void claim_output();
  void claim_report(const std::string& path);

  /// Reads text files, and then calls `start`.
  [[nodiscard]] std::vector<Source> read(std::span<const std::string> paths);
  /// Routes the job's warnings and progress to the terminal, and lets Ctrl-C stop the job. Until
  /// then it ends the process at once.
  void start();

  /// Adds to the result, on standard output or for the output file.
  void emit(std::string text);
  /// Likewise, but as a JSON string under `--json`.
  void emit_text(std::string text);
  /// Prints a table or JSON. A result without an answer sets the exit status.
  void emit_result(const Result& result);
  /// Call it before writing to standard output other than through `emit`.
  static void begin_output();
  /// Draws and writes the report, if one was claimed. The output file is written first, so that a
  /// drawing that fails or is interrupted does not cost the result.
  void write_report(const std::function<std::string()>& draw);
  /// A line on standard error.
  void note(const std::string& line) { console_.note(line); }

  /// Runs `work`, and turns an exception into a message and the exit status.
  void guarded(const std::function<void()>& work);
  void raise_status(ExitStatus status) { status_ = std::max(status_, status); }

  /// Writes the output file, unless there was a failure, and returns the exit status.
  [[nodiscard]] int finish();

 private:
  void fail(const Error& error, ExitStatus status);
  void write_output();
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] Limits reading_limits() const;
  [[nodiscard]] bool writes_file() const { return !output.empty() && output != "-"; }

  Console console_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string collected_;  // For the output file.
  std::string report_;
  bool method_given_ = false;
  ExitStatus status_ = answered;
};

/// Throws: a usage Error if more than one of the paths is standard input.
void require_one_standard_input(std::span<const std::string> paths);

}  // namespace oddsmith::cli
