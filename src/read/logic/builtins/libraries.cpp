#include "read/logic/builtins/builtins.hpp"

#include <array>

namespace oddsmith::logic {
namespace {

// Each exported predicate starts a line, which is how a missing import is recognised. A program may
// replace any of them, so the private ones have names that start with a dollar sign.

constexpr std::string_view lists_text = R"prolog(
member(Item, List) :- '$element'(List, _, Item).
memberchk(Item, [Item|_]).
memberchk(Item, [Other|Rest]) :- Item \= Other, memberchk(Item, Rest).
nth0(Index, List, Item) :- '$element'(List, Index, Item).
nth1(Index, List, Item) :- var(Index), '$element'(List, Before, Item), Index is Before + 1.
nth1(Index, List, Item) :- nonvar(Index), Before is Index - 1, '$element'(List, Before, Item).
nth0(0, [Item|Rest], Item, Rest).
nth0(Index, [First|List], Item, [First|Rest]) :-
    var(Index), nth0(Before, List, Item, Rest), Index is Before + 1.
nth0(Index, [First|List], Item, [First|Rest]) :-
    nonvar(Index), Index > 0, Before is Index - 1, nth0(Before, List, Item, Rest).
nth1(Index, List, Item, Rest) :- var(Index), nth0(Before, List, Item, Rest), Index is Before + 1.
nth1(Index, List, Item, Rest) :- nonvar(Index), Before is Index - 1, nth0(Before, List, Item, Rest).
head([First|_], First).
proper_length(List, Size) :- is_list(List), length(List, Size).
make_list(Size, Item, List) :- findall(Item, between(1, Size, _), List).
last(List, Item) :- length(List, Size), Index is Size - 1, '$element'(List, Index, Item).
nextto(Left, Right, [Left, Right|_]).
nextto(Left, Right, [_|Rest]) :- nextto(Left, Right, Rest).

append([], Back, Back).
append([Item|Front], Back, [Item|Whole]) :- append(Front, Back, Whole).
append([], []).
append([Part|Parts], Whole) :- append(Part, Back, Whole), append(Parts, Back).
prefix(Front, Whole) :- append(Front, _, Whole).
select(Item, [Item|Rest], Rest).
select(Item, [Other|Rest], [Other|Left]) :- select(Item, Rest, Left).
select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Other|Rest], New, [Other|Changed]) :- select(Old, Rest, New, Changed).
selectchk(Item, [Item|Rest], Rest).
selectchk(Item, [Other|Rest], [Other|Left]) :- Item \= Other, selectchk(Item, Rest, Left).
delete(List, Unwanted, Kept) :- '$without'(List, [Unwanted], Kept).
same_length([], []).
same_length([_|These], [_|Those]) :- same_length(These, Those).
selectchk(Old, [Old|Rest], New, [New|Rest]).
selectchk(Old, [Other|Rest], New, [Other|Changed]) :-
    Old \= Other, selectchk(Old, Rest, New, Changed).
sub_list(List, Before, Size, After, Part) :-
    append(Before, Rest, List), append(Part, After, Rest), length(Part, Size).
reverse(List, Tail, Reversed) :- '$onto'(List, Tail, Reversed).
reverse(List, Reversed) :- '$onto'(List, [], Reversed).
'$onto'([], Done, Done).
'$onto'([Item|Rest], Done, Reversed) :- '$onto'(Rest, [Item|Done], Reversed).
permutation(List, Shuffled) :- same_length(List, Shuffled), '$arrange'(List, Shuffled).
'$arrange'([], []).
'$arrange'(List, [First|Others]) :- select(First, List, Left), '$arrange'(Left, Others).
flatten(Nested, Flat) :- '$leaves'(Nested, [], Flat).
'$leaves'(Leaf, After, [Leaf|After]) :- var(Leaf).
'$leaves'(Leaf, After, [Leaf|After]) :- Leaf \= [], Leaf \= [_|_].
'$leaves'(Empty, After, After) :- Empty == [].
'$leaves'(List, After, Flat) :-
    nonvar(List), List = [First|Rest], '$leaves'(Rest, After, Later), '$leaves'(First, Later, Flat).
numlist(Low, High, Numbers) :- Low =< High, findall(N, between(Low, High, N), Numbers).
zip([], [], []).
zip([Left|Lefts], [Right|Rights], [(Left, Right)|Pairs]) :- zip(Lefts, Rights, Pairs).
unzip(Pairs, Lefts, Rights) :- zip(Lefts, Rights, Pairs).
groupby([], []).
groupby([[Key|Value]|Rows], Groups) :- '$runs'(Rows, Key, [Value], Groups).
'$runs'([], Key, Values, [[Key, Values]]).
'$runs'([[Key|Value]|Rows], Key, Values, Groups) :- '$runs'(Rows, Key, [Value|Values], Groups).
'$runs'([[Next|Value]|Rows], Key, Values, [[Key, Values]|Groups]) :-
    Next \= Key, '$runs'(Rows, Next, [Value], Groups).
