/* The scan's loops over every byte. Each gives what the numpy code that calls it would. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* As in alphabet.py. */
enum { SEAM_SHAPE, BREAK_SHAPE, GAP_SHAPE, SPACE, OTHER, HYPHEN, APOSTROPHE, SYMBOL, DOT };
enum { CAPITAL = 0x20, LETTER = 0x40, SUSPECT = 0x80, CODE_POINTS = 0x110000 };

typedef const uint8_t *Bytes;

PyObject *find_tags(PyObject *module, PyObject *arguments);
PyObject *gather(PyObject *module, PyObject *arguments);
PyObject *survey(PyObject *module, PyObject *arguments);
PyObject *lay_out(PyObject *module, PyObject *arguments);
PyObject *ending_in(PyObject *module, PyObject *arguments);
PyObject *starting_with(PyObject *module, PyObject *arguments);
PyObject *count_words(PyObject *module, PyObject *arguments);
PyObject *distinct_words(PyObject *module, PyObject *arguments);

static inline PyObject *misfit(void) {
    PyErr_SetString(PyExc_ValueError, "the arguments do not fit together");
    return NULL;
}

/* An array that grows. If memory runs out it stops growing, and `as_bytes` says so. */
typedef struct {
    char *data;
    size_t size, room;
    bool failed;
} Vector;

static inline void push(Vector *vector, const void *item, size_t size) {
    if (vector->size + size > vector->room) {
        size_t room = 2 * (vector->room + size) + 4096;
        char *data = PyMem_Realloc(vector->data, room);
        if (!data) {
            vector->failed = true;
            return;
        }
        vector->data = data, vector->room = room;
    }
    memcpy(vector->data + vector->size, item, size);
    vector->size += size;
}

/* Frees the vector. */
static inline PyObject *as_bytes(Vector *vector) {
    PyObject *bytes = vector->failed ? PyErr_NoMemory() : PyBytes_FromStringAndSize(vector->data, vector->size);
    PyMem_Free(vector->data);
    return bytes;
}
