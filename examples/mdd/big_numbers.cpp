// Draws numbers of any length from an interval, without repetition. The interval is a tuple
// sequence over the digits, and each number drawn is deleted from it in place.
#include <cstdlib>
#include <iostream>

#include "oddsmith/mdd.hpp"

namespace mdd = oddsmith::mdd;

namespace {

mdd::Tuple digits_of(const std::string& number, std::size_t length) {
  mdd::Tuple digits(length - number.size(), 0);
  for (const char digit : number) digits.push_back(digit - '0');
  return digits;
}

std::string number_of(const mdd::Tuple& digits) {
  std::string number;
  for (const mdd::Value digit : digits) {
    if (digit != 0 || !number.empty()) number += static_cast<char>('0' + digit);
  }
  return number.empty() ? "0" : number;
}

void draw(const std::string& low, const std::string& high, std::uint64_t count) {
  const std::size_t length = std::max(low.size(), high.size());
  const mdd::Sequence interval = {mdd::Domains(length, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}),
                                  digits_of(low, length), digits_of(high, length)};
  mdd::Editor unused(mdd::from_sequences({&interval, 1}));
  mdd::Sampler sampler(unused);
  for (; count > 0; --count) {
    const std::optional<mdd::Tuple> digits = sampler.draw();
    if (!digits) return;
    unused.remove(*digits);
    std::cout << number_of(*digits) << '\n';
  }
}

}  // namespace

int main(int count, char** given) try {
  const std::vector<std::string> words(given + 1, given + count);
  bool usable = words.size() == 3;
  for (const std::string& word : words) {
    usable &= !word.empty() && word.find_first_not_of("0123456789") == std::string::npos;
  }
  if (!usable) {
    std::cerr << "usage: mdd_big_numbers LOW HIGH COUNT, each a whole number\n";
    return 2;
  }
  draw(words[0], words[1], std::strtoull(words[2].c_str(), nullptr, 10));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