enum_groups(Pairs, Key, Values) :-
    all(Each, '$element'(Pairs, _, (Each, _)), Keys), '$element'(Keys, _, Key),
    findall(Value, '$element'(Pairs, _, (Key, Value)), Values).
enum_groups(Keys, All, Key, Values) :- zip(Keys, All, Pairs), enum_groups(Pairs, Key, Values).

sum_list(Numbers, Sum) :- '$fold'(Numbers, +, 0, Sum).
sumlist(Numbers, Sum) :- '$fold'(Numbers, +, 0, Sum).
max_list([First|Rest], Largest) :- '$fold'(Rest, max, First, Largest).
min_list([First|Rest], Smallest) :- '$fold'(Rest, min, First, Smallest).
'$fold'([], _, Result, Result).
'$fold'([Number|Rest], Operation, Before, Result) :-
    Step =.. [Operation, Before, Number], After is Step, '$fold'(Rest, Operation, After, Result).
max_member(Largest, List) :- sort(List, Sorted), last(Sorted, Largest).
min_member(Smallest, List) :- sort(List, [Smallest|_]).

is_set(List) :- sort(List, Distinct), same_length(List, Distinct).
list_to_set(List, Set) :- all(Item, '$element'(List, _, Item), Set).
list_to_set([], []).
subset(Part, Whole) :- forall('$element'(Part, _, Item), '$element'(Whole, _, Item)).
subtract(List, Unwanted, Kept) :- '$without'(List, Unwanted, Kept).
intersection(These, Those, Common) :- '$without'(These, Those, Own), '$without'(These, Own, Common).
union(These, Those, Both) :- '$without'(These, Those, Own), append(Own, Those, Both).
'$without'([], _, []).
'$without'([Item|Rest], Unwanted, Kept) :-
    \+ \+ '$element'(Unwanted, _, Item), '$without'(Rest, Unwanted, Kept).
'$without'([Item|Rest], Unwanted, [Item|Kept]) :-
    \+ '$element'(Unwanted, _, Item), '$without'(Rest, Unwanted, Kept).

select_uniform(Id, Items, Chosen, Left) :-
    findall(1, '$element'(Items, _, _), Weights), '$draw'(Id, Weights, Items, Chosen, Left).
select_weighted(Id, Pairs, Chosen, Left) :-
    zip(Weights, Items, Pairs), '$draw'(Id, Weights, Items, Chosen, Left).
select_weighted(Id, Weights, Items, Chosen, Left) :- '$draw'(Id, Weights, Items, Chosen, Left).
'$draw'(Id, Weights, [Item|Rest], Item, Rest) :- '$takes_first'(Id, Weights, [Item|Rest]).
'$draw'(Id, [Weight|Weights], [Item|Rest], Chosen, [Item|Left]) :-
    '$draw'(Id, Weights, Rest, Chosen, Left), \+ '$takes_first'(Id, [Weight|Weights], [Item|Rest]).
'$takes_first'(_, [Weight|Weights], _) :- Weight > 0, '$mass'(Weights, Others), Others =:= 0.
Weight / (Weight + Others)::'$takes_first'(_, [Weight|Weights], _) :-
    '$mass'(Weights, Others), Others > 0.
'$mass'([], 0).
'$mass'([Weight|Weights], Mass) :- '$mass'(Weights, Others), Mass is Weight + Others.
)prolog";

constexpr std::string_view apply = R"prolog(
maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).
maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).
maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).
partition(_, [], [], []).
partition(Test, [A|As], [A|In], Out) :- call(Test, A), partition(Test, As, In, Out).
partition(Test, [A|As], In, [A|Out]) :- \+ call(Test, A), partition(Test, As, In, Out).
include(Test, List, In) :- partition(Test, List, In, _).
exclude(Test, List, Out) :- partition(Test, List, _, Out).
foldl(_, [], Result, Result).
foldl(Goal, [A|As], Before, Result) :- call(Goal, A, Before, After), foldl(Goal, As, After, Result).
maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).
convlist(_, [], []).
convlist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), convlist(Goal, As, Bs).
convlist(Goal, [A|As], Bs) :- \+ call(Goal, A, _), convlist(Goal, As, Bs).
partition(_, [], [], [], []).
partition(Test, [A|As], [A|Less], Equal, More) :-
    call(Test, A, '<'), partition(Test, As, Less, Equal, More).
partition(Test, [A|As], Less, [A|Equal], More) :-
    call(Test, A, '='), partition(Test, As, Less, Equal, More).
