#include <expat.h>
#include <fmt/core.h>

#include <memory>

#include "read/graphical/builder.hpp"
#include "read/graphical/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::graphical {
namespace {

/// A variable or a table, with the texts of its children. Names are in lower case.
struct Block {
  std::string name;
  std::string type;
  int line;
  struct Child {
    std::string name;
    int line;
    std::string text = {};
  };
  std::vector<Child> children = {};
};

class BlockParser {
 public:
  std::vector<Block> parse(std::string_view text, const Builder& builder, const Limits& limits) && {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](BlockParser& own) { own.start(table::folded(name), attributes); });
        },
        [](void* self, const char*) {
          guarded(self, [](BlockParser& own) { own.depth_ -= own.depth_ > 0 ? 1 : 0; });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* part, int size) {
      guarded(self, [&](BlockParser& own) {
        if (own.depth_ == 2) own.blocks_.back().children.back().text.append(part, size);
      });
    });
    do {
      limits.check();
      const std::string_view part = text.substr(0, 1U << 20U);
      text.remove_prefix(part.size());
      if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), text.empty()) ==
          XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      throw builder.error(line(),
                          fmt::format("this is not well-formed XML ({}); check that the file is "
                                      "whole, and write < as &lt; and & as &amp; in names",
                                      XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    } while (!text.empty());
    return std::move(blocks_);
  }

 private:
  /// No exception may pass through Expat.
  template <class Work>
  static void guarded(void* self, Work work) {
    auto& own = *static_cast<BlockParser*>(self);
    try {
      if (!own.failure_) work(own);
    } catch (...) {
      own.failure_ = std::current_exception();
      XML_StopParser(own.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] int line() const {
    return static_cast<int>(XML_GetCurrentLineNumber(parser_.get()));
  }

  void start(const std::string& name, const char** attributes) {
    if (depth_ == 0 && name != "variable" && name != "definition" && name != "probability") return;
    if (++depth_ == 2) blocks_.back().children.push_back({name, line()});
    if (depth_ > 1) return;
    blocks_.push_back({name, "nature", line()});
    for (; *attributes != nullptr; attributes += 2) {
      if (table::folded(attributes[0]) == "type")
        blocks_.back().type = table::folded(attributes[1]);
    }
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  &XML_ParserFree};
  std::exception_ptr failure_;
  std::vector<Block> blocks_;
  int depth_ = 0;  // Within a block.
};

std::string stripped(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\n\r");
  return first == std::string::npos
             ? ""
             : text.substr(first, text.find_last_not_of(" \t\n\r") + 1 - first);
}

void add_xml_variable(const Block& block, Builder& builder) {
  using enum Variable::Kind;
  Variable variable{"",
                    {},
                    block.line,
                    block.type == "decision"  ? decision
                    : block.type == "utility" ? utility
                                              : chance};
  if (variable.kind == chance && block.type != "nature" && block.type != "chance" &&
      block.type != "discrete")
    throw builder.error(block.line, "a variable's type is nature, decision or utility, not " +
                                        table::shown(block.type));
  for (const auto& [name, line, text] : block.children) {
    if (name == "name") variable.name = stripped(text);
    if (name == "outcome" || name == "value") variable.states.push_back(stripped(text));
  }
  if (variable.kind == utility) variable.states = {"0"};
  builder.add_variable(std::move(variable));
}

void add_xml_table(const Block& block, Builder& builder, Ticker& ticker) {
  BeliefNetwork::Table own;
  std::vector<std::uint32_t> children;
  for (const auto& [name, line, text] : block.children) {
    if (name == "for" || name == "given")
      (name == "for" ? children : own.scope).push_back(builder.find(stripped(text), line));
  }
  if (children.size() != 1)
    throw builder.error(block.line, "a table needs one FOR, with the name of its variable");
  const Variable& variable = builder.variable(children[0]);
  for (const auto& [name, line, text] : block.children) {
    Words words(text, true, line);
    for (std::string_view word; name == "table" && !(word = words.next()).empty(); ticker.tick())
      own.entries.push_back(
          builder.entry(word, words.line(), variable.kind == Variable::Kind::utility));
  }
  own.scope.push_back(children[0]);
  std::ranges::reverse(own.scope);
  // A table for a decision is a policy that an editor has saved, and no part of the problem.
  const std::size_t size = builder.size_of(own.scope, block.line);
  if (size != own.entries.size() && variable.kind != Variable::Kind::decision) {
    throw builder.error(
        block.line,
        fmt::format(
            "the table of {} needs {} numbers, but has {}; check its parents and their states",
            table::shown(variable.name), size, own.entries.size()));
  }
  builder.add_definition(std::move(own), block.line);
}

}  // namespace

Network read_bifxml(const Source& source, const WarningSink& warn, const Limits& limits) {
  Builder builder(source, warn);
  const std::vector<Block> blocks = BlockParser().parse(source.text, builder, limits);
  for (const Block& block : blocks) {
    if (block.name == "variable") add_xml_variable(block, builder);
  }
  for (Ticker ticker(limits); const Block& block : blocks) {
    if (block.name != "variable") add_xml_table(block, builder, ticker);
  }
  return std::move(builder).finish();
}

}  // namespace oddsmith::graphical
