// The memory that the core and its wrapper share. The AssemblyScript core and the TypeScript
// wrapper both compile this file, so it holds integer constants and nothing else.

export const MEMORY_BYTES = 131072;

/** 256 bytes: the classes of each byte. The wrapper fills it once. */
export const CLASS_TABLE = 0;
/** 16 bytes: bit `high` of entry `low` tells whether byte `high << 4 | low` is in `token`. */
export const TOKEN_TABLE = 256;

/** What a head scan reports beside its flags, as indexes of 32-bit words. */
export const REPORT_COUNT = 68;
/** Where the last record's line ends. */
export const REPORT_FIELDS_END = 69;
/** Where the last whole line ends, the empty line included. */
export const REPORT_END = 70;
/** Where a plain start line's CRLF stands. */
export const REPORT_START_LINE_END = 71;
/** Where a plain request line's method ends. */
export const REPORT_METHOD_END = 72;

/** Input is copied here. A sentinel follows it, and vector loads may run past that. */
export const WINDOW = 4096;
/** The longest input of a head scan: an offset must fit in two 7-bit digits. */
export const HEAD_WINDOW_BYTES = 16383;

// The index grows downward from the first byte scanned, so that one string can hold both. Every
// byte of it is below 0x80, so that a UTF-8 decoder can make that string. A record describes one
// line and the lines that continue it. Two-digit numbers have their low digit first.

export const MAX_RECORDS = 128;
export const RECORD_BYTES = 8;
/** A hash that ignores case: `(length * KEY_FACTOR + (last byte & 31)) & 127` of the name. */
export const RECORD_KEY = 0;
export const KEY_FACTOR = 9;
export const RECORD_FLAGS = 1;
/** Two digits, from the first byte scanned. */
export const RECORD_START = 2;
export const RECORD_NAME_LENGTH = 4;
/** From the line's start to the value's. */
export const RECORD_VALUE_OFFSET = 5;
/** Two digits, from the first byte scanned. */
export const RECORD_VALUE_END = 6;

// Flags of a record. A scan returns those of all its records together.

/** A control byte other than tab. Also a byte class. */
export const CONTROL = 1;
/** A byte above 0x7F. Also a byte class. */
export const NON_ASCII = 2;
export const BARE_LF = 4;
export const FOLDED = 8;
/** No `token ":"` at the start, or a value too far from it. Only the record's start is valid. */
export const IRREGULAR = 16;
/** Of a scan alone: it reached an empty line. */
export const COMPLETE = 32;

// What a scan expects before the fields. It stops with IRREGULAR unless that line is plain.

export const NO_START_LINE = 0;
export const REQUEST_LINE = 1;
export const STATUS_LINE = 2;
