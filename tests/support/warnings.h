/* The warnings that reading a text gives. */
#pragma once

#include "model/model.h"

/* Reads a model that must be accepted, and appends the first line of each warning. */
Model model_with_warnings(const char *text, Text *warnings);

/* Fails the test unless some warning holds `expected`; or for NULL, if there is any. */
void assert_warned(const char *text, const char *expected);
