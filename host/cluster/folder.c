#include "host/cluster/folder.h"

#include "host/api/models.h"
#include "host/read/json.h"
#include "host/write/output.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

static kiln_code digest_side(const char *path, uint64_t *digest) {
    struct source source;
    kiln_code code = source_load(&source, path);
    if (code == KILN_OK)
        *digest = digest_bytes(0, source.text, source.length);
    free(source.text);
    return code;
}

kiln_code folder_create(struct folder *folder) {
    for (enum side side = 0; side < SIDES; side++)
        if (side_file(&folder->options.reading, side))
            TRY(digest_side(folder->options.reading.side[side], &folder->side_digest[side]));
    char path[PATH_MAX];
    if (!*folder->path || strlen(folder->path) > PATH_MAX - 2 * NAME_BYTES)
        return BAD_INPUT("--out has no name, or too long a one");
    snprintf(path, sizeof path, "%s/.kiln/", folder->path);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            return SYSTEM_ERROR("%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    snprintf(path, sizeof path, "%s/summary.csv", folder->path);
    return output_probe(path);
}

static uint64_t digest_text(uint64_t digest, const char *text) {
    return text ? digest_bytes(digest, text, strlen(text)) : digest_bytes(~digest, "", 0);
}

/* Of the options that a result depends on. Those that describe the machine are left out, as a run
 * may resume on another. */
static uint64_t digest_options(const struct folder *folder) {
    const kiln_options *options = &folder->options;
    const struct reading *reading = &folder->options.reading;
    char text[300];
    snprintf(text, sizeof text,
             "%lld %d %d %" PRId64 " %" PRId64 " %" PRId64 " %" PRId64 " %" PRIu64 " %d %d %d",
             llround(1e6 * options->time_limit), options->engine.method, options->engine.fit,
             options->engine.seed, options->engine.iterations, options->engine.walkers,
             options->engine.memory_limit, options->without, folder->proofs, reading->decimal,
             reading->date_order);
    const char *texts[] = {text,          reading->capacity, reading->start,
                           reading->unit, reading->sheet,    reading->encoding};
    uint64_t digest = folder->side_digest[SIDE_SETUPS];
    for (int i = 0; i < COUNT_OF(texts); i++)
        digest = digest_text(digest, texts[i]);
    for (int field = 0; field <= FIELD_FAMILY; field++)
        digest = digest_text(digest, reading->column[field]);
    for (int i = 0; i < reading->ignored.count; i++)
        digest = digest_text(digest, reading->ignored.text[i]);
    /* Options that came after version 0.1.0 count only if they are given, so that its folders
     * resume. */
    const int64_t later[] = {reading->kind,
                             options->engine.pair,
                             options->engine.backtrack,
                             options->work_limit,
                             (int64_t)options->with,
                             reading->unattended,
                             (int64_t)folder->side_digest[SIDE_OVENS],
                             (int64_t)folder->side_digest[SIDE_SETUP_COSTS],
                             (int64_t)folder->side_digest[SIDE_CLOSED],
                             reading->end_of_day,
                             reading->exact_names,
                             reading->keeps_totals,
                             reading->visible_rows,
                             options->engine.deterministic};
    for (int i = 0; i < COUNT_OF(later); i++)
        digest = later[i] ? digest_bytes(digest + (uint64_t)i, &later[i], sizeof later[i]) : digest;
    const char *later_texts[] = {reading->objective,
                                 reading->second_capacity,
                                 side_file(reading, SIDE_OVENS) ? NULL : reading->side[SIDE_OVENS],
                                 reading->column[FIELD_OVENS],
                                 reading->column[FIELD_WEIGHT],
                                 reading->column[FIELD_QUANTITY],
                                 reading->column[FIELD_SECOND_SIZE],
                                 reading->column[FIELD_STAY]};
    for (int i = 0; i < COUNT_OF(later_texts); i++)
        digest = later_texts[i] ? digest_text(digest + (uint64_t)i, later_texts[i]) : digest;
    for (int i = 0; i < reading->shifts.count; i++)
        digest = digest_text(~digest, reading->shifts.text[i]);
    for (int i = 0; i < reading->column_units.count; i++)
        digest = digest_text(-digest, reading->column_units.text[i]);
    return digest;
}

static void name_entry(struct entry *entry, const struct folder *folder, bool unique) {
    input_name(entry->input, unique, entry->name);
    snprintf(entry->result, PATH_MAX, "%s/%s.json", folder->path, entry->name);
    snprintf(entry->proof, PATH_MAX, "%s/%s.proof", folder->path, entry->name);
    snprintf(entry->saved, PATH_MAX, "%s/.kiln/%s.json", folder->path, entry->name);
    snprintf(entry->error, PATH_MAX, "%s/.kiln/%s.error", folder->path, entry->name);
}

static const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static double value_at(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : (double)INFINITY;
}

/* Takes in the result under the entry's name. False if that name belongs to another file. */
static bool read_result(struct entry *entry, const struct folder *folder) {
    struct source source;
    json_t *root = NULL;
    bool exists = source_load(&source, entry->result) == KILN_OK;
    for (enum kind kind = 0; exists && !root && kind < INSTANCE_KINDS; kind++)
        if (json_open(&source, model_of_kind(kind)->result_format, &root) != KILN_OK)
            json_decref(root), root = NULL;
    free(source.text);
    const json_t *origin = json_object_get(root, "origin");
    const char *file = text_at(origin, "file");
    bool same =
        entry->source.text && strcmp(text_at(origin, "instance"), entry->instance_digest) == 0;
    bool ours = same || !*file || strcmp(file, entry->input->path) == 0 || access(file, F_OK) != 0;
    entry->finished = same && strcmp(text_at(origin, "options"), entry->options_digest) == 0 &&
                      (!folder->proofs || access(entry->proof, F_OK) == 0);
    snprintf(entry->status, sizeof entry->status, "%s", text_at(root, "status"));
    snprintf(entry->stop_reason, sizeof entry->stop_reason, "%s", text_at(root, "stop_reason"));
    entry->lmax = value_at(root, "lmax");
    entry->lower_bound = value_at(root, "lower_bound");
    bool of_lmax = !json_object_get(root, "objective"); /* as in version 0.1.0 */
    entry->objective = of_lmax ? entry->lmax : value_at(root, "objective");
    entry->objective_bound = of_lmax ? entry->lower_bound : value_at(root, "objective_bound");
    entry->seconds = json_number_value(json_object_get(root, "seconds"));
    json_decref(root);
    return ours && !(exists && same_file(entry->result, entry->input->path));
}

kiln_code entry_open(struct entry *entry, const struct folder *folder, int input) {
    entry->input = &folder->inputs.input[input];
    char why[1024] = "";
    kiln_code code = source_load(&entry->source, entry->input->path);
    if (code != KILN_OK) {
        snprintf(why, sizeof why, "%s", kiln_error());
        free(entry->source.text);
        entry->source.text = NULL;
    }
    snprintf(entry->instance_digest, sizeof entry->instance_digest, "%016" PRIx64,
             code == KILN_OK ? digest_bytes(0, entry->source.text, entry->source.length) : 0);
    snprintf(entry->options_digest, sizeof entry->options_digest, "%016" PRIx64,
             digest_options(folder));
    name_entry(entry, folder, entry->input->shares_stem);
    /* An earlier run into this folder may have had a file of this name from elsewhere. */
    if (!read_result(entry, folder)) {
        name_entry(entry, folder, true);
        read_result(entry, folder);
    }
    if (code != KILN_OK)
        error_set("%s", why);
    return code;
}

void entry_record_error(const struct entry *entry, kiln_code code) {
    char why[1024];
    snprintf(why, sizeof why, "%s", kiln_error());
    struct output output;
    if (output_open(&output, entry->error) == KILN_OK) {
        fprintf(output.stream, "kiln-error/1 %d %s", code, why);
        output_commit(&output);
    }
    error_set("%s", why);
}
