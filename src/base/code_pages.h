/* The characters of the bytes from 128 up, in the code pages of DOS and of Windows in the West. One
 * that has no meaning is U+FFFD. */
#pragma once

#include <stdint.h>

extern const uint16_t code_page_437[128], code_page_1252[128];
