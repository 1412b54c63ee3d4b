#include "app/report.h"

#include "base/vector.h"

#include <stdio.h>

enum { VALUE_COLUMN = 20 };

static void value_print(const cJSON *value) {
    if (cJSON_IsNumber(value) && isfinite(value->valuedouble)) {
        double number = value->valuedouble;
        printf(number == round(number) && fabs(number) < 1e15 ? "%.0f" : "%.7g", number);
    } else if (cJSON_IsString(value) || cJSON_IsRaw(value)) {
        fputs(value->valuestring, stdout);
    } else if (cJSON_IsBool(value)) {
        fputs(cJSON_IsTrue(value) ? "yes" : "no", stdout);
    } else if (!value->child) {
        fputs("none", stdout);
    }
    for (const cJSON *item = value->child; item; item = item->next) {
        if (item->string)
            printf("%s ", item->string);
        fputs(item->child ? "(" : "", stdout);
        value_print(item);
        printf("%s%s", item->child ? ")" : "", item->next ? ", " : "");
    }
}

/* Objects and lists of lists take a line for each member; all else fits on one. */
static void members_print(const cJSON *parent, int indent) {
    for (const cJSON *member = parent->child; member; member = member->next) {
        int column = printf("%*s", indent, "");
        for (const char *c = member->string ? member->string : ""; *c; c++, column++)
            putchar(*c == '_' && indent == 0 ? ' ' : *c);
        if (member->string && member->child && (cJSON_IsObject(member) || member->child->child)) {
            putchar('\n');
            members_print(member, indent + 2);
            continue;
        }
        printf("%*s", member->string ? int_max(VALUE_COLUMN - column, 1) : 0, "");
        value_print(member);
        putchar('\n');
    }
}

void report_print(cJSON *report, bool json) {
    char *text = json ? cJSON_PrintUnformatted(report) : NULL;
    if (text)
        puts(text);
    else
        members_print(report, 0);
    cJSON_free(text);
    cJSON_Delete(report);
}
