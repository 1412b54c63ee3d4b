#include "model/fractint/container.h"

#include "base/encoding.h"
#include "base/typography.h"
#include "base/vector.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { FRACTINT_NAME_LENGTH = 18 };

size_t container_skip(const Source *source, size_t offset, size_t end) {
    const char *text = source->text;
    while (offset < end && (isspace((unsigned char)text[offset]) || text[offset] == ';'))
        offset += text[offset] == ';' ? strcspn(text + offset, "\n") : 1;
    return offset < end ? offset : end;
}

static bool begins_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* Looks as far as a comment, the end of the line, or the end of the entry. */
static bool line_marks_3d(const char *line, const char *end) {
    for (; line < end && *line != '\n' && *line != ';'; line++)
        if (*line == '(' && begins_with(line, "(3d)"))
            return true;
    return false;
}

static EntryKind body_kind(const Source *source, const FractintEntry *entry) {
    EntryKind kind = ENTRY_IFS;
    bool numeric = false;
    for (size_t at = entry->body; (at = container_skip(source, at, entry->end)) < entry->end;) {
        const char *line = source->text + at;
        size_t length = strcspn(line, ";{}\n");
        if (begins_with(line, "axiom") || begins_with(line, "angle"))
            return ENTRY_LSYSTEM;
        if (isalpha((unsigned char)*line) && memchr(line, '=', length))
            kind = ENTRY_OTHER;
        else if (isdigit((unsigned char)*line) || strchr("+-.", *line))
            numeric = true;
        at += length ? length : 1;
    }
    return numeric ? ENTRY_IFS : kind;
}

/* A name may hold spaces. It ends before a remark in brackets. */
static size_t name_length(const char *name) {
    size_t length = strcspn(name, "({;\n");
    for (size_t i = 1; i < length; i++)
        if (name[i] == '[' && isspace((unsigned char)name[i - 1]))
            length = i;
    while (length && isspace((unsigned char)name[length - 1]))
        length--;
    return length;
}

static void entry_add(const Source *source, Arena *arena, FractintEntry entry,
                      FractintEntries *entries) {
    const char *name = source->text + entry.offset;
    const char *end = source->text + entry.end;
    entry.marked_3d = line_marks_3d(name, end) || line_marks_3d(source->text + entry.body, end);
    entry.prefixed = begins_with(name, "ifs:") || begins_with(name, "lsys:");
    if (entry.prefixed) {
        entry.kind = begins_with(name, "ifs:") ? ENTRY_IFS : ENTRY_LSYSTEM;
        name = strchr(name, ':') + 1;
    } else {
        entry.kind = body_kind(source, &entry);
    }
    size_t length = name_length(name);
    if (!length || (strcspn(name, " \t({;\n") == strlen("comment") && begins_with(name, "comment")))
        return;
    entry.name = arena_text(arena, name, length);
    ARRAY_PUSH(*entries, entry);
}

static void parameter_sets_drop(FractintEntries *entries) {
    int kept = 0;
    for (int i = 0; i < entries->count; i++)
        if (entries->items[i].prefixed)
            entries->items[kept++] = entries->items[i];
    if (kept)
        entries->count = kept;
}

bool container_scan(const Source *source, Arena *arena, FractintEntries *entries, Error *error) {
    const char *text = source->text;
    size_t end = source->length;
    size_t lone_word = end; /* the line before, if it could be the name for a bare brace */
    FractintEntry entry = {0};
    bool open = false;
    for (size_t at = 0; (at = container_skip(source, at, end)) < end;) {
        size_t stop = at + strcspn(text + at, "{};\n");
        bool brace = text[stop] == '{' || text[stop] == '}';
        if (text[stop] == '{' && entries->count + open >= CONTAINER_MAX_ENTRIES)
            return source_error(source, at, error, "the file is past the limit of %d entries",
                                CONTAINER_MAX_ENTRIES);
        if (open && brace) {
            entry.closed = text[stop] == '}';
            entry.end = entry.closed ? stop : at;
            entry_add(source, arena, entry, entries);
        }
        if (text[stop] == '{')
            entry = (FractintEntry){.offset = stop == at && lone_word < end ? lone_word : at,
                                    .body = stop + 1};
        open = brace ? text[stop] == '{' : open;
        bool lone = !open && !brace && strcspn(text + at, " \t\n") >= name_length(text + at);
        lone_word = lone ? at : end;
        at = stop + brace;
    }
    entry.end = end;
    if (open)
        entry_add(source, arena, entry, entries);
    parameter_sets_drop(entries);
    return true;
}

typedef enum { MATCH_WHOLE, MATCH_PLAIN, MATCH_AS_FRACTINT, MATCH_COUNT } NameMatch;

/* A name may have been copied from the file with the typography that reading undoes. */
static bool name_matches(const char *whole, const char *name, const char *plain, NameMatch match) {
    if (match != MATCH_AS_FRACTINT)
        return utf8_equal_caseless(whole, match == MATCH_PLAIN ? plain : name);
    size_t length = strcspn(whole, " \t[");
    if (length > FRACTINT_NAME_LENGTH && strlen(name) == FRACTINT_NAME_LENGTH)
        length = FRACTINT_NAME_LENGTH;
    return strlen(name) == length && strncasecmp(whole, name, length) == 0;
}

const FractintEntry *container_find(const Source *source, const FractintEntries *entries,
                                    const char *name, bool quiet, Error *error) {
    const FractintEntry *unclosed = NULL;
    const FractintEntry *found = NULL;
    Text plain = {0};
    typography_to_ascii(name ? name : "", name ? strlen(name) : 0, &plain);
    for (NameMatch match = 0; match < MATCH_COUNT && !found; match++) {
        for (int i = 0; i < entries->count && !found; i++) {
            const FractintEntry *entry = &entries->items[i];
            if (name && !name_matches(entry->name, name, text_string(&plain), match))
                continue;
            if (entry->closed)
                found = entry;
            else if (!unclosed)
                unclosed = entry;
        }
    }
    text_free(&plain);
    if (found && unclosed && !quiet)
        source_warn(source, unclosed->offset, "passing over '%s', which has no closing '}'",
                    unclosed->name);
    if (found)
        return found;
    if (unclosed) {
        source_format_error(
            source, unclosed->body - 1, error, "the entry '%s' has no closing '}'%s",
            unclosed->name,
            unclosed->end < source->length ? " before the next '{', which may be a stray one" : "");
    } else if (name) {
        Suggestion suggestion = {.word = name};
        for (int i = 0; i < int_min(entries->count, 10000); i++)
            suggestion_offer(&suggestion, entries->items[i].name);
        error_format(error, "%s has no entry '%s'%s", source->name, name,
                     suggestion.best ? suggestion_hint(&suggestion)
                                     : "; 'frond list' prints those that it has");
    } else {
        error_format(error, "%s has no entries", source->name);
    }
    return NULL;
}
