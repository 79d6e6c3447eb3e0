// Each constraint reads its arguments in the order of share/minizinc/oddsmith_native.mzn.
#include <gecode/flatzinc/registry.hh>
#include <utility>

#include "mdd_cp/products.hpp"
#include "minizinc/reach.hpp"
#include "minizinc/shapes.hpp"
#include "oddsmith/gecode.hpp"
#include "support/limits.hpp"
#include "support/repeats.hpp"

namespace oddsmith::minizinc {
namespace {

using Gecode::IntVarArgs;

IntVarArgs sequence(Call& call) {
  IntVarArgs x = call.variables();
  require(x.size() > 0, "there must be at least one variable");
  return x;
}

/// MDD4R beats Compact-Table where a large table has few arcs for its cells.
std::optional<gecode::Diagram> diagram_worth_having(FlatModel& model, int arity,
                                                    const std::vector<int>& cells) {
  constexpr std::size_t fewest_cells = 20'000;
  constexpr std::size_t cells_per_arc = 20;
  const bool forced = model.methods.table == Engine::mdd4r;
  if (!forced && (model.methods.table != Engine::automatic || cells.size() < fewest_cells))
    return std::nullopt;
  const mdd::Mdd rows = mdd::from_table(arity, cells, model.context);
  if (!forced && rows.arc_count() * cells_per_arc > cells.size()) return std::nullopt;
  return gecode::Diagram(rows, nullptr, model.context);
}

/// Compact-Table keeps a bit for each pair of a value and a row, and reads them for each value that
/// it checks. GAC-4R's work goes by the cells alone.
bool has_wide_columns(int arity, const std::vector<int>& cells) {
  constexpr std::size_t values_per_column = 256;
  std::size_t values = 0;
  for (int position = 0; position < arity; ++position) {
    std::vector<int> column;
    for (std::size_t at = position; at < cells.size(); at += arity) column.push_back(cells[at]);
    sort_distinct(column);
    values += column.size();
  }
  return values >= values_per_column * arity;
}

FlatModel::Poster poster_for(FlatModel& model, int arity, const std::vector<int>& cells) {
  if (const auto diagram = diagram_worth_having(model, arity, cells)) {
    ++model.table_counts.mdd4r;
    return [&model, paths = *diagram](IntVarArgs& x) { model.follow(x, paths); };
  }
  if (model.methods.table == Engine::gac4r ||
      (model.methods.table == Engine::automatic && has_wide_columns(arity, cells))) {
    ++model.table_counts.gac4r;
    return [&model, rows = gecode::Table(arity, cells)](IntVarArgs& x) {
      gecode::row(model, x, rows);
    };
  }
  ++model.table_counts.gecode;
  return [&model, rows = model.arg2tupleset(Gecode::IntArgs(cells), arity)](IntVarArgs& x) {
    Gecode::unshare(model, x);
    Gecode::extensional(model, x, rows);
  };
}

void table(Call& call) {
  IntVarArgs x = sequence(call);
  std::vector<int> cells = call.integers();
  require(cells.size() % x.size() == 0, "each row needs a value for each variable");
  if (cells.empty()) return call.model.fail();
  const auto [entry, is_new] = call.model.tables.try_emplace({x.size(), std::move(cells)});
  if (is_new) entry->second = poster_for(call.model, x.size(), entry->first.second);
  entry->second(x);
}

// Gecode's own versions of the next two go wrong where a variable occurs twice.

void table_reif(Call& call) {
  IntVarArgs x = sequence(call);
  const std::vector<int> cells = call.integers();
  require(!cells.empty() && cells.size() % x.size() == 0,
          "there must be rows, each with a value for each variable");
  Gecode::unshare(call.model, x);
  Gecode::extensional(call.model, x, call.model.arg2tupleset(Gecode::IntArgs(cells), x.size()),
                      Gecode::Reify(call.boolean()));
}

template <bool largest>
void arg_extreme(Call& call) {
  IntVarArgs all = sequence(call);
  const int count = all.size();
  all << call.variable();
  Gecode::unshare(call.model, all);
  if (largest) return Gecode::argmax(call.model, all.slice(0, 1, count), 1, all[count]);
  Gecode::argmin(call.model, all.slice(0, 1, count), 1, all[count]);
}

void post_layered_graph(FlatModel& model, IntVarArgs x, const Machine& machine) {
  std::vector<Gecode::DFA::Transition> transitions;
  for (const Machine::Move& move : machine.moves)
    transitions.emplace_back(move.from, move.value, move.to);
  transitions.emplace_back(-1, 0, -1);
  std::vector<int> accepting = machine.accepting;
  accepting.push_back(-1);
  Gecode::DFA automaton(machine.start, transitions.data(), accepting.data());
  Gecode::unshare(model, x);
  Gecode::extensional(model, x, model.getSharedDFA(automaton));
}

void regular(Call& call) {
  const IntVarArgs x = sequence(call);
  const Machine machine = read_dfa(call, Costs::none);
  if (call.model.methods.regular == Engine::gecode)
    return post_layered_graph(call.model, x, machine);
  call.model.follow(x, diagram_of(call.model, x.size(), machine));
}

using Shape = gecode::Diagram (*)(Call&, const IntVarArgs&);

template <Costs costs = Costs::none>
gecode::Diagram mdd_shape(Call& call, const IntVarArgs& x) {
  return diagram_of(call.model, x.size(), read_mdd(call, x, costs));
}
template <Costs costs = Costs::none>
gecode::Diagram dfa_shape(Call& call, const IntVarArgs& x) {
  return diagram_of(call.model, x.size(), read_dfa(call, costs));
}
gecode::Diagram nfa_shape(Call& call, const IntVarArgs& x) {
  return diagram_of(call.model, x.size(), read_nfa(call));
}
gecode::Diagram table_shape(Call& call, const IntVarArgs& x) {
  const mdd::Context& context = call.model.context;
  return gecode::Diagram(mdd::from_table(x.size(), call.integers(), context), nullptr, context);
}

template <Shape shape>
void hard(Call& call) {
  const IntVarArgs x = sequence(call);
  call.model.follow(x, shape(call, x));
}

template <Shape shape>
void costly(Call& call) {
  const IntVarArgs x = sequence(call);
  const gecode::Diagram diagram = shape(call, x);
  gecode::path_cost(call.model, x, diagram, Gecode::IRT_EQ, call.variable(),
                    call.model.methods.cost);
}

template <Shape shape>
void soft(Call& call) {
  const IntVarArgs x = sequence(call);
  const gecode::Diagram diagram = shape(call, x);
  gecode::soft_path(call.model, x, diagram, call.variable(), call.model.methods.soft);
}

/// An array whose index set starts at `first`.
template <class Item>
std::map<int, Item> by_value(int first, std::span<const Item> items) {
  Gecode::Int::Limits::check(first + static_cast<long long>(items.size()), "oddsmith");
  std::map<int, Item> indexed;
  for (const Item& item : items) indexed.emplace(first++, item);
  return indexed;
}

mdd::Pmf read_pmf(Call& call) {
  const int first = call.integer();
  return by_value<double>(first, call.reals());
}

gecode::Likelihood read_likelihood(Call& call) { return {call.real(), call.real()}; }

void mdd_probability(Call& call) {
  const IntVarArgs x = sequence(call);
  const gecode::Diagram diagram = mdd_shape(call, x);
  const mdd::Independent chances{{read_pmf(call)}};
  gecode::path_probability(call.model, x, diagram, chances, read_likelihood(call));
}

void mdd_markov(Call& call) {
  const IntVarArgs x = sequence(call);
  const gecode::Diagram diagram = mdd_shape(call, x);
  mdd::MarkovChain chain{read_pmf(call), {}};
  const std::vector<double> matrix = call.reals();
  const std::size_t size = chain.start.size();
  require(matrix.size() == size * size, "the matrix needs a row and a column for each value");
  for (const auto& [value, chance] : chain.start) {
    const int first = chain.start.begin()->first;
    chain.next[value] = by_value(first, std::span(matrix).subspan((value - first) * size, size));
  }
  gecode::path_probability(call.model, x, diagram, chain, read_likelihood(call));
}

void pmf(Call& call) {
  const IntVarArgs x = sequence(call);
  const mdd::Pmf chances = read_pmf(call);
  const Gecode::IntVar sum = call.variable();
  gecode::pmf(call.model, x, chances, sum, read_likelihood(call));
}

void dispersion(Call& call) {
  const IntVarArgs x = sequence(call);
  const int mean = call.integer();
  const int power = call.integer();
  gecode::dispersion(call.model, x, mean, power, call.variable(), call.model.methods.cost);
}

/// A table of each variable's values and terms, and bounds on the sum of the terms.
void post_plain_sum(FlatModel& model, const IntVarArgs& x, const mdd::Domains& domains,
                    const std::function<int(std::size_t, int)>& term, int low, int high) {
  IntVarArgs terms;
  for (int position = 0; position < x.size(); ++position) {
    std::vector<int> cells;
    Gecode::IntArgs amounts;
    for (const int value : domains[position]) {
      cells.insert(cells.end(), {value, term(position, value)});
      amounts << cells.back();
    }
    terms << Gecode::IntVar(model, Gecode::IntSet(amounts));
    gecode::row(model, {x[position], terms[position]}, gecode::Table(2, cells));
  }
  Gecode::linear(model, terms, Gecode::IRT_GQ, low);
  Gecode::linear(model, terms, Gecode::IRT_LQ, high);
}

void sum(Call& call) {
  const IntVarArgs x = sequence(call);
  const int first = call.integer();
  const std::vector<int> terms = call.integers();
  require(terms.size() % x.size() == 0, "the terms need a row for each variable");
  const std::size_t width = terms.size() / x.size();
  mdd::Domains domains(x.size());
  for (const auto& [value, term] : by_value(first, std::span(terms).first(width))) {
    for (int position = 0; position < x.size(); ++position) {
      if (x[position].in(value)) domains[position].push_back(value);
    }
  }
  const int low = call.integer();
  const int high = call.integer();
  const auto term = [&](std::size_t position, int value) {
    return terms[position * width + (value - first)];
  };
  std::vector<mdd_cp::Addend> addends;
  for (const std::vector<int>& values : domains) {
    if (values.empty()) return call.model.fail();
    const auto own = [&](int value) { return 1.0 * term(addends.size(), value); };
    const auto [least, most] = std::ranges::minmax(values, {}, own);
    addends.push_back({static_cast<double>(values.size()), {own(least), own(most)}});
  }
  if (mdd_cp::arcs_of_sum(addends, {1.0 * low, 1.0 * high}) > mdd_cp::comfortable_arcs)
    return post_plain_sum(call.model, x, domains, term, low, high);
  const mdd::Mdd sums = mdd::from_sum(domains, term, low, high, call.model.context);
  call.model.follow(x, gecode::Diagram(sums, nullptr, call.model.context));
}

void allen(Call& call) {
  const IntVarArgs x = sequence(call);
  const int first_position = call.integer();
  const int first_event = call.integer();
  const gecode::Timeline timeline{by_value<int>(first_event, call.integers()), call.variable()};
  const std::vector<int> relations = call.integers();
  const std::vector<int> starts = call.integers();
  const std::vector<int> ends = call.integers();
  const Gecode::SetVarArgs positions = call.set_variables();
  const Gecode::SetVarArgs events = call.set_variables();
  const std::size_t count = relations.size();
  require(starts.size() == count && ends.size() == count &&
              std::cmp_equal(positions.size(), count) && std::cmp_equal(events.size(), count),
          "the arrays of the windows must have one length");
  FlatModel& model = call.model;
  std::vector<gecode::Window> windows;
  for (int at = 0; at < positions.size(); ++at) {
    // The model counts positions as its array does, and the constraint from 0.
    const Gecode::SetVar from_zero(model, Gecode::IntSet::empty, 0, x.size() - 1);
    Gecode::dom(model, positions[at], Gecode::SRT_SUB, first_position,
                first_position + (x.size() - 1));
    for (int position = 0; position < x.size(); ++position) {
      const Gecode::BoolVar inside(model, 0, 1);
      Gecode::dom(model, from_zero, Gecode::SRT_SUP, position, Gecode::Reify(inside));
      Gecode::dom(model, positions[at], Gecode::SRT_SUP, first_position + position,
                  Gecode::Reify(inside));
    }
    windows.push_back(
        {static_cast<unsigned>(relations[at]), starts[at], ends[at], {from_zero, events[at]}});
  }
  gecode::allen_windows(model, x, timeline, windows, model.methods.allen);
}

void reach(Call& call) {
  const Gecode::BoolVarArgs decisions = call.booleans();
  const Reach network{static_cast<std::size_t>(decisions.size()),
                      call.reals(),
                      call.integers(),
                      call.integers(),
                      call.integers(),
                      call.integers(),
                      call.integers(),
                      call.reals(),
                      call.reals()};
  const Expectation expectation = expectation_of(network);
  gecode::equals(call.model, decisions, expectation, call.real_variable());
  call.model.expectations.emplace_back(decisions, expectation);
}

/// An error names the constraint as a model calls it.
template <void (*post)(Call&)>
void add(const std::string& name) {
  using namespace Gecode::FlatZinc;
  static const std::string shown = name == "sum"     ? "term_sum"
                                   : name == "reach" ? "expected_spread or expected_supply"
                                                     : name;
  registry().add("oddsmith_" + name,
                 [](FlatZincSpace& space, const ConExpr& constraint, AST::Node*) {
                   Call call(space, constraint);
                   try {
                     if (!space.failed()) post(call);
                   } catch (const LimitReached&) {
                     throw Gecode::FlatZinc::Error(
                         shown, "it needs over 80% of the machine's memory; make it smaller");
                   } catch (const oddsmith::Error& error) {
                     throw Gecode::FlatZinc::Error(shown, error.message());
                   }
                 });
}

}  // namespace

void register_constraints() {
  add<table>("table");
  add<table_reif>("table_reif");
  add<arg_extreme<true>>("arg_max");
  add<arg_extreme<false>>("arg_min");
  add<regular>("regular");
  add<hard<nfa_shape>>("regular_nfa");
  add<hard<mdd_shape<>>>("mdd");
  add<costly<mdd_shape<Costs::given>>>("cost_mdd");
  add<costly<dfa_shape<Costs::given>>>("cost_regular");
  add<soft<mdd_shape<>>>("soft_mdd");
  add<soft<dfa_shape<>>>("soft_regular");
  add<soft<table_shape>>("soft_table");
  add<mdd_probability>("mdd_probability");
  add<mdd_markov>("mdd_markov");
  add<pmf>("pmf");
  add<dispersion>("dispersion");
  add<sum>("sum");
  add<allen>("allen");
  add<reach>("reach");
}

}  // namespace oddsmith::minizinc
