// The .mdd file, whose layout is in docs/mdd.md.
#include "mdd/files/files.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstdio>
#include <cstring>
#include <map>

#include "mdd/core/layer.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"

namespace oddsmith::mdd {
namespace {

static_assert(std::endian::native == std::endian::little, "the arrays are stored as they are");

constexpr std::uint64_t version = 1;

struct Preface {
  std::uint64_t version;
  std::uint64_t length;  // Of the body.
  std::uint64_t checksum;
};

constexpr std::size_t body_start = signature.size() + sizeof(Preface);

std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = bytes.size();
  for (; !bytes.empty(); bytes.remove_prefix(std::min<std::size_t>(8, bytes.size()))) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), bytes.size() >= 8 ? 8 : bytes.size());
    hash = mix(hash, word);
  }
  return hash;
}

void put_number(std::string& out, std::uint64_t number) {
  out.append(reinterpret_cast<const char*>(&number), sizeof number);
}

template <class Array>
void put_array(std::string& out, const Array& items) {
  put_number(out, items.size());
  out.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0]));
}

bool fits(const Layer& layer, const Column& column) {
  return column.words.empty() || std::ranges::all_of(layer.arcs, [&](Arc arc) {
           return static_cast<std::size_t>(arc.value) < column.words.size();
         });
}

std::string encode(const Mdd& mdd, const std::vector<Column>& columns) {
  std::string out(signature);
  out.reserve(mdd.bytes() + (1U << 16U));
  out.resize(body_start);
  put_number(out, mdd.arity());
  std::map<const Layer*, std::size_t> first_use;
  for (std::size_t position = 0; position < mdd.arity(); ++position) {
    const Layer& layer = layer_of(mdd, position);
    if (!fits(layer, columns[position])) throw usage_error("a column has a value without a word");
    put_array(out, columns[position].name);
    put_number(out, columns[position].words.size());
    for (const std::string& word : columns[position].words) put_array(out, word);
    const auto [use, is_new] = first_use.emplace(&layer, position);
    put_number(out, use->second);
    if (!is_new) continue;
    put_array(out, layer.first);
    put_array(out, layer.arcs);
  }
  const std::string_view body = std::string_view(out).substr(body_start);
  const Preface preface = {version, body.size(), checksum(body)};
  std::memcpy(out.data() + signature.size(), &preface, sizeof preface);
  return out;
}

bool shares_layers(const Mdd& mdd) {
  Layers layers = Internal::layers(mdd);
  sort_distinct(layers);
  return layers.size() < mdd.arity();
}

class Decoder {
 public:
  Decoder(const std::string& path, const Context& context)
      : name_(path == "-" ? "<stdin>" : path), context_(context) {
    InputFile file(path, {name_}, Internal::limits(context));
    read_body(file, read_preface(file));
  }

  Relation decode() && {
    std::vector<Column> columns;
    Draft draft;
    for (std::uint64_t arity = number(); draft.size() < arity;) {
      Internal::limits(context_).check();
      Column& column = columns.emplace_back();
      take(column.name);
      for (std::uint64_t words = number(); words > 0; --words) take(column.words.emplace_back());
      const std::uint64_t use = number();
      if (use > draft.size()) throw damaged("a layer is missing");
      draft.push_back(use < draft.size() ? draft[use] : take_layer());
      if (!fits(*draft.back(), column)) throw damaged("a value has no word");
    }
    if (draft.empty() || !rest_.empty()) throw damaged("it has the wrong number of layers");
    body_ = LargeArray<char>();
    check_links(draft);
    Relation relation{reduce(std::move(draft), {}, context_), std::move(columns)};
    compose_words(relation, context_);
    return relation;
  }

 private:
  [[nodiscard]] Error fault(const std::string& message) const {
    return input_error("FileError", message, {name_});
  }
  [[nodiscard]] Error damaged(std::string_view cause) const {
    return fault(fmt::format("the file is damaged: {}; build or copy it again", cause));
  }
  [[nodiscard]] Error cut(std::size_t bytes) const {
    return fault(
        fmt::format("the file is cut short after {} bytes; build or copy it again", bytes));
  }

