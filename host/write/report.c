#include "host/write/output.h"
#include "host/write/write.h"

kiln_code write_report(const char *path, report_writer *write, const struct report *report) {
    struct output output;
    TRY(output_open(&output, path));
    write(output.stream, report);
    return output_commit(&output);
}
