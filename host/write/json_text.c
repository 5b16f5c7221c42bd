/* What instances and results share in JSON. */
#include "host/model/text.h"
#include "host/write/write.h"

#include <inttypes.h>

void write_json_string(FILE *out, const char *text) {
    putc_unlocked('"', out);
    for (size_t left = strlen(text); left > 0;) {
        uint32_t character;
        size_t bytes = (size_t)text_decode(text, left, &character);
        if (bytes == 0 || text_is_control(character)) {
            fprintf(out, "\\u%04" PRIx32, bytes ? character : 0xFFFD);
            bytes += bytes == 0;
        } else {
            if (character == '"' || character == '\\')
                putc_unlocked('\\', out);
            for (size_t i = 0; i < bytes; i++)
                putc_unlocked(text[i], out);
        }
        text += bytes;
        left -= bytes;
    }
    putc_unlocked('"', out);
}

void write_json_clock(FILE *out, const kiln_instance *instance) {
    if (instance->unit_seconds)
        fprintf(out, " \"unit\": \"%s\",", unit_symbol(instance->unit_seconds));
    if (instance->on_clock)
        fprintf(out, " \"start\": \"%s\",", calendar_show(instance->start).text);
}
