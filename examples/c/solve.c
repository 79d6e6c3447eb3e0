/* Prints the best strategy of a logic program. usage: solve MODEL [OPTION VALUE]... */
#include <oddsmith/oddsmith.h>
#include <stdio.h>

int main(int count, char** words) {
  if (count < 2) return 2;
  oddsmith_error* error = NULL;
  oddsmith_result* result = NULL;
  oddsmith_program* program = oddsmith_load_file(words[1], NULL, &error);
  if (program) result = oddsmith_solve(program, (const char* const*)words + 2, &error);
  oddsmith_program_free(program);
  if (!result) {
    fprintf(stderr, "%s\n", oddsmith_error_message(error));
    oddsmith_error_free(error);
    return 1;
  }
  const int proved = oddsmith_result_status(result) == ODDSMITH_OPTIMAL;
  printf("%s %.10g\n", proved ? "optimal" : "not proved", oddsmith_result_objective(result));
  const char* decision;
  for (size_t i = 0; (decision = oddsmith_result_decision(result, i)); ++i) puts(decision);
  oddsmith_result_free(result);
  return 0;
}
