/* Each of Frond's readers as a function of some bytes, for libFuzzer and for replaying its finds.
 * Whatever the bytes, a reader must give a result or an error, in bounded time and memory. */
#pragma once

#include "app/options.h"

typedef struct {
    const char *bytes;
    size_t length;
    bool thorough; /* also do what takes far longer than parsing: analysis, derivation, writing */
} FuzzInput;

typedef struct {
    const char *name;
    bool (*read)(FuzzInput sample, Error *error);
} FuzzReader;

/* Ends with a reader that has no name. */
extern const FuzzReader readers[];
const FuzzReader *reader_find(const char *name);

/* Whether the sample was accepted. Aborts if it was refused without a reason. */
bool reader_run(const FuzzReader *reader, FuzzInput sample, Error *error);

/* Aborts, so that libFuzzer keeps the input. */
_Noreturn void invariant_failed(const char *invariant, const char *detail);

/* Reads a model as the commands would with these options, but opens no file that it names. */
bool model_exercise(FuzzInput sample, const Overrides *asked, Error *error);

bool read_model(FuzzInput sample, Error *error);
/* The first few entries of a file that has several, or else its one model. */
bool read_entries(FuzzInput sample, Error *error);
bool read_palette(FuzzInput sample, Error *error);
/* The first few entries of a .ugr file, each by its name. */
bool read_gradients(FuzzInput sample, Error *error);
bool read_playlist(FuzzInput sample, Error *error);
bool read_unsaved(FuzzInput sample, Error *error);
bool read_sky(FuzzInput sample, Error *error);

/* These recompute checksums, so that a changed byte reaches the code behind them. A PNG comes
 * whole; a shard or checkpoint comes as the stream inside its blocks, as fuzz_seed prints it. Up to
 * three shards may be joined by the divider. A thorough reading merges or resumes on a device. */
#define SHARD_DIVIDER "<next shard>"
bool read_png(FuzzInput sample, Error *error);
bool read_shard(FuzzInput sample, Error *error);
bool read_checkpoint(FuzzInput sample, Error *error);
