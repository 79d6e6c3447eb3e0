#pragma once

#include <stdexcept>
#include <string>

namespace oddsmith {

/// A place in an input. Lines and columns count from 1; 0 means that there is none to name.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

/// A job that could not be done. `what()` reads `file:line:column: error: message`.
class Error : public std::runtime_error {
 public:
  enum class Cause {
    input,  ///< A program or data file is wrong, or asks for something unsupported.
    usage,  ///< An option is wrong.
    limit,  ///< A time or memory limit, or an interrupt, came before there was anything to report.
  };

  /// `kind` is one word for scripts to test: ProbLog's class name wherever ProbLog has one.
  Error(Cause cause, std::string kind, std::string message, Location where = {});

  [[nodiscard]] Cause cause() const { return cause_; }
  [[nodiscard]] const std::string& kind() const { return kind_; }
  [[nodiscard]] const std::string& message() const { return message_; }
  [[nodiscard]] const Location& where() const { return where_; }

 private:
  Cause cause_;
  std::string kind_;
  std::string message_;
  Location where_;
};

}  // namespace oddsmith
