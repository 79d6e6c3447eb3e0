#include "cli/commands/files.hpp"

#include <utility>

namespace oddsmith::cli {

Flag report_flag(std::string& target, std::string help) {
  return text_flag("--report", "FILE.html", std::move(help), target);
}

}  // namespace oddsmith::cli
