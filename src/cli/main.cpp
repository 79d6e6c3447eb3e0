#include <algorithm>
#include <cstdio>
#include <exception>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "oddsmith/oddsmith.hpp"
#include "report/json.hpp"
#include "report/table.hpp"

namespace oddsmith::cli {
namespace {

enum ExitStatus { answered = 0, bad_input = 1, bad_usage = 2, out_of_limit = 3, our_fault = 70 };

ExitStatus run(Arguments arguments, Console& console) {
  std::vector<Source> programs;
  for (const std::string& path : arguments.models) programs.push_back(read_source(path));
  const Source strategy =
      arguments.command == Command::evaluate ? read_source(arguments.strategy) : Source{};
  console.attach(arguments.options, arguments.quiet);
  const auto show = [&](const Result& result) {
    console.print(arguments.json ? report::result_json(result) : report::result_table(result));
    return result.status == Status::unknown ? out_of_limit : answered;
  };
  switch (arguments.command) {
    case Command::solve:
      return show(solve(programs[0], arguments.options));
    case Command::evaluate:
      return show(evaluate(programs[0], strategy, arguments.options));
    case Command::options:
      console.print(arguments.json ? report::tunables_json(tunables())
                                   : report::tunables_table(tunables()));
      break;
    case Command::help:
      console.print(arguments.text);
      break;
  }
  return answered;
}

ExitStatus run_and_report(const std::vector<std::string>& words) {
  Console console;
  const auto fail = [&](const Error& error, ExitStatus status) {
    console.note(error.what());
    if (std::ranges::count(words, "--json") > 0)
      std::fputs(report::error_json(error).c_str(), stdout);
    return status;
  };
  try {
    return run(parse_arguments(words), console);
  } catch (const Error& error) {
    if (error.cause() == Error::Cause::input) return fail(error, bad_input);
    return fail(error, error.cause() == Error::Cause::usage ? bad_usage : out_of_limit);
  } catch (const std::bad_alloc&) {
    return fail(LimitReached(Stop::memory), out_of_limit);
  } catch (const std::exception& fault) {
    const std::string message =
        std::string(fault.what()) + "; this is a fault in oddsmith, please report it";
    return fail(Error(Error::Cause::input, "InternalError", message), our_fault);
  }
}

}  // namespace
}  // namespace oddsmith::cli

int main(int argc, char** argv) { return oddsmith::cli::run_and_report({argv + 1, argv + argc}); }
