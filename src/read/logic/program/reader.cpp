#include "read/logic/program/program.hpp"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "read/logic/builtins/builtins.hpp"
#include "read/logic/program/definitions.hpp"
#include "read/logic/program/evidence_check.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/source.hpp"
#include "support/unicode.hpp"

namespace oddsmith::logic {
namespace {

namespace fs = std::filesystem;

constexpr int max_consult_depth = 100;

fs::path identity(const fs::path& path) {
  std::error_code failed;
  const fs::path full = fs::weakly_canonical(path, failed);
  return failed ? path : full;
}

class Reader {
 public:
  Reader(Program& program, Meter& meter)
      : program_(program),
        terms_(program.terms),
        meter_(meter),
        builder_(program, meter),
        definitions_(program, builder_),
        evidence_(program) {}

  void run(std::span<const Source> sources, bool with_decisions, const DirectiveRunner& prove) {
    sources_ = sources;
    add_functions();
    for (const Source& source : sources) read(source.name, source.text);
    program_.first_library = static_cast<std::uint32_t>(program_.files.size());
    // A library may import more of them, which lengthens the list.
    for (std::size_t done = 0; done < libraries_.size(); ++done) {
      const Library& library = *libraries_[done];
      read("library(" + std::string(library.name) + ")", library.text);
    }
    for (const auto& [goal, place] : std::exchange(goals_, {})) run_goal(goal, place, prove);
    for (const auto& [exports, place] : modules_) require_privacy(exports, place);
    evidence_.finish();
    definitions_.finish(with_decisions);
  }

 private:
  void add_functions() {
    static constexpr Builtin computed{"",      0,   Builtin::Mode::sensitive,
                                      nullptr, ~0U, Builtin::Control::function};
    if (program_.environment.functions == nullptr) return;
    for (const auto& [name, function] : *program_.environment.functions)
      program_.predicates[program_.predicate(terms_.atom(name), function.inputs + 1)].builtin =
          &computed;
  }

  /// As in ProbLog, it runs once all files are read. What it asserts counts once it has ended.
  void run_goal(Term goal, Place place, const DirectiveRunner& prove) {
    const bool may_assert =
        std::ranges::count(libraries_, std::string_view("assert"), &Library::name) > 0;
    if (!may_assert || !prove) refuse_directive(program_, goal, place);
    std::vector<Term> steps;
    if (terms_.ground(goal)) terms_.operands(goal, atoms::comma, steps);
    Bindings bindings(terms_, meter_);
    bindings.reset(terms_.variable_count(goal));
    if (steps.empty()) steps = {bindings.normal(goal)};
    for (const Term step : steps) {
      for (const auto& [term, retracted, where] : prove(step, place)) {
        if (retracted == none) clause(term, where);
        if (retracted != none)
          std::erase(program_.predicates[program_.predicate_of(term)].written, retracted);
      }
    }
    if (!goals_.empty()) refuse_directive(program_, goals_[0].first, place);
  }

  void read(const std::string& name, std::string_view given) {
    std::string text = composed(given);
    if (text.starts_with("#!")) text[0] = '%';
    const auto file = static_cast<std::uint32_t>(program_.files.size());
    program_.files.push_back(name);
    Parser parser(terms_, meter_, Lexer(terms_, text, name, file));
    if (const auto budget = parser.budget()) {
      program_.budget = std::min(*budget, program_.budget.value_or(*budget));
    }
    for (Statement statement; parser.next(statement);) {
      builder_.use_marks(statement.marks);
      if (statement.type == Statement::Type::clause) {
        evidence_.add(statement, parser);
        if (program_.environment.learns) {
          const std::vector<std::string_view> names = parser.variable_names();
          program_.variable_names[{file, statement.place.line, statement.place.column}].assign(
              names.begin(), names.end());
        }
        clause(statement.term, statement.place);
      } else {
        sum(statement);
      }
    }
    builder_.use_marks({});
  }

