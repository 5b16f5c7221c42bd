/* libFuzzer targets, one for each reader that kiln has and one for the verifier. KILN_FUZZ names
 * the one to run. Beyond not crashing, what a reader accepts has to be sound, and has to come back
 * the same through JSON. */
#include "host/plant/explode.h"
#include "host/plant/read.h"
#include "host/read/read.h"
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

static void check_instance(const kiln_instance *instance) {
    REQUIRE(instance->jobs > 0 && instance->capacity <= MAX_CAPACITY &&
            instance->total_duration <= MAX_TIME);
    for (const struct job *job = instance->job; job < instance->job + instance->jobs; job++)
        REQUIRE(job->duration >= 0 && job->size >= 0 && job->size <= instance->capacity &&
                llabs(job->due) <= MAX_TIME);
    /* A third of an hour has no exact decimals. */
    if (instance->unit_seconds)
        return;
    struct source text = {.name = "written"};
    FILE *stream = open_memstream(&text.text, &text.length);
    write_instance_json(stream, instance);
    fclose(stream);
    kiln_instance *again;
    REQUIRE(parse_instance(&text, &(struct reading){0}, &again) == KILN_OK &&
            again->jobs == instance->jobs);
    for (int j = 0; j < instance->jobs; j++)
        REQUIRE(!strcmp(instance_id(again, j), instance_id(instance, j)) &&
                again->job[j].due == instance->job[j].due &&
                again->job[j].duration == instance->job[j].duration &&
                again->job[j].size == instance->job[j].size &&
                again->job[j].release == instance->job[j].release &&
                again->job[j].deadline == instance->job[j].deadline &&
                !strcmp(family_name(again, again->job[j].family),
                        family_name(instance, instance->job[j].family)));
    kiln_instance_free(again);
    free(text.text);
}

static void fuzz_instance(struct source source) {
    struct reading reading = {.capacity = "10"};
    if (source.length % 2) {
        reading.unit = "h";
        reading.start = "2027-03-01 06:00";
    }
    kiln_instance *instance;
    if (parse_instance(&source, &reading, &instance) == KILN_OK)
        check_instance(instance);
    kiln_instance_free(instance);
    free(source.text);
}

/* Changed bytes would only fail the archive's checksums. So the input is the XML parts, parted by
 * form feeds, and is zipped here. */
static struct source zipped(const char *data, size_t size) {
    static const char *const parts[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/styles.xml", "xl/sharedStrings.xml", "xl/s.xml"};
    zip_source_t *bytes = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(bytes);
    zip_t *zip = zip_open_from_source(bytes, ZIP_TRUNCATE, NULL);
    for (int p = 0; p < COUNT_OF(parts); p++) {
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

static void fuzz_schedule(struct source source) {
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    for (int j = 1; j <= 3; j++)
        kiln_instance_add_job(instance, NULL, 10, 5, j);
    struct proposal proposal;
    if (proposal_init(&proposal, instance) == KILN_OK &&
        parse_schedule(&source, &(struct reading){0}, &proposal) == KILN_OK &&
        proposal_check(&proposal, true) == KILN_OK && proposal.faults.count == 0)
        REQUIRE(proposal.lmax >= 17);
    proposal_free(&proposal);
    kiln_instance_free(instance);
    free(source.text);
}

static void fuzz_setups(struct source source) {
    kiln_instance *instance;
    kiln_instance_new(10, &instance);
    instance->unit_seconds = source.length % 2 ? 3600 : 0;
    for (int j = 0; j < 2; j++) {
        kiln_instance_add_job(instance, NULL, 10, 5, j);
        kiln_instance_set_family(instance, j, j ? "b" : "a");
    }
    if (parse_setup_file(&source, &(struct reading){0}, instance) == KILN_OK) {
        REQUIRE(instance->families.count == 2 &&
                instance_setup(instance, 0, 1) <= instance->longest_setup);
        check_instance(instance);
    }
    kiln_instance_free(instance);
    free(source.text);
}

/* Batches that are said to be in order, run one after another, leave nothing short. */
static void fuzz_plant(struct source source) {
    struct plant plant;
    struct timetable timetable = {.plant = &plant};
    static struct explosion explosion;
    if (plant_init(&plant) == KILN_OK && parse_plant(&source, &plant) == KILN_OK &&
        explode(&plant, &explosion) == KILN_OK && explosion.in_order) {
        int64_t time = MAX_PLANT_TIME * MILLION;
        for (int b = 0; b < explosion.batches; time += plant.task[explosion.task[b++]].duration)
            timetable_add(&timetable, explosion.task[b], time);
        REQUIRE(simulate(&timetable) == KILN_OK && timetable.lmax < ENDLESS);
        for (int e = 0; e < timetable.events; e++)
            REQUIRE(timetable.event[e].level >= 0);
    }
    timetable_free(&timetable);
    plant_free(&plant);
    free(source.text);
}

static void fuzz_timetable(struct source source) {
    static const char text[] = "1 2\n0 1 1 10";
    struct source shop = source_of(text, strlen(text));
    struct plant plant;
    struct timetable timetable = {.plant = &plant};
    REQUIRE(plant_init(&plant) == KILN_OK && parse_plant(&shop, &plant) == KILN_OK);
    if (parse_plant_schedule(&source, &timetable) == KILN_OK && simulate(&timetable) == KILN_OK &&
        timetable.faults.count == 0)
        REQUIRE(timetable.lmax >= 11 * MILLION);
    timetable_free(&timetable);
    plant_free(&plant);
    free(shop.text);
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
    else if (strcmp(target, "plant") == 0)
        fuzz_plant(source_of(data, size));
    else if (strcmp(target, "timetable") == 0)
        fuzz_timetable(source_of(data, size));
    else if (strcmp(target, "schedule") == 0)
        fuzz_schedule(source_of(data, size));
    else
        fuzz_instance(strcmp(target, "xlsx") == 0 ? zipped((const char *)data, size)
                                                  : source_of(data, size));
    return 0;
}
