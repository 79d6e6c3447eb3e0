#include "read/network/formats/notations.hpp"

#include "read/network/ids.hpp"
#include "read/table/dialect.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// Where the dictionary starts, after a separator, or `npos`.
std::size_t dictionary_start(std::string_view line) {
  if (!line.ends_with('}')) return std::string_view::npos;
  const std::size_t start = std::min(line.find("{'"), line.find("{}"));
  const bool apart = start > 0 && start < line.size() &&
                     std::string_view(" \t,;|").find(line[start - 1]) != std::string_view::npos;
  return apart ? start : std::string_view::npos;
}

bool is_remark(std::string_view line) {
  return line.empty() || table::reads_as_comment(line) ||
         (line[0] == '#' && dictionary_start(line) == std::string_view::npos);
}

/// Those that escape a quote or a backslash.
std::string without_backslashes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view two = text.substr(at, 2);
    if (two == "\\\\" || two == "\\'") ++at;
    plain += text[at];
  }
  return plain;
}

/// Takes a Python value off the text, up to a `stop` outside quotes and brackets.
std::string take_literal(std::string_view& text, char stop) {
  std::size_t end = 0;
  int depth = 0;
  for (char quote = 0; end < text.size(); ++end) {
    const char each = text[end];
    if (quote != 0) {
      if (each == '\\') ++end;
      if (each == quote) quote = 0;
    } else if (each == '\'' || each == '"') {
      quote = each;
    } else if (each == '(' || each == '[' || each == '{') {
      ++depth;
    } else if (each == ')' || each == ']' || each == '}') {
      --depth;
    } else if (each == stop && depth == 0) {
      break;
    }
  }
  std::string_view value = table::trimmed(text.substr(0, end));
  text.remove_prefix(std::min(end + 1, text.size()));
  if (value.starts_with("np.") && value.ends_with(')')) {  // As in np.float64(0.5).
    value.remove_suffix(1);
    value.remove_prefix(value.find('(') + 1);
  }
  const bool quoted = value.size() > 1 && (value[0] == '\'' || value[0] == '"');
  return quoted ? without_backslashes(value.substr(1, value.size() - 2)) : std::string(value);
}

}  // namespace

bool is_networkx_list(std::string_view text) {
  for (table::Splitter lines(text, ','); !lines.at_end(); lines.skip_line()) {
    const std::string_view line = table::trimmed(lines.peek());
    if (!is_remark(line)) return dictionary_start(line) != std::string_view::npos;
  }
  return false;
}

std::vector<std::string_view> read_networkx_list(const Source& source, Graph& graph,
                                                 const Limits& limits) {
  std::vector<std::string_view> comments;
  std::string room;
  Ticker ticker(limits);
  for (table::Splitter lines(source.text, ','); !lines.at_end(); lines.skip_line()) {
    ticker.tick();
    const std::string_view line = table::trimmed(lines.peek());
    if (is_remark(line)) {
      if (graph.rows == 0) comments.push_back(line);
      continue;
    }
    const std::size_t start = dictionary_start(line);
    const bool found = start != std::string_view::npos;
    table::Splitter ends(found ? line.substr(0, start - 1) : "", found ? line[start - 1] : ',');
    ends.split();
    if (ends.cells().size() != 2 || ends.cells()[0].empty() || ends.cells()[1].empty()) {
      throw graph.error(lines.line(),
                        "expected two names and their attributes, as in a b {'weight': 0.5}; if "
                        "names hold blanks, write the list with a tab as the delimiter");
    }
    for (std::string_view rest = line.substr(start + 1, line.size() - start - 2); !rest.empty();) {
      const std::string name = take_literal(rest, ':');
      graph.edge_columns.set(name, graph.rows, take_literal(rest, ','));
    }
    const Node from = graph.node(plain_id(ends.cells()[0], room), lines.line());
    graph.add_edge(from, graph.node(plain_id(ends.cells()[1], room), lines.line()), lines.line(),
                   true);
  }
  return comments;
}

}  // namespace oddsmith::network
