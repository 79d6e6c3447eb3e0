#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <fstream>

#include "mdd/files/files.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"
#include "support/hash_index.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {
namespace {

mdd::Context tight_context() {
  Options options;
  options.threads = 1;
  options.time_limit = 0.05;
  options.memory_limit = std::size_t{1} << 30U;
  return mdd::Context(options);
}

/// With a true length and checksum, which no mutation would find.
std::string sealed(const std::string& body) {
  std::array<std::uint64_t, 3> preface{1, body.size(), body.size()};
  for (std::size_t at = 0; at < body.size(); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, &body[at], std::min<std::size_t>(8, body.size() - at));
    preface[2] = mix(preface[2], word);
  }
  return "\x89MDD\r\n\x1A\n" +
         std::string(reinterpret_cast<const char*>(preface.data()), sizeof preface) + body;
}

/// The loader takes a path, so the bytes go to a file in memory.
mdd::Relation load_bytes(const std::string& bytes, const mdd::Context& context) {
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
  std::ofstream(path, std::ios::binary) << bytes;
  return mdd::load(path, context);
}

}  // namespace

void try_table(const Source& source, const Limits& limits) {
  for (table::Reader rows(source, limits, source.text.size() % 2 == 0); rows.next();) {
    for (const std::string_view cell : rows.cells())
      static_cast<void>(table::parse_number(cell, table::evident_mark(cell)));
  }
  const mdd::Context context = tight_context();
  const auto ignore = [](const auto&...) {};
  may_refuse([&] { return mdd::read_csv(source, mdd::Header::guess, ignore, context); });
  mdd::Relation known = mdd::read_csv({"known", "a,b\nb,1\n"}, mdd::Header::absent, {}, context);
  may_refuse([&] { return mdd::read_weights(source, known, ignore, context); });
  static_cast<void>(mdd::read_chain(source, known, ignore, context));
}

void try_diagram(const std::string& body) {
  const mdd::Context context = tight_context();
  may_refuse([&] { return load_bytes(body, context); });
  const mdd::Relation relation = load_bytes(sealed(body), context);
  static_cast<void>(mdd::count(relation.mdd, context));
  static_cast<void>(mdd::to_dot(relation, context));
}

}  // namespace oddsmith::fuzz
