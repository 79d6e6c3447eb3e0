add_subdirectory(table)
add_subdirectory(logic)
add_subdirectory(network)
add_subdirectory(problem)
