#include "cli/command.hpp"

namespace oddsmith::cli {

Flag switch_flag(std::string names, std::string help, bool& target) {
  return {std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Flag list_flag(std::string names, std::string shown, std::string help,
               std::vector<std::string>& target) {
  Flag flag{std::move(names), std::move(shown), std::move(help),
            [&target](const std::string& text) { target.push_back(text); }};
  flag.is_repeated = true;
  return flag;
}

}  // namespace oddsmith::cli
