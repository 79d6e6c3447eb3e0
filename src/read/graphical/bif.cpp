#include <fmt/core.h>

#include "read/graphical/builder.hpp"
#include "read/graphical/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::graphical {
namespace {

constexpr Probability not_given = -1;

class BifReader {
 public:
  BifReader(const Source& source, const WarningSink& warn, const Limits& limits)
      : builder_(source, warn), words_(source.text, true), limits_(limits), ticker_(limits) {}

  Network read() && {
    for (std::string_view word; !(word = words_.next()).empty(); ticker_.tick()) {
      if (word == "network") {
        while (next() != "{") ticker_.tick();
        while (next() != "}") words_.skip_statement();
      } else if (word == "variable") {
        read_variable();
      } else if (word == "probability") {
        read_table();
      } else {
        throw unexpected("network, variable or probability", word);
      }
    }
    return std::move(builder_).finish();
  }

 private:
  [[nodiscard]] Error unexpected(std::string_view wanted, std::string_view word) const {
    return builder_.error(words_.line(), fmt::format("expected {}, but found {}; is this BIF?",
                                                     wanted, table::shown(word)));
  }

  std::string_view next() {
    ticker_.tick();
    const std::string_view word = words_.next();
    if (word.empty())
      throw builder_.error(words_.line(), "the file ends inside a block; is it whole?");
    return word;
  }

  void expect(std::string_view wanted) {
    if (const std::string_view word = next(); word != wanted)
      throw unexpected(table::shown(wanted), word);
  }

  void read_variable() {
    Variable variable{std::string(next()), {}, words_.line()};
    expect("{");
    for (std::string_view word; (word = next()) != "}";) {
      if (word == ";") continue;
      if (word == "property") {
        words_.skip_statement();
        continue;
      }
      if (word != "type") throw unexpected("type or property", word);
      expect("discrete");
      expect("[");
      const std::string_view count = next();
      expect("]");
      expect("{");
      while ((word = next()) != "}") variable.states.emplace_back(word);
      if (count == std::to_string(variable.states.size())) continue;
      throw builder_.error(
          words_.line(),
          fmt::format(
              "{} is to have {} states, but {} are listed; put a name with blanks in quotes",
              table::shown(variable.name), table::shown(count), variable.states.size()));
    }
    builder_.add_variable(std::move(variable));
  }

  const std::vector<Probability>& read_numbers(std::size_t count) {
    numbers_.clear();
    const int line = words_.line();
    for (std::string_view word; (word = next()) != ";";)
      numbers_.push_back(builder_.entry(word, words_.line()));
    if (numbers_.size() == count) return numbers_;
    throw builder_.error(
        line,
        fmt::format("expected {} probabilities here, but there are {}; give one for each state",
                    count, numbers_.size()));
  }

  std::size_t read_row_number(const std::vector<std::uint32_t>& scope) {
    std::size_t row = 0;
    for (std::size_t axis = scope.size(); axis-- > 1;) {
      const Variable& parent = builder_.variable(scope[axis]);
      const std::string_view word = next();
      const auto state = std::ranges::find(parent.states, word);
      if (state == parent.states.end())
        throw builder_.error(
            words_.line(),
            fmt::format("expected a state of {}, such as {}, but found {}; check its spelling, and "
                        "the order of the parents",
                        table::shown(parent.name), table::shown(parent.states[0]),
                        table::shown(word)));
      row = row * parent.states.size() + (state - parent.states.begin());
    }
    expect(")");
    return row;
  }

  void read_table() {
    const int line = words_.line();
    expect("(");
    BeliefNetwork::Table own{{builder_.find(next(), line)}, {}};
    for (std::string_view word; (word = next()) != ")";) {
      if (word != "|") own.scope.push_back(builder_.find(word, words_.line()));
    }
    std::reverse(own.scope.begin() + 1, own.scope.end());
    const std::size_t size = builder_.size_of(own.scope, line);
    if (size > 100'000) limits_.reserve(size * sizeof(Probability));
    own.entries.assign(size, not_given);
    const std::size_t states = builder_.variable(own.scope[0]).states.size();
    const auto put = [&](std::size_t entry, Probability value) {
      if (std::exchange(own.entries[entry], value) != not_given)
        throw builder_.error(words_.line(), "this row is given for the second time; keep one");
    };
    std::vector<Probability> usual;
    expect("{");
    for (std::string_view word; (word = next()) != "}";) {
      if (word == "(") {
        std::size_t entry = states * read_row_number(own.scope);
        for (const Probability value : read_numbers(states)) put(entry++, value);
      } else if (word == "table") {  // The variable itself varies slowest.
        read_numbers(size);
        for (std::size_t i = 0; i < size; ++i)
          put(i % (size / states) * states + i / (size / states), numbers_[i]);
      } else if (word == "default") {
        usual = read_numbers(states);
      } else if (word == "property") {
        words_.skip_statement();
      } else {
        throw unexpected("a row in brackets, table or default", word);
      }
    }
    for (std::size_t entry = 0; entry < size; ++entry) {
      if (own.entries[entry] != not_given) continue;
      if (usual.empty())
        throw builder_.error(
            line, "this table lacks a row; give one for each state of the parents, or a default");
      own.entries[entry] = usual[entry % states];
    }
    builder_.add_definition(std::move(own), line);
  }

  Builder builder_;
  Words words_;
  const Limits& limits_;
  Ticker ticker_;
  std::vector<Probability> numbers_;
};

}  // namespace

Network read_bif(const Source& source, const WarningSink& warn, const Limits& limits) {
  return BifReader(source, warn, limits).read();
}

}  // namespace oddsmith::graphical
