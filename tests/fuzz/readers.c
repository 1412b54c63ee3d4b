#include "fuzz/readers.h"

#include <stdio.h>
#include <string.h>

const FuzzReader readers[] = {
    {"model", read_model},       {"ifs", read_entries},
    {"l", read_entries},         {"palette", read_palette},
    {"playlist", read_playlist}, {"png", read_png},
    {"shard", read_shard},       {"checkpoint", read_checkpoint},
    {"sky", read_sky},           {"flame", read_entries},
    {"ugr", read_gradients},     {"aifs", read_entries},
    {"csv", read_entries},       {"published", read_entries},
    {"unsaved", read_unsaved},   {NULL},
};

const FuzzReader *reader_find(const char *name) {
    for (const FuzzReader *reader = readers; reader->name; reader++)
        if (strcmp(reader->name, name) == 0)
            return reader;
    return NULL;
}

void invariant_failed(const char *invariant, const char *detail) {
    printf("broken invariant: %s\n%s\n", invariant, detail);
    fflush(stdout);
    abort();
}

bool reader_run(const FuzzReader *reader, FuzzInput sample, Error *error) {
    *error = (Error){0};
    bool accepted = reader->read(sample, error);
    if (!accepted && !*error->message)
        invariant_failed("a refusal gives a reason", reader->name);
    return accepted;
}
