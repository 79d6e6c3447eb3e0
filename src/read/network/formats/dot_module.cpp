#include "read/network/formats/dot_module.hpp"

#include <graphviz/cgraph.h>

#include <algorithm>
#include <csetjmp>
#include <exception>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "support/module.hpp"

// Present only under the leak checker, which is not to count what cgraph loses on an error.
extern "C" __attribute__((weak, visibility("default"))) void __lsan_disable();
extern "C" __attribute__((weak, visibility("default"))) void __lsan_enable();

namespace oddsmith::network::dot {
namespace {

constexpr std::size_t max_edges_a_statement = 1'000'000;
constexpr std::size_t max_token_bytes = 1U << 17U;

/// One reading. cgraph keeps its state in globals, and tells its callbacks little, so they find
/// this through `current`. It keeps no lines either: those are known from what it has been fed.
class Reading {
 public:
  Reading(std::string_view text, const std::function<void()>& poll) : text_(text), poll_(poll) {
    current = this;
    if (__lsan_disable != nullptr) __lsan_disable();
    input_.afread = [](void*, char* buffer, int size) { return current->feed(buffer, size); };
    ids_.idregister = [](void*, int kind, void* object) { current->note(kind, object); };
    agseterr(AGWARN);
    agreadline(1);
    former_handler_ = agseterrf([](char* message) { return current->complain(message); });
  }
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;
  ~Reading() {
    agseterrf(former_handler_);
    current = nullptr;
    if (__lsan_enable != nullptr) __lsan_enable();
  }

  void read(Parsed& parsed) {
    const Owned graph(next(), &agclose);
    int second_line = 0;
    if (graph) {
      const Owned second(next(), &agclose);
      if (second) second_line = graph_line_;
    }
    const std::string complaint = complaint_;
    const int last_line = line_at(at_ > 0 ? at_ - 1 : 0);
    reset_lexer();
    if (failure_) std::rethrow_exception(failure_);
    if (is_abandoned_) {
      parsed.fault = "this statement makes more than the limit of 1,000,000 edges; split it";
      parsed.fault_line = arrow_line_;
    } else if (is_too_long_) {
      parsed.fault =
          "this name, value or comment is over the limit of 128 KiB; shorten or close it";
      parsed.fault_line = last_line;
    } else if (!complaint.empty()) {
      parsed.fault = "this is not valid DOT (" + complaint +
                     "); mend it here, and put quotes around any name that is not a plain word";
      parsed.fault_line = complaint_line_;
    } else if (second_line > 0) {
      parsed.fault = "the file holds a second graph; save each in a file of its own";
      parsed.fault_line = second_line;
    } else if (!graph) {
      parsed.fault = "expected a graph such as digraph { a -> b }";
      parsed.fault_line = last_line;
    } else {
      copy(graph.get(), parsed);
    }
  }

 private:
  using Owned = std::unique_ptr<Agraph_t, int (*)(Agraph_t*)>;

  Agraph_t* next() {
    if (setjmp(escape_) == 0) return agread(this, &discipline_);
    is_abandoned_ = true;
    return nullptr;
  }

  /// The lexer keeps what it has not used, and stays within a string or comment that was not
  /// closed. One of these texts closes each, and all end in an error, which empties it.
  void reset_lexer() {
    is_resetting_ = true;
    const int line = complaint_line_;
    for (int tries = 0; tries < 10'000; ++tries) {
      if (accepts("graph{}")) break;
      static_cast<void>(accepts("*/ \" " + std::string(1000, '>')));
    }
    static_cast<void>(accepts(""));
    complaint_line_ = line;
  }

  bool accepts(const std::string& text) {
    text_ = text;
    at_ = counted_ = 0;
    const bool accepted = Owned(next(), &agclose) != nullptr;
    text_ = {};
    at_ = counted_ = 0;
    return accepted;
  }

