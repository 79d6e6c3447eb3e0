#include "cli/commands/mdd_run.hpp"

#include <fmt/core.h>

#include "cli/commands/files.hpp"
#include "cli/stopping.hpp"
#include "mdd/core/layer.hpp"
#include "mdd/files/files.hpp"
#include "read/table/text.hpp"

namespace oddsmith::cli {
namespace {

using mdd::Context;
using mdd::Operation;
using mdd::Relation;

/// A diagram or table that has been read. Its warnings wait, as a table may be read again.
struct Operand {
  std::optional<Source> table;
  Relation relation;
  std::vector<std::string> warnings;
};

/// One run of a subcommand.
class Run {
 public:
  Run(const MddValues& values, Session& session)
      : values_(values), session_(session), context_(session.remaining()) {}

  void build() { store(read(values_.first)); }

  void apply() {
    auto [a, b] = read_operands();
    mdd::align(a, b, context_);
    a.mdd = combine(mdd_operations().at(values_.operation), a.mdd, b.mdd);
    store(a);
  }

  void negate() {
    Relation relation = read(values_.first);
    relation.mdd = mdd::negate(relation.mdd.domains(), relation.mdd, context_);
    store(relation);
  }

  void info() { emit_mdd_info(session_, read(values_.first), context_); }

  void dot() { session_.emit_text(mdd::to_dot(read(values_.first), context_)); }

  void list() {
    const Relation relation = read(values_.first);
    TupleWriter writer(session_, relation.columns, values_.header == mdd::Header::present);
    std::uint64_t left = values_.count.value_or(UINT64_MAX);
    const auto write = [&](const mdd::Tuple& tuple) {
      writer.add(tuple);
      return --left > 0;
    };
    if (left > 0) mdd::for_each_tuple(relation.mdd, write, context_);
    writer.finish();
  }

  void sample() {
    Relation relation = read(values_.first);
    const mdd::Distribution distribution = read_distribution(relation);
    std::optional<mdd::Editor> pool;
    if (values_.distinct) pool.emplace(relation.mdd, context_);
    mdd::Sampler sampler =
        pool ? mdd::Sampler(*pool, distribution, session_.options.seed)
             : mdd::Sampler(relation.mdd, distribution, session_.options.seed, context_);
    TupleWriter writer(session_, relation.columns, values_.header == mdd::Header::present);
    for (std::uint64_t drawn = 0; drawn < values_.count.value_or(1); ++drawn) {
      limits().check();
      const std::optional<mdd::Tuple> tuple = sampler.draw(context_);
      if (!tuple) {
        report_exhaustion(relation, distribution, drawn);
        break;
      }
      writer.add(*tuple);
      if (pool) pool->remove(*tuple, context_);
    }
    writer.finish();
  }

 private:
  [[nodiscard]] const Limits& limits() const { return mdd::Internal::limits(context_); }

  void warn(const Location& where, const std::string& message) const {
    if (!session_.quiet) session_.note(diagnostic(where, "warning", message));
  }

  Operand parse(Source text, mdd::Header header) {
    std::vector<std::string> warnings;
    const auto hold = [&](const std::string& line) { warnings.push_back(line); };
    Relation relation = mdd::read_csv(text, header, hold, context_);
    return {std::move(text), std::move(relation), std::move(warnings)};
  }

  Operand open(const std::string& path) {
    if (holds_diagram(path, limits())) return {std::nullopt, mdd::load(path, context_), {}};
    return parse(table::read_text(path, limits()), values_.header);
  }

  Relation accept(Operand operand) {
    for (const std::string& line : operand.warnings) {
      if (!session_.quiet) session_.note(line);
    }
    return std::move(operand.relation);
  }

  Relation read(const std::string& path) { return accept(open(path)); }

  /// A first row that repeats the names of the other operand's columns is a header.
  void take_names(Operand& operand, const Operand& other) {
    if (values_.header != mdd::Header::guess || !operand.table) return;
    const bool is_named =
        !std::ranges::all_of(operand.relation.columns, &std::string::empty, &mdd::Column::name);
    if (!is_named && mdd::starts_with_names(*operand.table, other.relation.columns, context_))
      operand = parse(std::move(*operand.table), mdd::Header::present);
  }

  std::array<Relation, 2> read_operands() {
    Operand a = open(values_.first);
    Operand b = open(values_.second);
    take_names(a, b);
    take_names(b, a);
    return {accept(std::move(a)), accept(std::move(b))};
  }

  mdd::Distribution read_distribution(Relation& relation) {
    const WarningSink sink = [&](const Location& where, const std::string& text) {
      warn(where, text);
    };
    if (!values_.weights.empty()) {
      return mdd::read_weights(table::read_text(values_.weights, limits()), relation, sink,
                               context_);
    }
    if (values_.chain.empty()) return mdd::Uniform();
    return mdd::read_chain(table::read_text(values_.chain, limits()), relation, sink, context_);
  }

  mdd::Mdd combine(Operation operation, const mdd::Mdd& a, const mdd::Mdd& b) {
    const mdd::Relaxation relaxation{.width = values_.width.value_or(SIZE_MAX)};
    if (static_cast<unsigned>(operation) % 2 == 0) {  // It keeps nothing that both lack.
      return values_.width ? mdd::relaxed_apply(operation, a, b, relaxation, context_)
                           : mdd::apply(operation, a, b, context_);
    }
    mdd::Domains universe = a.domains();
    for (std::size_t at = 0; const std::vector<mdd::Value>& values : b.domains()) {
      std::ranges::copy(values, std::back_inserter(universe[at++]));
    }
    return mdd::relax(mdd::apply_within(universe, operation, a, b, context_), relaxation, context_);
  }

  void report_exhaustion(const Relation& relation, const mdd::Distribution& distribution,
                         std::uint64_t drawn) const {
    if (drawn > 0) return warn({values_.first}, fmt::format("only {} tuples can be drawn", drawn));
    if (relation.mdd.empty())
      throw input_error("DiagramError", "the diagram has no tuples to draw", {values_.first});
    throw input_error("DiagramError",
                      "every tuple has weight 0, as " + mdd::why_weightless(relation, distribution),
                      {values_.weights.empty() ? values_.chain : values_.weights});
  }

  void store(const Relation& relation) {
    const std::string path = std::exchange(session_.output, "");
    if (path == "-") Session::begin_output();
    mdd::save(relation, path, context_);
    watchdog::stand_down();
    if (session_.json && path != "-") emit_mdd_info(session_, relation, context_);
  }

  const MddValues& values_;
  Session& session_;
  Context context_;
};

}  // namespace

const std::map<std::string, Operation>& mdd_operations() {
  static const std::map<std::string, Operation> named = {{"union", Operation::set_union},
                                                         {"intersection", Operation::intersection},
                                                         {"difference", Operation::difference},
                                                         {"xor", Operation::symmetric_difference},
                                                         {"nand", Operation::nand},
                                                         {"nor", Operation::nor},
                                                         {"equivalence", Operation::equivalence},
                                                         {"implication", Operation::implication}};
  return named;
}

void run_mdd(MddAction action, const MddValues& values, Session& session) {
  Run run(values, session);
  switch (action) {
    case MddAction::build:
      return run.build();
    case MddAction::apply:
      return run.apply();
    case MddAction::negate:
      return run.negate();
    case MddAction::info:
      return run.info();
    case MddAction::list:
      return run.list();
    case MddAction::sample:
      return run.sample();
    case MddAction::dot:
      return run.dot();
  }
}

}  // namespace oddsmith::cli
