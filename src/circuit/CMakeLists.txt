oddsmith_layer(circuit
  SOURCES circuit.cpp kernels.cpp obdd.cpp
  USES oddsmith_support)
# Highway includes this file in itself, once for each instruction set.
set_source_files_properties(kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(oddsmith_circuit SYSTEM PRIVATE "${HIGHWAY_INCLUDE_DIR}")
