// Runs a program of BDD operations from standard input, as written by compare.py, and prints the
// CPU seconds that it took and the inner nodes of its outputs.
//
// Each line is a name and some numbers. The first is `manager VARIABLES REGISTERS`. Then:
//
//   var TO VARIABLE       not TO A          and|or|xor TO A B      ite TO A B C
//   exists TO A VARIABLE...                 output A...
//   repeat LINE A B       goes back to that operation, counted from 0, if A and B differ
//
// Every register starts as false.

#include <fmt/core.h>

#include <ctime>
#include <exception>
#include <iostream>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "diagram/bdd/manager.hpp"

namespace {

using oddsmith::bdd::Bdd;
using oddsmith::bdd::Manager;

struct Instruction {
  std::string name;
  std::vector<std::uint32_t> numbers;
};

std::vector<Instruction> read_program(std::istream& input) {
  std::vector<Instruction> program;
  for (std::string line; std::getline(input, line);) {
    std::istringstream words(line);
    Instruction& instruction = program.emplace_back();
    words >> instruction.name;
    for (std::uint32_t number = 0; words >> number;) instruction.numbers.push_back(number);
  }
  if (program.empty() || program[0].name != "manager") {
    throw std::runtime_error("a program starts with `manager VARIABLES REGISTERS`");
  }
  return program;
}

Bdd evaluate(Manager& manager, const std::vector<Bdd>& registers, const Instruction& instruction) {
  const std::string& name = instruction.name;
  const auto operand = [&](std::size_t at) { return registers.at(instruction.numbers.at(at)); };
  if (name == "var") return manager.variable(instruction.numbers.at(1));
  const Bdd first = operand(1);
  if (name == "not") return ~first;
  if (name == "and") return first & operand(2);
  if (name == "or") return first | operand(2);
  if (name == "xor") return first ^ operand(2);
  if (name == "ite") return manager.ite(first, operand(2), operand(3));
  if (name == "exists") return manager.exists(first, std::span(instruction.numbers).subspan(2));
  throw std::runtime_error("unknown operation: " + name);
}

std::vector<Bdd> run(Manager& manager, std::size_t register_count,
                     std::span<const Instruction> operations) {
  std::vector<Bdd> registers(register_count, manager.constant(false));
  std::vector<Bdd> outputs;
  for (std::size_t next = 0; next < operations.size();) {
    const Instruction& instruction = operations[next++];
    const std::vector<std::uint32_t>& numbers = instruction.numbers;
    if (instruction.name == "repeat") {
      if (registers.at(numbers.at(1)) != registers.at(numbers.at(2))) next = numbers[0];
    } else if (instruction.name == "output") {
      for (const std::uint32_t number : numbers) outputs.push_back(registers.at(number));
    } else {
      registers.at(numbers.at(0)) = evaluate(manager, registers, instruction);
    }
  }
  return outputs;
}

}  // namespace

int main() {
  try {
    const std::vector<Instruction> program = read_program(std::cin);
    const oddsmith::Limits limits;
    const std::clock_t start = std::clock();
    Manager manager(program[0].numbers.at(0), limits);
    const std::vector<Bdd> outputs =
        run(manager, program[0].numbers.at(1), std::span(program).subspan(1));
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    fmt::print("{} {}\n", seconds, manager.node_count(outputs));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "bdd_replay: " << error.what() << '\n';
    return 1;
  }
}
