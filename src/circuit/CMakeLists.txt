oddsmith_layer(circuit
  SOURCES circuit.cpp kernels.cpp obdd.cpp
  USES oddsmith_support)
target_include_directories(oddsmith_circuit SYSTEM PRIVATE "${HIGHWAY_INCLUDE_DIR}")
