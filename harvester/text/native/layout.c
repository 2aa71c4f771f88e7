/* From the flow of a page's characters to its clean text: see layout.py. `table` holds each character's shape. */

#include "native.h"

PyObject *survey(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *flow;
    Bytes table;
    Py_ssize_t table_size;
    if (!PyArg_ParseTuple(arguments, "Uy#", &flow, &table, &table_size)) return NULL;
    if (table_size != CODE_POINTS) return misfit();
    const int kind = PyUnicode_KIND(flow);
    const void *data = PyUnicode_DATA(flow);
    const Py_ssize_t length = PyUnicode_GET_LENGTH(flow);
    PyObject *suspects = PySet_New(NULL);
    bool has_cut_word = false;
    for (Py_ssize_t at = 0; suspects && at < length; at++) {
        Py_UCS4 code = PyUnicode_READ(kind, data, at);
        if (table[code] >= SUSPECT) {
            PyObject *character = PyUnicode_FromOrdinal(code);
            if (!character || PySet_Add(suspects, character) < 0) Py_CLEAR(suspects);
            Py_XDECREF(character);
        } else if (code == '-' && at > 0 && at + 1 < length) {
            has_cut_word |= (table[PyUnicode_READ(kind, data, at - 1)] & ~SUSPECT) >= LETTER &&
                            (table[PyUnicode_READ(kind, data, at + 1)] & ~SUSPECT) <= SPACE;
        }
    }
    return suspects ? Py_BuildValue("NN", suspects, PyBool_FromLong(has_cut_word)) : NULL;
}

PyObject *lay_out(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *flow;
    Bytes table;
    Py_ssize_t table_size;
    if (!PyArg_ParseTuple(arguments, "Uy#", &flow, &table, &table_size)) return NULL;
    const int kind = PyUnicode_KIND(flow);
    void *data = PyUnicode_DATA(flow);
    const Py_ssize_t length = PyUnicode_GET_LENGTH(flow);
    if (table_size != CODE_POINTS || length >= INT32_MAX / 10) return misfit();

    /* One block holds the four results, each of which is at most as long as the flow. */
    int32_t *origins = PyMem_Malloc(10 * (length + 1));
    if (!origins) return PyErr_NoMemory();
    void *codes = origins + length + 1;
    uint8_t *shapes = (uint8_t *)(origins + 2 * (length + 1)), *low_bytes = shapes + length + 1;
    Vector marks = {0};
    Py_ssize_t kept = 0;
    bool after_space = false;
    for (int32_t at = 0; at < length; at++) {
        Py_UCS4 code = PyUnicode_READ(kind, data, at);
        uint8_t shape = table[code] & ~SUSPECT;
        if (shape <= GAP_SHAPE) {
            push(&marks, &at, sizeof at);
            if (shape == SEAM_SHAPE) continue;
        }
        /* Of a run of white space the first character is kept; it ends the line if the run holds a break. */
        bool is_space = shape <= SPACE;
        if (is_space && after_space) {
            if (shape == BREAK_SHAPE) {
                PyUnicode_WRITE(kind, codes, kept - 1, '\n');
                low_bytes[kept - 1] = '\n';
            }
            continue;
        }
        code = shape == BREAK_SHAPE ? '\n' : is_space || code < ' ' ? ' ' : code;
        PyUnicode_WRITE(kind, codes, kept, code);
        origins[kept] = at, shapes[kept] = shape, low_bytes[kept] = (uint8_t)code;
        kept++, after_space = is_space;
    }
    PyObject *result = Py_BuildValue("Ny#y#y#N", PyUnicode_FromKindAndData(kind, codes, kept), shapes, kept, low_bytes,
                                     kept, origins, kept * (Py_ssize_t)sizeof *origins, as_bytes(&marks));
    PyMem_Free(origins);
    return result;
}