partition(Test, [A|As], Less, Equal, [A|More]) :-
    call(Test, A, '>'), partition(Test, As, Less, Equal, More).
foldl_noinit(_, [], []).
foldl_noinit(Goal, [First|Rest], Result) :- foldl(Goal, Rest, First, Result).
scanl(_, [], _, []).
scanl(Goal, [A|As], Before, [After|Later]) :-
    call(Goal, A, Before, After), scanl(Goal, As, After, Later).
foldl(_, [], [], Result, Result).
foldl(Goal, [A|As], [B|Bs], Before, Result) :-
    call(Goal, A, B, Before, After), foldl(Goal, As, Bs, After, Result).
scanl(_, [], [], _, []).
scanl(Goal, [A|As], [B|Bs], Before, [After|Later]) :-
    call(Goal, A, B, Before, After), scanl(Goal, As, Bs, After, Later).
foldl(_, [], [], [], Result, Result).
foldl(Goal, [A|As], [B|Bs], [C|Cs], Before, Result) :-
    call(Goal, A, B, C, Before, After), foldl(Goal, As, Bs, Cs, After, Result).
scanl(_, [], [], [], _, []).
scanl(Goal, [A|As], [B|Bs], [C|Cs], Before, [After|Later]) :-
    call(Goal, A, B, C, Before, After), scanl(Goal, As, Bs, Cs, After, Later).
foldl(_, [], [], [], [], Result, Result).
foldl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Before, Result) :-
    call(Goal, A, B, C, D, Before, After), foldl(Goal, As, Bs, Cs, Ds, After, Result).
scanl(_, [], [], [], [], _, []).
scanl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Before, [After|Later]) :-
    call(Goal, A, B, C, D, Before, After), scanl(Goal, As, Bs, Cs, Ds, After, Later).
)prolog";

constexpr std::string_view aggregate = R"prolog(
:- use_module(library(lists)).
aggregate(Function, Subject, Group, Goal, (Group, Result)) :-
    '$groups'(Goal, Group, Subject, Values), call(Function, Values, Result).
'$groups'(Goal, Group, Subject, Values) :-
    findall(Group - Subject, Goal, Pairs),
    all(Key, '$element'(Pairs, _, Key - _), Keys),
    '$element'(Keys, _, Group),
    findall(Value, '$element'(Pairs, _, Group - Value), Values).
sum(Values, Sum) :- sum_list(Values, Sum).
avg(Values, Mean) :- sum_list(Values, Sum), length(Values, Count), Mean is Sum / Count.
min(Values, Smallest) :- min_list(Values, Smallest).
max(Values, Largest) :- max_list(Values, Largest).
count(Values, Count) :- length(Values, Count).
)prolog";

constexpr std::string_view collect = R"prolog(
:- use_module(library(aggregate)).
(Goal => Group / Collector) :- '$collect'(Goal, Group, Collector).
(Goal => Collector) :- Collector \= _ / _, '$collect'(Goal, none, Collector).
'$collect'(Goal, Group, Collector) :-
    Collector =.. [Kind|Arguments], atom_concat(collect_, Kind, Name),
    Call =.. [Name, Goal, Group|Arguments], call(Call).
collect_list(Goal, Group, Subject, Values) :- '$groups'(Goal, Group, Subject, Values).
)prolog";

constexpr std::string_view cut_text = R"prolog(
cut(Goal) :- cut(Goal, _).
cut(Goal, Rank) :-
    Goal =.. [Name|Arguments], Ranked =.. [Name, Any|Arguments],
    findall(Any, clause(Ranked, _), Ranks), sort(Ranks, Sorted),
    '$first_rank'(Sorted, Name, Arguments, Rank).
'$first_rank'([Rank|_], Name, Arguments, Rank) :- Goal =.. [Name, Rank|Arguments], call(Goal).
'$first_rank'([Tried|Ranks], Name, Arguments, Rank) :-
    Goal =.. [Name, Tried|Arguments], \+ call(Goal), '$first_rank'(Ranks, Name, Arguments, Rank).
)prolog";

constexpr std::string_view scope = R"prolog(
Scopes:Goal :- nonvar(Scopes), '$element'(Scopes, _, Scope), Scope:Goal.
Scope:Goal :- nonvar(Goal), Goal = (First, Second), Scope:First, Scope:Second.
_:Goal :- callable(Goal), \+ \+ clause(Goal, _), call(Goal).
)prolog";

constexpr auto library_table = std::to_array<Library>({
    {"lists", lists_text},
    {"apply", apply},
    {"aggregate", aggregate},
    {"collect", collect},
    {"cut", cut_text},
    {"scope", scope},
    {"assert", ""},  // Its predicates are builtins.
});

}  // namespace

std::span<const Library> libraries() { return library_table; }

}  // namespace oddsmith::logic
