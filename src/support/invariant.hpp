#pragma once

#include <stdexcept>
#include <string>

namespace oddsmith {

/// States what must hold of a value that is about to be used, in every build. A breach is our own
/// fault, and ends the job as an internal error, never as an answer.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) [[unlikely]] {
    throw std::logic_error(std::string("it should hold that ") + invariant);
  }
}

}  // namespace oddsmith
