#pragma once

#include <string>
#include <vector>

#include "oddsmith/options.hpp"

namespace oddsmith::cli {

enum class Command { help, solve, evaluate, infer, decide, ground, export_model, options };

struct Arguments {
  Command command = Command::help;
  std::string text;  ///< What `help` prints.
  std::vector<std::string> models;
  std::string strategy;
  std::string output;  ///< Empty for standard output.
  std::string format;
  bool combine = false;
  bool json = false;
  bool quiet = false;
  Options options;
};

/// `words` is the command line without the program's name. Throws: a usage Error.
[[nodiscard]] Arguments parse_arguments(std::vector<std::string> words);

}  // namespace oddsmith::cli
