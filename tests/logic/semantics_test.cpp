#include <filesystem>
#include <fstream>

#include "logic/programs.hpp"

namespace oddsmith::logic::testing {
namespace {

/// Expects each goal to be certainly true.
void expect_true(const std::string& preamble, std::initializer_list<const char*> goals) {
  for (const char* goal : goals) {
    expect_infers(preamble + "\nholds :- " + goal + ".\nquery(holds).", {{"holds", 1}});
  }
}

TEST(Coins, OneForEachBindingOfAClause) {
  expect_infers("b(1). b(2). 0.3::a :- b(_). query(a).", {{"a", 0.51}});
  expect_infers("b. c. 0.3::a :- b ; c. query(a).", {{"a", 0.3}});
  expect_infers("b(1). b(2). 0.3::a :- b(X) ; b(X). query(a).", {{"a", 0.51}});
  expect_infers("b(1). b(1). 0.3::a :- b(_), \\+ b(2). query(a).", {{"a", 0.3}});
  expect_infers("0.5::a. 0.5::a. query(a).", {{"a", 0.75}});
  expect_infers("0.5::f(_). q :- f(1), f(1), f(2). query(q).", {{"q", 0.25}});
  expect_infers("w(0.2). w(0.5). P::a :- w(P). query(a).", {{"a", 0.6}});
  expect_infers("P::c(P). query(c(1/4)).", {{"c(1/4)", 0.25}});
}

TEST(Coins, ADisjunctionIsOneVariable) {
  const std::string text = "0.3::a; 0.5::b. c :- a, b. query(a). query(b). query(c).";
  expect_infers(text, {{"a", 0.3}, {"b", 0.5}, {"c", 0}});
  EXPECT_EQ(model_of(text).formula.variables().size(), 1U);
  expect_infers("0.3::a; 0.5::a. query(a).", {{"a", 0.8}});
  expect_infers("0.5::a. 0.4::\\+a. query(a).", {{"a", 0.3}});
}

TEST(Coins, ATinyLabelIsNotZero) {
  for (const char* label : {"1e-400", "1e-200 * 1e-200", "10.0 ** -400"}) {
    const Formula formula = model_of(std::string(label) + "::a. query(a).").formula;
    EXPECT_NEAR(formula.probability(formula.variables().at(0).first) * 1e400L, 1, 1e-12) << label;
  }
}

TEST(Logic, CyclesTakeTheLeastModel) {
  expect_infers("d :- d. query(d).", {{"d", 0}});
  expect_infers("0.5::a. 0.5::b. a :- b. b :- a. query(a). query(\\+b).",
                {{"a", 0.75}, {"\\+b", 0.25}});
}

TEST(Logic, NegationMeansThatNoInstanceHolds) {
  expect_infers("0.5::p(1). 0.5::p(2). q :- \\+ p(_). r :- not (p(1), p(2)). query(q). query(r).",
                {{"q", 0.25}, {"r", 0.75}});
  expect_infers("0.5::m(1,2). 0.5::m(2,3). w(X) :- m(X,Y), \\+ w(Y). query(w(_)).",
                {{"w(1)", 0.25}, {"w(2)", 0.5}});
}

TEST(Logic, AnImpurePredicateAnswersEachCallOnItsOwn) {
  expect_infers(
      "0.5::q(2). r(1). p(X) :- \\+ q(X), r(X). a :- p(_). b :- p(1). query(b). query(a).",
      {{"a", 0.5}, {"b", 1}});
}

TEST(Logic, EvidenceConditions) {
  expect_infers("0.5::a. 0.5::b. c :- a ; b. evidence(c). query(a).", {{"a", 2.0 / 3}});
  expect_infers("0.5::a(1). 0.5::a(2). evidence(a(_), false). query(a(2)).", {{"a(2)", 0}});
}

TEST(Logic, QueriesKeepTheirOrderWithoutRepeats) {
  const Model model = model_of("p(2). p(1). query(p(3)). query(p(_)). query(p(1)).");
  ASSERT_EQ(model.queries.size(), 3U);
  EXPECT_EQ(model.queries[0].name + model.queries[1].name + model.queries[2].name, "p(3)p(2)p(1)");
  EXPECT_EQ(model.queries[2].where.column, 26);
}

TEST(Shape, AnAtomHasOneNodeWhateverTheCall) {
  const Model model = model_of("0.5::e(1,2). q :- e(1,_), e(_,2), e(1,2), e(_,_). query(q).");
  EXPECT_EQ(model.formula.size(), 4U);  // True, the coin, e(1,2) and q.
  EXPECT_EQ(model_of("a. b :- a, \\+ c. c :- \\+ a. query(b).").queries[0].event, always);
}

TEST(Shape, OnlyUncertainRecursionMarksAnAtom) {
  const Model model = model_of(R"(
    in(X,[X|_]). in(X,[_|T]) :- in(X,T).
    0.5::e(X,Y) :- in(X-Y, [1-2, 2-1]).
    r(2). r(X) :- e(X,Y), r(Y).
    top :- r(1).
    query(top).)");
  for (NodeId node = 1; node < model.formula.size(); ++node) {
    EXPECT_EQ(model.formula.recursive(node), model.name_of(node)[0] != 'e') << model.name_of(node);
  }
}

TEST(Builtins, ArithmeticIsPythons) {
  expect_true("", {"2.0 is 4/2",
                   "\\+ 2 is 4/2",
                   "-4 is -7//2",
                   "1 is -7 mod 2",
                   "1 is -7 rem 2",
                   "8 is 2^3",
                   "0.5 is 2** -1",
                   "1267650600228229401496703205376 is 2**100",
                   "1 is 2**100 - (2**100 - 1)",
                   "9223372036854775808 is 9223372036854775807 + 1",
                   "2 is round(2.5)",
                   "2 is integer(2.7)",
                   "1 =:= 1.0",
                   "1 \\= 1.0",
                   "0.30000000000000004 is 0.1 + 0.2",
                   "3.0 is 7.5 // 2",
                   "6 is 3 << 1",
                   "2 is max(1.5, 2)",
                   "1.0 is exp(0)",
                   "2**64 > 2**63"});
}

TEST(Builtins, InspectAndBuildTerms) {
  expect_true(
      "p(1). p(2).",
      {"f(a,B) =.. [f,a,b], B == b", "T =.. [g,1], T == g(1)", "functor(T,f,2), T = f(_,_)",
       "arg(2,f(a,b),b)", "length(L,2), L = [_,_]", "sort([10,9,b,f(a),9],[9,10,b,f(a)])",
       "msort([b,a,b],[a,b,b])", "compare(<,1,a)", "atom_number('12',12)", "succ(X,3), X == 2",
       "copy_term(f(X,X),f(1,Y)), var(X), Y == 1", "call((p(X), X > 1)), X == 2",
       "G = p, call(G,2)", "forall(p(X), X < 3)", "findall(X,call(between,1,3,X),[1,2,3])",
       "findall(X-_,p(X),[1-a,2-b])", "\\+ all(X,(p(X),X>2),_)"});
}

TEST(Builtins, FindallListsEachPossibleOutcome) {
  expect_infers("0.3::p(a). 0.5::p(b). q(L) :- findall(X,p(X),L). query(q(_)).",
                {{"q([a, b])", 0.15}, {"q([a])", 0.15}, {"q([b])", 0.35}, {"q([])", 0.35}});
  expect_true("e(1,2). e(2,1). r(1). r(Y) :- r(X), e(X,Y).", {"findall(X,r(X),L), sort(L,[1,2])"});
}

TEST(Libraries, Lists) {
  expect_true(":- use_module(library(lists)).", {"findall(X,member(X,[a,b,a]),[a,b,a])",
                                                 "memberchk(b,[a,b])",
                                                 "nth0(1,[a,b],b)",
                                                 "nth1(I,[a,b],b), I == 2",
                                                 "\\+ nth1(0,[a],_)",
                                                 "last([a,b],b)",
                                                 "nextto(a,b,[c,a,b])",
                                                 "findall(A,append(A,_,[1]),[[],[1]])",
                                                 "append([[1],[2]],[1,2])",
                                                 "prefix([1],[1,2])",
                                                 "select(b,[a,b],[a])",
                                                 "select(b,[a,b],c,[a,c])",
                                                 "selectchk(a,[a,a],[a])",
                                                 "delete([a,b,a],a,[b])",
                                                 "reverse([1,2],[2,1])",
                                                 "permutation(P,[1,2]), P == [2,1]",
                                                 "flatten([a,[[b],[]],c],[a,b,c])",
                                                 "numlist(1,3,[1,2,3])",
                                                 "sum_list([1,2],3)",
                                                 "max_list([1,3,2],3)",
                                                 "min_list([2,1],1)",
                                                 "max_member(b,[b,a])",
                                                 "min_member(a,[b,a])",
                                                 "is_set([a,b]), \\+ is_set([a,a])",
                                                 "list_to_set([b,a,b],[b,a])",
                                                 "subset([a],[b,a])",
                                                 "subtract([a,b],[a],[b])",
                                                 "intersection([a,b],[b,c],[b])",
                                                 "union([a,b],[b],[a,b])",
                                                 "unzip([(1,a)],[1],[a])"});
  expect_infers(
      ":- use_module(library(lists)). q(X) :- select_weighted(i,[1,0,3,0],[a,b,c,d],X,_)."
      "r :- select_uniform(j,[a,b,c],b,[a,c]). query(q(a)). query(q(c)). query(q(d)). query(r).",
      {{"q(a)", 0.25}, {"q(c)", 0.75}, {"q(d)", 0}, {"r", 1.0 / 3}});
  expect_true(":- use_module(library(lists)). member(x, y).", {"member(x,y), \\+ member(a,[a])"});
}

TEST(Libraries, ApplyAndAggregate) {
  expect_true(":- use_module(library(apply)). big(X) :- X > 1.",
              {"maplist(big,[2,3])", "maplist(succ,[1,2],[2,3])", "maplist(plus,[1],[2],[3])",
               "include(big,[1,2],[2])", "exclude(big,[1,2],[1])", "foldl(plus,[1,2],0,3)"});
  expect_infers(
      ":- use_module(library(aggregate)). s(a,1). 0.5::s(a,2). s(b,4)."
      "t(K,sum<X>) :- s(K,X). query(t(_,_)).",
      {{"t(a,1)", 0.5}, {"t(a,3)", 0.5}, {"t(b,4)", 1}});
}

TEST(Consult, ReadsAFileBesideTheProgramOnce) {
  const auto folder = std::filesystem::path(::testing::TempDir()) / "oddsmith_consult_test";
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "part.pl") << ":- consult(part). 0.5::a. query(a).";
  const Source source{(folder / "main.pl").string(), ":- consult(part). :- ['part.pl']."};
  expect_near(probabilities(load({&source, 1}, {}, Limits{}).model), {{"a", 0.5}});
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace oddsmith::logic::testing
