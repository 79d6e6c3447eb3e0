#pragma once

#include <span>
#include <string>

#include "oddsmith/error.hpp"
#include "oddsmith/result.hpp"
#include "solve/options.hpp"

/// Each function returns one JSON document on one line, with its line end.
namespace oddsmith::report {

[[nodiscard]] std::string result_json(const Result& result);
[[nodiscard]] std::string text_json(const std::string& text);
[[nodiscard]] std::string error_json(const Error& error);
[[nodiscard]] std::string tunables_json(std::span<const Tunable> tunables);

}  // namespace oddsmith::report
