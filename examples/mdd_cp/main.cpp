// The three applications of Guillaume Perez, "Decision diagrams: constraints and algorithms".
#include <iostream>

#include "applications.hpp"

namespace {

struct Application {
  std::string_view name;
  std::string_view usage;
  void (*run)(Arguments&);
};

constexpr std::array<Application, 3> applications = {
    {{"text", "FILE... [FLAGS]: sentences that never copy the files; - is standard input",
      write_text},
     {"music", "[FLAGS]: new MIDI pieces from the chunks of a recording", write_music},
     {"rock", "[FLAGS]: columns of rock that explain a seismic sample", model_rock}}};

}  // namespace

int main(int count, char** words) try {
  const std::span<char*> given(words + 1, words + count);
  const std::string_view name = given.empty() ? "" : given[0];
  const bool known = std::ranges::count(applications, name, &Application::name) > 0;
  if (!known && !Arguments::asks_for_help(given))
    throw std::invalid_argument(
        "usage: mdd_apps text FILE... | music | rock; --help lists the flags");
  for (const Application& application : applications) {
    if (known && application.name != name) continue;
    try {
      Arguments arguments(given.subspan(known ? 1 : 0));
      application.run(arguments);
    } catch (const Help& help) {
      fmt::print("mdd_apps {} {}\n{}\n", application.name, application.usage, help.what());
    }
  }
} catch (const std::invalid_argument& error) {
  std::cerr << error.what() << '\n';
  return 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
