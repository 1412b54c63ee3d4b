/* What the desktop expects of the program. The library uses none of this. */
#pragma once

#include <stdbool.h>

/* Whether a file of the desktop's says how to start the program. Otherwise it is started as it is.
 */
extern const bool DESKTOP_HAS_ENTRIES;

/* Call it first. Returns the arguments in UTF-8, makes the standard streams pass bytes unchanged,
 * and closes a console that was opened for this program alone. */
char **desktop_start(int *count, char **arguments);

/* These two do nothing if the program was started from a terminal or a script. The first shows a
 * message, and waits. The second goes to a folder where the user will find what is saved: beside
 * this file, if its path is absolute, or for NULL among their documents. */
void desktop_alert(const char *message);
void desktop_choose_folder(const char *beside);

/* Until the calling thread ends. */
void desktop_keep_awake(void);

/* Keeps the system's libraries for gamepads, where they are loaded, until the program ends. */
void desktop_pin_gamepad_libraries(void);
