/* What libFuzzer calls. FROND_FUZZ names the reader. */
#include "fuzz/readers.h"

#include <stdint.h>

/* Only some inputs get the slow treatment, so that most of the runs go to the parsers. */
enum { THOROUGH_EVERY = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    const char *name = getenv("FROND_FUZZ");
    const FuzzReader *reader = reader_find(name ? name : "");
    if (!reader)
        invariant_failed("FROND_FUZZ names a reader", "see tools/fuzz");
    size_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += bytes[i];
    Error error;
    reader_run(reader, (FuzzInput){(const char *)bytes, length, sum % THOROUGH_EVERY == 0}, &error);
    return 0;
}
