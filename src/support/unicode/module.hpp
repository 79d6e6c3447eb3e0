#pragma once

#include <functional>
#include <string_view>

#include "support/module.hpp"

/// What oddsmith-unicode.so offers. It holds all use of ICU, which takes milliseconds to load.
namespace oddsmith::unicode {

/// Takes each piece of the result in turn. It may throw.
using Sink = std::function<void(std::string_view)>;

}  // namespace oddsmith::unicode

/// Gives the bytes as UTF-8, and returns nothing. If it meets some that are no text in the encoding
/// that the others have, it stops there and returns that encoding's name.
ODDSMITH_MODULE_ENTRY const char* oddsmith_decode(std::string_view bytes,
                                                  const oddsmith::unicode::Sink& sink);

/// Gives UTF-8 in Unicode's composed form, NFC. What is not UTF-8 stays as it is.
ODDSMITH_MODULE_ENTRY void oddsmith_compose(std::string_view text,
                                            const oddsmith::unicode::Sink& sink);
