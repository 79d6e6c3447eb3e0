#pragma once

#include <span>

#include "oddsmith/source.hpp"
#include "read/logic/program/program.hpp"

namespace oddsmith::logic {

/// Parses the sources, and the files and libraries that they import, into `program`.
/// `decision/1` declares decisions only `with_decisions`. Throws: Error; LimitReached.
void read_program(std::span<const Source> sources, bool with_decisions, Program& program,
                  Meter& meter);

}  // namespace oddsmith::logic
