/* How managed objects lie in memory. models/dotnet/Memprove.cs has views with the same layout.
 *
 * The elements of an array and the characters of a string are a block of their own, so that a
 * pointer which leaves them in either direction leaves its object. */
#ifndef FRONT_CIL_TYPES_OBJECTS_H
#define FRONT_CIL_TYPES_OBJECTS_H

enum {
    POINTER_SIZE = 8,

    HEADER_TYPE = 0,    /* 32 bits: the type's id */
    HEADER_STATE = 4,   /* 8 bits: the STATE_* below; 0 in what the program itself creates */
    HEADER_UNWOUND = 5, /* 8 bits: a finally block has run since this object was thrown */
    HEADER_SIZE = 8,
    LEAST_OBJECT_SIZE = 16,

    SEQUENCE_LENGTH = 8, /* 32 bits; these two serve arrays and strings */
    SEQUENCE_DATA = 16,
    STRING_SIZE = 24,
    ARRAY_RANK = 12,   /* 32 bits */
    ARRAY_BOUNDS = 24, /* null in a vector, else a lower bound and a length for each dimension */
    ARRAY_ELEMENT_SIZE = 32,
    ARRAY_SIZE = 40,
    BOUNDS_SIZE = 8,
    MAX_RANK = 32,

    DELEGATE_TARGET = 8,
    DELEGATE_FUNCTION = 16,
    DELEGATE_PREVIOUS = 24, /* the rest of a multicast delegate, which runs first */
    DELEGATE_SIZE = 32,

    EXCEPTION_SITE = 8, /* 32 bits: 1 + the site of the fault that it reports, or 0 */
    EXCEPTION_SIZE = 16,

    MARKER_IS_VAGUE = 0, /* 32 bits */
    MARKER_FUNCTION = 8,
    MARKER_SIZE = 16,
};

enum {
    /* A null that comes from the caller is a bare header, because whether the code has tested it is
     * a fact about all its copies: using it untested breaks a precondition, and is no finding. */
    STATE_NULL = 1,
    STATE_TESTED = 2,
    /* A reference in the caller's memory points to a marker until it is first read. The marker's
     * function then makes the object. No register ever holds a marker. */
    STATE_MARKER = 4,
    /* The object covers what is possible, but may itself be impossible, so a path that looks at it
     * confirms no finding. */
    STATE_VAGUE = 8,
    /* The null comes from code without a model, so no caller is to blame for an untested use. */
    STATE_UNMODELLED = 16,
    /* The null was in a field where the program's own code may have left it. */
    STATE_LEFT = 32,
};

#endif
