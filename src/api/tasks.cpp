#include "api/tasks.hpp"

#include "compile/compile.hpp"
#include "compile/general/event_diagram.hpp"
#include "methods/reference/mip/program.hpp"
#include "model/simplify.hpp"
#include "read/graphical/graphical.hpp"
#include "read/logic/load.hpp"
#include "read/table/text.hpp"
#include "solve/job.hpp"
#include "solve/methods/pipeline.hpp"
#include "solve/solve.hpp"
#include "support/source.hpp"

namespace oddsmith {

Source read_model(const std::string& path, const Limits& limits) {
  return graphical::format_of(path).empty() ? read_source(path, limits)
                                            : table::read_text(path, limits);
}

Decided decide(std::span<const Source> sources, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    logic::Request request;
    request.task = logic::Task::decide;
    Model model = job.load(sources, request).model;
    if (!model.objective) {
      job.warn({model.name, 1, 1}, "there are no utilities, so every strategy scores 0");
      model.objective.emplace();
    }
    return Decided{optimise(model, job), model.decision_names};
  });
}

std::string ground(std::span<const Source> sources, const Options& options) {
  logic::Request request;
  request.every_decision = true;
  return within_memory(
      [&] { return logic::ground_text(Job(options).load(sources, request).model); });
}

std::string export_dot(std::span<const Source> sources, const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const Model model = simplify(job.load(sources, {}).model, job.limits());
    std::vector<Literal> events;
    for (const NamedEvent& query : model.queries) events.push_back(query.event);
    const GeneralProblem problem(model, events, job.limits());
    return diagram_dot(*compile_diagram(problem, job.tuning().compile, job.limits()), model,
                       job.limits());
  });
}

std::string export_integer_program(const Source& source, const std::string& format,
                                   const Options& options) {
  return within_memory([&] {
    const Job job(options);
    const Model model = job.load({&source, 1}, {}).model;
    Workspace space(Problem(model, job.limits()), job, job.limits());
    mip::Program program = integer_program(
        space.problem(), *compile_pipeline(space, false, job.limits()), job.limits());
    if (model.minimize) {
      program.maximize = false;
      program.constant = -program.constant;
      for (mip::Term& term : program.objective) term.coefficient = -term.coefficient;
    }
    return (format == "lp" ? mip::lp_text : mip::mps_text)(program, job.limits());
  });
}

}  // namespace oddsmith
