/* kiln: schedules a batch machine, a shop of them, or a plant of several units.
 *
 * Every function may be called from any thread. Several threads may read one object at once, and
 * kiln_solve only reads its instance and options. The library never prints, exits or handles a
 * signal. Strings are UTF-8, and jobs, ovens and batches are numbered from 0. */
#ifndef KILN_H
#define KILN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KILN_API __attribute__((visibility("default")))

/* How a call went, apart from how good a schedule is. The values are the command's exit codes. */
typedef int kiln_code;
enum { KILN_OK = 0, KILN_BAD_INPUT = 2, KILN_SYSTEM_ERROR = 3 };

typedef struct kiln_instance kiln_instance;
typedef struct kiln_options kiln_options;
typedef struct kiln_progress kiln_progress;
typedef struct kiln_result kiln_result;
typedef struct kiln_verdict kiln_verdict;

KILN_API const char *kiln_version(void);
/* Why this thread's last failed call failed. */
KILN_API const char *kiln_error(void);

KILN_API kiln_code kiln_instance_new(int64_t capacity, kiln_instance **instance);
/* The id is copied. With NULL the job is named by its number, from "1". */
KILN_API kiln_code kiln_instance_add_job(kiln_instance *instance, const char *id, int64_t duration,
                                         int64_t size, int64_t due);
/* A job's batch starts no sooner than its release, and has to end by its deadline. */
KILN_API kiln_code kiln_instance_set_release(kiln_instance *instance, int job, int64_t release);
KILN_API kiln_code kiln_instance_set_deadline(kiln_instance *instance, int job, int64_t deadline);
/* A batch holds jobs of one family. Those with none, or NULL, are a family with no setups. */
KILN_API kiln_code kiln_instance_set_family(kiln_instance *instance, int job, const char *family);
/* The time between a batch of one family and the next, once for each pair; otherwise it is 0. From
 * NULL is from the cold oven. A setup may run before the batch's jobs are released. */
KILN_API kiln_code kiln_instance_add_setup(kiln_instance *instance, const char *from,
                                           const char *to, int64_t time);

/* A shop: see docs/shops.md. Ovens are added before jobs, and the first takes the place of the one
 * that the instance began with. With NULL it is named by its number, from "1". */
KILN_API kiln_code kiln_instance_add_oven(kiln_instance *instance, const char *id,
                                          int64_t capacity);
KILN_API kiln_code kiln_instance_set_second_capacity(kiln_instance *instance, int oven,
                                                     int64_t capacity);
KILN_API kiln_code kiln_instance_set_last_family(kiln_instance *instance, int oven,
                                                 const char *family);
/* An oven that has openings is open in those alone. */
KILN_API kiln_code kiln_instance_add_opening(kiln_instance *instance, int oven, int64_t from,
                                             int64_t to);
/* In these two, oven -1 is every oven. Shifts read "Mon-Fri 06:00-22:00", and need a clock. */
KILN_API kiln_code kiln_instance_add_closure(kiln_instance *instance, int oven, int64_t from,
                                             int64_t to);
KILN_API kiln_code kiln_instance_set_shifts(kiln_instance *instance, int oven, const char *shifts);
/* Time 0, such as "2027-03-01 06:00", and the unit: "s", "min", "h" or "d". */
KILN_API kiln_code kiln_instance_set_clock(kiln_instance *instance, const char *start,
                                           const char *unit);
KILN_API kiln_code kiln_instance_set_unattended(kiln_instance *instance, int unattended);
/* Adds so many jobs, which share the id, each have the size, and may go in different batches. What
 * is set for one of them is set for all. With a `due` of NULL the order is never late. */
KILN_API kiln_code kiln_instance_add_order(kiln_instance *instance, const char *id,
                                           int64_t duration, int64_t size, const int64_t *due,
                                           int quantity);
KILN_API kiln_code kiln_instance_set_ovens(kiln_instance *instance, int job, const int *ovens,
                                           int count);
