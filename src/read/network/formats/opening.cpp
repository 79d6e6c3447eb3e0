// Tells formats apart by their first line.
#include "read/network/formats/formats.hpp"

#include <fmt/core.h>

#include "read/network/formats/notations.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"
#include "read/table/xml.hpp"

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

/// `line` is the first that is no comment, in lower case, and `rest` is what follows it.
const char* opened_format(std::string_view line, std::string_view rest, std::string_view text) {
  rest = table::stripped(rest.substr(0, 2000));
  const bool braced = line.find('{') != std::string_view::npos || rest.starts_with('{');
  const std::string_view word = line.substr(0, line.find_first_of(" \t{\""));
  if (braced && (word == "digraph" || word == "graph" || word == "strict") &&
      !is_networkx_list(line))
    return "dot";
  if (line[0] == '{' || line[0] == '[') {
    const std::string_view inner = table::trimmed(line.substr(1));
    if (inner.empty() || inner[0] == '"' || inner[0] == '{' || inner[0] == '[') return "json";
  }
  if (line.starts_with("\x1E{")) return "json";
  if (line[0] == '<' && text.substr(0, 2000).find("<gexf") != std::string_view::npos) return "gexf";
  if (line.starts_with("<number of ")) return "tntp";
  return opens_epanet(line) ? "epanet" : "";
}

const char* foreign_format(std::string_view line) {
  if (line == "leda.graph") return "LEDA";
  if (line == "dl" || line.starts_with("dl n=") || line.starts_with("dl n =")) return "UCINET's DL";
  return is_dimacs_problem(line) ? "DIMACS" : nullptr;
}

bool could_be_any_comment(std::string_view line) {
  return line.empty() || std::string_view("%#;~").find(line[0]) != std::string_view::npos ||
         line == "c" || line.starts_with("c ") || line.starts_with("//");
}

}  // namespace

std::string format_by_opening(const Source& source) {
  constexpr int last_line = 1000;
  std::string_view rest = source.text;
  bool in_comment = false;
  for (int number = 1; !rest.empty() && number <= last_line; ++number) {
    std::string_view whole = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(whole.size() + 1, rest.size()));
    if (in_comment || table::trimmed(whole).starts_with("/*")) {
      const std::size_t end = whole.find("*/");
      in_comment = end == std::string_view::npos;
      whole = in_comment ? "" : whole.substr(end + 2);
    }
    const std::string line = table::lower_case(table::trimmed(whole).substr(0, 2000));
    if (could_be_any_comment(line)) continue;
    const char* name = foreign_format(line);
    if (name == nullptr) return opened_format(line, rest, source.text);
    throw input_error("NetworkError",
                      fmt::format("this is {}, which is not read; save the network as an edge "
                                  "list, CSV, GraphML, GML, Pajek or Matrix Market",
                                  name),
                      {source.name, number, 1});
  }
  return "";
}

}  // namespace oddsmith::network
