#include "api/tasks.hpp"

#include "api/job.hpp"
#include "api/optimise.hpp"
#include "api/papers/methods.hpp"
#include "compile/compile.hpp"
#include "compile/general/dot.hpp"
#include "model/simplify.hpp"
#include "read/logic/ground_text.hpp"

namespace oddsmith {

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
    return diagram_dot(compile_diagram(problem, job.tuning().compile, job.limits()), model,
                       job.limits());
  });
}

std::string export_integer_program(const Source& source, const std::string& format,
                                   const Options& options) {
  return within_memory([&] {
    const Job job(options);
    return export_program(job.load({&source, 1}, {}).model,
                          format == "lp" ? ProgramFormat::lp : ProgramFormat::mps, job);
  });
}

}  // namespace oddsmith
