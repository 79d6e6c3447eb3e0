// pReduce against two reductions that look each node up in a hash table.
#include <fmt/core.h>

#include "mdd/core/layer.hpp"
#include "workloads.hpp"

namespace oddsmith::mdd::bench {
namespace {

/// Hashes each node's list of arcs; or with `values` above 0, its array of a child for each value,
/// as the classical packages that the thesis timed do. Returns the number of nodes.
std::size_t reduce_by_hashing(const Draft& draft, std::size_t values) {
  std::vector<Node> map = {0};
  std::vector<Layer> kept(draft.size());
  std::size_t total = 1;
  for (std::size_t position = draft.size(); position-- > 0;) {
    const Layer& layer = *draft[position];
    Layer& result = kept[position];
    result.arcs.reserve(std::max(layer.arcs.size(), values * layer.nodes()));
    HashIndex index;
    std::vector<Node> ids(layer.nodes(), none);
    for (Node node = 0; node < layer.nodes(); ++node) {
      const std::size_t begin = result.arcs.size();
      result.arcs.resize(begin + values, {0, none});
      bool alive = false;
      for (const Arc arc : layer.out(node)) {
        if (map[arc.target] == none) continue;
        alive = true;
        (values > 0 ? result.arcs[begin + arc.value] : result.arcs.emplace_back()) = {
            arc.value, map[arc.target]};
      }
      const Arcs arcs = Arcs(result.arcs).subspan(begin);
      const auto same = [&](Node known) { return std::ranges::equal(result.out(known), arcs); };
      if (alive) ids[node] = index.intern(digest(0, arcs), result.nodes(), same);
      ids[node] == result.nodes() ? result.close_node() : result.arcs.resize(begin);
    }
    total += result.nodes();
    map = std::move(ids);
  }
  return total;
}

Draft random_trie(std::size_t rows, Value values) {
  const std::vector<Value> cells = random_table(rows, values, 1);
  std::vector<Tuple> tuples;
  for (auto row = cells.begin(); row != cells.end(); row += table_arity) {
    tuples.emplace_back(row, row + table_arity);
  }
  sort_distinct(tuples);
  Draft draft(table_arity);
  for (auto& layer : draft) layer = std::make_shared<Layer>();
  for (std::size_t row = 0; row < tuples.size(); ++row) {
    const std::size_t shared =
        row == 0 ? 0
                 : std::ranges::mismatch(tuples[row], tuples[row - 1]).in1 - tuples[row].begin();
    for (std::size_t at = shared; at < table_arity; ++at) {
      Layer& layer = *draft[at];
      if (row > 0 && at > shared) layer.close_node();
      const Node child = at + 1 == table_arity ? 0 : layer.arcs.size();
      layer.arcs.push_back({tuples[row][at], child});
    }
  }
  for (auto& layer : draft) layer->close_node();
  return draft;
}

void compare(const std::string& name, const Draft& draft, Value values) {
  std::size_t nodes = 0;
  const Context context(on_threads(1));
  const double packs = best_of(3, [&] {
    Draft copy = copy_of(draft);
    return cpu_seconds([&] { nodes = reduce(std::move(copy), {}, context).node_count(); });
  });
  const auto hashing = [&](Value cells) {
    return best_of(
        3, [&] { return cpu_seconds([&] { require(reduce_by_hashing(draft, cells) == nodes); }); });
  };
  std::size_t arcs = 0;
  for (const auto& layer : draft) arcs += layer->arcs.size();
  fmt::print("| {} | {:.1f} | {:.0f} | {:.0f} | {:.0f} |\n", name, arcs / 1e6, 1e3 * packs,
             1e3 * hashing(0), 1e3 * hashing(values));
}

}  // namespace

void compare_reductions() {
  fmt::print("| Input | Arcs (millions) | pReduce (ms) | Hashed lists | Hashed arrays |\n");
  for (const Value values : {4, 12, 60}) {
    compare(fmt::format("Trie, {} values", values), random_trie(500'000, values), values);
  }
  compare("Dense layers, 32 values", random_layers(12, 100'000, 32, 1), 32);
}

}  // namespace oddsmith::mdd::bench