  template <class Work>
  void guarded(Work work) noexcept {
    try {
      if (!failure_ && !is_resetting_) work();
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  int line_at(std::size_t position) {
    for (; counted_ < position; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  /// A piece ends with its line or within an arrow, so that the last arrow that was fed is that of
  /// the edge being made. The lexer copies an open token for each piece, so long ones get more.
  int feed(char* buffer, int size) {
    guarded(poll_);
    open_bytes_ = buffer == fed_end_ ? open_bytes_ + fed_bytes_ : 0;
    is_too_long_ |= open_bytes_ > max_token_bytes;
    if ((failure_ || is_too_long_) && !is_resetting_) return 0;
    std::string_view piece = text_.substr(at_, size);
    if (open_bytes_ < 256)
      piece = piece.substr(0, std::min(piece.find_first_of("-\n"), piece.size()) + 1);
    if (!is_resetting_ && !piece.empty()) {
      line_at(at_);
      if (at_ > 0 && text_[at_ - 1] == '-' && (piece[0] == '>' || piece[0] == '-'))
        arrow_line_ = line_;
    }
    fed_bytes_ = piece.copy(buffer, piece.size());
    fed_end_ = buffer + fed_bytes_;
    at_ += fed_bytes_;
    new_edges_ = 0;
    return static_cast<int>(piece.size());
  }

  void note(int kind, void* object) {
    guarded([&] {
      if (kind == AGRAPH && agroot(object) == object) graph_line_ = line_;
      if (kind == AGNODE) nodes_.emplace_back(static_cast<Agnode_t*>(object), line_);
      if (kind == AGEDGE) edges_.emplace_back(static_cast<Agedge_t*>(object), arrow_line_);
    });
    // Nothing else ends the loop over all pairs of two subgraphs. The graph is lost.
    if (kind == AGEDGE && ++new_edges_ > max_edges_a_statement) std::longjmp(escape_, 1);
  }

  /// A warning counts too: it says that a name such as 1a has been taken for two.
  int complain(std::string_view message) {
    guarded([&] {
      if (!complaint_.empty() || message.find("syntax") == std::string_view::npos) {
        if (complaint_.empty() && message.size() > 10) complaint_ = "it is nested too deeply";
        return;
      }
      complaint_line_ = line_;
      const std::size_t quote = message.find('\'');
      if (message.find("scanning") != std::string_view::npos) {
        complaint_ = "a quote, a comment or an HTML label is not closed";
      } else if (quote == std::string_view::npos) {
        complaint_ = "it ends too early";
      } else {
        const std::string_view token = message.substr(quote + 1);
        complaint_ = "near '";
        for (const char each : token.substr(0, std::min<std::size_t>(token.find('\''), 40)))
          complaint_ += each >= ' ' && each < 0x7F ? each : '?';
        complaint_ += "'";
      }
    });
    return 0;
  }

  static std::vector<Agsym_t*> attributes(Agraph_t* graph, int kind,
                                          std::vector<std::string>& names) {
    std::vector<Agsym_t*> all;
    for (Agsym_t* each = nullptr; (each = agnxtattr(graph, kind, each)) != nullptr;)
      all.push_back(each);
    std::ranges::sort(all, {}, &Agsym_t::id);
    for (const Agsym_t* each : all) names.emplace_back(each->name);
    return all;
  }

  Values values_of(void* object, const std::vector<Agsym_t*>& symbols) const {
    poll_();
    Values values;
    for (std::uint32_t i = 0; i < symbols.size(); ++i) {
      const char* text = agxget(object, symbols[i]);
      if (text != nullptr && *text != '\0') values.emplace_back(i, text);
    }
    return values;
  }

  void copy(Agraph_t* graph, Parsed& parsed) const {
    parsed.directed = agisdirected(graph) != 0;
    const std::vector<Agsym_t*> of_nodes = attributes(graph, AGNODE, parsed.node_attributes);
    const std::vector<Agsym_t*> of_edges = attributes(graph, AGEDGE, parsed.edge_attributes);
    std::unordered_map<Agnode_t*, std::uint32_t> position;
    for (const auto& [node, line] : nodes_) {
      position.emplace(node, parsed.nodes.size());
      const char* name = agnameof(node);
      parsed.nodes.push_back({name != nullptr ? name : "", line, values_of(node, of_nodes)});
    }
    for (const auto& [edge, line] : edges_) {
      parsed.edges.push_back(
          {position.at(agtail(edge)), position.at(aghead(edge)), line, values_of(edge, of_edges)});
    }
  }

  static inline Reading* current = nullptr;
  // A graph that was abandoned still points to these.
  static inline Agiodisc_t input_ = AgIoDisc;
  static inline Agiddisc_t ids_ = AgIdDisc;
  static inline Agdisc_t discipline_ = [] {
    Agdisc_t discipline = AgDefaultDisc;
    discipline.id = &ids_;
    discipline.io = &input_;
    return discipline;
  }();

  std::string_view text_;
  const std::function<void()>& poll_;
  agusererrf former_handler_;
  std::jmp_buf escape_{};
  std::exception_ptr failure_;
  std::size_t at_ = 0;
  std::size_t counted_ = 0;        // How far `line_` has been counted.
  const char* fed_end_ = nullptr;  // The next piece goes there only if a token is still open.
  std::size_t fed_bytes_ = 0;
  std::size_t open_bytes_ = 0;  // At most that token's length.
  std::size_t new_edges_ = 0;
  int line_ = 1;
  int arrow_line_ = 1;
  int graph_line_ = 1;
  int complaint_line_ = 1;
  std::string complaint_;
  bool is_too_long_ = false;
  bool is_abandoned_ = false;
  bool is_resetting_ = false;
  std::vector<std::pair<Agnode_t*, int>> nodes_;
  std::vector<std::pair<Agedge_t*, int>> edges_;
};

}  // namespace

ODDSMITH_MODULE_ENTRY void oddsmith_parse_dot(std::string_view text,
                                              const std::function<void()>& poll, Parsed& parsed) {
  static std::mutex turn;
  const std::lock_guard lock(turn);
  Reading(text, poll).read(parsed);
}

}  // namespace oddsmith::network::dot
