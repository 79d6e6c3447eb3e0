#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

#include "oddsmith/error.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/memory.hpp"
#include "support/random.hpp"
#include "support/source.hpp"
#include "support/wide.hpp"
#include "support/workers.hpp"

namespace oddsmith {
namespace {

TEST(Wide, AgreesWithLongDoubleFarBelowTheRangeOfDouble) {
  Random random(1);
  for (int round = 0; round < 20'000; ++round) {
    const int exponent = static_cast<int>(random.below(6000));
    const int apart = static_cast<int>(random.below(round % 2 == 0 ? 8 : 900));
    const long double a = std::ldexp(1.0L + random.uniform(), -exponent);
    const long double b = std::ldexp(1.0L + random.uniform(), 4 - exponent - apart);
    const Wide product = Wide(a) * Wide(b);
    EXPECT_NEAR(static_cast<double>(product.value() / (a * b)), 1, 1e-15);
    EXPECT_NEAR(static_cast<double>((Wide(a) + Wide(b)).value() / (a + b)), 1, 1e-15);
    EXPECT_NEAR(static_cast<double>((product / Wide(a) + Wide(b)).value() / (2 * b)), 1, 1e-15);
    EXPECT_EQ(Wide(a) < Wide(b), a < b);
    EXPECT_EQ(Wide(b) < Wide(a), b < a);
    EXPECT_TRUE(Wide() < product);
    EXPECT_FALSE(product < Wide());
  }
}

Stop stop_of(const Limits& limits, std::size_t bytes = 0) {
  try {
    limits.check();
    limits.reserve(bytes);
  } catch (const LimitReached& limit) {
    return limit.reason();
  }
  return Stop::none;
}

TEST(Errors, CarryTheFlagsThatTheyName) {
  const Error error = usage_error("'--budget' is text; pass " FLAG("--parallel keep") " instead");
  ASSERT_EQ(error.flags().size(), 1U);
  const Flag& flag = error.flags()[0];
  EXPECT_EQ(flag.name, "parallel");
  EXPECT_EQ(flag.values, std::vector<std::string>{"keep"});
  EXPECT_EQ(error.message().substr(flag.begin, flag.end - flag.begin), "--parallel keep");
}

TEST(Limits, EachLimitGivesItsOwnReason) {
  std::atomic<bool> interrupt = false;
  const Limits limits({.bytes = std::size_t{1} << 40U, .interrupt = &interrupt});
  EXPECT_EQ(stop_of(limits, 1U << 30U), Stop::none);
  EXPECT_EQ(stop_of(limits, std::size_t{1} << 41U), Stop::memory);
  EXPECT_EQ(stop_of(Limits(limits, 0)), Stop::time);
  EXPECT_EQ(stop_of(Limits(limits, 1e9), std::size_t{1} << 41U), Stop::memory);
  interrupt = true;
  EXPECT_EQ(stop_of(Limits(limits, 1e9)), Stop::interrupt);
}

TEST(Limits, StopTheReadingAndTheDecodingOfALongText) {
  EXPECT_THROW(static_cast<void>(read_bytes("/dev/zero", Limits({.polls = 3}))), LimitReached);
  const std::string plain(3U << 20U, 'a');
  for (const std::string& bytes : {"\r" + plain, "\xE9" + plain, "\xFF\xFE" + plain}) {
    EXPECT_THROW(static_cast<void>(decode_source("text", bytes, Limits({.polls = 1}))),
                 LimitReached);
  }
}

std::string decoded(const std::string& bytes) { return decode_source("text", bytes).text; }

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8U : unit & 0xFFU);
  }
  return bytes;
}

TEST(Decoding, TellsTheEncodingsApartInShortTextsAndInProse) {
  const std::string prose = "the roads that lead to the towns in the north of the country, and ";
  for (const std::string& before : {std::string(), prose, std::string(100'000, 'a')}) {
    for (const auto& [windows, text] : {std::pair("\xE9", "\u00E9"),
                                        {"\x80 5\n", "\u20AC 5\n"},
                                        {"\x93x\x94,O\x92Hare", "\u201Cx\u201D,O\u2019Hare"},
                                        {"Z\xFCrich", "Z\u00FCrich"}}) {
      EXPECT_EQ(decoded(before + windows), before + text);
      EXPECT_EQ(decoded(before + text), before + text);
      EXPECT_EQ(decoded("\uFEFF" + before + text), before + text);
    }
  }
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decoded(utf16(u"a,b", big_endian)), "a,b");
    EXPECT_EQ(decoded(utf16(u"\u6771\u4EAC,\u5927\r\n", big_endian)), "\u6771\u4EAC,\u5927\n");
    EXPECT_EQ(decoded(utf16(u"\uFEFF\U0001F600", big_endian)), "\U0001F600");
  }
}

TEST(Decoding, ComposesAccentsThroughoutALongText) {
  std::string apart;
  std::string whole;
  for (int line = 0; line < 50'000; ++line) {
    apart += "e\u0301\u1112\u1161\n";
    whole += "\u00E9\uD558\n";
  }
  EXPECT_EQ(decoded(apart), whole);
}

TEST(Decoding, RefusesWhatDoesNotFitTheEncodingOfTheRest) {
  try {
    decoded("\uFEFFa\nb\xE9\nc");
    ADD_FAILURE();
  } catch (const Error& error) {
    EXPECT_EQ(error.where().line, 2);
  }
  EXPECT_THROW(decoded(utf16(u"\uFEFFab", false) + "c"), Error);
  EXPECT_THROW(decoded(std::string("one\0two,three\n", 14)), Error);
}

TEST(Memory, ThereIsRoomOnlyForWhatFitsBesideTheProcess) {
  constexpr std::size_t gibibyte = std::size_t{1} << 30U;
  const std::size_t limit = resident_bytes() + 2 * gibibyte;
  EXPECT_TRUE(has_room(gibibyte, limit));
  EXPECT_FALSE(has_room(limit, limit));
  EXPECT_FALSE(has_room(SIZE_MAX, limit));
}

TEST(Workers, RunEachTaskOnceAndPassOnAnException) {
  Workers workers(0);
  std::vector<std::atomic<int>> runs(1000);
  workers.for_each(runs.size(), [&](std::size_t task, std::size_t worker) {
    runs[task] += worker < workers.count() ? 1 : 100;
  });
  for (const std::atomic<int>& count : runs) EXPECT_EQ(count, 1);
  const auto failing = [](std::size_t task, std::size_t) {
    if (task == 500) throw LimitReached(Stop::time);
  };
  EXPECT_THROW(workers.for_each(1000, failing), LimitReached);
}

}  // namespace
}  // namespace oddsmith