  void clause(Term term, Place place) {
    if (terms_.is(term, atoms::neck, 2) || terms_.is(term, atoms::arrow, 2)) {
      definitions_.add(terms_.arg(term, 0), terms_.arg(term, 1), place);
    } else if (terms_.is(term, atoms::neck, 1) || terms_.is(term, "?-", 1)) {
      std::vector<Term> goals;
      terms_.operands(terms_.arg(term, 0), atoms::comma, goals);
      std::erase_if(goals, [&](Term goal) { return declares(goal, place); });
      if (goals.empty()) return;
      const auto join = [&](Term rest, Term goal) {
        return terms_.make(atoms::comma, {goal, rest});
      };
      goals_.emplace_back(std::accumulate(goals.rbegin() + 1, goals.rend(), goals.back(), join),
                          place);
    } else {
      definitions_.add(term, atoms::truth, place);
    }
  }

  void sum(const Statement& statement) {
    SumDeclaration declared{{},
                            statement.lower,
                            statement.upper,
                            statement.type == Statement::Type::minimize,
                            statement.place};
    for (const Statement::Element& element : statement.elements) {
      std::vector<Term> arguments = {element.event, element.weight};
      for (const Term each : variables_of(terms_, element.body)) arguments.push_back(each);
      const PredicateId id = program_.hidden_predicate("sum", arguments.size());
      builder_.define(id, terms_.make(program_.predicates[id].name, arguments), element.body,
                      element.place);
      declared.elements.push_back(id);
    }
    if (statement.type == Statement::Type::constraint) {
      program_.constraints.push_back(std::move(declared));
    } else if (program_.objective) {
      program_.fail("GroundingError",
                    "there is already an objective on line " +
                        std::to_string(program_.objective->place.line) +
                        "; put all the elements in one pair of braces",
                    statement.place);
    } else {
      program_.objective = std::move(declared);
    }
  }

  /// Returns false for a goal that is to be proved.
  bool declares(Term goal, Place place) {
    if (terms_.is(goal, atoms::cons, 2)) {
      import_all(goal, place);
    } else if (terms_.is(goal, "consult", 1) || terms_.is(goal, "use_module", 1) ||
               terms_.is(goal, "use_module", 2) || terms_.is(goal, "ensure_loaded", 1)) {
      import_all(terms_.arg(goal, 0), place);
    } else if (terms_.is(goal, "unknown", 1)) {
      program_.unknown_fails = terms_.is(terms_.arg(goal, 0), "fail", 0);
    } else if (terms_.is(goal, "dynamic", 1)) {
      declare(terms_.arg(goal, 0), place);
    } else if (terms_.is(goal, "module", 2)) {
      modules_.emplace_back(terms_.arg(goal, 1), place);
    } else {
      return goal == atoms::truth;
    }
    return true;
  }

  /// All files share their predicates, which must not mix up those that a module keeps to itself.
  void require_privacy(Term exports, Place place) {
    std::vector<Term> shown;
    terms_.items(exports, shown);
    for (PredicateId id = 0; id < program_.predicates.size(); ++id) {
      const Predicate& predicate = program_.predicates[id];
      const auto own = std::ranges::count_if(predicate.written, [&](ClauseId each) {
        return program_.clauses[each].place.file == place.file;
      });
      const Term indicator =
          terms_.make(terms_.atom("/"), {predicate.name, terms_.integer(predicate.arity)});
      if (own == 0 || own == std::ssize(predicate.written) ||
          std::ranges::count(shown, indicator) > 0 || terms_.text(predicate.name) == "query" ||
          terms_.text(predicate.name) == "evidence")
        continue;
      program_.fail("UnsupportedFeature",
                    "another file also defines " + program_.indicator(id) +
                        ", which this module does not export; rename one of them",
                    place);
    }
  }

  void declare(Term indicator, Place place) {
    if (!terms_.is(indicator, "/", 2) || terms_.kind(terms_.arg(indicator, 0)) != Kind::atom ||
        terms_.kind(terms_.arg(indicator, 1)) != Kind::integer) {
      program_.fail("CallModeError", "expected dynamic(name/arity)", place);
    }
    const auto arity = static_cast<std::uint32_t>(terms_.integer_value(terms_.arg(indicator, 1)));
    program_.predicates[program_.predicate(terms_.arg(indicator, 0), arity)].declared = true;
  }

