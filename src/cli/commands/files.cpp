#include <filesystem>
#include <fstream>
#include <utility>
#include <vector>

#include "cli/commands/files.hpp"
#include "mdd/files/files.hpp"
#include "read/table/text.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/source.hpp"

namespace oddsmith::cli {

Flag report_flag(std::string& target, std::string help) {
  return text_flag("--report", "FILE.html", std::move(help), target);
}

std::string ending_of(const std::filesystem::path& path) {
  return table::folded(path.extension().string());
}

void write_folder(const std::filesystem::path& folder, std::span<const Source> files) {
  namespace fs = std::filesystem;
  std::vector<fs::path> made;
  std::error_code fault;
  try {
    for (fs::path path; const fs::path& part : folder) {
      if (fs::create_directory(path /= part, fault)) made.insert(made.begin(), path);
      if (!fault) continue;
      throw input_error("FileError",
                        "cannot make this folder (" + fault.message() + "); name another with -o",
                        {path.string()});
    }
    for (const Source& file : files) require_writable(folder / file.name);
  } catch (const Error&) {
    for (const fs::path& path : made) fs::remove(path, fault);
    throw;
  }
  for (const Source& file : files) write_file(folder / file.name, file.text);
}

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
