#include "read/strategy_file.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string_view>

#include "support/error.hpp"

namespace oddsmith {
namespace {

constexpr std::string_view blanks = " \t\r\n\f\v";

/// Turns offsets into places, going forward only.
class Cursor {
 public:
  explicit Cursor(const Source& source) : text_(source.text), place_{source.name, 1, 1} {}

  const Location& move_to(std::size_t offset) {
    for (; offset_ < std::min(offset, text_.size()); ++offset_) {
      const bool line_end = text_[offset_] == '\n';
      place_.line += line_end ? 1 : 0;
      place_.column = line_end ? 1 : place_.column + 1;
    }
    return place_;
  }

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  Location place_;
};

std::vector<NamedEvent> from_json(const Source& source) {
  Cursor cursor(source);
  const auto wrong = [&](const std::string& cause, std::size_t offset) {
    return input_error("ParseError",
                       cause + "; pass what `oddsmith solve --json` printed, or one atom a line",
                       cursor.move_to(offset));
  };
  nlohmann::json document;
  try {
    document = nlohmann::json::parse(source.text);
  } catch (const nlohmann::json::parse_error& error) {
    throw wrong("this is not valid JSON", error.byte - 1);
  } catch (const nlohmann::json::exception&) {
    throw wrong("this JSON holds a number that is too large", 0);
  }
  const nlohmann::json& atoms = document.is_object() ? document["strategy"] : document;
  const auto is_text = [](const nlohmann::json& atom) { return atom.is_string(); };
  if (!atoms.is_array() || !std::all_of(atoms.begin(), atoms.end(), is_text)) {
    throw wrong("this JSON has no \"strategy\" that is a list of atoms", 0);
  }
  std::vector<NamedEvent> named;
  std::size_t offset = document.is_object() ? source.text.find("\"strategy\"") : 0;
  for (const nlohmann::json& atom : atoms) {
    offset = source.text.find(atom.dump(), offset);
    if (offset != std::string::npos) cursor.move_to(offset);
    named.push_back({atom.get<std::string>(), always, cursor.move_to(0)});
  }
  return named;
}

/// The line up to a `%` that is outside quotes, without a closing full stop.
std::string_view atom_on(std::string_view line) {
  char quote = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (quote == 0 && line[at] == '%')
      line = line.substr(0, at);
    else if (quote != 0 && line[at] == '\\')
      ++at;
    else if (line[at] == quote)
      quote = 0;
    else if (quote == 0 && (line[at] == '\'' || line[at] == '"'))
      quote = line[at];
  }
  line = line.substr(0, line.find_last_not_of(blanks) + 1);
  if (line.ends_with('.')) line.remove_suffix(1);
  return line;
}

}  // namespace

std::vector<NamedEvent> read_strategy(const Source& source) {
  const std::string_view text = source.text;
  std::size_t start = text.find_first_not_of(blanks);
  if (start != std::string_view::npos && (text[start] == '{' || text[start] == '[')) {
    return from_json(source);
  }
  Cursor cursor(source);
  std::vector<NamedEvent> named;
  while (start != std::string_view::npos) {
    const std::size_t end = text.find('\n', start);
    const std::string_view atom = atom_on(text.substr(start, end - start));
    if (!atom.empty()) named.push_back({std::string(atom), always, cursor.move_to(start)});
    start = text.find_first_not_of(blanks, end);
  }
  return named;
}

}  // namespace oddsmith
