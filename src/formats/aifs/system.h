/* A block of an IFStile file as a graph-directed system, in Frond's language. */
#pragma once

#include "formats/aifs/blocks.h"

/* Appends its maps, its sets, its camera and its colouring. */
bool aifs_block_write(AifsFile *file, const AifsBlock *block, Text *text, Error *error);
