#include "support/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "oddsmith/error.hpp"

namespace oddsmith {

void* module_symbol(const std::string& name, const char* symbol) {
  namespace fs = std::filesystem;
  const std::string file = "oddsmith-" + name + ".so";
  std::error_code absent;
  const fs::path home = fs::read_symlink("/proc/self/exe", absent).parent_path();
  const fs::path installed = fs::path(ODDSMITH_LIBRARY_DIR) / "oddsmith";
  std::string cause = "it is neither beside the program nor installed";
  for (const fs::path& folder : {home, home.parent_path() / installed, ODDSMITH_PREFIX / installed,
                                 fs::path(ODDSMITH_BUILD_DIR)}) {
    if (!folder.is_absolute() || !fs::exists(folder / file, absent)) continue;
    void* module = dlopen((folder / file).c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (void* address = module != nullptr ? dlsym(module, symbol) : nullptr) return address;
    cause = dlerror();
    break;
  }
  throw Error(Error::Cause::usage, "MissingModule",
              fmt::format("this needs {}, which cannot be loaded: {}; build or install oddsmith "
                          "again, or use --method auto",
                          file, cause));
}

}  // namespace oddsmith
