#include "cli/command.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "support/error.hpp"

namespace oddsmith::cli {
namespace {

std::string interpreter() {
  if (const char* named = std::getenv("ODDSMITH_PYTHON")) return named;
  std::error_code absent;
  const std::filesystem::path built =
      std::filesystem::read_symlink("/proc/self/exe", absent).parent_path() /
      "python-env/bin/python";
  return std::filesystem::exists(built, absent) ? built.string() : "python3";
}

}  // namespace

void run_python_command(const std::vector<std::string>& words) {
  if (words.empty() || (words[0] != "tune" && words[0] != "batch")) return;
  const std::string remedy = fmt::format(
      "{} needs the Python package; in oddsmith's source folder, run `make python`, or "
      "`pip install '.[tune]'`",
      words[0]);
  const std::string script = fmt::format(R"(
import importlib.util, runpy, sys
if importlib.util.find_spec("oddsmith") is None:
    print("error: {}", file=sys.stderr)
    sys.exit(2)
runpy.run_module("oddsmith", run_name="__main__")
)",
                                         remedy);
  std::vector<std::string> command{interpreter(), "-P", "-c", script};
  command.insert(command.end(), words.begin(), words.end());
  std::vector<char*> pointers;
  pointers.reserve(command.size() + 1);
  for (std::string& word : command) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  execvp(pointers[0], pointers.data());
  throw usage_error(fmt::format("{} cannot be started, and {}", command[0], remedy));
}

}  // namespace oddsmith::cli
