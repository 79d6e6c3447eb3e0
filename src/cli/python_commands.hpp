#pragma once

#include <string>
#include <vector>

namespace oddsmith::cli {

/// If the command line is one for the Python package, replaces this process by the interpreter in
/// ODDSMITH_PYTHON, else that of `make python`, else python3. Throws: a usage Error if there is
/// none.
void run_python_command(const std::vector<std::string>& words);

}  // namespace oddsmith::cli
