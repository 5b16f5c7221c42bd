/* kiln-decisions/1. */
#include "host/write/output.h"
#include "host/write/plant.h"

kiln_code write_decisions(const char *path, const kiln_instance *instance) {
    const struct plant_problem *problem = instance->core.plant;
    struct output output;
    TRY(output_open(&output, path));
    fputs("{\"format\": \"kiln-decisions/1\", \"decisions\": [", output.stream);
    for (int d = 0; d < problem->decisions; d++) {
        const struct arc *arc = &problem->decision[d];
        fprintf(output.stream, "%s\n  {\"first\": ", d ? "," : "");
        write_json_string(output.stream, activity_name(instance, arc->from).text);
        fputs(", \"then\": ", output.stream);
        write_json_string(output.stream, activity_name(instance, arc->to).text);
        if (arc->lag != activity_duration(problem, arc->from))
            fprintf(output.stream, ", \"lag\": %s", show_time(instance, arc->lag).text);
        fputc('}', output.stream);
    }
    fputs("]}\n", output.stream);
    return output_commit(&output);
}
