#pragma once

#include <string>

#include "oddsmith/error.hpp"
#include "oddsmith/source.hpp"
#include "support/limits.hpp"

/// Each target gives its input to some readers. They may refuse it with an Error; any other
/// exception is a fault.
namespace oddsmith::fuzz {

void try_program(const Source& source, const Limits& limits);
void try_policy(const Source& source, const Limits& limits);
/// As the solution file and the log of both MIP solvers.
void try_solution(const std::string& bytes);
void try_strategy(const Source& source, const Limits& limits);
void try_table(const Source& source, const Limits& limits);
/// `bytes` are an archive, or else its parts with a form feed after each: the sheet, the shared
/// strings, the styles and the list of sheets.
void try_workbook(const std::string& bytes, const Limits& limits);
/// `body` is what follows the checksum of a .mdd file.
void try_diagram(const std::string& body);
/// An empty `format` is detected from the content.
void try_network(const Source& source, const std::string& format, const Limits& limits);
void try_graphical(const Source& source, const std::string& format, const Limits& limits);
void try_plan(const Source& source, const Limits& limits);
void try_lists(const Source& source, const Limits& limits);

template <class Read>
void may_refuse(Read read) {
  try {
    static_cast<void>(read());
  } catch (const Error&) {
    return;
  }
}

}  // namespace oddsmith::fuzz
