// The three applications of Guillaume Perez, "Decision diagrams: constraints and algorithms".
#include <iostream>

#include "applications.hpp"

int main(int count, char** words) try {
  const std::map<std::string, void (*)(Arguments&)> applications = {
      {"text", write_text}, {"music", write_music}, {"rock", model_rock}};
  const auto chosen = applications.find(count > 1 ? words[1] : "");
  if (chosen == applications.end()) {
    std::cerr << "usage: mdd_apps text FILE... | music | rock [--FLAG VALUE]...\n"
                 "docs/applications.md lists the flags\n";
    return 2;
  }
  Arguments arguments({words + 2, words + count});
  chosen->second(arguments);
} catch (const std::invalid_argument& error) {
  std::cerr << error.what() << '\n';
  return 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
