% How often do faults and frosts set off an alarm? Each t(...) is learned, from where it says.
t(0.2)::fault.
t(0.2)::frost.
t(0.5)::alarm :- fault.
t(0.5)::alarm :- frost.
