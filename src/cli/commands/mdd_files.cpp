#include "cli/commands/mdd_files.hpp"

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "cli/commands/files.hpp"

namespace oddsmith::cli {

bool is_table_name(const std::string& path) {
  std::string ending = ending_of(path);
  if (ending == "gz") ending = ending_of(std::filesystem::path(path).stem());
  return ending == "csv" || ending == "tsv" || ending == "txt";
}

bool holds_diagram(const std::string& path) {
  constexpr int first_byte = 0x89;  // No text in UTF-8 starts with it.
  if (path == "-") return std::ungetc(std::getc(stdin), stdin) == first_byte;
  if (ending_of(path) == "mdd") return true;
  std::error_code absent;
  // A named pipe cannot be read twice.
  if (!std::filesystem::is_regular_file(path, absent)) return !is_table_name(path);
  std::string start(4, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\x89MDD";
}

}  // namespace oddsmith::cli
