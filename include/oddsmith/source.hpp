#pragma once

#include <string>

namespace oddsmith {

/// A text to read, such as a logic program or a strategy.
struct Source {
  std::string name;  ///< Shown in messages; `consult` looks for files beside it.
  std::string text;  ///< UTF-8.
};

/// Reads a file, or standard input for "-". UTF-8 (with or without a byte order mark), UTF-16 and
/// Windows-1252 all become UTF-8 in the composed form (NFC), and every line end becomes "\n".
/// Throws: Error if the file cannot be read, is not text, or is larger than 1 GiB.
[[nodiscard]] Source read_source(const std::string& path);

}  // namespace oddsmith
