#include "core/rules.h"
#include "host/api/options.h"
#include "host/cli/command.h"
#include "host/model/generate.h"
#include "host/model/resolved.h"
#include "kernels/trace.h"

enum {
    SCALAR = -2,
    AVX2 = -1,
    TEST_WALKERS = 5,
    TEST_STEPS = 120,
    TEST_WIDTH = 4,
    TIMED_JOBS = 100
};
#define TIMED_SECONDS 0.5

struct request {
    bool tests, compares;
};

static const struct setting settings[] = {
    {"self-test", SET_FLAG, offsetof(struct request, tests),
     .help = "compare each back end with the scalar one, and time it"},
    {"report", SET_FLAG, offsetof(struct request, compares),
     .help = "that, and a table of each GPU against the CPU, to send to us"},
    {0}};

/* Devices from 0 on are GPUs. */
static struct backend *open_device(int device, int block, char *why) {
    return device == SCALAR ? backend_scalar(why)
           : device == AVX2 ? backend_avx2(why)
                            : backend_cuda(device, block, why);
}

static kiln_code trace_on(int device, int block, struct generator generator, int64_t iterations,
                          int threads, struct trace *trace) {
    char why[BACKEND_TEXT];
    struct backend *backend = open_device(device, block, why);
    if (!backend)
        return SYSTEM_ERROR("%s", why);
    int busy = (generator.distribution == DASTE ? backend->walkers : backend->shop_walkers) *
               (device < 0 ? threads : 1);
    struct trace_settings search = {{1, iterations ? TEST_WALKERS : busy, iterations},
                                    DEFAULT_RULES,
                                    threads,
                                    iterations ? (double)INFINITY : TIMED_SECONDS,
                                    iterations ? TEST_WIDTH : 0};
    kiln_instance *instance;
    struct arena arena = {0};
    struct resolved resolved;
    kiln_code code = generate(&generator, &instance);
    code = code ? code : resolve(&resolved, instance, NULL, &arena);
    if (code == KILN_OK && !trace_search(backend, resolved.core, &search, trace))
        code = SYSTEM_ERROR("%s failed: %s", backend->name, backend->text);
    arena_free(&arena);
    kiln_instance_free(instance);
    backend->close(backend);
    return code;
}

static kiln_code self_test(int device, int threads, int *differences) {
    static const int blocks[] = {128, 32, 64};
    int cases = 0, differ = 0;
    for (int shape = 0; shape < SHAPES; shape++) {
        struct trace reference, trace;
        TRY(trace_on(SCALAR, 0, shape_generator(shape), TEST_STEPS, 1, &reference));
        for (int b = 0; b < (device < 0 ? 1 : COUNT_OF(blocks)); b++, cases++) {
            TRY(trace_on(device, blocks[b], shape_generator(shape), TEST_STEPS, threads, &trace));
            differ += trace.digest != reference.digest || trace.candidates != reference.candidates;
        }
    }
    *differences += differ;
    printf("         %s: %d of %d searches match the scalar reference\n",
           differ ? "FAILED" : "passed", cases - differ, cases);
    struct generator generator;
    generator_init(&generator);
    generator.jobs = TIMED_JOBS;
    struct trace trace;
    TRY(trace_on(device, 0, generator, 0, threads, &trace));
    printf("         %.0f million candidates a second at %d jobs\n",
           1e-6 * (double)trace.candidates / trace.seconds, TIMED_JOBS);
    return KILN_OK;
}

static void print_machine(int threads) {
    char line[200], *model = NULL;
    FILE *file = fopen("/proc/cpuinfo", "re");
    while (file && !model && fgets(line, sizeof line, file))
        model = strncmp(line, "model name", 10) == 0 ? strchr(line, ':') : NULL;
    if (file)
        fclose(file);
    printf("kiln %s, with %d threads of%s", kiln_version(), threads,
           model ? model + 1 : " an unknown processor\n");
}

/* The search alone, for the same time on each device. */
static kiln_code compare_devices(int gpus, int threads) {
    static const struct {
        const char *name;
        enum distribution distribution;
        int jobs;
    } cases[] = {{"one oven", DASTE, 100},
                 {"one oven", DASTE, 1000},
                 {"one oven", DASTE, 10000},
                 {"releases and setups", FULL, 100},
                 {"releases and setups", FULL, 1000},
                 {"shop", SHOP, 100},
                 {"shop", SHOP, 1000}};
    char why[BACKEND_TEXT];
    struct backend *avx2 = backend_avx2(why);
    if (avx2)
        avx2->close(avx2);
    printf("\n| instance | jobs | device | million candidates a second | value after %g s |\n"
           "| --- | --- | --- | --- | --- |\n",
           TIMED_SECONDS);
    for (int c = 0; c < COUNT_OF(cases); c++)
        for (int device = AVX2; device < gpus; device++) {
            struct generator generator;
            struct trace trace;
            generator_init(&generator);
            generator.distribution = cases[c].distribution;
            generator.jobs = cases[c].jobs;
            TRY(trace_on(device == AVX2 && !avx2 ? SCALAR : device, 0, generator, 0, threads,
                         &trace));
            printf("| %s | %d | %s%s | %.1f | %s |\n", cases[c].name, cases[c].jobs,
                   device < 0 ? "cpu" : "cuda:", device < 0 ? "" : number_show(device, 1).text,
                   1e-6 * (double)trace.candidates / trace.seconds,
                   trace.lmax < ENDLESS ? number_show(trace.lmax, 1).text : "none");
            fflush(stdout);
        }
    return KILN_OK;
}

static int run(const struct command *command, int argc, char **argv) {
    struct request request = {0};
    const struct option_group groups[] = {{"Options:", settings, &request}, {0}};
    int code = parse_arguments(command, groups, &argc, argv);
    if (code != KILN_OK)
        return code;
    char why[BACKEND_TEXT];
    int gpus = cuda_devices(why), threads = options_threads(&(kiln_options){0}), differences = 0;
    if (request.compares)
        print_machine(threads);
    for (int device = SCALAR; device < MAX(gpus, 1); device++) {
        struct backend *backend = open_device(device, 0, why);
        if (device >= 0 && gpus > 0)
            printf("cuda:%-3d ", device);
        else
            printf("%-8s ", device == SCALAR ? "scalar" : device == AVX2 ? "avx2" : "cuda");
        if (!backend) {
            printf("unavailable: %s\n", why);
            continue;
        }
        if (device < 0)
            printf("available: %s; %d CPU thread%s\n", backend->text, threads,
                   threads == 1 ? "" : "s");
        else
            printf("available: %s\n", backend->text);
        backend->close(backend);
        if (request.tests || request.compares)
            TRY(self_test(device, threads, &differences));
    }
    if (request.compares)
        TRY(compare_devices(gpus, threads));
    return differences ? EXIT_CHECK_FAILED : KILN_OK;
}

const struct command devices_command = {
    "devices",
    "",
    "List the search's back ends, and say why one cannot be used.",
    "kiln devices --self-test",
    0,
    0,
    run};
