/* The C interface: load a logic program, solve it, read the result. Link oddsmith::c.
 *
 * No exception leaves these functions. One that fails returns NULL and, unless `error` is NULL,
 * stores an error there. Strings are UTF-8, and live as long as the object that they came from.
 * Every function accepts NULL for an object. */
#ifndef ODDSMITH_ODDSMITH_H
#define ODDSMITH_ODDSMITH_H

#include <stddef.h>

#define ODDSMITH_C_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

typedef struct oddsmith_program oddsmith_program;
typedef struct oddsmith_result oddsmith_result;
typedef struct oddsmith_error oddsmith_error;

typedef enum oddsmith_status {
  ODDSMITH_OPTIMAL = 0,
  ODDSMITH_FEASIBLE = 1,
  ODDSMITH_INFEASIBLE = 2,
  ODDSMITH_UNKNOWN = 3
} oddsmith_status;

/* `options` is NULL, or names and values in turn with NULL at the end: "budget", "time-limit",
 * "gap", "memory-limit" (bytes, or a size such as "3G"), "threads", "seed", "method", or any of
 * `oddsmith options`. Those given at loading are also the defaults of each oddsmith_solve. */
ODDSMITH_C_API oddsmith_program* oddsmith_load_file(const char* path, const char* const* options,
                                                    oddsmith_error** error);
ODDSMITH_C_API oddsmith_program* oddsmith_load_text(const char* text, const char* const* options,
                                                    oddsmith_error** error);
/* A program keeps its circuit for the next call. Calls on one program take turns. */
ODDSMITH_C_API oddsmith_result* oddsmith_solve(oddsmith_program* program,
                                               const char* const* options, oddsmith_error** error);

ODDSMITH_C_API oddsmith_status oddsmith_result_status(const oddsmith_result* result);
/* NaN where there is none. */
ODDSMITH_C_API double oddsmith_result_objective(const oddsmith_result* result);
ODDSMITH_C_API double oddsmith_result_bound(const oddsmith_result* result);
/* The true decisions, from 0; NULL past the last. */
ODDSMITH_C_API const char* oddsmith_result_decision(const oddsmith_result* result, size_t index);
/* All of it, as `oddsmith solve --json` prints it. */
ODDSMITH_C_API const char* oddsmith_result_json(const oddsmith_result* result);

/* One word, such as "ParseError". */
ODDSMITH_C_API const char* oddsmith_error_kind(const oddsmith_error* error);
/* "file:line:column: error: cause and remedy". */
ODDSMITH_C_API const char* oddsmith_error_message(const oddsmith_error* error);
/* From 1, or 0 where there is none. */
ODDSMITH_C_API int oddsmith_error_line(const oddsmith_error* error);

ODDSMITH_C_API void oddsmith_program_free(oddsmith_program* program);
ODDSMITH_C_API void oddsmith_result_free(oddsmith_result* result);
ODDSMITH_C_API void oddsmith_error_free(oddsmith_error* error);

#ifdef __cplusplus
}
#endif

#endif
