#pragma once

#include "oddsmith/source.hpp"

namespace oddsmith::network {

/// Throws: Error, with the format's name, if the file opens as one that is not read.
void refuse_foreign_format(const Source& source);

}  // namespace oddsmith::network
