#include "methods/reference/mip/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <thread>

namespace oddsmith::mip {
namespace {

namespace fs = std::filesystem;
constexpr std::chrono::milliseconds pause(2);

Error system_error(const std::string& what) {
  return {Error::Cause::input, "SystemError", fmt::format("{}: {}", what, std::strerror(errno))};
}

std::size_t resident_bytes(pid_t child) {
  std::size_t size = 0;
  std::size_t pages = 0;
  std::ifstream(fmt::format("/proc/{}/statm", child)) >> size >> pages;
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

bool has_ended(pid_t child) { return waitpid(child, nullptr, WNOHANG) != 0; }

/// The process and its descendants, as the solver on the PATH may be a script that starts it.
std::vector<pid_t> family_of(pid_t child) {
  std::vector<pid_t> family{child};
  for (std::size_t at = 0; at < family.size(); ++at) {
    std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", family[at]));
    for (pid_t next = 0; children >> next;) family.push_back(next);
  }
  return family;
}

/// A solver that is interrupted writes its best solution, if it notices in time. One that has taken
/// too much memory would go on growing meanwhile.
void end(pid_t child, Stop reason) {
  const std::vector<pid_t> family = family_of(child);
  bool ended = false;
  if (reason != Stop::memory) {
    for (const pid_t member : family) kill(member, SIGINT);
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
    for (; !ended && std::chrono::steady_clock::now() < deadline; ended = has_ended(child))
      std::this_thread::sleep_for(pause);
  }
  for (const pid_t member : family) {
    if (member != child || !ended) kill(member, SIGKILL);
  }
  if (!ended) waitpid(child, nullptr, 0);
}

std::string make_scratch_folder() {
  const char* variable = std::getenv("TMPDIR");
  const fs::path parent = variable == nullptr || *variable == '\0' ? "/tmp" : variable;
  std::string name = fs::absolute(parent / "oddsmith-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr)
    throw system_error("cannot make a folder in " + parent.string() + " (set TMPDIR to another)");
  return name;
}

}  // namespace

std::optional<fs::path> find_program(const std::string& name) {
  const char* variable = std::getenv("PATH");
  std::istringstream folders(variable == nullptr ? "" : variable);
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code absent;
    const fs::path program = fs::absolute(fs::path(folder) / name, absent);
    if (fs::is_regular_file(program, absent) && access(program.c_str(), X_OK) == 0) return program;
  }
  return std::nullopt;
}

ScratchFolder::ScratchFolder() : folder_(make_scratch_folder()) {}

std::string ScratchFolder::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(path() / name).rdbuf();
  return std::move(text).str();
}

Stop run_child(const fs::path& program, std::vector<std::string> arguments,
               const ScratchFolder& folder, const Limits& limits) {
  arguments.insert(arguments.begin(), program.string());
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);

  const std::string place = folder.path();
  const pid_t child = fork();
  if (child < 0) throw system_error("cannot start " + program.string());
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (chdir(place.c_str()) == 0) {
      dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
      dup2(open("log", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
      dup2(STDOUT_FILENO, STDERR_FILENO);
      execv(words[0], words.data());
    }
    _exit(127);
  }
  bool running = true;
  try {
    while (!has_ended(child)) {
      limits.check();
      limits.reserve(resident_bytes(child));
      std::this_thread::sleep_for(pause);
    }
    running = false;
    limits.check();  // Ctrl-C reaches the child too, which may have been quicker to end.
    return Stop::none;
  } catch (const LimitReached& limit) {
    if (running) end(child, limit.reason());
    return limit.reason();
  }
}

}  // namespace oddsmith::mip
