/* The words of a text, from its shapes: see words.py and scan/vocabulary.py. A text begins and ends outside a word. */

#include "native.h"

enum { TAIL = 8 };

static bool is_framed(Bytes shapes, Py_ssize_t length) {
    return length > 0 && length < INT32_MAX && shapes[0] < HYPHEN && shapes[length - 1] < HYPHEN;
}

static bool joins(Bytes shapes, Py_ssize_t at) { return shapes[at] == HYPHEN && shapes[at + 1] >= LETTER; }

/* `allowed` has, for each of the last letters and each shape, a bit for each ending that allows it there. */
static bool has_ending(Bytes shapes, Py_ssize_t end, const uint32_t *allowed) {
    uint32_t endings = UINT32_MAX;
    for (Py_ssize_t back = 1; endings && back <= TAIL; back++)
        endings &= allowed[256 * (TAIL - back) + (back <= end ? shapes[end - back] : 0)];
    return endings;
}

PyObject *ending_in(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Bytes shapes;
    const uint32_t *allowed;
    Py_ssize_t length, allowed_size;
    if (!PyArg_ParseTuple(arguments, "y#y#", &shapes, &length, &allowed, &allowed_size)) return NULL;
    if (!is_framed(shapes, length) || allowed_size != TAIL * 256 * sizeof *allowed) return misfit();
    Vector spans = {0};
    for (int32_t at = 0; at < length; at++) {
        if (shapes[at] < LETTER) continue;
        int32_t start = at;
        bool is_wanted = false;
        do {
            while (shapes[++at] >= LETTER) {}
            is_wanted |= has_ending(shapes, at, allowed);
        } while (joins(shapes, at));
        if (is_wanted) push(&spans, (int32_t[]){start, at}, 2 * sizeof at);
    }
    return as_bytes(&spans);
}

PyObject *starting_with(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Bytes shapes, stem;
    Py_ssize_t length, stem_length;
    if (!PyArg_ParseTuple(arguments, "y#y#", &shapes, &length, &stem, &stem_length)) return NULL;
    if (!is_framed(shapes, length) || stem_length < 1 || stem[0] < LETTER) return misfit();
    Vector spans = {0};
    for (int32_t start = 1; start + stem_length < length; start++) {
        /* One test on two letters rules out nearly every place. */
        if (((shapes[start] ^ stem[0]) | (shapes[start + stem_length - 1] ^ stem[stem_length - 1])) & ~CAPITAL) continue;
        if (shapes[start - 1] >= LETTER || (shapes[start - 1] == HYPHEN && shapes[start - 2] >= LETTER)) continue;
        int32_t end = start;
        while (shapes[end] >= LETTER || joins(shapes, end)) end++;
        bool fits = true;
        for (Py_ssize_t place = 1; fits && place < stem_length; place++)
            fits = (shapes[start + place] & ~CAPITAL) == stem[place];
        if (fits) push(&spans, (int32_t[]){start, end}, 2 * sizeof end);
    }
    return as_bytes(&spans);
}

static bool is_glue(Bytes shapes, Py_ssize_t at) {
    return shapes[at] == SYMBOL || (shapes[at] == DOT && shapes[at + 1] >= LETTER);
}

/* Open addressing, at most half full. Words are told apart by a hash of 64 bits, which is never zero. */
typedef struct {
    uint64_t *slots;
    size_t size, count;
} Seen;

static bool place(Seen *seen, uint64_t hash) {
    size_t slot = hash >> 32 & (seen->size - 1);
    while (seen->slots[slot] && seen->slots[slot] != hash) slot = (slot + 1) & (seen->size - 1);
    if (seen->slots[slot]) return false;
    seen->slots[slot] = hash, seen->count++;
    return true;
}

static bool make_room(Seen *seen) {
    if (2 * seen->count < seen->size) return true;
    Seen larger = {.size = seen->size ? 4 * seen->size : 2048};
    if (!(larger.slots = PyMem_Calloc(larger.size, sizeof *larger.slots))) return false;
    for (size_t slot = 0; slot < seen->size; slot++)
        if (seen->slots[slot]) place(&larger, seen->slots[slot]);
    PyMem_Free(seen->slots);
    *seen = larger;
    return true;
}

PyObject *distinct_words(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *text;
    Bytes shapes, letters;
    const Py_ssize_t *code;
    Py_ssize_t length, letters_size, code_size, longest, most;
    uint64_t factor;
    if (!PyArg_ParseTuple(arguments, "Uy#y#y#nnK", &text, &shapes, &length, &letters, &letters_size, &code, &code_size,
                          &longest, &most, &factor))
        return NULL;
    if (!is_framed(shapes, length) || length != PyUnicode_GET_LENGTH(text) || length != letters_size) return misfit();
    const int kind = PyUnicode_KIND(text);
    const char *data = PyUnicode_DATA(text);
    const Py_ssize_t *code_end = code + code_size / (2 * sizeof *code) * 2;
    const union {
        Py_UCS1 narrow;
        Py_UCS2 medium;
        Py_UCS4 wide;
    } spaces[] = {{.narrow = ' '}, {.medium = ' '}, {.wide = ' '}};
    Vector listed = {0};
    Seen seen = {0};
    Py_ssize_t total = 0;
    for (Py_ssize_t at = 0; at < length && !listed.failed; at++) {
        if (shapes[at] < LETTER) continue;
        Py_ssize_t start = at;
        uint64_t hash = 0;
        uint8_t any = 0;
        for (; shapes[at] >= LETTER || joins(shapes, at); at++)
            hash = (hash ^ letters[at]) * factor, any |= shapes[at];
        while (code < code_end && code[1] < at) code += 2;
        if (any & CAPITAL || at - start > longest || (code < code_end && code[0] < at) || is_glue(shapes, start - 1) ||
            is_glue(shapes, at) || shapes[at] == APOSTROPHE)
            continue;
        total++;
        if (!make_room(&seen))
            listed.failed = true;
        else if (place(&seen, hash ? hash : 1) && seen.count <= (size_t)most) {
            push(&listed, &spaces[kind / 2], kind);
            push(&listed, data + kind * start, kind * (at - start));
        }
    }
    push(&listed, &spaces[kind / 2], kind);
    PyObject *spaced = listed.failed ? PyErr_NoMemory() : PyUnicode_FromKindAndData(kind, listed.data, listed.size / kind);
    PyMem_Free(listed.data);
    PyMem_Free(seen.slots);
    return Py_BuildValue("nnN", total, (Py_ssize_t)seen.count, spaced);
}
