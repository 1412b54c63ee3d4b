/* Reading models from strings, for tests. The text is named "m" in messages. */
#pragma once

#include "analysis/attractor.h"
#include "model/model.h"

/* The maps of Prusinkiewicz and Hammel's tree, on four lines. */
#define TREE_MAPS                                                                                  \
    "map a = s(0.5)\nmap b = s(0.5) t(0, 0.5)\n"                                                   \
    "map c = s(0.5) r(45) t(0, 1)\nmap d = s(0.5) r(-45) t(0, 1)\n"

/* Fails the test if the text is refused. The request may be NULL. */
Model model_from(const char *text, const ModelRequest *request);

/* Fails the test unless the text is refused, and the message's first line begins as expected. */
void assert_refused(const char *text, const ModelRequest *request, const char *expected);

/* Compares a model's edges with a listing such as "a0 b1; a1:0.5 =2; point". States are between
 * semicolons; an edge is its map (= for none), its source, and its weight unless that is 1. A
 * primitive is the first word of its name. */
void assert_graph(const char *text, const char *expected);

void assert_near(double value, double expected);
void assert_point(Vec3 point, double x, double y, double z);

/* The text of the bundled model of this name; anything else is returned as it is. */
const char *model_text(const char *model);

/* An affine model with its analysis. */
typedef struct {
    Model model;
    Attractor attractor;
} AnalysedModel;

/* Takes a model's text, or the name of a bundled one. */
void analysed_open(AnalysedModel *analysed, const char *model);
void analysed_close(AnalysedModel *analysed);
