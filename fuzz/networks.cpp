#include "read/network/columns/columns.hpp"
#include "read/network/formats/formats.hpp"
#include "read/network/graph.hpp"
#include "read/network/join.hpp"
#include "read/network/lists.hpp"
#include "read/network/numbers.hpp"
#include "read/problem/items.hpp"
#include "read/table/splitter.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {
namespace {

const network::Graph& known_network() {
  static const network::Graph known = network::read_graph(
      {"known.csv", "from,to,p\ndam,mill,0.5\nmill,1,0.25\nmill,1,0.75\n1,2,1\nash,a-b:c,0\n"}, "",
      {}, Limits());
  return known;
}

}  // namespace

void try_network(const Source& source, const std::string& format, const Limits& limits) {
  if (format == "json") {
    network::Graph placed = known_network();
    may_refuse([&] { return network::points_as_table(source, placed, limits); });
  }
  if (format == "tntp") may_refuse([&] { return network::tntp_nodes_as_table(source, limits); });
  network::Graph graph = network::read_graph(source, format, {}, limits);
  network::obey_edge_service(graph, {}, limits);
  network::settle_direction(graph, std::nullopt, limits);
  network::Tidying tidying;
  tidying.probabilities = network::evident_probabilities(graph, table::Decimal::unknown);
  network::tidy(graph, tidying, limits);
  network::obey_node_service(graph, {}, limits);
  network::doubt_unread_columns(graph, {.presumed_probabilities = tidying.probabilities});
}

void try_plan(const Source& source, const Limits& limits) {
  network::ListReader lists(known_network(), {}, limits);
  const network::Graph& known = known_network();
  const std::size_t kind = source.text.size() % 4;
  Items items{kind % 2 == 1 ? static_cast<std::uint32_t>(known.edges.size()) : 0,
              {},
              kind == 1 ? 0 : known.size(),
              {}};
  if (kind == 2) items.upgrades = {{0, "a", 1, {1}}, {0, "b", 2, {1}}};
  may_refuse([&] { return ItemReader(items, kind > 0, lists).plan(source); });
  const std::array scenarios{Scenario{"", 1}};
  Items read;
  NameRows rows;
  for (table::Splitter lines(source.text, ','); !lines.at_end();) {
    lines.split();
    rows.emplace_back(lines.cells().begin(), lines.cells().end());
  }
  may_refuse([&] { read_upgrades(rows, scenarios, table::Decimal::unknown, lists, read, limits); });
}

void try_lists(const Source& source, const Limits& limits) {
  const network::Graph& known = known_network();
  const bool either = source.text.size() % 2 == 0;
  network::Graph graph = known;
  may_refuse([&] { network::join_nodes(graph, source, "", either, limits); });
  const auto repeated = either ? network::Repeated::halved : network::Repeated::kept;
  may_refuse([&] { network::join_edges(graph, source, {}, repeated, limits); });
  network::ListReader lists(known, {}, limits);
  may_refuse([&] { return lists.nodes(source); });
  may_refuse([&] { return lists.edges(source, either); });
  may_refuse([&] { return lists.pairs(source, ""); });
  may_refuse([&] { return lists.transactions(source); });
  if (source.text.find('@') != std::string::npos) return;  // It would name a file.
  may_refuse([&] { return lists.nodes(source.text, "--targets"); });
  may_refuse([&] { return lists.edges(source.text, "--force", either); });
}

}  // namespace oddsmith::fuzz
