/* The <flame> elements of a file, read with Expat.
 *
 * Real files are often not well-formed: they have several roots, stray closing tags, unquoted
 * values or odd characters in names. So each flame is found by its tags, mended and parsed by
 * itself. Nothing outside it is ever read, which includes any document type and its entities. */
#pragma once

#include "base/source.h"

enum { FLAME_MAX_ENTRIES = 100000, XML_MAX_ELEMENTS = 65536, XML_MAX_ATTRIBUTES = 4096 };

/* Offsets are places in the source. */
typedef struct {
    size_t start, end;
} FlameSpan;

typedef ARRAY(FlameSpan) FlameSpans;

typedef struct {
    const char *name, *value;
    size_t offset, value_offset;
} XmlAttribute;

typedef struct XmlElement {
    const char *name;
    size_t offset;
    XmlAttribute *attributes;
    int attribute_count;
    const char *text; /* directly inside it; never NULL */
    struct XmlElement *children, *next;
} XmlElement;

/* The place of the first <flame> tag from `offset` on, or the source's length. */
size_t flame_tag_find(const Source *source, size_t offset);

bool flame_spans_find(const Source *source, FlameSpans *spans, Error *error);

/* With `head_only`, reads only the attributes of the flame itself. The tree lives in the arena.
 * NULL on failure. */
const XmlElement *flame_xml_parse(const Source *source, FlameSpan span, bool head_only,
                                  Arena *arena, Error *error);

/* The last of that name, or NULL. */
const XmlAttribute *xml_attribute(const XmlElement *element, const char *name);

/* Reads the finite numbers of a value, which stand between spaces. Sets `count` to how many there
 * are, and keeps at most `most`. */
bool xml_numbers(const Source *source, const XmlAttribute *attribute, double *numbers, int most,
                 int *count, Error *error);

/* If the element has the attribute, reads its first `count` numbers, which it must have. */
bool xml_read(const Source *source, const XmlElement *element, const char *name, double *numbers,
              int count, Error *error);
