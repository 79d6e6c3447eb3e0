#include "cli/commands/mdd_files.hpp"

#include <filesystem>
#include <fstream>

#include "cli/commands/files.hpp"
#include "mdd/files/format.hpp"
#include "read/table/text.hpp"
#include "support/input_file.hpp"
#include "support/source.hpp"

namespace oddsmith::cli {

bool is_table_name(const std::string& path) {
  const std::string ending = table::unpacked_ending(path);
  return ending == "csv" || ending == "tsv" || ending == "txt";
}

bool holds_diagram(const std::string& path, const Limits& limits) {
  if (path == "-") return InputFile(path, {source_name(path)}, limits).peek() == mdd::signature[0];
  if (ending_of(path) == "mdd") return true;
  std::error_code absent;
  // A named pipe cannot be read twice.
  if (!std::filesystem::is_regular_file(path, absent)) return !is_table_name(path);
  std::string start(mdd::signature_start.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == mdd::signature_start;
}

}  // namespace oddsmith::cli
