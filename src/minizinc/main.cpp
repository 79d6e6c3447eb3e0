// fzn-oddsmith: Gecode's FlatZinc interpreter, with our constraints.
#include <fstream>
#include <future>
#include <iostream>

#include "minizinc/model.hpp"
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

  /// Unless the flag has set it.
  void choose_copy_distance(FlatModel& model) {
    if (c_d() == 0) _c_d.value(model.is_cheap_to_copy() ? 1 : Gecode::Search::Config::c_d);
  }

  /// Leaves the search what remains of the time limit.
  void spend(double milliseconds) {
    if (time() > 0) _time.value(static_cast<unsigned>(std::max(1.0, time() - milliseconds)));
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

/// Ends the process without an answer if it outlives the time limit. Neither Gecode's parser nor
/// its posting functions can be told to stop.
class Deadline {
 public:
  /// 0 is no limit.
  Deadline(unsigned milliseconds, std::ostream& out) {
    if (milliseconds == 0) return;
    watch_ = std::async(std::launch::async, [milliseconds, &out, met = met_.get_future()] {
      if (met.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready)
        return;
      std::_Exit(out << "=====UNKNOWN=====\n" << std::flush ? 0 : 1);
    });
  }

 private:
  std::future<void> watch_;
  std::promise<void> met_;  // Its end wakes the watch, whose own end then waits for it.
};

int run(int count, char** words) {
  Gecode::Support::Timer clock;
  clock.start();
  Flags flags;
  flags.parse(count, words);
  if (count != 2) {
    std::cerr << "usage: fzn-oddsmith [FLAGS] FILE.fzn; -help lists the flags\n";
    return 2;
  }
  const std::string path = words[1];
  std::ofstream file;
  if (flags.output() != nullptr) file.open(flags.output());
  std::ostream& out = flags.output() != nullptr ? file : std::cout;
  auto deadline = std::make_unique<Deadline>(flags.time(), out);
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
  deadline.reset();
  flags.spend(clock.stop());
  if (out) model->run(out, printer, flags, clock);
  if (!out.flush()) throw std::runtime_error("the solutions could not be written");
  return 0;
}

}  // namespace
}  // namespace oddsmith::minizinc

int main(int count, char** words) {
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
