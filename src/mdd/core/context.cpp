#include <fmt/core.h>

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {

struct Context::State {
  State(const Limits::Settings& settings, std::size_t threads)
      : limits(settings), workers(threads) {}

  // A default context is made for every call that is given none, so it starts only when used.
  static State& of(const Context& context) {
    if (!context.state_) context.state_ = std::make_unique<State>(Limits::Settings(), 0);
    return *context.state_;
  }

  Limits limits;
  Workers workers;
};

Context::Context() = default;
Context::~Context() = default;

Context::Context(const Options& options) {
  Limits::Settings settings{.bytes = options.memory_limit.value_or(0),
                            .interrupt = options.interrupt};
  settings.seconds = options.time_limit.value_or(settings.seconds);
  if (!(settings.seconds >= 0) || options.memory_limit == 0U) {
    throw usage_error("the time limit must be at least 0, and the memory limit above 0");
  }
  state_ = std::make_unique<State>(settings, options.threads);
}

const Limits& Internal::limits(const Context& context) {
  return Context::State::of(context).limits;
}

Workers& Internal::workers(const Context& context) { return Context::State::of(context).workers; }

void require_layer_size(std::size_t count) {
  if (count < (std::size_t{1} << 31U) - 1) return;
  throw Error(Error::Cause::limit, "SizeLimit",
              "a layer would have 2^31 nodes or arcs; reorder the variables or relax the diagram");
}

void require_arity(std::size_t found, std::size_t expected) {
  if (found == expected) return;
  throw usage_error(fmt::format("expected {} variables, found {}", expected, found));
}

}  // namespace oddsmith::mdd
