#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "oddsmith/options.hpp"

namespace oddsmith::logic {

/// What a program may draw on besides its own text.
struct Environment {
  std::vector<std::string> library_folders;
  const std::map<std::string, Function>* functions = nullptr;
  /// The probabilities of a model's queries, for `subquery`. Throws: Error.
  std::function<std::vector<double>(const Model&)> infer;
  bool learns = false;  ///< Whether a label may be `t(...)`.
};

}  // namespace oddsmith::logic
