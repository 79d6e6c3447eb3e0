#include <fmt/core.h>

#include "read/graphical/builder.hpp"
#include "read/graphical/words.hpp"
#include "read/table/text.hpp"
#include "read/table/xml.hpp"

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

class BlockReader : table::XmlReader {
 public:
  BlockReader(const std::string& file, const Builder& builder, const Limits& limits)
      : XmlReader(file, "ModelError", true, limits), builder_(builder) {}

  std::vector<Block> read(std::string_view text) && {
    parse(text);
    return std::move(blocks_);
  }

 private:
  void start(std::string_view tag, table::XmlAttributes attributes) override {
    const std::string name = table::folded(tag);
    if (depth_ == 0 && name != "variable" && name != "definition" && name != "probability") return;
    if (depth_ == 1) require_known(name, tag);
    if (++depth_ == 2) blocks_.back().children.push_back({name, line()});
    if (depth_ > 1) return;
    const std::string_view type = attributes.in_any_case("type");
    blocks_.push_back({name, type.empty() ? "nature" : table::folded(type), line()});
  }
  void end(std::string_view /*tag*/) override { depth_ -= depth_ > 0 ? 1 : 0; }
  void characters(std::string_view text) override {
    if (depth_ == 2) blocks_.back().children.back().text += text;
    if (depth_ == 1 && !table::stripped(text).empty()) require_known("", table::stripped(text));
  }

  /// A decision has no table whose size would show that a parent was passed over.
  void require_known(const std::string& name, std::string_view shown) const {
    if (blocks_.back().name == "variable" || name == "for" || name == "given" || name == "table" ||
        name == "property")
      return;
    throw builder_.error(line(), "a definition holds only FOR, GIVEN, TABLE and PROPERTY, not " +
                                     table::shown(shown));
  }

  const Builder& builder_;
  std::vector<Block> blocks_;
  int depth_ = 0;  // Within a block.
};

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
    if (name == "name") variable.name = table::stripped(text);
    if (name == "outcome" || name == "value") variable.states.emplace_back(table::stripped(text));
  }
  if (variable.kind == utility) variable.states = {"0"};
  builder.add_variable(std::move(variable));
}

void add_xml_table(const Block& block, Builder& builder, Ticker& ticker) {
  BeliefNetwork::Table own;
  std::vector<std::uint32_t> children;
  for (const auto& [name, line, text] : block.children) {
    if (name == "for" || name == "given")
      (name == "for" ? children : own.scope).push_back(builder.find(table::stripped(text), line));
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
  const std::vector<Block> blocks = BlockReader(source.name, builder, limits).read(source.text);
  for (const Block& block : blocks) {
    if (block.name == "variable") add_xml_variable(block, builder);
  }
  for (Ticker ticker(limits); const Block& block : blocks) {
    if (block.name != "variable") add_xml_table(block, builder, ticker);
  }
  return std::move(builder).finish();
}

}  // namespace oddsmith::graphical
