add_subdirectory(bdd)
