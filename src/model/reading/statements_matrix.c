/* Reading matrices of IFS, and their components where a set may stand. */
#include "model/reading/statements.h"

#include "base/random.h"
#include "model/reading/numbers.h"
#include "model/reading/pattern.h"

enum { MAX_SHEET = 16, MAX_TOTAL_TERMS = 1 << 21, SHEET_SAMPLES = 20000, SHEET_DIRECTIONS = 16 };

typedef ARRAY(Term) MatrixTerms;

static bool entry_parse(Parser *parser, const Draft *draft, int row, int column,
                        MatrixTerms *terms) {
    Token opener = parser->token;
    if (!parser_expect(parser, "{"))
        return false;
    while (parser->token.kind == TOKEN_NAME) {
        Token name = parser_advance(parser);
        int map = names_find(&draft->map_names, name.text);
        if (map < 0) {
            Suggestion suggestion = {name.text};
            names_offer(&draft->map_names, &suggestion);
            return parser_error(parser, name.offset, "unknown map '%s'%s", name.text,
                                suggestion.best ? suggestion_hint(&suggestion)
                                                : "; a matrix comes after its maps");
        }
        if (terms->count == MATRIX_MAX_TERMS)
            return parser_error(parser, name.offset,
                                "the matrix is past the limit of %d maps in its entries",
                                MATRIX_MAX_TERMS);
        ARRAY_PUSH(*terms,
                   (Term){row, column, 1, arena_copy(parser->lexer.arena, &map, 1, sizeof map)});
        parser_accept(parser, ",");
    }
    return parser_close(parser, &opener, "}");
}

static bool rows_parse(Parser *parser, const Draft *draft, int *size, MatrixTerms *terms) {
    Token opener = parser_advance(parser);
    int rows = 0;
    do {
        size_t offset = parser->token.offset;
        int columns = 0;
        do {
            if (!entry_parse(parser, draft, rows, columns++, terms))
                return false;
            parser_accept(parser, ",");
        } while (token_is(&parser->token, "{"));
        if (columns > MATRIX_MAX_SIZE)
            return parser_error(parser, offset, "the row is past the limit of %d entries",
                                MATRIX_MAX_SIZE);
        if (rows++ && columns != *size)
            return parser_error(parser, offset,
                                "size mismatch: this row has %d entries, and the first has %d",
                                columns, *size);
        *size = columns;
    } while (parser_accept(parser, ";") && !token_is(&parser->token, "]"));
    return parser_close(parser, &opener, "]") &&
           (rows == *size ||
            parser_error(parser, opener.offset,
                         "size mismatch: a matrix is square, and this one is %dx%d", rows, *size));
}

static bool matrix_parse(Parser *parser, Draft *draft, Matrix *matrix);

/* More than two operands group from the left. */
static bool operation_parse(Parser *parser, Draft *draft, const Token *name,
                            MatrixOperation operation, Matrix *matrix) {
    Token opener = parser_advance(parser);
    if (!matrix_parse(parser, draft, matrix) || !parser_expect(parser, ","))
        return false;
    do {
        Matrix other;
        if (!matrix_parse(parser, draft, &other))
            return false;
        draft->matrix_work += matrix->term_count + other.term_count;
        if (!matrix_combine(matrix, operation, matrix, &other, parser->lexer.arena, parser->error))
            return parser_error(parser, name->offset, "%s", parser->error->message);
        if ((draft->matrix_work += matrix->term_count) > MAX_TOTAL_TERMS)
            return parser_error(parser, name->offset,
                                "the matrices together are past the limit of %d words",
                                MAX_TOTAL_TERMS);
    } while (parser_accept(parser, ","));
    return parser_close(parser, &opener, ")");
}

static bool named_parse(Parser *parser, Draft *draft, Matrix *matrix) {
    Token name;
    if (!parser_take(parser, TOKEN_NAME, "a matrix", &name))
        return false;
    Suggestion suggestion = {name.text};
    if (token_is(&parser->token, "(")) {
        for (MatrixOperation operation = 0; operation < MATRIX_OPERATIONS; operation++) {
            if (token_is(&name, matrix_operation_name(operation)))
                return operation_parse(parser, draft, &name, operation, matrix);
            suggestion_offer(&suggestion, matrix_operation_name(operation));
        }
        return parser_error(parser, name.offset, "unknown operation '%s'%s", name.text,
                            suggestion_hint(&suggestion));
    }
    int index = names_find(&draft->matrix_names, name.text);
    if (index < 0) {
        names_offer(&draft->matrix_names, &suggestion);
        return parser_error(parser, name.offset, "unknown matrix '%s'%s", name.text,
                            suggestion_hint(&suggestion));
    }
    *matrix = draft->matrices.items[index];
    return true;
}

static bool matrix_parse(Parser *parser, Draft *draft, Matrix *matrix) {
    if (!parser_descend(parser))
        return false;
    bool parsed;
    if (token_is(&parser->token, "[")) {
        MatrixTerms terms = {0};
        int size = 0;
        parsed = rows_parse(parser, draft, &size, &terms);
        *matrix = matrix_make(size, terms.items, terms.count, parser->lexer.arena);
        ARRAY_FREE(terms);
    } else {
        parsed = named_parse(parser, draft, matrix);
    }
    parser_ascend(parser);
    return parsed;
}

