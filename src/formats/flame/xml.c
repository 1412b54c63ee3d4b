#include "formats/flame/xml.h"

#include <expat.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define SPACES " \t\n"

enum { MAX_DEPTH = 200 };

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool tag_is(const char *text, const char *start) {
    return starts_with(text, start) && strchr(SPACES "/>", text[strlen(start)]);
}

/* Returns what follows a comment or a CDATA section that begins here, or else `at` itself. */
static const char *unparsed_skip(const char *at) {
    const char *closer = starts_with(at, "<!--")        ? "-->"
                         : starts_with(at, "<![CDATA[") ? "]]>"
                                                        : NULL;
    const char *end = closer ? strstr(at, closer) : NULL;
    return !closer ? at : end ? end + strlen(closer) : at + strlen(at);
}

/* The next tag that opens a flame or, with `closing`, closes one. */
static const char *tag_find(const char *at, bool closing) {
    while (*(at += strcspn(at, "<")) && !tag_is(at, "<flame") &&
           !(closing && tag_is(at, "</flame"))) {
        const char *after = unparsed_skip(at);
        at = after > at ? after : at + 1;
    }
    return at;
}

size_t flame_tag_find(const Source *source, size_t offset) {
    return (size_t)(tag_find(source->text + offset, false) - source->text);
}

bool flame_spans_find(const Source *source, FlameSpans *spans, Error *error) {
    const char *text = source->text;
    for (const char *at = tag_find(text, false); *at; at = tag_find(at, false)) {
        size_t start = (size_t)(at - text);
        if (spans->count == FLAME_MAX_ENTRIES)
            return source_error(source, start, error, "the file is past the limit of %d flames",
                                FLAME_MAX_ENTRIES);
        at = tag_find(at + 1, true);
        if (starts_with(at, "</")) {
            at += 1 + strcspn(at + 1, "<>");
            at += *at == '>';
        }
        ARRAY_PUSH(*spans, (FlameSpan){start, (size_t)(at - text)});
    }
    return true;
}

/* From here on the mended text is a copy of the source's. */
typedef struct {
    size_t mended, original;
} OffsetPair;

/* Attributes are renamed by their numbers, so that any name will do. */
typedef struct {
    const Source *source;
    Arena *arena;
    const char *at, *end;
    Text text;
    ARRAY(OffsetPair) offsets;
    ARRAY(XmlAttribute) attributes; /* without their values */
} Mender;

static size_t mender_offset(const Mender *mender) {
    return (size_t)(mender->at - mender->source->text);
}

static void mender_copy(Mender *mender, size_t length) {
    size_t left = (size_t)(mender->end - mender->at);
    length = length < left ? length : left;
    text_add(&mender->text, mender->at, length);
    mender->at += length;
}

/* Like strcspn, but stops at the end of the flame. */
static size_t mender_span(const Mender *mender, const char *at, const char *stops) {
    const char *end = at;
    while (end < mender->end && !strchr(stops, *end))
        end++;
    return (size_t)(end - at);
}

static void mender_replace(Mender *mender, size_t length, const char *replacement) {
    text_printf(&mender->text, "%s", replacement);
    mender->at += length;
    ARRAY_PUSH(mender->offsets, (OffsetPair){mender->text.length, mender_offset(mender)});
}

