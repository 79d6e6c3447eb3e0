#include "support/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <filesystem>

#include "oddsmith/error.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

namespace fs = std::filesystem;

/// The folder of the program or, in a shared library such as Python's, of that.
fs::path home_folder() {
  std::error_code absent;
  Dl_info info{};
  link_map* object = nullptr;
  dladdr1(reinterpret_cast<void*>(&module_symbol), &info, reinterpret_cast<void**>(&object),
          RTLD_DL_LINKMAP);
  const bool shared = object != nullptr && *object->l_name != '\0';
  return fs::canonical(shared ? object->l_name : "/proc/self/exe", absent).parent_path();
}

}  // namespace

void* module_symbol(const std::string& name, const char* symbol) {
  const std::string file = "oddsmith-" + name + ".so";
  const fs::path home = home_folder();
  const fs::path installed = fs::path(ODDSMITH_LIBRARY_DIR) / "oddsmith";
  std::string cause = "it is neither beside the program nor installed";
  // The bare name is looked for along the run path of the program.
  for (const fs::path& path :
       {home / file, home / "oddsmith" / file, home.parent_path() / installed / file,
        fs::path(file), ODDSMITH_PREFIX / installed / file, fs::path(ODDSMITH_BUILD_DIR) / file}) {
    std::error_code absent;
    if (path != file && !(path.is_absolute() && fs::is_regular_file(path, absent))) continue;
    void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (void* address = module != nullptr ? dlsym(module, symbol) : nullptr) return address;
    if (path == file) continue;
    cause = dlerror();
    break;
  }
  throw MissingModule(fmt::format(
      "this needs {}, which cannot be loaded: {}; build or install oddsmith "
      "again{}",
      file, cause, name == "unicode" || name == "lp" ? "" : ", or use " FLAG("--method auto")));
}

}  // namespace oddsmith
