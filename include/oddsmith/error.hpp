#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace oddsmith {

/// A place in an input. Lines and columns count from 1; 0 means that there is none to name.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
  bool is_edge = false;  ///< In a network: whether it is that of an edge, and not of a node.
};

/// An option that a message names, so that another front end can name it in its own way.
struct Flag {
  std::string name;                 ///< As on the command line, without the dashes.
  std::vector<std::string> values;  ///< Those that the message suggests, as it shows them.
  std::size_t begin = 0;            ///< The bytes of the message that say all this.
  std::size_t end = 0;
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
  Error(Cause cause, std::string kind, const std::string& message, Location where = {});

  [[nodiscard]] Cause cause() const { return cause_; }
  [[nodiscard]] const std::string& kind() const { return kind_; }
  [[nodiscard]] const std::string& message() const { return message_; }
  [[nodiscard]] const Location& where() const { return where_; }
  [[nodiscard]] const std::vector<Flag>& flags() const { return flags_; }

 private:
  Cause cause_;
  std::string kind_;
  std::vector<Flag> flags_;
  std::string message_;
  Location where_;
};

}  // namespace oddsmith
