#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <exception>

#include "api/tasks.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "report/json.hpp"
#include "report/problog.hpp"
#include "report/table.hpp"
#include "support/output_file.hpp"

namespace oddsmith::cli {
namespace {

enum ExitStatus { answered = 0, bad_input = 1, bad_usage = 2, out_of_limit = 3, our_fault = 70 };

class Runner {
 public:
  int run(const std::vector<std::string>& words) {
    arguments_.json = std::ranges::count(words, "--json") > 0;  // For a usage error.
    guarded([&] {
      arguments_ = parse_arguments(words);
      dispatch();
      // A failure must not replace an earlier output file by a part of a result.
      if (!arguments_.output.empty() && status_ == answered)
        write_file(arguments_.output, collected_);
    });
    return status_;
  }

 private:
  template <class Work>
  void guarded(Work work) {
    try {
      work();
    } catch (const Error& error) {
      fail(error, error.cause() == Error::Cause::input   ? bad_input
                  : error.cause() == Error::Cause::usage ? bad_usage
                                                         : out_of_limit);
    } catch (const std::bad_alloc&) {
      fail(LimitReached(Stop::memory), out_of_limit);
    } catch (const std::exception& fault) {
      const std::string message =
          fmt::format("{}; this is a fault in oddsmith, please report it", fault.what());
      fail(Error(Error::Cause::input, "InternalError", message), our_fault);
    }
  }

  void fail(const Error& error, ExitStatus status) {
    console_.note(error.what());
    if (arguments_.json) std::fputs(report::error_json(error).c_str(), stdout);
    status_ = std::max(status_, status);
  }

  void emit(const std::string& text) {
    if (arguments_.output.empty()) return console_.print(text);
    collected_ += text;
  }

  /// Until the input is read, Ctrl-C ends the process as usual.
  std::vector<Source> read(std::span<const std::string> paths) {
    std::vector<Source> sources;
    for (const std::string& path : paths) sources.push_back(read_source(path));
    console_.attach(arguments_.options, arguments_.quiet);
    return sources;
  }

  void emit_result(const Result& result, const std::string& text) {
    emit(text);
    if (result.status == Status::unknown) status_ = out_of_limit;
  }

  void emit_result(const Result& result) {
    emit_result(result,
                arguments_.json ? report::result_json(result) : report::result_table(result));
  }

  void run_evaluate() {
    const std::vector<Source> sources = read(std::array{arguments_.models[0], arguments_.strategy});
    emit_result(evaluate(sources[0], sources[1], arguments_.options));
  }

  void run_decide() {
    const Decided decided = decide(read(arguments_.models), arguments_.options);
    const Result& result = decided.result;
    if (!result.stopped.empty() && !arguments_.json) {
      console_.note(
          fmt::format("warning: not proved optimal (stopped: {}); the bound on the score is {}",
                      result.stopped, result.bound.value_or(0)));
    }
    emit_result(result,
                arguments_.json ? report::result_json(result) : report::decision_text(decided));
  }

  void infer_one(std::span<const std::string> paths, bool named) {
    if (named && !arguments_.json) {
      emit(fmt::format("{}Results for {}:\n", arguments_.format == "prolog" ? "% " : "",
                       report::printable(paths[0])));
    }
    const std::vector<QueryResult> queries = infer(read(paths), arguments_.options);
    emit(arguments_.json                 ? report::inference_json(queries, named ? paths[0] : "")
         : arguments_.format == "prolog" ? report::inference_facts(queries)
                                         : report::inference_text(queries));
  }

  void run_infer() {
    if (arguments_.combine || arguments_.models.size() == 1)
      return infer_one(arguments_.models, false);
    for (const std::string& path : arguments_.models) {
      if (!Console::interrupted()) guarded([&] { infer_one({&path, 1}, true); });
    }
    if (Console::interrupted()) status_ = std::max(status_, out_of_limit);
  }

  void dispatch() {
    switch (arguments_.command) {
      case Command::solve:
        return emit_result(solve(read(arguments_.models)[0], arguments_.options));
      case Command::evaluate:
        return run_evaluate();
      case Command::infer:
        return run_infer();
      case Command::decide:
        return run_decide();
      case Command::ground:
        return emit_text((arguments_.format == "dot" ? export_dot : ground)(read(arguments_.models),
                                                                            arguments_.options));
      case Command::export_model:
        return emit_text(export_dot(read(arguments_.models), arguments_.options));
      case Command::options:
        return emit(arguments_.json ? report::tunables_json(tunables())
                                    : report::tunables_table(tunables()));
      case Command::help:
        return emit(arguments_.text);
    }
  }

  void emit_text(const std::string& text) {
    emit(arguments_.json ? report::text_json(text) : text);
  }

  Arguments arguments_;
  Console console_;
  std::string collected_;  // For the output file.
  ExitStatus status_ = answered;
};

}  // namespace

int run(const std::vector<std::string>& words) { return Runner().run(words); }

}  // namespace oddsmith::cli
