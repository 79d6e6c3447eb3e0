#include "solve/job.hpp"

#include "read/graphical/graphical.hpp"
#include "solve/infer/infer.hpp"
#include "solve/methods/methods.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

Limits::Settings limit_settings(const Options& options, std::uint64_t polls) {
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw usage_error("the time limit must be a number of seconds, at least 0");
  }
  if (options.memory_limit == 0U) throw usage_error("the memory limit must be above 0");
  Limits::Settings settings;
  settings.seconds = options.time_limit.value_or(settings.seconds);
  settings.bytes = options.memory_limit.value_or(0);
  settings.interrupt = options.interrupt;
  settings.polls = polls;
  return settings;
}

}  // namespace

Job::Job(const Options& options, std::uint64_t polls)
    : options_(options), tuning_(tune(options)), limits_(limit_settings(options, polls)) {
  if (options.budget.value_or(0) < 0) throw usage_error("the budget must be at least 0");
  if (options.gap && !(*options.gap >= 0 && *options.gap < 1))
    throw usage_error(FLAG("--gap") " takes a share from 0 to below 1, such as 0.01 for 1%");
}

void Job::warn(const Location& where, const std::string& message, const char* severity) const {
  if (options_.on_warning)
    options_.on_warning(diagnostic(where, severity, spelt(message, options_.spell_flag)));
}

logic::Loaded Job::load(std::span<const Source> sources, logic::Request request) const {
  static_cast<void>(find_method(options_.method));
  for (const Source& source : sources) {
    if (graphical::format_of(source.name).empty()) continue;
    throw input_error("ParseError",
                      "this is a graphical model; infer, mpe, map and sample take a Bayesian or "
                      "Markov network, and solve an influence diagram",
                      {source.name, 1, 1});
  }
  request.warn = [this](const Location& where, const std::string& message) {
    warn(where, message);
  };
  request.environment = {
      options_.library_folders, &options_.functions,
      [this](const Model& model) {
        std::vector<double> chances;
        for (const std::optional<Wide>& chance : inference::infer_exactly(model, *this).chances)
          chances.push_back(static_cast<double>(chance.value().value()));
        return chances;
      },
      !request.observed.empty()};
  logic::Loaded loaded = logic::load(sources, request, limits_);
  if (options_.budget) loaded.model.budget = options_.budget;
  return loaded;
}

}  // namespace oddsmith
