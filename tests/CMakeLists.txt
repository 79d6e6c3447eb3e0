add_subdirectory(oracle)
add_subdirectory(logic)
add_subdirectory(diagram)
add_subdirectory(api)
