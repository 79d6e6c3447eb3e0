#include "read/logic/load.hpp"

#include <algorithm>
#include <memory>

#include "read/logic/assembler.hpp"
#include "read/logic/ground/output.hpp"
#include "read/logic/load_options.hpp"
#include "read/logic/program/analysis.hpp"
#include "read/logic/program/program.hpp"
#include "read/logic/rewrite/rewriter.hpp"
#include "read/logic/syntax/printer.hpp"

namespace oddsmith::logic {
namespace {

class TermOrigins : public Origins {
 public:
  TermOrigins(std::shared_ptr<const Terms> terms, std::vector<std::string> files,
              std::vector<Output::Origin> origins)
      : terms_(std::move(terms)), files_(std::move(files)), origins_(std::move(origins)) {}

  [[nodiscard]] std::string name(std::uint32_t origin) const override {
    constexpr std::size_t longest = 1000;
    const Term term = origins_[origin].term;
    if (terms_->name(term) != atoms::tuple) {
      const std::string text = print(*terms_, term, longest);
      return terms_->hidden(term) ? "aux_" + text : text;
    }
    std::string heads;
    for (std::uint32_t i = 0; i < terms_->arity(term) && heads.size() < longest; ++i) {
      heads += (i == 0 ? "" : "; ") + print(*terms_, terms_->arg(term, i), longest);
    }
    return heads;
  }

  [[nodiscard]] std::string head(std::uint32_t origin, std::uint32_t index) const override {
    const Term term = origins_[origin].term;
    return print(*terms_, terms_->name(term) == atoms::tuple ? terms_->arg(term, index) : term);
  }

  [[nodiscard]] bool auxiliary(std::uint32_t origin) const override {
    return terms_->hidden(origins_[origin].term);
  }

  [[nodiscard]] Location place(std::uint32_t origin) const override {
    const Place at = origins_[origin].place;
    return {files_.empty() ? "" : files_[at.file], at.line, at.column};
  }

 private:
  std::shared_ptr<const Terms> terms_;
  std::vector<std::string> files_;
  std::vector<Output::Origin> origins_;
};

/// How far an attempt came before it failed.
struct Progress {
  bool read = false;
  bool has_closures = false;
};

Loaded ground(const std::shared_ptr<Terms>& terms, Program& program, Meter& meter,
              const Request& request, const Limits& limits, const LoadOptions& options,
              Progress& progress) {
  analyse(program, options.optimise);
  ClosureRewriter rewriter(program, meter);
  if (options.optimise) rewriter.rewrite_consumers();
  progress.has_closures = rewriter.has_closures();
  Grounder grounder(program, meter, options.allowance);
  Assembler assembler(program, grounder, meter, request);
  const std::vector<Term> events = assembler.select_events();
  if (options.optimise) rewriter.turn_closures(events);

  Loaded loaded{assembler.ground_events(), {}};
  loaded.declares_decisions = std::ranges::count(program.choices, no_term, &Choice::labels) > 0;
  std::vector<NodeId> kept = assembler.ground_decisions();
  Model& model = loaded.model;
  Output& output = grounder.output();
  if (request.task != Task::infer) assembler.add_disjunctions(model);
  model.formula = std::move(output.formula);
  prune(model, kept, limits);
  for (std::size_t i = 0; i < request.named_decisions.size(); ++i) {
    loaded.named_decisions.push_back(model.formula.decision_of(kept[i]));
  }
  for (const NodeId node : model.formula.decisions()) {
    model.decision_names.push_back(print(*terms, output.origins[model.formula.origin(node)].term));
  }
  if (request.environment.learns) loaded.tunables = output.take_tunables(model.formula, meter);
  model.origins = std::make_shared<TermOrigins>(terms, program.files, std::move(output.origins));
  if (grounder.negation_in_recursion()) reject_negative_cycles(model);
  return loaded;
}

Loaded attempt(std::span<const Source> sources, const Request& request, const Limits& limits,
               const LoadOptions& options, Progress& progress) {
  const auto terms = std::make_shared<Terms>();
  Meter meter(limits);
  Program program(*terms);
  program.environment = request.environment;
  const auto run = [&](Term goal, Place place) {
    std::vector<Change> changes;
    Grounder grounder(program, meter, options.allowance);
    grounder.changes = &changes;
    const auto is_uncertain = [](const Grounder::Solution& each) { return each.literal != always; };
    if (std::ranges::any_of(grounder.solve(goal, place), is_uncertain))
      refuse_directive(program, goal, place);
    meter.allow(UINT64_MAX / 2);
    return changes;
  };
  read_program(sources, request.task != Task::infer, program, meter, run);
  check_labels(program, Arithmetic(*terms, meter));
  if (!progress.read) {
    if (!request.environment.learns) warn_of_unused_facts(program, request.warn);
    warn_of_slips(program, request.warn);
  }
  progress.read = true;
  try {
    return ground(terms, program, meter, request, limits, options, progress);
  } catch (const Fault& fault) {
    program.fail(fault.kind(), fault.what(), {});
  }
}

}  // namespace

Loaded load(std::span<const Source> sources, const Request& request, const Limits& limits,
            const LoadOptions& options) {
  Progress progress;
  try {
    return attempt(sources, request, limits, options, progress);
  } catch (const Error& error) {
    const bool own_mistake = progress.read && error.cause() == Error::Cause::input;
    if (!options.optimise || !own_mistake) throw;
    // A walk may follow computed edges backwards, which can be far more work than as written.
    if (error.kind() == grounding_limit && !progress.has_closures) throw;
    // Another order of goals reaches other instances, so only the program as written can tell
    // whether this is an error. Its messages also name only the user's own atoms.
    LoadOptions plain = options;
    plain.optimise = false;
    return attempt(sources, request, limits, plain, progress);
  }
}

Loaded load(std::span<const Source> sources, const Request& request, const Limits& limits) {
  return load(sources, request, limits, {});
}

}  // namespace oddsmith::logic
