/* libFuzzer targets, one for each reader that kiln has and one for the verifier. KILN_FUZZ names
 * the one to run. Beyond not crashing, what a reader accepts has to be sound, and has to come back
 * the same through JSON. */

#include "host/model/shop.h"
#include "host/read/plant.h"
#include "host/read/read.h"
#include "host/replan/read_old_plan.h"
#include "host/replan/remainder.h"
#include "host/write/write.h"

#include <zip.h>

int verify(FILE *const file[2], const char *const name[2], FILE *out, FILE *log);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : (fprintf(stderr, "%s: %s\n", #condition, kiln_error()), abort()))

static struct source source_of(const void *data, size_t size) {
    struct source source = {"input", calloc(size + 1, 1), size, false};
    memcpy(source.text, data, size);
    return source;
}

/* Their scales may differ: =1/2 is counted in halves, and 0.5 in tenths. */
static bool same_time(const kiln_instance *a, int64_t in_a, const kiln_instance *b, int64_t in_b) {
    return in_a == ENDLESS ? in_b == ENDLESS
                           : (wide)in_a * b->time_scale == (wide)in_b * a->time_scale;
}

#define SAME_TIME(field) same_time(again, again->core.field, instance, instance->core.field)

static void check_instance(const kiln_instance *instance) {
    REQUIRE(instance->core.jobs > 0 && instance->core.capacity <= MAX_CAPACITY &&
            instance->total_duration <= MAX_TIME);
    for (const struct job *job = instance->core.job; job < instance->core.job + instance->core.jobs;
         job++)
        REQUIRE(job->duration >= 0 && job->size >= 0 && job->size <= instance->core.capacity &&
                (llabs(job->due) <= MAX_TIME || job->due == ENDLESS));
    struct arena arena = {0};
    struct resolved resolved;
    resolve(&resolved, instance, NULL, &arena);
    arena_free(&arena);
    /* A third of an hour has no exact decimals. */
    if (instance->unit_seconds || MAX_SCALE % instance->time_scale ||
        MAX_SCALE % instance->size_scale)
        return;
    struct source text = {.name = "written"};
    FILE *stream = open_memstream(&text.text, &text.length);
    write_instance_json(stream, instance);
    fclose(stream);
    kiln_instance *again;
    REQUIRE(parse_instance(&text, &(struct reading){0}, &again) == KILN_OK &&
            again->core.jobs == instance->core.jobs);
    for (int j = 0; j < instance->core.jobs; j++)
        REQUIRE(!strcmp(instance_id(again, j), instance_id(instance, j)) && SAME_TIME(job[j].due) &&
                extras_of(&again->core, j)->pieces == extras_of(&instance->core, j)->pieces &&
                same_time(again, extras_of(&again->core, j)->stay, instance,
                          extras_of(&instance->core, j)->stay) &&
                SAME_TIME(job[j].duration) &&
                (wide)again->core.job[j].size * instance->size_scale ==
                    (wide)instance->core.job[j].size * again->size_scale &&
                SAME_TIME(job[j].release) && SAME_TIME(job[j].deadline) &&
                !strcmp(family_name(again, again->core.job[j].family),
                        family_name(instance, instance->core.job[j].family)));
    kiln_instance_free(again);
    free(text.text);
}

static void check_plant(const kiln_instance *instance);

static void fuzz_instance(struct source source, int kind) {
    struct reading reading = {.capacity = source.length % 3 ? "10" : "10 kg",
                              .kind = kind,
                              .end_of_day = source.length % 5 == 0,
                              .visible_rows = source.length % 7 == 0};
    if (source.length % 11 == 0)
        reading.column_units = (struct texts){1, {"due=date"}};
    if (source.length % 2) {
        reading.unit = "h";
        reading.start = "2027-03-01 06:00";
    }
    kiln_instance *instance;
    if (parse_instance(&source, &reading, &instance) == KILN_OK)
        (instance->plant ? check_plant : check_instance)(instance);
    kiln_instance_free(instance);
    free(source.text);
}

/* Changed bytes would only fail the archive's checksums. So the input is the XML parts, parted by
 * form feeds, and is zipped here. */
static struct source zipped(const char *data, size_t size) {
    static const char *const parts[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/styles.xml",   "xl/sharedStrings.xml",
                                        "xl/s.xml",        "_rels/.rels"};
    zip_source_t *bytes = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(bytes);
    zip_t *zip = zip_open_from_source(bytes, ZIP_TRUNCATE, NULL);
    for (int p = 0; p < COUNT_OF(parts) && (p == 0 || size > 0); p++) {
        const char *end = memchr(data, '\f', size);
        size_t length = end ? (size_t)(end - data) : size;
        zip_file_add(zip, parts[p], zip_source_buffer(zip, data, length, 0), 0);
        zip_set_file_compression(zip, (zip_uint64_t)p, ZIP_CM_STORE, 0);
        data += length + (end != NULL);
        size -= length + (end != NULL);
    }
    zip_close(zip);
    static char archive[1 << 17];
    zip_source_open(bytes);
    struct source source =
        source_of(archive, (size_t)zip_source_read(bytes, archive, sizeof archive));
    zip_source_close(bytes);
    zip_source_free(bytes);
    return source;
}

/* Whatever has started or is pinned, the repaired plan of the rest places each of its jobs. */
static void fuzz_old_plan(kiln_instance *instance, struct source *source) {
    struct old_plan *old;
    struct arena arena = {0};
    struct resolved resolved;
    struct remainder remainder;
    if (source->length % 3 == 0)
        kiln_instance_set_clock(instance, "2027-03-01 06:00", "h");
    if (read_old_plan(instance, source, &(struct reading){0}, true, &old) != KILN_OK)
        return;
    if (resolve(&resolved, instance, NULL, &arena) == KILN_OK &&
        remainder_init(&remainder, instance, &resolved, old, 15, &arena) == KILN_OK)
        for (int j = 0; j < remainder.rest.jobs; j++)
            REQUIRE(remainder.start[j] >= 0 && remainder.start[j] < remainder.rest.jobs);
    old_plan_free(old);
    arena_free(&arena);
}

/* Three jobs, or two of them and an order on two ovens. */
static void fuzz_schedule(struct source source) {
    kiln_instance *instance;
    int ovens = source.length % 2 ? 2 : 0;
    kiln_instance_new(10, &instance);
    for (int k = 0; k < ovens; k++)
        kiln_instance_add_oven(instance, NULL, 10);
    for (int64_t j = 1; j <= 3; j++)
        kiln_instance_add_order(instance, NULL, 10, 5, &j, j == 3 && ovens ? 3 : 1);
    struct stated_plan stated;
    struct arena arena = {0};
    struct resolved resolved;
    kiln_verdict verdict = {0};
    resolve(&resolved, instance, NULL, &arena);
    REQUIRE(stated_plan_init(&stated, instance, &resolved, &verdict) == KILN_OK);
    if (source.length % 4 > 1)
        fuzz_old_plan(instance, &source);
    else if (parse_schedule(&source, &(struct reading){0}, &stated) == KILN_OK &&
             stated_plan_check(&stated, true) == KILN_OK && verdict.faults.count == 0)
        REQUIRE(verdict.lmax >= 17);
    stated_plan_free(&stated);
    arena_free(&arena);
    kiln_instance_free(instance);
    free(source.text);
}

static void fuzz_hours(struct source source, enum side side) {
    kiln_instance *instance;
    struct arena arena = {0};
    struct resolved resolved;
    kiln_instance_new(10, &instance);
    kiln_instance_set_clock(instance, "2027-03-01 06:00", "h");
    if (side == SIDE_CLOSED) {
        kiln_instance_add_oven(instance, "A", 10);
        kiln_instance_set_shifts(instance, 0, "Mon-Fri 06:00-22:00");
    }
    if (parse_side(&source, &(struct reading){0}, side, instance) == KILN_OK &&
        kiln_instance_add_job(instance, NULL, 1, 0, 0) == KILN_OK &&
        resolve(&resolved, instance, NULL, &arena) == KILN_OK) {
        int64_t start = open_start(oven_at(&resolved.core, 0).calendar, 3, 1, 0, 2);
        REQUIRE(start >= 4);
    }
    arena_free(&arena);
    kiln_instance_free(instance);
    free(source.text);
}

static void fuzz_setups(struct source source) {
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    instance->families.loose = true;
    instance->unit_seconds = source.length % 2 ? 3600 : 0;
    for (int j = 0; j < 2; j++) {
        kiln_instance_add_job(instance, NULL, 10, 5, j);
        kiln_instance_set_family(instance, j, j ? "b" : "a");
    }
    if (parse_side(&source, &(struct reading){0},
                   source.length % 4 ? SIDE_SETUPS : SIDE_SETUP_COSTS, instance) == KILN_OK) {
        REQUIRE(instance->families.count == 2 &&
                instance_setup(&instance->core, 0, 1) <= instance->longest_setup);
        check_instance(instance);
    }
    kiln_instance_free(instance);
    free(source.text);
}

/* Batches that are said to be in order, run one after another, leave nothing short. */
static void check_plant(const kiln_instance *instance) {
    const struct plant *plant = &instance->plant->data;
    const struct explosion *explosion = &instance->plant->explosion;
    static int64_t start[MAX_PLANT_BATCHES + 1] = {MAX_PLANT_TIME * MILLION};
    if (!explosion->in_order)
        return;
    for (int b = 0; b < explosion->batches; b++)
        start[b + 1] = start[b] + plant->task[explosion->task[b]].duration;
    struct arena arena = {0};
    struct timetable timetable;
    timetable_take(&timetable, plant, explosion->task, explosion->batches, &arena);
    simulate(plant, explosion->task, start, &timetable, &(struct fault_log){0});
    REQUIRE(timetable.lmax < ENDLESS);
    for (int e = 0; e < timetable.events; e++)
        REQUIRE(timetable.event[e].level >= 0);
    arena_free(&arena);
}

/* One job of two steps, whose optimum is 11. */
static kiln_instance *small_plant(void) {
    static const char text[] = "1 2\n0 1 1 10";
    struct source shop = source_of(text, strlen(text));
    kiln_instance *instance;
    REQUIRE(parse_instance(&shop, &(struct reading){.kind = 1 + KIND_PLANT}, &instance) == KILN_OK);
    free(shop.text);
    return instance;
}

static void fuzz_timetable(struct source source) {
    kiln_instance *instance = small_plant();
    struct stated_timetable stated;
    kiln_verdict verdict = {0};
    if (stated_timetable_init(&stated, instance, &verdict) == KILN_OK &&
        parse_plant_plan(&source, &stated) == KILN_OK &&
        stated_timetable_check(&stated) == KILN_OK && verdict.faults.count == 0)
        REQUIRE(verdict.lmax >= 11 * MILLION);
    stated_timetable_free(&stated);
    kiln_instance_free(instance);
    free(source.text);
}

static void fuzz_decisions(struct source source) {
    kiln_instance *instance = small_plant();
    const struct plant_problem *problem = instance->core.plant;
    REQUIRE(parse_decisions(&source, instance) == KILN_OK || problem->decisions == 0);
    for (int d = 0; d < problem->decisions; d++)
        REQUIRE(MAX(problem->decision[d].from, problem->decision[d].to) < problem->batches);
    kiln_instance_free(instance);
    free(source.text);
}

/* The input is a proof, or an instance and a proof with a form feed between. */
static void fuzz_verifier(struct source source) {
    static char known[] = "3 10  10 5 1 0  10 5 1 0  10 5 1 0"; /* its optimum is 20 */
    char out[400] = "", log[400], *split = memchr(source.text, '\f', source.length);
    char *proof = split ? split : source.text;
    FILE *file[] = {split ? fmemopen(source.text, (size_t)(split - source.text), "r")
                          : fmemopen(known, strlen(known), "r"),
                    fmemopen(proof, source.length - (size_t)(proof - source.text), "r"),
                    fmemopen(out, sizeof out - 1, "w"), fmemopen(log, sizeof log, "w")};
    int status = verify(file, (const char *[]){"instance", "proof"}, file[2], file[3]);
    for (int f = 0; f < COUNT_OF(file); f++)
        fclose(file[f]);
    if (status == 0 && !split) {
        long long bound = strtoll(strrchr(out, ' '), NULL, 10);
        REQUIRE(strstr(out, "optimal") ? bound == 20 : bound <= 20);
    }
    free(source.text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("KILN_FUZZ");
    target = target ? target : "";
    if (strcmp(target, "verify") == 0)
        fuzz_verifier(source_of(data, size));
    else if (strcmp(target, "setups") == 0)
        fuzz_setups(source_of(data, size));
    else if (strcmp(target, "shop-tables") == 0)
        for (int closed = 0; closed < 2; closed++)
            fuzz_hours(source_of(data, size), closed ? SIDE_CLOSED : SIDE_OVENS);
    else if (strcmp(target, "plant") == 0)
        fuzz_instance(source_of(data, size), 1 + KIND_PLANT);
    else if (strcmp(target, "decisions") == 0)
        fuzz_decisions(source_of(data, size));
    else if (strcmp(target, "timetable") == 0)
        fuzz_timetable(source_of(data, size));
    else if (strcmp(target, "schedule") == 0)
        fuzz_schedule(source_of(data, size));
    else
        fuzz_instance(strcmp(target, "xlsx") == 0 ? zipped((const char *)data, size)
                                                  : source_of(data, size),
                      0);
    return 0;
}
