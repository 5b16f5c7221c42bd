#include "host/cluster/inputs.h"

#include "core/memory.h"
#include "host/model/text.h"
#include "host/write/output.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>
#include <sys/stat.h>

enum { DEEPEST = 32 };

uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t length) {
    digest ^= length;
    for (size_t at = 0; at <= length; at += sizeof digest) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, MIN(sizeof word, length - at));
        digest = random_next(&digest) ^ word;
    }
    return random_next(&digest);
}

void input_name(const struct input *input, bool unique, char *name) {
    const char *slash = strrchr(input->path, '/'), *file = slash ? slash + 1 : input->path;
    const char *dot = strrchr(file, '.');
    size_t length =
        text_valid(file, MIN(dot && dot > file ? (size_t)(dot - file) : strlen(file), STEM_BYTES));
    snprintf(name, NAME_BYTES, "%.*s", (int)length, file);
    if (unique || length == 0)
        snprintf(name + length, NAME_BYTES - length, "-%012llx",
                 (unsigned long long)digest_bytes(0, input->path, strlen(input->path)) >> 16);
}

static kiln_code add(struct inputs *inputs, const char *path) {
    if (!RESERVE(inputs->input, inputs->room, inputs->count + 1))
        return OUT_OF_MEMORY();
    /* Only the folder is resolved: a link keeps the name that it has been given. */
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    char given[PATH_MAX], folder[PATH_MAX], *whole;
    snprintf(given, sizeof given, "%.*s.", (int)(file - path), path);
    if ((realpath(given, folder) ? asprintf(&whole, "%s/%s", folder, file)
                                 : asprintf(&whole, "%s", path)) < 0)
        return OUT_OF_MEMORY();
    inputs->input[inputs->count++] = (struct input){whole, false};
    return KILN_OK;
}

/* What lies beside the instances of a published set. */
static bool is_companion(const char *name) {
    const char *dot = strrchr(name, '.');
    return *name == '.' || strncmp(name, "~$", 2) == 0 || strncasecmp(name, "README", 6) == 0 ||
           strncasecmp(name, "LICEN", 5) == 0 || strcmp(name, "reference.csv") == 0 ||
           (dot && (strcmp(dot, ".md") == 0 || strcmp(dot, ".proof") == 0));
}

bool is_side_file(const struct reading *reading, const char *path) {
    for (enum side side = 0; side < SIDES; side++)
        if (side_file(reading, side) && same_file(path, side_file(reading, side)))
            return true;
    return false;
}

static kiln_code walk(struct inputs *inputs, const char *folder, const char *out,
                      const char *reference, const struct reading *reading, int depth) {
    if (same_file(folder, out))
        return depth ? KILN_OK
                     : BAD_INPUT("%s: the results need a folder apart from the instances", out);
    if (depth > DEEPEST)
        return BAD_INPUT("%s: folders are nested over %d deep; is there a loop of links?", folder,
                         DEEPEST);
    DIR *listing = opendir(folder);
    if (!listing)
        return SYSTEM_ERROR("%s: %s", folder, strerror(errno));
    kiln_code code = KILN_OK;
    for (const struct dirent *entry; code == KILN_OK && (entry = readdir(listing));) {
        char path[PATH_MAX];
        struct stat status;
        snprintf(path, sizeof path, "%s/%s", folder, entry->d_name);
        bool exists = stat(path, &status) == 0;
        if (is_companion(entry->d_name) || (reference && same_file(path, reference)) ||
            is_side_file(reading, path))
            continue;
        if (exists && S_ISDIR(status.st_mode))
            code = walk(inputs, path, out, reference, reading, depth + 1);
        else if (!exists || S_ISREG(status.st_mode))
            code = add(inputs, path);
    }
    closedir(listing);
    return code;
}

/* Stems are compared without case, as some file systems do. */
static int compare_stems(const struct input *a, const struct input *b) {
    char first[NAME_BYTES], second[NAME_BYTES];
    input_name(a, false, first);
    input_name(b, false, second);
    return strcasecmp(first, second);
}

static int by_stem(const void *left, const void *right) {
    const struct input *a = left, *b = right;
    int order = compare_stems(a, b);
    return order ? order : strcmp(a->path, b->path);
}

kiln_code inputs_collect(struct inputs *inputs, char **paths, int count, const char *out,
                         const char *reference, const struct reading *reading) {
    *inputs = (struct inputs){0};
    for (int i = 0; i < count; i++) {
        struct stat status;
        bool is_folder = stat(paths[i], &status) == 0 && S_ISDIR(status.st_mode);
        TRY(is_folder ? walk(inputs, paths[i], out, reference, reading, 0) : add(inputs, paths[i]));
    }
    if (inputs->count == 0)
        return BAD_INPUT("there are no instance files in %s", paths[0]);
    qsort(inputs->input, (size_t)inputs->count, sizeof *inputs->input, by_stem);
    int kept = 1;
    for (int i = 1; i < inputs->count; i++) {
        struct input *last = &inputs->input[kept - 1], input = inputs->input[i];
        if (strcmp(last->path, input.path) == 0) {
            free(input.path);
            continue;
        }
        if (compare_stems(last, &input) == 0)
            last->shares_stem = input.shares_stem = true;
        inputs->input[kept++] = input;
    }
    inputs->count = kept;
    return KILN_OK;
}

void inputs_free(struct inputs *inputs) {
    for (int i = 0; i < inputs->count; i++)
        free(inputs->input[i].path);
    free(inputs->input);
}
