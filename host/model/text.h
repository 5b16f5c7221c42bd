/* UTF-8. */
#ifndef KILN_HOST_TEXT_H
#define KILN_HOST_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Decodes one character. Returns its length in bytes, or 0 if the bytes are no UTF-8. */
int text_decode(const char *text, size_t length, uint32_t *character);
/* How many bytes from the start are UTF-8. */
size_t text_valid(const char *text, size_t length);
/* Whether a character steers a terminal or the direction of text, where it should be seen. */
bool text_is_control(uint32_t character);
/* Copies as much as fits, with control characters and broken bytes written as escapes. */
void text_harmless(char *to, size_t room, const char *from);

#endif
