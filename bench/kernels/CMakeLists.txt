add_executable(sampler_speed EXCLUDE_FROM_ALL sampler.cpp)
target_link_libraries(sampler_speed PRIVATE oddsmith_sampling oddsmith_flags)

# It measures the peak with x86 instructions.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  return()
endif()
add_library(scalar_kernels OBJECT EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/src/circuit/kernels.cpp")
target_compile_options(scalar_kernels PRIVATE -fno-tree-vectorize -Dkernels=scalar_kernels)
target_include_directories(scalar_kernels PRIVATE "${HIGHWAY_INCLUDE_DIR}")
target_link_libraries(scalar_kernels PRIVATE oddsmith_circuit)
set_target_properties(scalar_kernels PROPERTIES UNITY_BUILD OFF)

add_executable(kernel_speed EXCLUDE_FROM_ALL speed.cpp)
target_link_libraries(kernel_speed PRIVATE scalar_kernels oddsmith_methods oddsmith_logic oddsmith_flags)