KILN_API kiln_code kiln_instance_set_max_duration(kiln_instance *instance, int job,
                                                  int64_t duration);
KILN_API kiln_code kiln_instance_set_weight(kiln_instance *instance, int job, int64_t weight);
KILN_API kiln_code kiln_instance_set_second_size(kiln_instance *instance, int job, int64_t size);
KILN_API kiln_code kiln_instance_add_setup_cost(kiln_instance *instance, const char *from,
                                                const char *to, int64_t cost);
/* As --objective takes it. That option, if it is set, wins. */
KILN_API kiln_code kiln_instance_set_objective(kiln_instance *instance, const char *objective);
/* NULL if there is no such oven. */
KILN_API const char *kiln_instance_oven_id(const kiln_instance *instance, int oven);

KILN_API int kiln_instance_jobs(const kiln_instance *instance);
/* NULL if there is no such job. Valid until the instance is changed. */
KILN_API const char *kiln_instance_job_id(const kiln_instance *instance, int job);
/* Times in a result or a progress report are whole multiples of 1 / this of the instance's unit. It
 * is 1 unless a file had fractions. */
KILN_API int64_t kiln_instance_time_scale(const kiln_instance *instance);
/* A plant's tasks, and the unit that each runs on. NULL if there is no such task. */
KILN_API const char *kiln_instance_task_name(const kiln_instance *instance, int task);
KILN_API const char *kiln_instance_task_unit(const kiln_instance *instance, int task);
KILN_API void kiln_instance_free(kiln_instance *instance);

/* Called on the thread that called kiln_solve, after each improvement and at least every 20 ms.
 * Return nonzero to stop: kiln_solve then returns the best that it has. */
typedef int kiln_callback(const kiln_progress *progress, void *user);
/* Takes the next piece of a proof or another text, from one thread at a time. Return nonzero on
 * failure. */
typedef int kiln_writer(const char *text, size_t length, void *user);

KILN_API kiln_code kiln_options_new(kiln_options **options);
/* Sets an option as the command takes it, without the dashes: ("time-limit", "2.5"). */
KILN_API kiln_code kiln_options_set(kiln_options *options, const char *name, const char *value);
KILN_API void kiln_options_set_callback(kiln_options *options, kiln_callback *callback, void *user);
KILN_API void kiln_options_set_proof(kiln_options *options, kiln_writer *writer, void *user);
/* A schedule to start from: each job's batch, in running order from 0 to jobs-1. It is copied. */
KILN_API kiln_code kiln_options_set_initial(kiln_options *options, const int *batch, int jobs);
/* After that, with several ovens: each job's oven. */
KILN_API kiln_code kiln_options_set_initial_ovens(kiln_options *options, const int *oven, int jobs);
KILN_API void kiln_options_free(kiln_options *options);

KILN_API double kiln_progress_seconds(const kiln_progress *progress);
/* Here and in a result, L_max is INT64_MAX with no schedule, and the bound if there can be none. */
KILN_API int64_t kiln_progress_lmax(const kiln_progress *progress);
KILN_API int64_t kiln_progress_lower_bound(const kiln_progress *progress);
/* The objective's first priority, in the user's units, and infinite where those two are INT64_MAX.
 */
KILN_API double kiln_progress_objective(const kiln_progress *progress);
KILN_API double kiln_progress_objective_bound(const kiln_progress *progress);
/* What has just moved a bound: "start", "search", "price" or another engine; or NULL. */
KILN_API const char *kiln_progress_engine(const kiln_progress *progress);
/* Something that a user should hear, such as why the GPU is not in use, or NULL. */
KILN_API const char *kiln_progress_notice(const kiln_progress *progress);

/* Options may be NULL, for the defaults. */
KILN_API kiln_code kiln_solve(const kiln_instance *instance, const kiln_options *options,
                              kiln_result **result);

/* "optimal" when the objective equals its bound, else "feasible". With deadlines or opening hours
 * there may be no schedule, and no batches: then "infeasible" if there can be none, else "unknown".
 */
