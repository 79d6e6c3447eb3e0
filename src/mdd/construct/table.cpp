// A table becomes a trie one column at a time: the rows that share a prefix stand together, and
// sorting them by the next column gives that node's arcs.
#include <array>

#include "mdd/core/layer.hpp"
#include "mdd/core/parallel.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::mdd {
namespace {

constexpr std::size_t cached_rows = 1U << 14U;

struct Cell {
  Value value;
  std::uint32_t row;
};

/// A radix sort, on only as many bytes as the values' range needs.
void sort_cells(std::span<Cell> cells, std::span<Cell> spare) {
  if (cells.size() < 48) {
    std::ranges::sort(cells, {}, &Cell::value);
    return;
  }
  const auto [least, most] = std::ranges::minmax(cells, {}, &Cell::value);
  const auto offset = [low = static_cast<std::uint32_t>(least.value)](Cell cell) {
    return static_cast<std::uint32_t>(cell.value) - low;
  };
  for (unsigned shift = 0; shift < 32 && offset(most) >> shift != 0; shift += 8) {
    std::array<std::uint32_t, 257> places{};
    for (const Cell cell : cells) ++places[(offset(cell) >> shift & 255U) + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    for (const Cell cell : cells) spare[places[offset(cell) >> shift & 255U]++] = cell;
    std::ranges::copy(spare, cells.begin());
  }
}

class TrieMaker {
 public:
  TrieMaker(std::size_t arity, std::span<const Value> table, const Context& context)
      : arity_(arity), table_(table), context_(context) {
    const std::size_t rows = table.size() / arity;
    require_layer_size(rows);
    allot(cells_, rows, context);
    allot(spare_, rows, context);
    for (std::uint32_t row = 0; row < rows; ++row) cells_[row].row = row;
    groups_ = {0, static_cast<std::uint32_t>(rows)};
  }

  std::shared_ptr<Layer> layer(std::size_t column) {
    fetch(column);
    const std::size_t nodes = groups_.size() - 1;
    const Chunks chunks(nodes, cells_.size(), context_);
    std::vector<std::size_t> starts(chunks.count());
    chunks.run([&](const Chunk& chunk) { starts[chunk.index] = sort_groups(chunk); });
    const std::size_t arcs = accumulate_starts(starts);

    auto result = std::make_shared<Layer>();
    allot(result->first, nodes + 1, context_);
    allot(result->arcs, arcs, context_);
    allot(next_groups_, arcs + 1, context_);
    result->first[nodes] = arcs;
    next_groups_[arcs] = cells_.size();
    const bool last = column + 1 == arity_;
    chunks.run([&](const Chunk& chunk) { write(chunk, starts[chunk.index], last, *result); });
    groups_.swap(next_groups_);
    return result;
  }

 private:
  void fetch(std::size_t column) {
    const std::size_t rows = cells_.size();
    if (columns_.empty() && rows > cached_rows && rows / groups_.size() < cached_rows)
      transpose(column);
    const LargeArray<Value> own =
        columns_.empty() ? LargeArray<Value>() : std::move(columns_[column]);
    const Value* values = own.empty() ? &table_[column] : own.data();
    const std::size_t stride = own.empty() ? arity_ : 1;
    Chunks(rows, rows, context_).run([&](const Chunk& chunk) {
      for (std::size_t at = chunk.begin; at < chunk.end; ++at)
        cells_[at].value = values[cells_[at].row * stride];
    });
  }

  /// Copies the columns from `first` on, in the rows' present order. Rows move only within their
  /// groups, so once those are small, this is the last time that a row misses the cache.
  void transpose(std::size_t first) {
    columns_.resize(arity_);
    Internal::limits(context_).reserve((arity_ - first) * cells_.size() * sizeof(Value));
    for (std::size_t column = first; column < arity_; ++column)
      columns_[column].resize(cells_.size());
    Chunks(cells_.size(), table_.size(), context_).run([&](const Chunk& chunk) {
      for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
        if (at + 16 < chunk.end) __builtin_prefetch(&table_[cells_[at + 16].row * arity_ + first]);
        const Value* row = &table_[std::exchange(cells_[at].row, at) * arity_];
        for (std::size_t column = first; column < arity_; ++column)
          columns_[column][at] = row[column];
      }
    });
  }

  [[nodiscard]] bool starts_arc(std::size_t group, std::uint32_t at) const {
    return at == groups_[group] || cells_[at].value != cells_[at - 1].value;
  }

  /// Returns the number of arcs.
  std::size_t sort_groups(const Chunk& chunk) {
    std::size_t arcs = 0;
    for (std::size_t group = chunk.begin; group < chunk.end; ++group) {
      const std::uint32_t begin = groups_[group];
      const std::uint32_t size = groups_[group + 1] - begin;
      if (size > 1) sort_cells({&cells_[begin], size}, {&spare_[begin], size});
      for (std::uint32_t at = begin; at < begin + size; ++at) arcs += starts_arc(group, at) ? 1 : 0;
    }
    return arcs;
  }

  void write(const Chunk& chunk, std::uint32_t arc, bool last, Layer& result) {
    for (std::size_t group = chunk.begin; group < chunk.end; ++group) {
      result.first[group] = arc;
      for (std::uint32_t at = groups_[group]; at < groups_[group + 1]; ++at) {
        if (!starts_arc(group, at)) continue;
        result.arcs[arc] = {cells_[at].value, last ? 0 : arc};
        next_groups_[arc++] = at;
      }
    }
  }

  std::size_t arity_;
  std::span<const Value> table_;
  const Context& context_;
  std::vector<LargeArray<Value>> columns_;  // Empty before `transpose`.
  LargeArray<Cell> cells_;
  LargeArray<Cell> spare_;
  LargeArray<std::uint32_t> groups_;  // Where the rows of each node begin in `cells_`.
  LargeArray<std::uint32_t> next_groups_;
};

Draft trie_of(std::size_t arity, std::span<const Value> cells, const Context& context) {
  TrieMaker maker(arity, cells, context);
  Draft draft;
  for (std::size_t column = 0; column < arity; ++column) draft.push_back(maker.layer(column));
  return draft;
}

}  // namespace

Mdd from_table(std::size_t arity, std::span<const Value> cells, const Context& context) {
  if (arity == 0 || cells.empty()) return Mdd(arity);
  if (cells.size() % arity != 0) throw usage_error("the table's last row is incomplete");
  return reduce(trie_of(arity, cells, context), {}, context);
}

}  // namespace oddsmith::mdd