bool matrix_read(Reading *reading) {
    Draft *draft = reading->draft;
    Token name;
    Matrix matrix;
    if (!form_choose(reading, FORM_SETS) || !definition_begin(reading, &name) ||
        !matrix_parse(&reading->parser, draft, &matrix))
        return false;
    names_add(&draft->matrix_names, name.text);
    ARRAY_PUSH(draft->matrices, matrix);
    draft->last_matrix_offset = name.offset;
    return true;
}

static bool index_parse(Parser *parser, const Pattern *pattern, int size, int *index) {
    size_t offset = parser->token.offset;
    double number;
    if (parser_accept(parser, "*"))
        return true;
    if (!number_parse(parser, &number))
        return false;
    if (!(number >= 1 && number <= size && number == floor(number)))
        return parser_error(parser, offset, "'%s' is %dx%d, so it has no row or column %g",
                            pattern->name, size, size, number);
    *index = (int)number - 1;
    return true;
}

bool components_parse(Parser *parser, const Draft *draft, Pattern *pattern) {
    if (!token_is(&parser->token, "["))
        return true;
    int index = names_find(&draft->matrix_names, pattern->name);
    if (index < 0)
        return parser_error(parser, pattern->offset,
                            "'%s' is not a matrix, or is defined only later", pattern->name);
    int size = draft->matrices.items[index].size;
    Token opener = parser_advance(parser);
    pattern->kind = PATTERN_COMPONENTS;
    pattern->index = index;
    pattern->row = pattern->column = COMPONENT_ANY;
    return index_parse(parser, pattern, size, &pattern->row) && parser_expect(parser, ",") &&
           index_parse(parser, pattern, size, &pattern->column) &&
           parser_close(parser, &opener, "]");
}

/* Every component lies in the attractor of all the words, so a box around a chaos game on those
 * sizes the cells. */
static Vec3 sheet_pitch(const Draft *draft, const Matrix *matrix) {
    Random random = {0};
    Vec3 point = {0}, low = vec(INFINITY, INFINITY, INFINITY), high = vec_scale(low, -1);
    /* The farthest points so far in several directions. Walks that start from them soon reach
     * the corners, which a plain walk seldom visits. */
    Vec3 outline[SHEET_DIRECTIONS] = {0}, directions[SHEET_DIRECTIONS];
    for (int d = 0; d < SHEET_DIRECTIONS; d++) {
        double angle = 2 * M_PI * d / SHEET_DIRECTIONS;
        directions[d] = vec(cos(angle), sin(angle), 0);
    }
    for (int step = -100; step < SHEET_SAMPLES && matrix->term_count; step++) {
        if (step > 0 && random_below(&random, 2))
            point = outline[random_below(&random, SHEET_DIRECTIONS)];
        const Term *term = &matrix->terms[random_below(&random, matrix->term_count)];
        for (int i = term->length - 1; i >= 0; i--)
            point = affine_apply(&draft->maps.items[term->maps[i]].map.transform, point);
        low = step < 0 ? low : vec_min(point, low);
        high = step < 0 ? high : vec_max(point, high);
        for (int d = 0; d < SHEET_DIRECTIONS; d++)
            if (step <= 0 || vec_dot(vec_sub(point, outline[d]), directions[d]) > 0)
                outline[d] = point;
    }
    Vec3 size = vec_sub(high, low);
    double gap = (draft->space == 3 ? 0.3 : 0.12) * double_max(size.x, size.y);
    return gap > 0 && gap < 1e30 ? vec(size.x + gap, size.y + gap, 0) : vec(1, 1, 0);
}

bool sheet_parse(Parser *parser, Draft *draft, Pattern *sheet) {
    Token opener = parser_advance(parser), name;
    if (!parser_take(parser, TOKEN_NAME, "the name of a matrix", &name) ||
        !parser_close(parser, &opener, ")"))
        return false;
    int index = names_find(&draft->matrix_names, name.text);
    if (index < 0)
        return parser_error(parser, name.offset, "'%s' is not a matrix, or is defined only later",
                            name.text);
    const Matrix *matrix = &draft->matrices.items[index];
    if (matrix->size > MAX_SHEET)
        return parser_error(parser, name.offset, "'%s' is past the limit of %dx%d for a sheet",
                            name.text, MAX_SHEET, MAX_SHEET);
    Vec3 pitch = sheet_pitch(draft, matrix);
    *sheet = (Pattern){PATTERN_UNION, 2, sheet->offset};
    for (int cell = 0; cell < matrix->size * matrix->size; cell++) {
        int row = cell / matrix->size, column = cell % matrix->size;
        Text label = {0};
        text_printf(&label, "%s_%d_%d", name.text, row + 1, column + 1);
        DraftMap move = {{arena_text(parser->lexer.arena, label.bytes, label.length),
                          affine_translation(vec(column * pitch.x, -row * pitch.y, 0))}};
        text_free(&label);
        if (names_find(&draft->map_names, move.map.name) >= 0)
            return parser_error(parser, name.offset,
                                "the sheet needs the name '%s' for a cell's map", move.map.name);
        if (!draft_add_map(draft, &move, name.offset, parser->error))
            return false;
        Pattern *parts = ARENA_NEW(parser->lexer.arena, Pattern, 3);
        parts[0] = (Pattern){PATTERN_SEQUENCE, 1, name.offset, &parts[1], sheet->parts};
        parts[1] = (Pattern){PATTERN_COMPONENTS, 0,         name.offset, NULL,
                             &parts[2],          name.text, index,       .row = row,
                             .column = column};
        parts[2] = (Pattern){PATTERN_MAP, 0, name.offset, .index = draft->maps.count - 1};
        sheet->parts = parts;
    }
    return true;
}
