oddsmith_test(circuit
  SOURCES circuit_test.cpp
  USES oddsmith_circuit)
