#include "read/network/formats/notations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

/// Whether the line is a fixed header that declares the network directed, or undirected.
std::optional<bool> declared_direction(std::string_view line) {
  // KONECT's goes on with the kind of weights.
  if (line == "% asym" || line.starts_with("% asym ")) return true;
  if (line == "% sym" || line.starts_with("% sym ")) return false;
  // SNAP's may go on with a remark in brackets, or with the name of a file.
  for (const std::string_view start :
       {"# Directed graph", "# Directed Node Graph", "# Undirected graph"}) {
    if (!line.starts_with(start)) continue;
    const std::string_view rest = table::trimmed(line.substr(start.size()));
    const bool names_file = rest.starts_with(':') && rest.find('.') != std::string_view::npos;
    if (rest.empty() || rest.starts_with('(') || names_file) return start.starts_with("# D");
  }
  return std::nullopt;
}

/// Whether a line that is no fixed header could speak against the direction that would be taken.
bool may_contradict(std::string_view line, bool directed, bool is_declared) {
  const std::string text = table::lower_case(line);
  for (std::size_t at = text.find("directed"); at != std::string::npos;
       at = text.find("directed", at + 1)) {
    const bool one_way = !text.substr(0, at).ends_with("un");
    const bool sets_value = text.find_first_of(":=", at) != std::string::npos;
    if (one_way != directed || (sets_value && !is_declared)) return true;
  }
  return !is_declared && table::folded(text).starts_with("asym");
}

}  // namespace

void read_direction_comments(const Source& source, std::span<const std::string_view> lines,
                             Graph& graph) {
  const auto is_fixed = [](std::string_view line) {
    return declared_direction(table::trimmed(line)).has_value();
  };
  const auto header = std::ranges::find_if(lines, is_fixed);
  const bool is_declared = header != lines.end();
  const bool directed = is_declared && declared_direction(table::trimmed(*header)) == true;
  if (is_declared) graph.says = directed ? Graph::Says::directed : Graph::Says::undirected;
  if (directed) {
    graph.direction_note = fmt::format(
        "the comment {} makes the network directed; " FLAG("--undirected") " overrides it",
        table::shown(*header));
  }
  for (const std::string_view line : lines) {
    if (is_fixed(line) ? declared_direction(table::trimmed(line)) == directed
                       : !may_contradict(line, directed, is_declared))
      continue;
    graph.says = Graph::Says::unclear;
    graph.direction_line = 1 + static_cast<int>(std::count(source.text.data(), line.data(), '\n'));
    graph.direction_note =
        fmt::format("the comment {} may say which way the edges lead, and {}; pass " FLAG(
                        "--directed") " or " FLAG("--undirected"),
                    table::shown(line),
                    is_declared ? "seems at odds with the header" : "prose is not interpreted");
    return;
  }
}

}  // namespace oddsmith::network