/* Whether it is a reference such as &#233; to a character that XML allows. */
static bool character_reference_is(const char *text) {
    if (!starts_with(text, "&#"))
        return false;
    bool hex = text[2] == 'x';
    const char *digits = text + 2 + hex;
    if (digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")] != ';')
        return false;
    long code = strtol(digits, NULL, hex ? 16 : 10);
    return code == '\t' || code == '\n' || code == '\r' || (code >= ' ' && code < 0xd800) ||
           (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code < 0x110000);
}

/* Copies up to one of the `stops`. An ampersand stays only if it begins one of XML's own
 * references.
 */
static void characters_mend(Mender *mender, const char *stops) {
    static const char *const references[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    while (mender->at < mender->end && !strchr(stops, *mender->at)) {
        bool kept = !strchr("&<\"", *mender->at) || character_reference_is(mender->at);
        for (int i = 0; i < COUNT_OF(references) && !kept; i++)
            kept = starts_with(mender->at, references[i]);
        if (kept)
            mender_copy(mender, 1);
        else
            mender_replace(mender, 1,
                           *mender->at == '&'   ? "&amp;"
                           : *mender->at == '<' ? "&lt;"
                                                : "&quot;");
    }
}

/* A value whose quote is not closed before the next tag's line is left for Expat to refuse. */
static bool value_mend(Mender *mender) {
    char quote[2] = {*mender->at};
    if (*quote != '"' && *quote != '\'') {
        const char *end = mender->end,
                   *stop = mender->at + mender_span(mender, mender->at, SPACES "<>");
        mender->end = stop - (*stop == '>' && stop > mender->at && stop[-1] == '/');
        mender_replace(mender, 0, "\"");
        characters_mend(mender, "");
        mender->end = end;
        mender_replace(mender, 0, "\" ");
        return true;
    }
    size_t length = mender_span(mender, mender->at + 1, quote);
    if (mender->at + 1 + length == mender->end ||
        (memchr(mender->at + 1, '<', length) && memchr(mender->at + 1, '\n', length)))
        return false;
    mender_replace(mender, 1, "\"");
    characters_mend(mender, quote);
    mender_replace(mender, 1, "\" ");
    return true;
}

/* From after the tag's name. It stops at whatever is not an attribute. */
static void attributes_mend(Mender *mender) {
    for (;;) {
        mender_copy(mender, strspn(mender->at, SPACES));
        size_t length = mender_span(mender, mender->at, SPACES "=/<>\"'");
        const char *equals = mender->at + length + strspn(mender->at + length, SPACES);
        const char *value = *equals == '=' ? equals + 1 + strspn(equals + 1, SPACES) : mender->end;
        if (!length || value >= mender->end)
            return;
        char name[32];
        snprintf(name, sizeof name, "a%d=", mender->attributes.count);
        size_t offset = mender_offset(mender);
        ARRAY_PUSH(mender->attributes,
                   (XmlAttribute){arena_text(mender->arena, mender->at, length), NULL, offset,
                                  offset + (size_t)(value - mender->at) +
                                      (*value == '"' || *value == '\'')});
        mender_replace(mender, (size_t)(value - mender->at), name);
        if (!value_mend(mender))
            return;
    }
}

static void flame_mend(Mender *mender, bool head_only) {
    mender_replace(mender, 0, "");
    while (mender->at < mender->end) {
        const char *after = unparsed_skip(mender->at);
        if (starts_with(mender->at, "<!--") && after <= mender->end) {
            mender_replace(mender, (size_t)(after - mender->at), "");
        } else if (after > mender->at) {
            mender_copy(mender, (size_t)(after - mender->at));
        } else if (*mender->at != '<') {
            characters_mend(mender, "<");
        } else {
            mender_copy(mender, 1 + mender_span(mender, mender->at + 1, SPACES "<>"));
            attributes_mend(mender);
            if (head_only) {
                mender_replace(mender, 0, "/>");
                return;
            }
        }
    }
}

typedef struct {
    XmlElement *element;
    XmlElement **last_link; /* where its next child goes */
    Text text;
} OpenElement;

typedef struct {
    XML_Parser parser;
    const Mender *mender;
    ARRAY(OpenElement) open;
    XmlElement *root;
    int count;
    bool finished;
    const char *limit; /* that stopped the parser, or NULL */
    size_t limit_offset;
} TreeBuilder;

static size_t original_offset(const TreeBuilder *builder) {
    XML_Index index = XML_GetCurrentByteIndex(builder->parser);
    size_t mended = index < 0 ? 0 : (size_t)index;
    const OffsetPair *pairs = builder->mender->offsets.items;
    int low = 0;
    for (int high = builder->mender->offsets.count - 1; low < high;) {
        int middle = (low + high + 1) / 2;
        if (pairs[middle].mended <= mended)
            low = middle;
        else
            high = middle - 1;
    }
    size_t offset = pairs[low].original + mended - pairs[low].mended;
    size_t end = (size_t)(builder->mender->end - builder->mender->source->text);
    return offset < end ? offset : end;
}

static void XMLCALL element_start(void *context, const XML_Char *name, const XML_Char **pairs) {
    TreeBuilder *builder = context;
    const Mender *mender = builder->mender;
    int count = XML_GetSpecifiedAttributeCount(builder->parser) / 2;
    builder->limit = ++builder->count > XML_MAX_ELEMENTS ? "65536 elements"
                     : count > XML_MAX_ATTRIBUTES        ? "4096 attributes in an element"
                     : builder->open.count == MAX_DEPTH  ? "200 levels of elements"
                                                         : NULL;
    if (builder->limit) {
        builder->limit_offset = original_offset(builder);
        XML_StopParser(builder->parser, XML_FALSE);
        return;
    }
    XmlElement *element = ARENA_NEW(mender->arena, XmlElement, 1);
    *element = (XmlElement){arena_string(mender->arena, name), original_offset(builder),
                            ARENA_NEW(mender->arena, XmlAttribute, count), .text = ""};
    for (int i = 0; i < count; i++) {
        long number = strtol(pairs[2 * i] + 1, NULL, 10);
        if (number < 0 || number >= mender->attributes.count)
            continue;
        XmlAttribute *attribute = &element->attributes[element->attribute_count++];
        *attribute = mender->attributes.items[number];
        attribute->value = arena_string(mender->arena, pairs[2 * i + 1]);
    }
    OpenElement *parent =
        builder->open.count ? &builder->open.items[builder->open.count - 1] : NULL;
    *(parent ? parent->last_link : &builder->root) = element;
    if (parent)
        parent->last_link = &element->next;
    ARRAY_PUSH(builder->open, (OpenElement){element, &element->children});
}

/* What follows the flame's end is of no concern. */
static void XMLCALL element_end(void *context, const XML_Char *name) {
    TreeBuilder *builder = context;
    (void)name;
    if (builder->limit || !builder->open.count)
        return;
    OpenElement *open = &builder->open.items[--builder->open.count];
    if (open->text.length)
        open->element->text = arena_string(builder->mender->arena, open->text.bytes);
    text_free(&open->text);
    builder->finished = !builder->open.count;
    if (builder->finished)
        XML_StopParser(builder->parser, XML_FALSE);
}

static void XMLCALL characters_add(void *context, const XML_Char *bytes, int length) {
    TreeBuilder *builder = context;
    if (builder->open.count)
        text_add(&builder->open.items[builder->open.count - 1].text, bytes, (size_t)length);
}

static void failure_report(const TreeBuilder *builder, FlameSpan span, Error *error) {
    const Source *source = builder->mender->source;
    enum XML_Error code = XML_GetErrorCode(builder->parser);
    if (builder->limit)
        source_format_error(source, builder->limit_offset, error,
                            "this flame is past the limit of %s", builder->limit);
    else if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        source_format_error(source,
                            code == XML_ERROR_NO_ELEMENTS ? span.start : original_offset(builder),
                            error, "the file is damaged or cut short: this %s is never closed",
                            code == XML_ERROR_NO_ELEMENTS ? "flame" : "tag");
    else
        source_format_error(source, original_offset(builder), error,
                            "the file is damaged here, and is not XML: %s", XML_ErrorString(code));
}

const XmlElement *flame_xml_parse(const Source *source, FlameSpan span, bool head_only,
                                  Arena *arena, Error *error) {
    Mender mender = {source, arena, source->text + span.start, source->text + span.end};
    flame_mend(&mender, head_only);
    TreeBuilder builder = {XML_ParserCreate("UTF-8"), &mender};
    if (builder.parser) {
        XML_SetUserData(builder.parser, &builder);
        XML_SetElementHandler(builder.parser, element_start, element_end);
        XML_SetCharacterDataHandler(builder.parser, characters_add);
        XML_Parse(builder.parser, text_string(&mender.text), (int)mender.text.length, XML_TRUE);
        /* Finding a place takes a pass over the file, and a listing reads every head. */
        if (!builder.finished && !head_only)
            failure_report(&builder, span, error);
        XML_ParserFree(builder.parser);
    } else {
        error_format(error, "out of memory");
    }
    for (int i = 0; i < builder.open.count; i++)
        text_free(&builder.open.items[i].text);
    ARRAY_FREE(builder.open);
    text_free(&mender.text);
    ARRAY_FREE(mender.offsets);
    ARRAY_FREE(mender.attributes);
    return builder.finished ? builder.root : NULL;
}

const XmlAttribute *xml_attribute(const XmlElement *element, const char *name) {
    for (int i = element->attribute_count - 1; i >= 0; i--)
        if (strcmp(element->attributes[i].name, name) == 0)
            return &element->attributes[i];
    return NULL;
}

bool xml_numbers(const Source *source, const XmlAttribute *attribute, double *numbers, int most,
                 int *count, Error *error) {
    *count = 0;
    for (const char *at = attribute->value; *(at += strspn(at, SPACES)); ++*count) {
        char *end;
        double number = strtod(at, &end);
        size_t length = strcspn(at, SPACES);
        if (end != at + length || !(fabs(number) <= 1e100))
            return source_error(
                source, attribute->value_offset, error, "%s takes numbers, and '%.*s' is not %s%s",
                attribute->name, length < 40 ? (int)length : 40, at,
                end == at + length ? "a finite one" : "one", text_comma_hint(at, length));
        if (*count < most)
            numbers[*count] = number;
        at = end;
    }
    return true;
}

bool xml_read(const Source *source, const XmlElement *element, const char *name, double *numbers,
              int count, Error *error) {
    const XmlAttribute *attribute = xml_attribute(element, name);
    int found = count;
    if (attribute && !xml_numbers(source, attribute, numbers, count, &found, error))
        return false;
    return !attribute || found >= count ||
           source_error(source, attribute->value_offset, error, "%s takes %d number%s, not %d",
                        name, count, count == 1 ? "" : "s", found);
}
