#pragma once

#include <string>

/// Marks a function that a module offers.
#define ODDSMITH_MODULE_ENTRY extern "C" __attribute__((visibility("default")))

#include "oddsmith/error.hpp"

namespace oddsmith {

class MissingModule : public Error {
 public:
  explicit MissingModule(const std::string& message)
      : Error(Cause::usage, "MissingModule", message) {}
};

/// The address of `symbol` in the module oddsmith-`name`.so, which stays loaded from then on. It is
/// looked for beside the running program, where it is installed, and in the build folder.
/// Throws: Error if it cannot be loaded.
[[nodiscard]] void* module_symbol(const std::string& name, const char* symbol);

template <class Function>
[[nodiscard]] Function& module_function(const std::string& name, const char* symbol) {
  return *reinterpret_cast<Function*>(module_symbol(name, symbol));
}

}  // namespace oddsmith
