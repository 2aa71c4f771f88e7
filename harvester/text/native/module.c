#include "native.h"

/* _native.pyi describes these. */
static PyMethodDef functions[] = {
    {"find_tags", find_tags, METH_VARARGS, NULL},
    {"gather", gather, METH_VARARGS, NULL},
    {"survey", survey, METH_VARARGS, NULL},
    {"lay_out", lay_out, METH_VARARGS, NULL},
    {"ending_in", ending_in, METH_VARARGS, NULL},
    {"starting_with", starting_with, METH_VARARGS, NULL},
    {"count_words", count_words, METH_VARARGS, NULL},
    {"distinct_words", distinct_words, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&definition); }
