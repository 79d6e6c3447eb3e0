#include "read/logic/ground/grounder.hpp"

#include "read/logic/program/analysis.hpp"

namespace oddsmith::logic {

Grounder::Grounder(Program& program, Meter& meter, const Allowance& allowance)
    : program_(program),
      terms_(program.terms),
      meter_(meter),
      allowance_(allowance),
      bindings_(terms_, meter),
      arithmetic_(terms_, meter),
      output_(program),
      tables_(program, output_),
      index_(program) {
  const std::uint64_t clauses = program.clauses.size();
  allowance_.steps += 1000 * clauses;
  allowance_.size += 32 * clauses;
  allowance_.depth += 4 * clauses;
  meter.allow(allowance_.steps);
}

std::vector<Grounder::Solution> Grounder::solve(Term goal, Place place) {
  const Goal callee = compiled(goal, place);
  std::vector<Solution> solutions = run(callee.term, callee.predicate, place);
  if (callee.term == goal) return solutions;
  for (Solution& solution : solutions) {
    bindings_.reset(terms_.variable_count(goal));
    bindings_.unify_arguments(callee.term, solution.term);
    solution.term = bindings_.normal(goal);
  }
  return solutions;
}

std::vector<Grounder::Solution> Grounder::solve_clause(ClauseId id) {
  const Clause& clause = program_.clauses[id];
  bindings_.reset(clause.variables);
  if (clause.body.empty()) return {{bindings_.normal(clause.head), always}};
  const PredicateId only =
      program_.hidden_predicate(std::string(terms_.text(clause.head)), terms_.arity(clause.head));
  program_.predicates[only].written = {id};
  return run(bindings_.normal(program_.predicates[only].name, clause.head), only, clause.place);
}

std::vector<Grounder::Solution> Grounder::run(Term goal, PredicateId predicate, Place place) {
  root_place_ = place;
  at_ = {};
  TableId table = tables_.find(goal, false);
  try {
    if (table == none) {
      require_defined(program_, predicate);
      open_table(table = tables_.add(goal, predicate, false));
    }
    while (!tasks_.empty()) {
      meter_.tick();
      if (perform()) proceed();
    }
  } catch (const Fault& fault) {
    report(fault);
  }
  std::vector<Solution> solutions;
  for (AnswerId at = tables_[table].first; at != none; at = tables_.answer(at).next) {
    solutions.push_back({tables_.answer(at).term, tables_.answer(at).literal});
  }
  return solutions;
}

// Does one step of the top task. Returns whether that left a clause instance to proceed with.
bool Grounder::perform() {
  Task& task = tasks_.back();
  switch (task.step) {
    case Step::clauses:
      return next_clause(task);
    case Step::finish:
      return finish(task);
    case Step::answers:
      return next_answer(task);
    case Step::facts:
      return next_fact(task);
    case Step::between:
      return next_integer(task);
    case Step::elements:
      return next_element(task);
    default:
      break;
  }
  const Step step = task.step;
  const TableId table = task.subject;
  restore(task.frame, task_data_);
  pop();
  return resume(step, table);
}

void Grounder::open_table(TableId id) {
  Table& table = tables_[id];
  table.position = static_cast<std::uint32_t>(incomplete_.size());
  incomplete_.push_back(id);
  leaders_.push_back(table.position);
  tasks_.push_back({Step::finish, id, static_cast<std::uint32_t>(waiting_.size())});
  bindings_.reset(terms_.variable_count(table.call));
  const auto cursor = index_.candidates(table.predicate, table.proofs, table.call, bindings_);
  if (cursor.size() != 0) tasks_.push_back({Step::clauses, id, 0, {}, cursor});
}

bool Grounder::next_clause(Task& task) {
  at_ = {index_.take(task.cursor), task.subject};
  if (task.cursor.size() == 0) tasks_.pop_back();
  const Clause& clause = program_.clauses[at_.clause];
  bindings_.reset(clause.variables);
  literals_.clear();
  return bindings_.unify_arguments(clause.head, tables_[at_.table].call);
}

bool Grounder::next_fact(Task& task) {
  restore(task.frame, task_data_);
  const ClauseId fact = index_.take(task.cursor);
  if (task.cursor.size() == 0) pop();
  return bindings_.unify_arguments(at_.goal, program_.clauses[fact].head);
}

bool Grounder::next_answer(Task& task) {
  restore(task.frame, task_data_);
  const AnswerId answer = task.subject;
  task.subject = tables_.answer(answer).next;
  if (task.subject == none) pop();
  return accept(answer);
}

bool Grounder::accept(AnswerId id) {
  const Answer& answer = tables_.answer(id);
  return bindings_.unify_arguments(at_.goal, answer.term) && add_literal(answer.literal);
}

bool Grounder::finish(const Task& task) {
  const std::uint32_t position = tables_[task.subject].position;
  if (leaders_.back() != position) {  // An older table completes this one.
    tasks_.pop_back();
    return false;
  }
  for (; waiting_.size() > task.count; waiting_.pop_back()) {
    Consumer& consumer = consumers_[waiting_.back()];
    const AnswerId next =
        consumer.seen == none ? tables_[consumer.table].first : tables_.answer(consumer.seen).next;
    if (next != none) {
      consumer.seen = next;
      restore(consumer.frame, consumer_data_);
      return accept(next);
    }
    consumer.waiting = false;
  }
  for (; incomplete_.size() > position; incomplete_.pop_back())
    tables_.complete(incomplete_.back());
  leaders_.pop_back();
  tasks_.pop_back();
  return false;
}

// Goes on with the current clause instance, whose goal has a table that has been run.
bool Grounder::resume(Step step, TableId id) {
  const Table& table = tables_[id];
  if (step == Step::collect) return collect(id);
  if (!table.complete()) depend_on(id);
  if (step == Step::negate) {
    negation_in_recursion_ = negation_in_recursion_ || !table.complete();
    return add_literal(~tables_.any_answer(id, current_place()));
  }
  if (table.complete()) {
    if (table.first == table.last) return table.first != none && accept(table.first);
    push(Step::answers, table.first);
    return false;
  }
  // Proofs that go round a cycle are endless, so from here on they are merged.
  tables_[id].merges = true;
  consumers_.push_back({save(consumer_data_), id, table.consumers});
  tables_[id].consumers = static_cast<std::uint32_t>(consumers_.size() - 1);
  if (table.first != none) wake(table.consumers);
  return false;
}

void Grounder::depend_on(TableId table) {
  while (leaders_.back() > tables_[table].position) leaders_.pop_back();
}

void Grounder::wake(std::uint32_t consumer) {
  if (!std::exchange(consumers_[consumer].waiting, true)) waiting_.push_back(consumer);
}

Grounder::Frame Grounder::save(std::vector<std::uint32_t>& storage) const {
  // Endless recursion that carries many variables fills memory before it meets any other limit.
  if (storage.size() > 16 * allowance_.size) {
    throw Fault(grounding_limit, "the suspended calls have too many variables");
  }
  const Frame frame{at_, static_cast<std::uint32_t>(storage.size()), bindings_.size(),
                    static_cast<std::uint32_t>(literals_.size())};
  storage.insert(storage.end(), bindings_.values().begin(), bindings_.values().end());
  for (const Literal literal : literals_) storage.push_back(literal.code());
  return frame;
}

void Grounder::restore(const Frame& frame, const std::vector<std::uint32_t>& storage) {
  at_ = frame.progress;
  const auto data = std::span(storage).subspan(frame.data);
  bindings_.restore(data.first(frame.variables));
  literals_.clear();
  for (const std::uint32_t code : data.subspan(frame.variables, frame.literals)) {
    literals_.emplace_back(code / 2, code % 2 != 0);
  }
  meter_.tick((frame.variables + frame.literals) / 64);
}

Grounder::Task& Grounder::push(Step step, std::uint32_t subject) {
  return tasks_.emplace_back(Task{step, subject, 0, save(task_data_)});
}

void Grounder::pop() {
  task_data_.resize(tasks_.back().frame.data);
  tasks_.pop_back();
}

}  // namespace oddsmith::logic
