#include "model/material.h"

#include <string.h>

int material_of_name(const Materials *materials, const char *name) {
    size_t length = name ? strcspn(name, "[") : 0;
    for (int i = 0; i < materials->use_count && name; i++) {
        const char *used = materials->uses[i].name;
        if (used && strlen(used) == length && strncmp(used, name, length) == 0)
            return materials->uses[i].material;
    }
    return 0;
}

int material_of_color_index(const Materials *materials, int index) {
    for (int i = 0; i < materials->use_count; i++)
        if (!materials->uses[i].name && materials->uses[i].color_index == index)
            return materials->uses[i].material;
    return 0;
}