  void import_all(Term names, Place place) {
    std::vector<Term> items;
    if (const Term tail = terms_.items(names, items); tail != atoms::nil) items.push_back(tail);
    for (const Term item : items) {
      if (terms_.is(item, "library", 1)) {
        import_library(brief(terms_, terms_.arg(item, 0)), place);
      } else if (terms_.kind(item) == Kind::atom || terms_.kind(item) == Kind::string) {
        consult(std::string(terms_.text(item)), place);
      } else {
        program_.fail("CallModeError",
                      brief(terms_, item) + " is not a file name; put the name in quotes", place);
      }
    }
  }

  void import_library(const std::string& name, Place place) {
    std::string known;
    for (const Library& library : libraries()) {
      if (library.name == name) {
        if (std::ranges::count(libraries_, &library) == 0) libraries_.push_back(&library);
        return;
      }
      known += (known.empty() ? "" : ", ") + std::string(library.name);
    }
    for (const std::string& folder : program_.environment.library_folders) {
      std::error_code ignored;
      const fs::path path = fs::path(folder) / (name + ".pl");
      if (fs::is_regular_file(path, ignored)) return read_once(path, place);
    }
    program_.fail("UnsupportedFeature",
                  "library(" + name + ") is not supported; the libraries are " + known +
                      ", and the files in a folder that " FLAG("--library-path") " names",
                  place);
  }

  void consult(const std::string& name, Place place) {
    fs::path path = fs::path(program_.files[place.file]).parent_path() / name;
    if (path.extension() == ".py") {
      program_.fail("UnsupportedFeature",
                    "Python modules are not supported; write their predicates as rules or, from "
                    "Python, pass them as functions={...}",
                    place);
    }
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored) && path.extension() != ".pl") path += ".pl";
    if (!fs::is_regular_file(path, ignored)) {
      program_.fail("ProbLogError",
                    "there is no file " + path.string() +
                        "; give its path from the folder of the file that consults it",
                    place);
    }
    read_once(path, place);
  }

  /// Reading a file twice would double its coins.
  void read_once(const fs::path& path, Place place) {
    if (seen_.empty()) {
      for (const Source& source : sources_) seen_.push_back(identity(source.name));
    }
    if (std::ranges::count(seen_, identity(path)) != 0) return;
    seen_.push_back(identity(path));
    if (++depth_ > max_consult_depth) {
      program_.fail(grounding_limit,
                    "files consult each other more than 100 deep; consult them all from one file",
                    place);
    }
    const Source source = read_source(path.string(), meter_.limits());
    read(source.name, source.text);
    --depth_;
  }

  Program& program_;
  Terms& terms_;
  Meter& meter_;
  ClauseBuilder builder_;
  Definitions definitions_;
  EvidenceCheck evidence_;
  std::span<const Source> sources_;
  std::vector<fs::path> seen_;
  std::vector<const Library*> libraries_;
  std::vector<std::pair<Term, Place>> goals_;    // Of directives.
  std::vector<std::pair<Term, Place>> modules_;  // What each exports.
  int depth_ = 0;
};

}  // namespace

void refuse_directive(const Program& program, Term goal, Place place) {
  const std::string text = brief(program.terms, goal);
  if (program.terms.is(goal, "query", 1) || program.terms.is(goal, "evidence", 1) ||
      program.terms.is(goal, "evidence", 2) || program.terms.is(goal, "utility", 2))
    program.fail("UnsupportedFeature", text + " is no directive; write it as a fact, without `:-`",
                 place);
  const bool changes =
      text.find("assert") != std::string::npos || text.find("retract") != std::string::npos;
  program.fail("UnsupportedFeature",
               changes ? "the directive " + text +
                             " needs `:- use_module(library(assert)).`, and only certain goals"
                       : "the directive " + text +
                             " is not supported; `:-` states no constraint, so to rule it out "
                             "write `broken :- " +
                             text +
                             ".` and `evidence(broken, false).` The directives are consult, "
                             "use_module, unknown and dynamic",
               place);
}

void read_program(std::span<const Source> sources, bool with_decisions, Program& program,
                  Meter& meter, const DirectiveRunner& run) {
  Reader(program, meter).run(sources, with_decisions, run);
}

}  // namespace oddsmith::logic
