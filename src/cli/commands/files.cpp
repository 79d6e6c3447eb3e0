#include "cli/commands/files.hpp"

#include <filesystem>
#include <utility>
#include <vector>

#include "read/table/text.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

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

}  // namespace oddsmith::cli
