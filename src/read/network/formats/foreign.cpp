#include "read/network/formats/formats.hpp"

#include <fmt/core.h>

#include "read/network/formats/notations.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// As in "p edge 4 3".
bool is_dimacs_problem(std::string_view line) {
  table::Splitter words(line, table::blanks);
  words.split();
  const auto cells = words.cells();
  if (cells.size() != 4 || cells[0] != "p" || !whole_number(cells[2]) || !whole_number(cells[3]))
    return false;
  for (const char* kind : {"edge", "col", "sp", "max", "min", "asn"}) {
    if (cells[1] == kind) return true;
  }
  return false;
}

/// `line` is the first that is no comment, in lower case.
const char* foreign_format(std::string_view line, std::string_view next, std::string_view text) {
  const bool braced = line.find('{') != std::string_view::npos || table::trimmed(next) == "{";
  const std::string_view word = line.substr(0, line.find_first_of(" \t{"));
  if (braced && (word == "digraph" || word == "graph" || word == "strict") &&
      !is_networkx_list(line))
    return "Graphviz DOT";
  if (line[0] == '{' || line[0] == '[') {
    const std::string_view rest = table::trimmed(line.substr(1));
    if (rest.empty() || rest[0] == '"' || rest[0] == '{' || rest[0] == '[') return "JSON";
  }
  if (line[0] == '<' && text.substr(0, 2000).find("<gexf") != std::string_view::npos) return "GEXF";
  if (line == "leda.graph") return "LEDA";
  if (line == "dl" || line.starts_with("dl n=") || line.starts_with("dl n =")) return "UCINET's DL";
  return is_dimacs_problem(line) ? "DIMACS" : nullptr;
}

bool could_be_foreign_comment(std::string_view line) {
  return line.empty() || line[0] == '%' || line[0] == '#' || line == "c" ||
         line.starts_with("c ") || line.starts_with("//") ||
         (line.starts_with("/*") && line.ends_with("*/"));
}

}  // namespace

void refuse_foreign_format(const Source& source) {
  constexpr int last_line = 1000;
  for (table::Splitter lines(source.text, ','); !lines.at_end() && lines.line() <= last_line;) {
    const std::string line = table::lower_case(table::trimmed(lines.peek()).substr(0, 2000));
    const int number = lines.line();
    lines.skip_line();
    if (could_be_foreign_comment(line)) continue;
    const char* name = foreign_format(line, lines.peek(), source.text);
    if (name == nullptr) return;
    throw input_error("NetworkError",
                      fmt::format("this is {}, which is not read; save the network as an edge "
                                  "list, CSV, GraphML, GML, Pajek or Matrix Market",
                                  name),
                      {source.name, number, 1});
  }
}

}  // namespace oddsmith::network
