#pragma once

#include "oddsmith/error.hpp"

namespace oddsmith {

/// A representation or a method cannot take this problem. Whoever chose it may try another; if none
/// is left, the message reaches the user.
class Unfit : public Error {
 public:
  explicit Unfit(std::string reason, Location where = {})
      : Error(Cause::input, "Unsupported", std::move(reason), std::move(where)) {}
};

}  // namespace oddsmith
