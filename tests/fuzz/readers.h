/* Each of Frond's readers as a function of some bytes, for libFuzzer and for replaying its finds.
 * Whatever the bytes, a reader must give a result or an error, in bounded time and memory. */
#pragma once

#include "app/options.h"

typedef struct {
    const char *bytes;
    size_t length;
    bool thorough; /* also do what takes far longer than parsing: analysis, derivation, writing */
} Sample;

typedef struct {
    const char *name;
    bool (*read)(Sample sample, Error *error);
} Reader;

/* Ends with a reader that has no name. */
extern const Reader readers[];
const Reader *reader_find(const char *name);

/* Whether the sample was accepted. Aborts if it was refused without a reason. */
bool reader_run(const Reader *reader, Sample sample, Error *error);

/* Aborts, so that libFuzzer keeps the input. */
_Noreturn void promise_broken(const char *promise, const char *detail);

/* Reads a model as the commands would with these options, but opens no file that it names. */
bool model_exercise(Sample sample, const Overrides *asked, Error *error);

bool read_model(Sample sample, Error *error);
/* The first few entries of a Fractint file. */
bool read_entries(Sample sample, Error *error);
bool read_palette(Sample sample, Error *error);
bool read_playlist(Sample sample, Error *error);

/* These mend checksums, so that a changed byte reaches the code behind them. A PNG comes whole; a
 * shard or checkpoint comes as the stream inside its blocks, as fuzz_seed prints it. Up to three
 * shards may be joined by the divider. A thorough reading merges or resumes on a device. */
#define SHARD_DIVIDER "<next shard>"
bool read_png(Sample sample, Error *error);
bool read_shard(Sample sample, Error *error);
bool read_checkpoint(Sample sample, Error *error);
