// fzn-oddsmith: Gecode's FlatZinc interpreter, with our constraints.
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "minizinc/model.hpp"
#include "minizinc/watchdog.hpp"
#include "oddsmith/gecode.hpp"

namespace oddsmith::minizinc {
namespace {

/// A flag that takes the name of one of an enumeration's values. The first is the default.
template <class Enum>
class Choice : public Gecode::Driver::StringOption {
 public:
  Choice(const char* flag, const char* help,
         std::initializer_list<std::pair<Enum, const char*>> names)
      : StringOption(flag, help, static_cast<int>(names.begin()->first)) {
    for (const auto& [meaning, name] : names) add(static_cast<int>(meaning), name);
  }
  [[nodiscard]] Enum chosen() const { return static_cast<Enum>(value()); }
};

class Flags : public Gecode::FlatZinc::FlatZincOptions {
 public:
  Flags() : FlatZincOptions("fzn-oddsmith") {
    add(table_);
    add(regular_);
    add(cost_);
    add(soft_);
    add(allen_);
    _c_d.value(0);
  }

  /// Gecode's parallel search counts a worker as busy only after it has stolen a subtree. It can
  /// end in between, and then reports as complete a search that is not.
  void keep_to_one_thread() { _threads.value(1); }

  /// Unless the flag has set it.
  void choose_copy_distance(FlatModel& model) {
    if (c_d() == 0) _c_d.value(model.is_cheap_to_copy() ? 1 : Gecode::Search::Config::c_d);
  }

  [[nodiscard]] Methods methods() const {
    return {table_.chosen(), regular_.chosen(), cost_.chosen(), soft_.chosen(), allen_.chosen()};
  }

 private:
  using Cost = gecode::CostMethod;
  using Soft = gecode::SoftMethod;
  using Allen = gecode::AllenModel;

  Choice<Engine> table_{"table",
                        "propagator for table",
                        {{Engine::automatic, "auto"},
                         {Engine::gecode, "gecode"},
                         {Engine::gac4r, "gac4r"},
                         {Engine::mdd4r, "mdd4r"}}};
  Choice<Engine> regular_{
      "regular",
      "propagator for regular",
      {{Engine::automatic, "auto"}, {Engine::gecode, "gecode"}, {Engine::mdd4r, "mdd4r"}}};
  Choice<Cost> cost_{
      "cost",
      "method for cost_mdd, cost_regular and dispersion",
      {{Cost::automatic, "auto"}, {Cost::bounds, "bounds"}, {Cost::intersection, "intersection"}}};
  Choice<Soft> soft_{"soft",
                     "method for the soft constraints",
                     {{Soft::automatic, "auto"},
                      {Soft::shortest_path, "shortest-path"},
                      {Soft::cost, "cost"},
                      {Soft::intersection, "intersection"}}};
  Choice<Allen> allen_{
      "allen", "model of allen", {{Allen::diagram, "diagram"}, {Allen::scheduling, "scheduling"}}};
};

/// Solutions are written as they are found, so an earlier file is lost from the start.
std::ofstream open_output(const std::string& path, const std::string& input) {
  namespace fs = std::filesystem;
  std::error_code absent;
  if (input != "-" && !fs::exists(input, absent))
    throw std::runtime_error("there is no file " + input + "; check the path");
  if (fs::is_regular_file(path, absent) &&
      fs::equivalent(path, input == "-" ? "/dev/stdin" : input, absent)) {
    throw std::runtime_error("writing " + path + " would replace an input; give -o another name");
  }
  std::ofstream file(path);
  if (!file) {
    throw std::runtime_error("cannot write to " + path + " (" + std::strerror(errno) +
                             "); give -o another name");
  }
  return file;
}

void print_statistics(std::ostream& out, const TableCounts& tables) {
  if (tables.gecode + tables.gac4r + tables.mdd4r == 0) return;
  out << "%%%mzn-stat: gecodeTables=" << tables.gecode << '\n'
      << "%%%mzn-stat: gac4rTables=" << tables.gac4r << '\n'
      << "%%%mzn-stat: mdd4rTables=" << tables.mdd4r << '\n'
      << "%%%mzn-stat-end\n"
      << std::flush;
}

int run(int count, char** words) {
  Gecode::Support::Timer clock;
  clock.start();
  Flags flags;
  flags.parse(count, words);
  flags.keep_to_one_thread();
  if (count != 2) {
    std::cerr << "usage: fzn-oddsmith [FLAGS] FILE.fzn; -help lists the flags\n";
    return 2;
  }
  const std::string path = words[1];
  std::ofstream file =
      flags.output() != nullptr ? open_output(flags.output(), path) : std::ofstream();
  Transcript transcript(flags.output() != nullptr ? file : std::cout);
  const Watchdog watchdog(flags.time(), flags.interrupt(), transcript);
  register_constraints();
  Gecode::Rnd random(flags.seed());
  Gecode::FlatZinc::Printer printer;
  const auto model = std::make_unique<FlatModel>(random, flags.methods());
  if ((path == "-" ? parse(std::cin, printer, std::cerr, model.get(), random)
                   : parse(path, printer, std::cerr, model.get(), random)) == nullptr)
    return 1;
  model->diagrams.clear();
  model->tables.clear();
  flags.choose_copy_distance(*model);
  if (model->solveAnnotations() == nullptr) {
    for (const auto& [decisions, expectation] : model->expectations)
      gecode::branch_on_derivatives(*model, decisions, expectation);
  }
  model->createBranchers(printer, model->solveAnnotations(), flags, false, std::cerr);
  model->shrinkArrays(printer);
  if (model->method() != FlatModel::SAT && !flags.allSolutions() && flags.solutions() <= 0) {
    flags.allSolutions(true);  // Gecode would keep the best to itself until its search returns.
    transcript.keep_only_last();
  }
  std::ostream out(&transcript);
  out.exceptions(std::ios::badbit);
  model->run(out, printer, flags, clock);
  if (flags.mode() == Gecode::SM_STAT) print_statistics(out, model->table_counts);
  if (!transcript.close()) throw Unwritten();
  return 0;
}

}  // namespace
}  // namespace oddsmith::minizinc

int main(int count, char** words) {
  // A closed pipe or a full disk is then a failed write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return oddsmith::minizinc::run(count, words);
  } catch (const Gecode::FlatZinc::Error& error) {
    std::cerr << "Error: " << error.toString() << '\n';
  } catch (const Gecode::FlatZinc::AST::TypeError& error) {
    std::cerr << "Error: " << error.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
  }
  return 1;
}
