#include "minizinc/shapes.hpp"

namespace oddsmith::minizinc {
namespace {

constexpr std::size_t most_moves = 50'000'000;

/// Reads `Q, S`, and then what `read_cells` does, and then `q0, F`. `add` gets each cell's place.
template <class Cells, class Add>
Machine read_automaton(Call& call, Cells (Call::*read_cells)(), Add add) {
  const int states = call.integer();
  const Gecode::IntSet symbols = call.set();
  const Cells cells = (call.*read_cells)();
  require(states > 0 && cells.size() == std::size_t{symbols.size()} * states,
          "the transitions need a row for each state and a column for each value");
  Machine machine;
  auto cell = cells.begin();
  for (int state = 1; state <= states; ++state) {
    for (Gecode::IntSetValues symbol(symbols); symbol(); ++symbol) {
      add(*cell++, [&](int to) {
        require(to >= 0 && to <= states, "a transition leads to an unknown state");
        machine.moves.push_back({state, symbol.val(), to});
      });
    }
  }
  machine.start = call.integer();
  require(machine.start >= 1 && machine.start <= states, "the start is an unknown state");
  const Gecode::IntSet accepting = call.set();
  require(accepting.size() == 0 || (accepting.min() >= 1 && accepting.max() <= states),
          "a final state is unknown");
  for (int state = 1; state <= states; ++state) {
    if (accepting.in(state)) machine.accepting.push_back(state);
  }
  return machine;
}

void drop_failing_moves(Machine& machine) {
  std::erase_if(machine.moves, [](const Machine::Move& move) { return move.to == 0; });
}

}  // namespace

Machine read_mdd(Call& call, const Gecode::IntVarArgs& x, Costs costs) {
  const std::vector<int> level = call.integers();
  const std::vector<int> from = call.integers();
  const std::vector<Gecode::IntSet> label = call.sets();
  const std::vector<int> to = call.integers();
  const std::vector<int> cost =
      costs == Costs::given ? call.integers() : std::vector<int>(from.size());
  require(label.size() == from.size() && to.size() == from.size() && cost.size() == from.size(),
          "the arrays of the edges must have one length");
  require(!level.empty() && level[0] == 1, "the root, node 1, must be at level 1");
  const auto nodes = static_cast<int>(level.size());
  int least = Gecode::Int::Limits::max;
  int most = Gecode::Int::Limits::min;
  for (const Gecode::IntVar& one : x) {
    least = std::min(least, one.min());
    most = std::max(most, one.max());
  }
  Machine machine{{}, 1, {0}};
  for (std::size_t edge = 0; edge < from.size(); ++edge) {
    require(from[edge] >= 1 && from[edge] <= nodes && to[edge] >= 0 && to[edge] <= nodes,
            "an edge has an unknown node at one end");
    require(level[from[edge] - 1] == (to[edge] == 0 ? x.size() : level[to[edge] - 1] - 1),
            "each edge must lead one level down, and those of the last level to node 0");
    const std::size_t earlier = machine.moves.size();
    for (Gecode::IntSetRanges range(label[edge]); range(); ++range) {
      const std::int64_t low = std::max(range.min(), least);
      const std::int64_t high = std::min(range.max(), most);
      require(high - low < static_cast<std::int64_t>(most_moves - machine.moves.size()),
              "the labels hold over 50 million values; narrow them or the variables");
      for (auto value = static_cast<int>(low); value <= high; ++value)
        machine.moves.push_back({from[edge], value, to[edge], cost[edge]});
    }
    // A soft constraint can take the edge even so, by changing the variable.
    if (machine.moves.size() == earlier && label[edge].size() > 0)
      machine.moves.push_back({from[edge], label[edge].min(), to[edge], cost[edge]});
  }
  return machine;
}

Machine read_dfa(Call& call, Costs costs) {
  Machine machine = read_automaton(call, &Call::integers, [](int to, auto move) { move(to); });
  if (costs == Costs::given) {
    const std::vector<int> cost = call.integers();
    require(cost.size() == machine.moves.size(), "each transition needs a cost");
    for (std::size_t at = 0; at < cost.size(); ++at) machine.moves[at].cost = cost[at];
  }
  drop_failing_moves(machine);
  return machine;
}

Machine read_nfa(Call& call) {
  Machine machine = read_automaton(call, &Call::sets, [](const Gecode::IntSet& targets, auto move) {
    for (Gecode::IntSetValues to(targets); to(); ++to) move(to.val());
  });
  drop_failing_moves(machine);
  return machine;
}

gecode::Diagram diagram_of(FlatModel& model, int arity, const Machine& machine) {
  std::vector<int> key = machine.accepting;
  for (const auto [from, value, to, cost] : machine.moves)
    key.insert(key.end(), {from, value, to, cost});
  key.insert(key.end(), {machine.start, static_cast<int>(machine.accepting.size()), arity});
  std::optional<gecode::Diagram>& diagram = model.diagrams[std::move(key)];
  if (diagram) return *diagram;

  std::map<std::pair<int, int>, mdd::Value> symbols;
  std::vector<gecode::Step> steps;
  mdd::Automaton automaton{{},
                           static_cast<std::uint32_t>(machine.start),
                           {machine.accepting.begin(), machine.accepting.end()}};
  for (const auto [from, value, to, cost] : machine.moves) {
    const auto [symbol, is_new] = symbols.try_emplace({value, cost}, steps.size());
    if (is_new) steps.push_back({value, 1.0 * cost});
    automaton.transitions.push_back(
        {static_cast<std::uint32_t>(from), symbol->second, static_cast<std::uint32_t>(to)});
  }
  return diagram.emplace(
      mdd::from_automaton(arity, automaton, model.context),
      [&](std::size_t, mdd::Value symbol) { return steps[symbol]; }, model.context);
}

}  // namespace oddsmith::minizinc
