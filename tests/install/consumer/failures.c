/* Whatever goes wrong comes back as a value. Prints each check that fails. */
#include <math.h>
#include <oddsmith/oddsmith.h>
#include <stdio.h>
#include <string.h>

static int failed = 0;
#define CHECK(holds) ((holds) ? 0 : (failed = printf("line %d: %s\n", __LINE__, #holds)))

static int took(oddsmith_error** error, const char* kind, int line) {
  const int right = *error && strcmp(oddsmith_error_kind(*error), kind) == 0 &&
                    oddsmith_error_line(*error) == line && *oddsmith_error_message(*error);
  if (!right) printf("got %s: %s\n", oddsmith_error_kind(*error), oddsmith_error_message(*error));
  oddsmith_error_free(*error);
  return right;
}

int main(void) {
  oddsmith_error* error = NULL;
  CHECK(!oddsmith_load_text("a.\nb :- (.", NULL, &error) && took(&error, "ParseError", 2));
  CHECK(!oddsmith_load_text("b :- (.", NULL, NULL));
  CHECK(!oddsmith_load_file("absent.pl", NULL, &error) && took(&error, "FileError", 1));
  CHECK(!oddsmith_load_file(NULL, NULL, &error) && took(&error, "UsageError", 0));
  CHECK(!oddsmith_solve(NULL, NULL, &error) && took(&error, "UsageError", 0));

  oddsmith_program* program =
      oddsmith_load_text("?::a. 0.4::b :- a. 0.1 { b => 1. }. query(b).", NULL, &error);
  CHECK(program && !error);
  const char* const wrong[][3] = {
      {"budget", "many", NULL}, {"budget", NULL, NULL}, {"method", "x", NULL}, {"x", "1", NULL}};
  for (int i = 0; i < 4; ++i)
    CHECK(!oddsmith_solve(program, wrong[i], &error) && took(&error, "UsageError", 0));
  const char* const no_time[] = {"time-limit", "0", NULL};
  CHECK(!oddsmith_load_text("?::a. query(a).", no_time, &error) && took(&error, "TimeLimit", 0));

  const char* const no_budget[] = {"budget", "0", NULL};
  oddsmith_result* none = oddsmith_solve(program, no_budget, &error);
  oddsmith_result* best = oddsmith_solve(program, NULL, &error);
  oddsmith_program_free(program);
  CHECK(oddsmith_result_status(none) == ODDSMITH_INFEASIBLE);
  CHECK(isnan(oddsmith_result_objective(none)) && !oddsmith_result_decision(none, 0));
  CHECK(oddsmith_result_objective(best) == 0.4 && oddsmith_result_bound(best) == 0.4);
  CHECK(strstr(oddsmith_result_json(best), "\"strategy\": [\"a\"]"));
  CHECK(oddsmith_result_status(NULL) == ODDSMITH_UNKNOWN);
  oddsmith_result_free(none);
  oddsmith_result_free(best);
  oddsmith_result_free(NULL);

  const char* const defaults[] = {"budget", "0", "memory-limit", "3G", NULL};
  const char* const more[] = {"budget", "1", NULL};
  const char* const no_size[] = {"memory-limit", "3X", NULL};
  program = oddsmith_load_text("?::a. 0.4::b :- a. query(b).", defaults, &error);
  none = oddsmith_solve(program, NULL, &error);
  best = oddsmith_solve(program, more, &error);
  CHECK(oddsmith_result_objective(none) == 0 && oddsmith_result_objective(best) == 0.4);
  CHECK(!oddsmith_solve(program, no_size, &error) && took(&error, "UsageError", 0));
  oddsmith_result_free(none);
  oddsmith_result_free(best);
  oddsmith_program_free(program);
  return failed != 0;
}