  Preface read_preface(InputFile& file) const {
    std::string start(body_start, '\0');
    start.resize(file.read(start));
    if (!start.starts_with(signature.substr(0, start.size()))) {
      if (start.starts_with(signature_start)) throw damaged("its first bytes were changed");
      throw fault("this is not a diagram file; `oddsmith mdd build` makes one from a table");
    }
    if (start.size() < body_start) throw cut(start.size());
    Preface preface{};
    std::memcpy(&preface, start.data() + signature.size(), sizeof preface);
    if (preface.version != version) {
      throw fault(
          fmt::format("the file has format version {}, but this oddsmith reads version {}; "
                      "upgrade oddsmith, or build the file again",
                      preface.version, version));
    }
    return preface;
  }

  /// Grows as the bytes come, since the stated length may be wrong.
  void read_body(InputFile& file, const Preface& preface) {
    while (body_.size() < preface.length) {
      const std::size_t have = body_.size();
      const std::size_t more = std::min<std::size_t>(preface.length - have, have + (1U << 20U));
      Internal::limits(context_).check();
      Internal::limits(context_).reserve(more);
      body_.resize(have + more);
      const std::size_t count = file.read({body_.data() + have, more});
      if (count < more) throw cut(body_start + have + count);
    }
    if (char more = 0; file.read({&more, 1}) > 0) throw damaged("it goes on after its end");
    rest_ = {body_.data(), body_.size()};
    if (checksum(rest_) != preface.checksum) throw damaged("its checksum does not match");
  }

  void copy_out(void* place, std::size_t bytes) {
    if (bytes > rest_.size()) throw damaged("its contents are incomplete");
    if (bytes > 0) std::memcpy(place, rest_.data(), bytes);
    rest_.remove_prefix(bytes);
  }

  std::uint64_t number() {
    std::uint64_t value = 0;
    copy_out(&value, sizeof value);
    return value;
  }

  template <class Array>
  void take(Array& items) {
    const std::uint64_t count = number();
    if (count > rest_.size() / sizeof(items[0])) throw damaged("its contents are incomplete");
    Internal::limits(context_).reserve(count * sizeof(items[0]));
    items.resize(count);
    copy_out(items.data(), count * sizeof(items[0]));
  }

  std::shared_ptr<Layer> take_layer() {
    auto layer = std::make_shared<Layer>();
    layer->deterministic = false;
    take(layer->first);
    take(layer->arcs);
    require_layer_size(std::max(layer->first.size(), layer->arcs.size()));
    if (layer->first.empty() || layer->first[0] != 0 || layer->first.back() != layer->arcs.size() ||
        !std::ranges::is_sorted(layer->first)) {
      throw damaged("a node's arcs lie outside its layer");
    }
    for (Node node = 0; node < layer->nodes(); ++node) {
      if (!std::ranges::is_sorted(layer->out(node), std::less()))
        throw damaged("a node's arcs are out of order");
    }
    return layer;
  }

  void check_links(const Draft& draft) const {
    if (draft[0]->nodes() > 1) throw damaged("it has several roots");
    for (std::size_t position = 0; position < draft.size(); ++position) {
      Internal::limits(context_).check();
      const bool last = position + 1 == draft.size();
      std::vector<char> reached(last ? 1 : draft[position + 1]->nodes());
      for (const Arc arc : draft[position]->arcs) {
        if (arc.target >= reached.size()) throw damaged("an arc leads to no node");
        reached[arc.target] = 1;
      }
      if (!last && std::ranges::count(reached, 0) > 0) throw damaged("no arc leads to a node");
    }
  }

  std::string name_;
  const Context& context_;
  LargeArray<char> body_;
  std::string_view rest_;
};

}  // namespace

void save(const Relation& relation, const std::string& path, const Context& context) {
  const Mdd& mdd = relation.mdd;
  Internal::limits(context).reserve(2 * mdd.bytes());
  const bool renumbers = mdd.deterministic() && !shares_layers(mdd);
  const std::string bytes = encode(renumbers ? renumber(mdd, context) : mdd, columns_of(relation));
  Internal::limits(context).check();
  if (path != "-") return write_file(path, bytes);
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) < bytes.size() ||
      std::fflush(stdout) != 0) {
    throw input_error("FileError", "cannot write to standard output", {});
  }
}

Relation load(const std::string& path, const Context& context) {
  return Decoder(path, context).decode();
}

}  // namespace oddsmith::mdd