KILN_API const char *kiln_result_status(const kiln_result *result);
KILN_API const char *kiln_result_stop_reason(const kiln_result *result);
KILN_API int64_t kiln_result_lmax(const kiln_result *result);
KILN_API int64_t kiln_result_lower_bound(const kiln_result *result);
KILN_API double kiln_result_objective(const kiln_result *result);
KILN_API double kiln_result_objective_bound(const kiln_result *result);
/* Any term that an objective may have, such as "tardiness"; or NaN. */
KILN_API double kiln_result_term(const kiln_result *result, const char *name);
KILN_API double kiln_result_seconds(const kiln_result *result);
/* An oven's batches run in the order of their numbers; a plant's go unit by unit. The next five
 * return -1 for a number out of range, and for the task of an oven or the oven of a plant. */
KILN_API int kiln_result_batches(const kiln_result *result);
KILN_API int kiln_result_batch_of(const kiln_result *result, int job);
KILN_API int64_t kiln_result_batch_start(const kiln_result *result, int batch);
KILN_API int64_t kiln_result_batch_end(const kiln_result *result, int batch);
KILN_API int kiln_result_batch_oven(const kiln_result *result, int batch);
KILN_API int kiln_result_batch_task(const kiln_result *result, int batch);
/* If infeasible: the index-th of a few jobs that cannot all be done in time, or -1 past the last.
 */
KILN_API int kiln_result_conflict(const kiln_result *result, int index);
KILN_API void kiln_result_free(kiln_result *result);

/* Files, in every format of the command's. Options may be NULL. Their callback hears of what a
 * reader has assumed or left out. A path of "-" reads standard input, and a file is replaced whole
 * or not at all. */

/* An oven's jobs or a plant, whichever the content shows. */
KILN_API kiln_code kiln_instance_read(const char *path, const kiln_options *options,
                                      kiln_instance **instance);
/* The same for a file's bytes, which are copied. Messages call them by the name. */
KILN_API kiln_code kiln_instance_parse(const char *bytes, size_t length, const char *name,
                                       const kiln_options *options, kiln_instance **instance);
/* As `kiln convert` does. */
KILN_API kiln_code kiln_instance_write(const kiln_instance *instance, const char *path,
                                       const kiln_options *options);
/* Makes a plan the one to start from, as --initial does; set "now" first. A plant takes over the
 * plan's batches, and any instance may change its time scale. */
KILN_API kiln_code kiln_options_read_initial(kiln_options *options, kiln_instance *instance,
                                             const char *path);
/* Binds a plant to the decisions that `kiln plant --manual` has saved. Any initial plan is read
 * first. */
KILN_API kiln_code kiln_instance_read_decisions(kiln_instance *instance, const char *path);
/* The instance is the one that was solved, unchanged. A path ends in .json, .csv, .xlsx, .svg or
 * .html; a format is "json", "csv", "svg", "html" or "text". */
KILN_API kiln_code kiln_result_write(const kiln_result *result, const kiln_instance *instance,
                                     const char *path);
KILN_API kiln_code kiln_result_text(const kiln_result *result, const kiln_instance *instance,
                                    const char *format, kiln_writer *writer, void *user);

/* Checks the plan in a file. That it has faults is no failure of the call. */
KILN_API kiln_code kiln_check(const kiln_instance *instance, const char *path,
                              const kiln_options *options, kiln_verdict **verdict);
/* How many there are, and the first few in words; NULL past those. */
KILN_API int kiln_verdict_faults(const kiln_verdict *verdict);
KILN_API const char *kiln_verdict_fault(const kiln_verdict *verdict, int index);
/* In the instance's unit, or NaN if the plan has none. */
KILN_API double kiln_verdict_lmax(const kiln_verdict *verdict);
KILN_API double kiln_verdict_objective(const kiln_verdict *verdict);
/* The format is "json" or "text". */
KILN_API kiln_code kiln_verdict_text(const kiln_verdict *verdict, const char *format,
                                     kiln_writer *writer, void *user);
KILN_API void kiln_verdict_free(kiln_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
